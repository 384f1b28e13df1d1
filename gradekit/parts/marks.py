"""The mark for one part."""

from typing import NamedTuple

from gradekit.language.messages import Words
from gradekit.mistakes.theories import Comparison
from gradekit.parts.model import Part
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import Q

_SLIPS = {
    Verdict.WRONG_SIGN: "wrong sign",
    Verdict.WRONG_UNIT: "wrong unit",
    Verdict.ROUNDED: "rounded too early",
}


class Mark(NamedTuple):
    """The mark for one part.

    `read_as` is how the text was understood, in words for the student, and `value` is that number in the
    part's unit (None for a formula or no number). `mistake` is the short name of the wrong method, if any,
    and `comparison` the step where it was made.
    """

    part: Part
    typed: str
    verdict: Verdict
    points: Q
    reason: Words
    read_as: str = ""
    value: Q | None = None
    mistake: str = ""
    comparison: Comparison | None = None

    @property
    def is_full(self) -> bool:
        """Whether no other answer could have earned more. A part may be worth nothing."""
        is_right = self.verdict in (Verdict.CORRECT, Verdict.CARRIED_FORWARD)
        return self.points == self.part.points and (self.points > 0 or is_right)

    @property
    def slip(self) -> str:
        """The name of what went wrong, which for some verdicts is the verdict itself."""
        return self.mistake or _SLIPS.get(self.verdict, "")
