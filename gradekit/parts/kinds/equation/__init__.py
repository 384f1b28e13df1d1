"""A part that asks for the shear, the moment, the slope or the deflection as a function of x."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, cast

from gradekit import limits
from gradekit.beams.maths.curves import Curve as Curve
from gradekit.beams.model import Beam
from gradekit.beams.quantities import curve_of
from gradekit.beams.quantity_table import REVERSED, Sense
from gradekit.beams.questions import DIAGRAMS, Ask
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.blocks import Block, BoxedAnswer, Equation
from gradekit.documents.figures.axis import point_name
from gradekit.documents.maths.amounts import rounded
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name, Shown
from gradekit.documents.maths.printing import unit_notation
from gradekit.documents.text import Text
from gradekit.documents.wording.questions import between
from gradekit.errors import Conflict, GradekitError, TooLarge
from gradekit.language.messages import Message, Words, _, joined
from gradekit.language.signs import Signs
from gradekit.parts.asks import ask_table, check_between, drawn_ask, quantity_in, stored_ask, stored_value
from gradekit.parts.kinds.equation.answers import KeyEquation
from gradekit.parts.kinds.equation.marking import ComparedEquation, readings_of
from gradekit.parts.kinds.equation.terms import EquationTerm, X, as_formula, as_text, terms_of
from gradekit.parts.kinds.equation.terms import curve_from as curve_from
from gradekit.parts.kinds.value.answers import spelled_unit, unit_scale
from gradekit.parts.model import Draw, Letters, Part, Sought
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.parts.samples import Sample as Sample
from gradekit.parts.tolerances import Tolerance
from gradekit.values import settings
from gradekit.values.exact import Exact
from gradekit.values.exact import substitute as substitute
from gradekit.values.rational import ZERO, Q, round_to_figures
from gradekit.values.units import PER_EI, spell, unit_factors

_WHAT = {
    "shear": _("the shear force"),
    "moment": _("the bending moment"),
    "slope": _("the slope"),
    "deflection": _("the deflection"),
}
# A longer fraction, as from π or from a conversion of units, is stored as a decimal.
_LONGEST_FRACTION, _FIGURES = 10**12, 12


@dataclass(frozen=True, slots=True, kw_only=True)
class EquationPart(Part):
    """A part whose answer is a function of x.

    `terms` add up to the function in `unit`, with x in `x_unit`, which is empty on a beam in symbols.
    """

    keys = ("quantity", "between")
    word_keys = ("quantity",)
    box = "line"
    marker = "gradekit"

    ask: Ask
    terms: tuple[EquationTerm, ...] = ()
    x_unit: str = ""
    # Whether downward or clockwise is positive for it.
    is_reversed: bool = False

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        if (quantity := quantity_in(table)) not in DIAGRAMS:
            raise GradekitError(
                f"an equation is of the shear, moment, slope or deflection, and not of {quantity}."
            )
        check_between(table)
        return table | {"quantity": quantity}

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Self:
        if X.name in draw.beam.symbols:
            raise Conflict("x is the equation's variable, so the beam cannot have a symbol x. Rename that.")
        return cls(ask=drawn_ask(table, draw))

    def answered(self, analysis: Analysis, unit: str) -> Self:
        beam, ask = analysis.beam, self.ask.on(analysis.beam)
        if beam.is_symbolic:
            scale: Exact = beam.units.scale_to(unit, ask.dimension)
            scale, unit = (
                scale / beam.ei if ask.is_elastic else scale,
                unit and spell(unit_factors(unit) or ()),
            )
        else:
            scale = unit_scale(beam, ask, unit := spelled_unit(beam, ask, unit))
        curve = curve_of(analysis, ask.diagram).between(*ask.between or (ZERO, beam.length))
        terms = tuple(term._replace(size=_short(term.size * scale)) for term in terms_of(curve))
        if len(exact := as_text(terms)) > limits.EQUATION_LENGTH:
            raise TooLarge(
                f"the equation is longer than {limits.EQUATION_LENGTH} characters. Ask for one stretch with "
                '"between", or use a simpler beam.'
            )
        x_unit = beam.units.length if isinstance(beam.length, Q) else ""
        return replace(self, ask=ask, unit=unit, exact=exact, terms=terms, x_unit=x_unit)

    def in_signs(self, signs: Signs) -> Self:
        if (is_reversed := self.ask.is_reversed_by(signs)) == self.is_reversed:
            return self
        terms = tuple(term._replace(size=-term.size) for term in self.terms)
        return replace(self, terms=terms, exact=as_text(terms), is_reversed=is_reversed)

    @property
    def sense(self) -> Sense:
        return self.ask.sense(self.is_reversed)

    @property
    def function_letter(self) -> str:
        return REVERSED[self.ask.diagram][1] if self.is_reversed else self.ask.row.letter

    def stored(self) -> dict[str, Any]:
        terms = [[str(term.at), term.power, str(term.size)] for term in self.terms]
        return (
            {key: value for key, value in ask_table(self.ask).items() if key != "at"}
            | {"terms": terms}
            | settings.present(reversed=self.is_reversed)
        )

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Self:
        terms = tuple(
            EquationTerm(stored_value(at, beam), int(n), stored_value(size, beam))
            for at, n, size in table["terms"]
        )
        if as_text(terms) != shared["exact"]:
            raise GradekitError(f'part {shared["id"]} has one answer in "exact" and another in "terms"')
        x_unit = beam.units.length if isinstance(beam.length, Q) else ""
        return cls(
            ask=stored_ask(table, beam),
            terms=terms,
            x_unit=x_unit,
            is_reversed=settings.flag(table, "reversed"),
            **shared,
        )

    @property
    def asks(self) -> tuple[Ask, ...]:
        return (self.ask,)

    @property
    def equations(self) -> tuple[Ask, ...]:
        return (self.ask,)

    def sought(self, beam: Beam, letters: Letters) -> list[Sought]:
        return []

    def closeness(self, tolerance: Tolerance) -> Tolerance:
        return tolerance.for_formula()

    @property
    def topic(self) -> str:
        return f"{self.ask.diagram} equation"

    def question(self, letters: Letters) -> Text:
        origin = (
            _("with {x} in {unit} from {point}", unit=self.x_unit)
            if self.x_unit
            else _("with {x} from {point}")
        )
        where = between(self.ask, letters) or _("along the whole beam")
        words = _("Write {what} {where} as a function of {x}, {origin}.")
        if self.unit.endswith(PER_EI):
            words = _("Write {what} {where} as a function of {x} and {EI}, {origin}.", EI=EI)
        brackets = _("Use Macaulay’s brackets, such as {example}.", example=Brackets(X - Name("a"), "⟨⟩"))
        asked = words(
            what=_WHAT[self.ask.diagram],
            where=where,
            x=X,
            origin=origin(x=X, point=point_name(letters[ZERO])),
        )
        return joined([asked, self._has_brackets and brackets])

    def name(self, letters: Letters) -> Formula:
        return Shown((Name(self.function_letter), Brackets(X)))

    @property
    def positive(self) -> Words:
        return self.sense.positive

    def shown_answer(self, with_its_unit: bool = True) -> Formula:
        formula = as_formula(self.terms, in_fractions=not self.x_unit)
        return Brackets(formula) / EI if self.unit.endswith(PER_EI) and self.terms else formula

    def model_answer(self, beam: Beam, letters: Letters) -> list[Block]:
        return [*self._times_rigidity(beam, letters), Equation(self._sides(letters), note=self._units)]

    def conclusion(self, beam: Beam, letters: Letters) -> list[Block]:
        box = BoxedAnswer(self._sides(letters), self._units, f"({self.letter})")
        if not (lines := self._times_rigidity(beam, letters)):
            return [box]
        rigidity, scale = cast(Q, beam.rigidity), unit_scale(beam, self.ask, self.unit)
        working = lines[0].sides[-1] / rounded(rigidity)
        working = working if scale * rigidity == 1 else working * Brackets(rounded(scale * rigidity))
        return [Equation((box.sides[0], working, box.sides[-1])), box]

    def compared(self, typed: str, rules: Rules, marking: Marking) -> Iterator[ComparedEquation]:
        key = KeyEquation(
            self.id, self.ask, self.unit, self.x_unit, self.terms, self.sense, self.function_letter, marking
        )
        return readings_of(typed, key, rules)

    def prompt(self) -> Message:
        words = _(
            "Type your equation in x, with ^ for a power and square brackets for Macaulay’s, as in 5[x-2]^3."
        )
        return words if self._has_brackets else _("Type your equation in x, with ^ for a power.")

    def spellings(self) -> list[str]:
        return [(self.exact or "").replace("**", "^").replace(" ", "").replace("<", "[").replace(">", "]")]

    @property
    def _has_brackets(self) -> bool:
        return any(term.at for term in self.terms)

    @property
    def _units(self) -> Text:
        unit = self.unit.removesuffix(PER_EI)
        return ("(", unit_notation(unit), ")") if unit else ""

    def _sides(self, letters: Letters) -> tuple[Formula, Formula]:
        if self.unit.endswith(PER_EI):
            return EI * self.name(letters), as_formula(self.terms, in_fractions=False)
        return self.name(letters), self.shown_answer()

    def _times_rigidity(self, beam: Beam, letters: Letters) -> list[Equation]:
        """The form that most students stop at, where EI is a number."""
        if not self.ask.is_elastic or beam.rigidity is None or beam.is_symbolic:
            return []
        scale = unit_scale(beam, self.ask, self.unit)
        terms = [
            term._replace(size=round_to_figures(cast(Q, term.size) / scale, _FIGURES - 2))
            for term in self.terms
        ]
        return [Equation((EI * self.name(letters), as_formula(terms, in_fractions=False)))]


def _short(size: Exact) -> Exact:
    return (
        round_to_figures(size, _FIGURES)
        if isinstance(size, Q) and abs(size.numerator) > _LONGEST_FRACTION
        else size
    )
