"""How the answer to a design is compared, where that differs from any other value."""

from collections.abc import Sequence
from dataclasses import dataclass

from gradekit.language.messages import _
from gradekit.mistakes.theories import Seen
from gradekit.parts.kinds.value.marking import ComparedNumber, ComparedValue
from gradekit.parts.ladder import Finding
from gradekit.parts.verdicts import Verdict
from gradekit.typed.model import Unreadable
from gradekit.values.rational import Q


@dataclass(frozen=True)
class ComparedDesign(ComparedValue):
    """A value for the symbol `find`, whose own unit is `scale` of the answer's.

    Where a whole multiple is asked for, `unstepped` is the value that just meets the limit, and that earns
    `unstepped_credit`.
    """

    find: str
    scale: Q
    unstepped: Q | None
    unstepped_credit: Q

    def slip(self) -> Finding | None:
        return ComparedNumber.slip(self)

    def confirmed(self, found: Finding) -> Finding:
        found, value = super().confirmed(found), self.value
        if found.verdict is Verdict.REVIEW:
            return found
        if not self.target.unit and not self.target.is_formula and value is None:
            raise Unreadable(_("The answer has a unit, but a plain number was asked for."))
        if self.unstepped and value and not found.credit and 100 * abs(value / self.unstepped - 1) <= 1:
            reason = _("This just meets the limit, but the next whole multiple was asked for.")
            return Finding(Verdict.ROUNDED, self.unstepped_credit, reason)
        return found

    def remember(self, verdict: Verdict) -> None:
        if self.value and self.value > 0 and verdict is not Verdict.CORRECT:
            self.marking.found[self.find] = self.value / self.scale, self.target.id

    def for_search(self, verdict: Verdict) -> Sequence[Seen]:
        """The search knows only quantities on the beam."""
        return ()
