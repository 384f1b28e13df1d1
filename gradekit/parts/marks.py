"""The mark for one part."""

from dataclasses import dataclass
from typing import NamedTuple

from gradekit.language.messages import Words
from gradekit.mistakes.search.theories import Comparison
from gradekit.parts.model import Part
from gradekit.values.rational import Q

# Where two verdicts earn the same, the earlier one wins.
VERDICTS = (
    "correct",
    "carried_forward",
    "rounded",
    "wrong_sign",
    "wrong_unit",
    "known_mistake",
    "close",
    "wrong",
    "blank",
    "review",
    "overridden",
)


_SLIPS = {"wrong_sign": "wrong sign", "wrong_unit": "wrong unit", "rounded": "rounded too early"}


class Mark(NamedTuple):
    """The mark for one part.

    `read_as` is how the text was understood, in words for the student, and `value` is that number in the
    part's unit (None for a formula or no number). `mistake` is the short name of the wrong method, if any,
    and `comparison` the step where it was made.
    """

    part: Part
    typed: str
    verdict: str
    points: Q
    reason: Words
    read_as: str = ""
    value: Q | None = None
    mistake: str = ""
    comparison: Comparison | None = None

    @property
    def is_full(self) -> bool:
        """Whether no other answer could have earned more. A part may be worth nothing."""
        return self.points == self.part.points and (self.points > 0 or self.verdict in VERDICTS[:2])

    @property
    def slip(self) -> str:
        """The name of what went wrong, which for some verdicts is the verdict itself."""
        return self.mistake or _SLIPS.get(self.verdict, "")


@dataclass(frozen=True, slots=True)
class AnswerRange:
    """Numbers within `margin` of `centre` earn this share of the points."""

    centre: Q
    margin: Q
    credit: Q
    feedback: Words = ""
