"""A design that asks for the lightest of a short list of rolled shapes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, cast

from gradekit.beams.model import Beam, SectionStretch
from gradekit.beams.quantities import answer
from gradekit.beams.questions import STRESSES, Ask
from gradekit.beams.reading.rolled_shapes import usual_name
from gradekit.beams.reading.sections import section_table, stored_section
from gradekit.beams.sections import Section
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.documents.blocks import Block, BoxedAnswer, Heading, Paragraph, Table
from gradekit.documents.maths.amounts import exactly, rounded
from gradekit.documents.maths.formulas import Name, Shown, with_unit
from gradekit.documents.text import Text
from gradekit.documents.wording import givens
from gradekit.documents.wording.questions import asked_for
from gradekit.errors import GradekitError, NoSolution, UnfairDraw, quoted
from gradekit.language.messages import Message, Words, _
from gradekit.parts.kinds.design.conditions import (
    DesignCondition,
    all_in_words,
    conditions_table,
    stored_conditions,
)
from gradekit.parts.kinds.design.working import force_behind, least_property, sizes_a_section
from gradekit.parts.model import Letters, Part, Sought
from gradekit.parts.picks import ComparedPick
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.typed.model import Unreadable
from gradekit.typed.picks import only_affirms, plain_pick
from gradekit.values.exact import substitute
from gradekit.values.rational import ZERO, Q
from gradekit.values.units import INERTIA

# A shape within this share of a limit passes or fails by how a student rounds.
_TOO_CLOSE = Q(1, 50)
_NAME = re.compile(
    r"W ?\d+ ?[x*] ?\d+(?:[.,]\d+)?|(?:IPE|HE[ -]?[ABM])[ -]?\d+|HE[ -]?\d+[ -]?[ABM]\b", re.IGNORECASE
)
# What may go with a shape's name: an article, or one of its properties such as "I = 2772 cm^4".
_PROPERTY = re.compile(
    r"\ba\b|(?:\b\w{1,3} ?= ?)?\d[\d.,*^ ]*(?:e\d+ ?)?(?:[cm]?m|in|kg/m|lb/ft)\b(?:\^?\d)?"
)
_COLUMNS = {"stress": (Name("S"), "modulus"), "shear_stress": (Name("A", "v"), "shear_area")}


@dataclass(frozen=True, slots=True, kw_only=True)
class ShapePart(Part):
    """A choice among rolled shapes.

    `find` is the symbol in the beam's I. `exact` is the right shape's name.
    """

    find: str
    conditions: tuple[DesignCondition, ...]
    shapes: tuple[Section, ...]
    # The condition in words needs the beam's units.
    beam: Beam | None = None

    def answered(self, analysis: Analysis, unit: str) -> Self:
        beam = analysis.beam
        is_plain = sizes_a_section(beam, self.conditions) and not (beam.segments or beam.sections)
        if not is_plain or beam.symbols != {self.find} or "E" not in dict(beam.stiffness_givens):
            raise GradekitError(
                f'with "shapes", the beam needs E in numbers, I = "{self.find}", and no other symbol, '
                'segment or moving support; and each "limit" is on a slope, a deflection or a stress.'
            )
        part = replace(self, beam=beam)
        uses = {shape: max(part._uses(shape)) for shape in self.shapes}
        passing = sorted((shape for shape in self.shapes if uses[shape] <= 1), key=_weight)
        if not passing:
            raise NoSolution("none of the shapes meets the limits.")
        if passing[1:] and _weight(passing[0]) == _weight(passing[1]):
            raise UnfairDraw("two of the shapes are the lightest.")
        if any(
            abs(use - 1) < _TOO_CLOSE for shape, use in uses.items() if _weight(shape) <= _weight(passing[0])
        ):
            raise UnfairDraw("a shape is so near a limit that rounding would decide.")
        return replace(part, exact=passing[0].name)

    def stored(self) -> dict[str, Any]:
        return {
            "find": self.find,
            **conditions_table(self.conditions),
            "shapes": list(map(section_table, self.shapes)),
        }

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Self:
        shapes = tuple(map(stored_section, table["shapes"]))
        if shared["exact"] not in [shape.name for shape in shapes]:
            raise GradekitError(f"the answer to part {shared['id']} is not one of its shapes")
        return cls(
            find=table["find"], conditions=stored_conditions(table, beam), shapes=shapes, beam=beam, **shared
        )

    @property
    def asks(self) -> tuple[Ask, ...]:
        return tuple(condition.ask for condition in self.conditions)

    def sought(self, beam: Beam, letters: Letters) -> list[Sought]:
        return [Sought(beam.with_stiffness_left_out(), force_behind(ask)) for ask in self.asks]

    @property
    def unknowns(self) -> Mapping[str, Q | None]:
        return {self.find: self._symbol_for(self._right)}

    @property
    def is_personal(self) -> bool:
        return False

    @property
    def guess_rate(self) -> float:
        return 1 / len(self.shapes)

    @property
    def topic(self) -> str:
        return "lightest shape"

    def question(self, letters: Letters) -> Text:
        words = _("Choose the lightest shape for which {conditions}. Leave out the beam’s own weight.")
        return words(conditions=all_in_words(self.conditions, self._beam, letters))

    def name(self, letters: Letters) -> Text:
        return _("Steel shape")

    def exhibit(self, beam: Beam, letters: Letters) -> list[Block]:
        return [self._table(())]

    def shown_answer(self, with_its_unit: bool = True) -> Text:
        return _printed(self._right)

    def conclusion(self, beam: Beam, letters: Letters) -> list[Block]:
        needs = (least_property(beam, condition, self.shapes[0].unit)[0] for condition in self.conditions)
        verdicts = [self._fails(shape) or _("enough") for shape in self.shapes]
        governing = self.asks[max(range(len(self.asks)), key=self._demand)]
        governs = _("The limit on {what} governs.", what=asked_for(governing, letters, False))
        return [
            Heading(_("The lightest shape")),
            Paragraph(_("Each limit gives the least that the shape needs."), leads=True),
            *(line for lines in needs for line in lines),
            self._table(verdicts),
            *([Paragraph(governs, leads=True)] if self.asks[1:] else []),
            BoxedAnswer([Shown((_printed(self._right),))], label=f"({self.letter})"),
        ]

    def compared(self, typed: str, rules: Rules, marking: Marking) -> list[ComparedPick]:
        if not (text := plain_pick(typed)):
            return []
        names = {usual_name(name) for name in _NAME.findall(text)}
        shape = next((shape for shape in self.shapes if {shape.name} == names), None)
        if shape is None or not only_affirms(_PROPERTY.sub(" ", _NAME.sub(" ", text))):
            raise Unreadable(_("{text} does not name one shape from the list.", text=quoted(typed)))
        if shape.name == self.exact:
            return [ComparedPick(rules, shape.name, _("This is the lightest shape that will do."))]
        own, source = marking.found.get(self.find), None
        if own and shape == self._lightest_with(own[0]):
            source = _("your value in {part}", part=own[1])
        if fails := self._fails(shape):
            reason, mistake = _("This shape is {fails}.", fails=fails), "limit not met"
        else:
            reason, mistake = _("This shape will do, but a lighter one does too."), "not the lightest"
        return [ComparedPick(rules, shape.name, reason, mistake, source)]

    def prompt(self) -> Message:
        return _("Type the name of your shape.")

    def picks(self) -> Mapping[str, Words]:
        return dict.fromkeys((shape.name for shape in self.shapes), "")

    def spellings(self) -> list[str]:
        name = self.exact or ""
        forms = (name, name.replace(" ", ""), name.replace("x", " x "))
        return list(dict.fromkeys(cased for form in forms for cased in (form, form.upper(), form.lower())))

    @property
    def _beam(self) -> Beam:
        assert self.beam is not None  # Only a part that is not yet answered has none.
        return self.beam

    @property
    def _right(self) -> Section:
        return next(shape for shape in self.shapes if shape.name == self.exact)

    def _symbol_for(self, shape: Section) -> Q:
        given = dict(self._beam.stiffness_givens)["I"].in_system(self._beam.units, INERTIA)
        return cast(
            Q, shape.inertia.in_system(self._beam.units, INERTIA) / substitute(given, {self.find: Q(1)})
        )

    def _uses(self, shape: Section) -> list[Q]:
        """The share of each limit that the shape uses."""
        beam = self._beam.substitute({self.find: self._symbol_for(shape)})
        analysis = analyse(replace(beam, sections=(SectionStretch(ZERO, beam.length, shape),)))
        return [
            abs(cast(Q, answer(analysis, condition.ask) / condition.bound)) for condition in self.conditions
        ]

    def _demand(self, index: int) -> tuple[Q, Q]:
        """The weight that one limit would need by itself, and then how nearly the right shape reaches it."""
        passing = (_weight(shape) for shape in self.shapes if self._uses(shape)[index] <= 1)
        return min(passing), self._uses(self._right)[index]

    def _fails(self, shape: Section) -> Words:
        uses = self._uses(shape)
        is_stress = self.asks[uses.index(max(uses))].diagram in STRESSES
        return "" if max(uses) <= 1 else _("too weak") if is_stress else _("too flexible")

    def _lightest_with(self, least: Q) -> Section | None:
        """Find the lightest shape that has the student's own least I, and meets the limits on stress."""
        passing = (
            shape
            for shape in self.shapes
            if self._symbol_for(shape) >= least
            and all(
                use <= 1
                for use, ask in zip(self._uses(shape), self.asks, strict=True)
                if ask.diagram in STRESSES
            )
        )
        return min(passing, key=_weight, default=None)

    def _table(self, verdicts: Sequence[Text]) -> Table:
        columns = [_COLUMNS[name] for name in _COLUMNS if any(ask.diagram == name for ask in self.asks)]
        rows: list[list[Text]] = []
        for shape in self.shapes:
            weight = (exactly(shape["weight"]), " lb/ft" if shape.unit == "in" else " kg/m")
            sizes = (
                with_unit(rounded(given.amount), given.unit)
                for given in (getattr(shape, name) for __, name in columns)
            )
            rows.append(
                [
                    _printed(shape),
                    weight,
                    givens.inertia_of(shape),
                    *sizes,
                    *verdicts[len(rows) : len(rows) + 1],
                ]
            )
        header: list[Text] = [
            _("Steel shape"),
            _("Weight"),
            Name("I"),
            *(name for name, __ in columns),
            *[""] * bool(verdicts),
        ]
        return Table(header, rows, "l" + "r" * (2 + len(columns)) + "l" * bool(verdicts))


def _weight(shape: Section) -> Q:
    """Return a shape's weight in kg/m."""
    return cast(Q, shape["weight"]) * (Q(1488, 1000) if shape.unit == "in" else 1)


def _printed(shape: Section) -> str:
    return shape.name.replace("x", "×")
