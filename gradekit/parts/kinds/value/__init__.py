"""A part that asks for one value: a number, a multiple of 1/EI, or a formula in the beam's symbols."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self, cast

from gradekit.beams.influence.lines import unloaded
from gradekit.beams.loads import PointLoad
from gradekit.beams.model import Beam
from gradekit.beams.quantities import basis, coefficient
from gradekit.beams.quantity_table import OF_SPAN_ENDS, SUPPORT_MOMENT, Sense
from gradekit.beams.quantity_table import SIZE as SIZE
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.documents.blocks import Block, BoxedAnswer
from gradekit.documents.figures.axis import point_name
from gradekit.documents.maths.amounts import from_key as from_key
from gradekit.documents.maths.amounts import rounded as rounded
from gradekit.documents.maths.formulas import EI, Brackets, Formula, total
from gradekit.documents.maths.formulas import with_unit as with_unit
from gradekit.documents.maths.printing import unit_notation as unit_notation
from gradekit.documents.text import Text
from gradekit.documents.text import plain_text as plain_text
from gradekit.documents.wording.questions import asked_for, beside, name_of, own_name
from gradekit.errors import Missing
from gradekit.language.messages import Message, Words, _
from gradekit.language.signs import Signs
from gradekit.parts.asks import ASK_KEYS, TOPIC_KEYS, ask_table, checked_ask, drawn_ask, stored_ask
from gradekit.parts.kinds.value.answer_ranges import formula_spellings as formula_spellings
from gradekit.parts.kinds.value.answer_ranges import ranges_of as ranges_of
from gradekit.parts.kinds.value.answers import has_both_signs, key_answer, negated, topic_faults, unit_scale
from gradekit.parts.kinds.value.marking import ComparedValue
from gradekit.parts.kinds.value.numbers import NumberPart
from gradekit.parts.kinds.value.responses import responses_to
from gradekit.parts.kinds.value.targets import BeamTarget
from gradekit.parts.ladder import ComparedAnswer
from gradekit.parts.model import USUAL_KIND, Draw, Letters, Margin, Sought
from gradekit.parts.model import AnswerRange as AnswerRange
from gradekit.parts.model import Part as Part
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.parts.tolerances import Tolerance
from gradekit.values import settings
from gradekit.values.expressions import parse
from gradekit.values.rational import ONE, Q
from gradekit.values.rational import decimal as decimal
from gradekit.values.units import PER_EI as PER_EI

_FIRST_QUANTITIES = (
    *("reaction", "reaction_moment", "shear", "moment", "slope", "deflection"),
    *("max_deflection", "max_deflection_at"),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class ValuePart(NumberPart):
    """A part that asks for a quantity of the beam."""

    keys: ClassVar[tuple[str, ...]] = (*ASK_KEYS, *TOPIC_KEYS, "size", "name")
    word_keys: ClassVar[tuple[str, ...]] = (
        "quantity",
        "side",
        "unit_load_side",
        "moving",
        "pinned_ends",
        "name",
    )

    ask: Ask
    # Whether downward or clockwise is positive for it.
    is_reversed: bool = False

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        return checked_ask(NumberPart.checked(table))

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Self:
        ask = drawn_ask(table, draw)
        size_only = table.get("size", False) or ask.row.sense.is_size
        return cls(ask=ask, size_only=size_only, known_as=table.get("name", ""))

    def answered(self, analysis: Analysis, unit: str) -> Self:
        ask, beam = self.ask.on(analysis.beam), analysis.beam
        if beam.moving and not (beam.loads or beam.needs_rigidity or ask.topic):
            raise Missing(
                'the beam has only a moving load. Add moving = "max" or "min" here, or "unit_load_at".'
            )
        size_only = self.size_only or (not self._is_of_format_1 and has_both_signs(analysis, ask))
        unit, exact, value = key_answer(analysis, ask, unit, size_only)
        return replace(self, ask=ask, unit=unit, exact=exact, value=value, size_only=size_only)

    def in_signs(self, signs: Signs) -> Self:
        ask = self.ask if self.size_only else self.ask.in_signs(signs)
        is_reversed = ask.is_reversed_by(signs) and not (self.size_only or self.unknowns)
        if is_reversed == self.is_reversed:
            return self if ask is self.ask else replace(self, ask=ask)
        exact, value = self.exact and negated(self.exact), self.value and -self.value
        return replace(self, ask=ask, exact=exact, value=value, is_reversed=is_reversed)

    @property
    def sense(self) -> Sense:
        return self.ask.sense(self.is_reversed)

    def margins(self, analysis: Analysis, tolerance: Tolerance) -> Iterator[Margin]:
        value, scale = cast(Q, self.value), unit_scale(analysis.beam, self.ask, self.unit)
        right = cast(Q, coefficient(analysis, self.ask)) if self.size_only else value / scale
        yield Margin(self.ask, right, tolerance.margin(value, self.unit, value) / scale, not self.size_only)

    def faults(self, analysis: Analysis, tolerance: Tolerance) -> Iterator[str]:
        if self.ask.topic and self.value and not analysis.beam.is_symbolic:
            yield from topic_faults(analysis, self.ask, not self.size_only)

    def stored(self) -> dict[str, Any]:
        optional = settings.present(size=self.size_only, reversed=self.is_reversed, name=self.known_as)
        return ask_table(self.ask) | optional

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Self:
        part = cls(
            ask=stored_ask(table, beam),
            size_only=settings.flag(table, "size"),
            is_reversed=settings.flag(table, "reversed"),
            known_as=settings.text(table, "name"),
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
            own = Sought(beam, ask, self.unit, not self._is_unsigned, is_reversed=self.is_reversed)
            return [*found_first(beam, ask, letters), own]
        solved, terms = basis(beam, ask)
        title = ask.row.alone(where=beside(letters[ask.points[0]], None))
        return [Sought(solved, term, self.unit, title=title) for __, term in terms]

    @property
    def stands_alone(self) -> bool:
        return bool(self.ask.topic) and not (self.ask.searches and not self.ask.moving)

    @property
    def key_format(self) -> int:
        is_new = any(ask.topic for ask in self.asks) or self.ask.quantity in (SUPPORT_MOMENT, *OF_SPAN_ENDS)
        return 4 if self.known_as or is_new else 1 if self._is_of_format_1 else 2

    @property
    def _is_of_format_1(self) -> bool:
        return (
            self.kind == USUAL_KIND
            and self.ask.quantity in _FIRST_QUANTITIES
            and not (self.size_only or self.is_reversed or self.ask.topic)
        )

    @property
    def _is_unsigned(self) -> bool:
        """Whether it asks for the size of something that has a sign."""
        return self.size_only and not self.ask.row.sense.is_size and not self.ask.wants_place

    @property
    def topic(self) -> str:
        diagram = self.ask.diagram.replace("_", " ")
        searches = {"largest": f"largest {diagram}", "place": f"place of largest {diagram}"}
        name = self.ask.quantity.removesuffix("_at").replace("max_", "largest ").replace("_", " ")
        name = name if self.ask.row.topic else searches.get(self.ask.row.found, name)
        if self.ask.unit_load_at is not None:
            return f"influence ordinate of {name}"
        return f"{name} under the moving load ({self.ask.moving})" if self.ask.moving else name

    def what(self, letters: Letters) -> Message:
        what = asked_for(self.ask, letters, not self.size_only, self.is_reversed)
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

    def conclusion(self, beam: Beam, letters: Letters) -> list[Block]:
        if not (self.ask.is_derived or self._is_unsigned):
            return []
        sides = [self.name(letters), self.shown_answer()]
        if self.ask.is_derived:
            names = ((sign, name_of(term, letters)) for sign, term in basis(beam, self.ask)[1])
            summed = total(name if sign * self.sense.factor > 0 else -name for sign, name in names)
            sides[1:1] = [Brackets(summed, "||") if self.size_only else summed] * (summed != sides[0])
        return [BoxedAnswer(sides, label=f"({self.letter})")]

    def target(self, rules: Rules, marking: Marking) -> BeamTarget:
        return BeamTarget(*self.target_fields(rules, marking.samples), self.ask)

    def compared(self, typed: str, rules: Rules, marking: Marking) -> Iterable[ComparedAnswer]:
        target = self.target(rules, marking)
        responses = responses_to(target, typed, marking.beam.symbols)
        return [ComparedValue(target.rules, target, response, typed, marking) for response in responses]


def found_first(beam: Beam, ask: Ask, letters: Letters, title: Text = "") -> list[Sought]:
    """Return what a method must find before a topic is worked, such as the reactions."""
    if ask.row.topic and ask.searches:
        held = [("reaction", s) for s in beam.supports if s.gives_force]
        held += [("reaction_moment", s) for s in beam.supports if s.gives_moment]
        return [Sought(beam, Ask(name, support.at), title=title) for name, support in held]
    if ask.moving and ask.at is not None and coefficient(analyse(beam), ask.plain):
        return [Sought(beam, ask.plain)]
    x = ask.unit_load_at
    if x is None or not (beam.redundants or ask.is_elastic) or (ask.quantity == "shear" and x == ask.at):
        return []
    title = _("A unit load at {point}", point=point_name(letters[x]))
    return [Sought(replace(unloaded(beam), loads=(PointLoad(x, ONE),)), ask.plain, title=title)]
