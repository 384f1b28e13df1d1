"""How the ladder sees an answer that is picked from a list, such as an option or a steel shape."""

from collections.abc import Iterable
from dataclasses import dataclass

from gradekit.language.messages import Message, Words, _
from gradekit.parts.ladder import FOLLOWS, ComparedAnswer, Finding, Following
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import ZERO


@dataclass(frozen=True)
class ComparedPick(ComparedAnswer):
    """An answer that picks one `name` from a list, for a part that knows what each pick shows.

    `mistake` is empty for the right pick. With `follows_from`, the pick is right for that earlier answer.
    """

    name: str
    reason: Words
    mistake: str = ""
    follows_from: Message | None = None

    def right(self) -> Words:
        return "" if self.mistake else self.reason

    def following(self) -> Iterable[Following]:
        return [Following(FOLLOWS(answers=self.follows_from))] if self.follows_from else []

    def wrong(self) -> Finding:
        # Every wrong pick is some slip, so credit for one would pay for a guess.
        if self.reason:
            return Finding(Verdict.KNOWN_MISTAKE, ZERO, self.reason, self.mistake)
        return Finding(Verdict.WRONG, ZERO, _("This is not the right option."), self.mistake)

    def read_as(self) -> str:
        return self.name
