"""A part that asks for one value: a number, a multiple of 1/EI, or a formula in the beam's symbols."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self, cast

from gradekit.beams.model import Beam
from gradekit.beams.quantities import Ask, basis, coefficient
from gradekit.beams.quantity_table import SIZE, Sense
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.documents.blocks import Block, BoxedAnswer
from gradekit.documents.maths.amounts import from_key, rounded
from gradekit.documents.maths.formulas import EI, Brackets, Formula, total, with_unit
from gradekit.documents.maths.printing import unit_notation
from gradekit.documents.text import Text, plain_text
from gradekit.documents.wording.questions import asked_for, beside, name_of, own_name
from gradekit.language.messages import Message, Words, _
from gradekit.language.signs import Signs
from gradekit.parts.asks import ASK_KEYS, ask_table, checked_ask, drawn_ask, stored_ask
from gradekit.parts.kinds.value.answer_ranges import formula_spellings, ranges_of
from gradekit.parts.kinds.value.answers import has_both_signs, key_answer, negated, unit_scale
from gradekit.parts.kinds.value.marking import ComparedValue
from gradekit.parts.kinds.value.responses import responses_to
from gradekit.parts.kinds.value.targets import Target
from gradekit.parts.ladder import ComparedAnswer
from gradekit.parts.model import USUAL_KIND, AnswerRange, Draw, Letters, Margin, Part, Sought
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.parts.tolerances import Tolerance
from gradekit.values import settings
from gradekit.values.expressions import parse
from gradekit.values.rational import Q, decimal
from gradekit.values.units import PER_EI

_CALCULATOR_FIGURES = 8
_FIRST_QUANTITIES = (
    *("reaction", "reaction_moment", "shear", "moment", "slope", "deflection"),
    *("max_deflection", "max_deflection_at"),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class ValuePart(Part):
    """A part whose answer is one value.

    Where the unit ends in "/EI" the answer is the coefficient. A formula's unit is usually empty.
    """

    keys: ClassVar[tuple[str, ...]] = (*ASK_KEYS, "size")
    word_keys: ClassVar[tuple[str, ...]] = ("quantity", "side")

    ask: Ask
    size_only: bool = False
    # Whether downward or clockwise is positive for it.
    is_reversed: bool = False

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        settings.flag(table, "size")
        return checked_ask(table)

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Self:
        ask = drawn_ask(table, draw)
        return cls(ask=ask, size_only=table.get("size", False) or ask.row.sense is SIZE)

    def answered(self, analysis: Analysis, unit: str) -> Self:
        ask = self.ask.on(analysis.beam)
        size_only = self.size_only or (not self.fits_format_1 and has_both_signs(analysis, ask))
        unit, exact, value = key_answer(analysis, ask, unit, size_only)
        return replace(self, ask=ask, unit=unit, exact=exact, value=value, size_only=size_only)

    def in_signs(self, signs: Signs) -> Self:
        is_reversed = self.ask.is_reversed_by(signs) and not (self.size_only or self.unknowns)
        if is_reversed == self.is_reversed:
            return self
        exact, value = self.exact and negated(self.exact), self.value and -self.value
        return replace(self, exact=exact, value=value, is_reversed=is_reversed)

    @property
    def sense(self) -> Sense:
        return self.ask.sense(self.is_reversed)

    def check_rules(self, rules: Rules) -> None:
        rules.check_unit(self.unit)

    def margins(self, analysis: Analysis, tolerance: Tolerance) -> Iterator[Margin]:
        value, scale = cast(Q, self.value), unit_scale(analysis.beam, self.ask, self.unit)
        right = cast(Q, coefficient(analysis, self.ask)) if self.size_only else value / scale
        yield Margin(self.ask, right, tolerance.margin(value, self.unit, value) / scale, not self.size_only)

    def stored(self) -> dict[str, Any]:
        return ask_table(self.ask) | settings.present(size=self.size_only, reversed=self.is_reversed)

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Self:
        part = cls(
            ask=stored_ask(table, beam),
            size_only=settings.flag(table, "size"),
            is_reversed=settings.flag(table, "reversed"),
            **shared,
        )
        if part.value is None:
            parse(table["exact"])  # Refuses a damaged formula.
        # Version 1.0 took π for an unknown, and stored a formula where the answer is a number.
        return (
            part.answered(analyse(beam), part.unit)
            if beam.with_pi and part.value is None and not part.is_reversed
            else part
        )

    @property
    def asks(self) -> tuple[Ask, ...]:
        return (self.ask,)

    def sought(self, beam: Beam, letters: Letters) -> list[Sought]:
        ask = self.ask
        if not ask.is_derived:
            return [Sought(beam, ask, self.unit, not self._is_unsigned, is_reversed=self.is_reversed)]
        solved, terms = basis(beam, ask)
        title = ask.row.alone(where=beside(letters[ask.points[0]], None))
        return [Sought(solved, term, self.unit, title=title) for __, term in terms]

    @property
    def fits_format_1(self) -> bool:
        return (
            self.kind == USUAL_KIND
            and self.ask.quantity in _FIRST_QUANTITIES
            and not (self.size_only or self.is_reversed)
        )

    def closeness(self, tolerance: Tolerance) -> Tolerance:
        return tolerance.for_formula() if self.is_formula else tolerance

    @property
    def _is_unsigned(self) -> bool:
        """Whether it asks for the size of something that has a sign."""
        return self.size_only and self.ask.row.sense is not SIZE and not self.ask.wants_place

    @property
    def topic(self) -> str:
        diagram = self.ask.diagram.replace("_", " ")
        searches = {"largest": f"largest {diagram}", "place": f"place of largest {diagram}"}
        return searches.get(self.ask.row.found, self.ask.quantity.replace("_", " "))

    @property
    def is_formula(self) -> bool:
        return self.value is None

    @property
    def per_ei(self) -> bool:
        return self.unit.endswith(PER_EI)

    def what(self, letters: Letters) -> Message:
        what = asked_for(self.ask, letters, signed=not self.size_only)
        return _("the size of {what}", what=what) if self._is_unsigned else what

    def question(self, letters: Letters) -> Text:
        what = self.what(letters)
        if self.is_formula:
            return _("Find {what}, as a formula.", what=what)
        return (_("Find {what}, in terms of {EI}.", EI=EI) if self.per_ei else _("Find {what}."))(what=what)

    def name(self, letters: Letters) -> Formula:
        name = own_name(self.ask, letters, self.is_reversed)
        return Brackets(name, "||") if self._is_unsigned else name

    @property
    def positive(self) -> Words:
        return "" if self.size_only or self.unknowns else self.sense.positive

    def shown_answer(self, with_its_unit: bool = True) -> Formula:
        if self.value is None:
            return with_unit(from_key(self.exact or "0"), self.unit if with_its_unit else "")
        if self.per_ei and self.value:
            return with_unit(rounded(self.value), self.unit.removesuffix(PER_EI)) / EI
        return with_unit(rounded(self.value), self.unit if self.value else "")

    def cells(self, rules: Rules) -> tuple[Literal["number", "writing"], str]:
        """A formula is written freely, and so is a number that needs its unit: cells have no room for one."""
        return "writing" if self.value is None or (rules.units == "required" and self.unit) else "number", ""

    def conclusion(self, beam: Beam, letters: Letters) -> list[Block]:
        if not (self.ask.is_derived or self._is_unsigned):
            return []
        sides = [self.name(letters), self.shown_answer()]
        if self.ask.is_derived:
            names = ((sign, name_of(term, letters)) for sign, term in basis(beam, self.ask)[1])
            summed = total(name if sign * self.sense.way > 0 else -name for sign, name in names)
            sides.insert(1, Brackets(summed, "||") if self.size_only else summed)
        return [BoxedAnswer(sides, label=f"({self.letter})")]

    def target(self, rules: Rules, marking: Marking) -> Target:
        rules = replace(rules, sign="ignored") if self.size_only else rules
        return Target(
            self.id,
            self.ask,
            self.unit,
            self.exact,
            self.value,
            self.size_only,
            self.sense,
            rules,
            marking.samples,
        )

    def compared(self, typed: str, rules: Rules, marking: Marking) -> Iterable[ComparedAnswer]:
        target = self.target(rules, marking)
        responses = responses_to(target, typed, marking.beam.symbols)
        return [ComparedValue(target.rules, target, response, typed, marking) for response in responses]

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
