"""A part that asks for one value: a number, a multiple of 1/EI, or a formula in the beam's symbols."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, cast

from gradekit.beams.analysis import Analysis, analyse
from gradekit.beams.model import Beam, Side
from gradekit.beams.quantities import Ask
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.beams.reading import check_on_beam
from gradekit.documents.amounts import from_key, rounded
from gradekit.documents.blocks import Block
from gradekit.documents.formulas import EI, Formula, with_unit
from gradekit.documents.printing import unit_notation
from gradekit.documents.questions import asked_for, name_of
from gradekit.documents.text import Text, plain_text
from gradekit.errors import GradekitError, Misplaced, Missing, UnknownName, quoted
from gradekit.language.messages import Message, _
from gradekit.parts.kinds.value.answer_ranges import formula_spellings, ranges_of
from gradekit.parts.kinds.value.answers import key_answer, unit_scale
from gradekit.parts.kinds.value.marking import mark_value
from gradekit.parts.kinds.value.targets import Target
from gradekit.parts.marks import AnswerRange, Mark
from gradekit.parts.model import Draw, Letters, Margin, Part
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.parts.tolerances import Tolerance
from gradekit.values import settings
from gradekit.values.exact import Exact
from gradekit.values.expressions import parse
from gradekit.values.given import read_given, read_value
from gradekit.values.rational import Q, decimal
from gradekit.values.units import LENGTH, PER_EI

# Spelling is no guide to these: the nearest to "rotation" is "reaction".
_OTHER_NAMES = {
    **dict.fromkeys(("rotation", "angle"), "slope"),
    **{"displacement": "deflection", "bending_moment": "moment", "shear_force": "shear"},
}
_SIDES: dict[str, Side] = {"left": "left", "right": "right"}
_CALCULATOR_FIGURES = 8


@dataclass(frozen=True, slots=True, kw_only=True)
class ValuePart(Part):
    """Where the unit ends in "/EI" the answer is the coefficient. A formula's unit is usually empty."""

    keys = ("quantity", "at", "side", "between")
    word_keys = ("quantity", "side")

    ask: Ask

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        settings.table(table, table, ("quantity",))
        if usual := _OTHER_NAMES.get(settings.folded(table["quantity"])):
            raise UnknownName(f'unknown quantity {quoted(table["quantity"])}. Did you mean "{usual}"?')
        quantity = table["quantity"] = settings.keyword(table["quantity"], QUANTITIES, "quantity")
        searches = QUANTITIES[quantity].found in ("largest", "place")
        for key in ("at", "side") if searches else ("between",):
            if key in table:
                raise Misplaced(f'{quantity} takes {"between" if searches else "at"}, not "{key}".')
        if not searches and "at" not in table:
            raise Missing(f'"at" is missing. Say where the {quantity} is wanted, as in at = "L/2".')
        if "between" in table and len(settings.items(table, "between", 2)) != 2:
            raise GradekitError('"between" needs two positions, as in [0, "L"].')
        if "side" in table:
            table["side"] = settings.keyword(table["side"], _SIDES, "side")
        return table

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Self:
        def position(raw: object) -> Exact:
            return check_on_beam(read_value(raw, draw.beam.units, LENGTH, draw.values), draw.beam.length)

        ask = Ask(table["quantity"], position(table["at"]) if "at" in table else None, table.get("side"))
        if "between" in table:
            low, high = sorted(map(position, table["between"]))
            if low == high:
                raise GradekitError('"between" needs two different positions.')
            ask = replace(ask, between=(low, high))
        return cls(ask=ask.mirrored(draw.beam.length) if draw.mirrored else ask)

    def answered(self, analysis: Analysis, unit: str) -> Self:
        ask = self.ask.on(analysis.beam)
        unit, exact, value = key_answer(analysis, ask, unit)
        return replace(self, ask=ask, unit=unit, exact=exact, value=value)

    def margins(self, beam: Beam, tolerance: Tolerance) -> Iterator[Margin]:
        value, scale = cast(Q, self.value), unit_scale(beam, self.ask, self.unit)
        yield Margin(self.ask, value / scale, tolerance.margin(value, self.unit, value) / scale)

    def stored(self) -> dict[str, Any]:
        ask = self.ask
        table = {"quantity": ask.quantity, "at": None if ask.at is None else str(ask.at)}
        return table | settings.present(side=ask.side, between=[str(x) for x in ask.between or ()])

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Self:
        at, between = table.get("at"), table.get("between")
        ask = Ask(
            settings.keyword(table["quantity"], QUANTITIES, "quantity"),
            None if at is None else read_given(at).amount,
            table.get("side") and _SIDES[table["side"]],
            (read_given(between[0]).amount, read_given(between[1]).amount) if between else None,
        )
        part = cls(ask=ask.on(beam) if beam.with_pi else ask, **shared)
        if part.value is None:
            parse(table["exact"])  # Refuses a damaged formula.
        # Version 1.0 took π for an unknown, and stored a formula where the answer is a number.
        return part.answered(analyse(beam), part.unit) if beam.with_pi and part.value is None else part

    @property
    def asks(self) -> tuple[Ask, ...]:
        return (self.ask,)

    @property
    def topic(self) -> str:
        searches = {"largest": f"largest {self.ask.diagram}", "place": f"place of largest {self.ask.diagram}"}
        return searches.get(self.ask.row.found, self.ask.quantity.replace("_", " "))

    @property
    def is_formula(self) -> bool:
        return self.value is None

    @property
    def per_ei(self) -> bool:
        return self.unit.endswith(PER_EI)

    def question(self, letters: Letters) -> Text:
        what = asked_for(self.ask, letters)
        if self.is_formula:
            return _("Find {what}, as a formula.", what=what)
        return (_("Find {what}, in terms of {EI}.", EI=EI) if self.per_ei else _("Find {what}."))(what=what)

    def name(self, letters: Letters) -> Text:
        return name_of(self.ask, letters)

    def shown_answer(self, with_its_unit: bool = True) -> Formula:
        if self.value is None:
            return with_unit(from_key(self.exact or "0"), self.unit if with_its_unit else "")
        if self.per_ei and self.value:
            return with_unit(rounded(self.value), self.unit.removesuffix(PER_EI)) / EI
        return with_unit(rounded(self.value), self.unit if self.value else "")

    def conclusion(self, letters: Letters) -> list[Block]:
        return []

    def mark(self, typed: str, rules: Rules, marking: Marking) -> Mark:
        return mark_value(Target(self, rules, marking.samples), typed, marking)

    def right_answer(self, rules: Rules) -> str:
        number = f"({self.exact})" if self.value is None else decimal(self.value, _CALCULATOR_FIGURES)
        text = f"{number} {self.unit}" if rules.units == "required" else number
        return text.replace(".", rules.decimal_mark or ".")

    def prompt(self) -> Message:
        if self.is_formula:
            return _("Type your answer as a formula.")
        return _("Type your answer, with its sign, in {unit}.", unit=plain_text(unit_notation(self.unit)))

    def answer_ranges(self, rules: Rules, marking: Marking, with_mistakes: bool) -> list[AnswerRange]:
        return ranges_of(Target(self, rules, marking.samples), with_mistakes)

    def spellings(self) -> list[str]:
        return formula_spellings(self.exact or "", plain_text(self.shown_answer(with_its_unit=False)))
