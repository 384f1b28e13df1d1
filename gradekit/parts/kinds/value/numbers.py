"""What the parts that are answered with one value have in common, wherever that value comes from."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Any, Literal

from gradekit.beams.quantity_table import Sense
from gradekit.documents.maths.amounts import from_key, rounded
from gradekit.documents.maths.formulas import EI, Formula, with_unit
from gradekit.documents.maths.printing import unit_notation
from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError, quoted
from gradekit.language.messages import Message, _
from gradekit.parts.kinds.value.answer_ranges import formula_spellings, ranges_of
from gradekit.parts.kinds.value.targets import Target
from gradekit.parts.model import AnswerRange, Letters, Part
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking, Sample
from gradekit.parts.tolerances import Tolerance
from gradekit.values import settings
from gradekit.values.expressions import is_free_name
from gradekit.values.rational import Q, decimal
from gradekit.values.units import PER_EI

_CALCULATOR_FIGURES = 8


@dataclass(frozen=True, slots=True, kw_only=True)
class NumberPart(Part):
    """A part whose answer is one value. Later formulas may use it by the name that it is `known_as`.

    Where the unit ends in "/EI" the answer is the coefficient. A formula's unit is usually empty.
    """

    size_only: bool = False
    known_as: str = ""

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        settings.flag(table, "size")
        if not (name := settings.text(table, "name").strip()):
            return {key: value for key, value in table.items() if key != "name"}
        if not is_free_name(name):
            raise GradekitError(
                f'{quoted(name)} cannot be a name in a formula. Use letters, digits and _, as in "F_AB".',
                at="name",
            )
        return table | {"name": name}

    @property
    @abstractmethod
    def sense(self) -> Sense: ...

    @abstractmethod
    def what(self, letters: Letters) -> Message:
        """Name what is asked, as in "the slope at B"."""

    @abstractmethod
    def target(self, rules: Rules, marking: Marking) -> Target: ...

    def target_fields(
        self, rules: Rules, samples: tuple[Sample, ...]
    ) -> tuple[str, str, str, str | None, Q | None, bool, Sense, Rules, tuple[Sample, ...]]:
        """Return the fields that every `Target` begins with."""
        rules = replace(rules, sign="ignored") if self.size_only else rules
        answer = self.unit, self.exact, self.value, self.size_only, self.sense
        return self.id, self.known_as, *answer, rules, samples

    def check_rules(self, rules: Rules) -> None:
        rules.check_unit(self.unit)

    def closeness(self, tolerance: Tolerance) -> Tolerance:
        return tolerance.for_formula() if self.is_formula else tolerance

    @property
    def is_formula(self) -> bool:
        return self.value is None

    @property
    def per_ei(self) -> bool:
        return self.unit.endswith(PER_EI)

    def shown_answer(self, with_its_unit: bool = True) -> Formula:
        if self.value is None:
            return with_unit(from_key(self.exact or "0"), self.unit if with_its_unit else "")
        if self.per_ei and self.value:
            return with_unit(rounded(self.value), self.unit.removesuffix(PER_EI)) / EI
        return with_unit(rounded(self.value), self.unit if self.value else "")

    def cells(self, rules: Rules) -> tuple[Literal["number", "writing"], str]:
        """A formula is written freely, and so is a number that needs its unit: cells have no room for one."""
        return "writing" if self.value is None or (rules.units == "required" and self.unit) else "number", ""

    def right_answer(self, rules: Rules) -> str:
        number = f"({self.exact})" if self.value is None else decimal(self.value, _CALCULATOR_FIGURES)
        text = f"{number} {self.unit}" if rules.units == "required" else number
        return text.replace(".", rules.decimal_mark or ".")

    def prompt(self) -> Message:
        if self.is_formula:
            return _("Type your answer as a formula.")
        words = (
            _("Type your answer in {unit}.")
            if self.size_only
            else _("Type your answer, with its sign, in {unit}.")
        )
        return words(unit=plain_text(unit_notation(self.unit))) if self.unit else _("Type your answer.")

    def answer_ranges(self, rules: Rules, marking: Marking, with_mistakes: bool) -> list[AnswerRange]:
        return ranges_of(self.target(rules, marking), with_mistakes)

    def spellings(self) -> list[str]:
        return formula_spellings(self.exact or "", plain_text(self.shown_answer(with_its_unit=False)))
