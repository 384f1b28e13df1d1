"""The key's function and a typed one, made comparable: as diagrams of coefficients, at each sample."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import peaks
from gradekit.beams.maths.polynomials import trimmed
from gradekit.beams.quantity_table import Sense
from gradekit.beams.questions import Ask
from gradekit.errors import quoted
from gradekit.language.messages import _
from gradekit.parts.kinds.equation.functions import Evaluation, Span, summands
from gradekit.parts.kinds.equation.terms import EquationTerm, curve_from
from gradekit.parts.kinds.value.answers import unit_scale
from gradekit.parts.kinds.value.responses import is_turned_by
from gradekit.parts.samples import Marking, Sample
from gradekit.typed.equations import CONSTANTS, Function, point_symbol
from gradekit.typed.model import STIFFNESS, Unreadable
from gradekit.values.exact import substitute
from gradekit.values.expressions import Expression, names_in
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.values.units import find_unit, times_rigidity

# Where EI is only a divisor it is given this size, so that one in the wrong place shows.
_ANY_RIGIDITY = Q(7)
# Rounding may take a function past zero by this share of its size.
_BY_ROUNDING = 0.05


@dataclass(frozen=True)
class KeyEquation:
    """The right answer to one part. The fields before `marking` are those of an `EquationPart`."""

    id: str
    ask: Ask
    unit: str
    x_unit: str
    terms: tuple[EquationTerm, ...]
    sense: Sense
    function_letter: str
    marking: Marking

    def stretch(self, sample: Sample) -> tuple[Q, Q]:
        return cast(tuple[Q, Q], sample.in_numbers(self.ask).between or (ZERO, sample.beam.length))

    def scale(self, sample: Sample) -> Q:
        """What turns a coefficient into the part's unit and signs."""
        return unit_scale(sample.beam, self.ask, self.unit) * self.sense.way

    @cached_property
    def curves(self) -> list[Curve]:
        """The function at each sample, as a diagram of coefficients."""
        return [self._curve(sample) for sample in self.marking.samples]

    def _curve(self, sample: Sample) -> Curve:
        terms = (
            EquationTerm(substitute(at, sample.values), n, substitute(size, sample.values))
            for at, n, size in self.terms
        )
        return curve_from(terms, *self.stretch(sample)).scaled(1 / self.scale(sample))


@dataclass(frozen=True)
class TypedAnswer:
    """One reading of the text. With `in_own_unit`, it is in the beam's unit though the part has another."""

    key: KeyEquation
    function: Function
    is_signed: bool = True
    in_own_unit: bool = False

    @property
    def samples(self) -> Sequence[Sample]:
        return self.key.marking.samples

    @cached_property
    def names(self) -> set[str]:
        return set().union(*(names_in(piece.expression) for piece in self.function.pieces))

    @property
    def has_rigidity(self) -> bool:
        return self.key.ask.is_elastic and (
            self.function.times_rigidity or not self.names.isdisjoint(STIFFNESS)
        )

    @property
    def has_constants(self) -> bool:
        return bool(self.names & CONSTANTS - self.samples[0].beam.symbols - self.samples[0].values.keys())

    @cached_property
    def curves(self) -> list[Curve]:
        return [self._as_typed(index).scaled(self._scale(index)) for index in range(len(self.samples))]

    def spans(self, index: int) -> list[Span]:
        return self._evaluation(index).spans(self.function.pieces, *self.key.stretch(self.samples[index]))

    def measured(self, index: int, span: Span, origin: Q, way: int) -> Curve:
        """Return one equation's curve, if the student's x is `origin` plus `way` times the true x."""
        return (
            replace(self._evaluation(index), origin=origin, way=way).curve(*span).scaled(self._scale(index))
        )

    def other_form(self, number: int, expression: Expression) -> Curve:
        """The function with another expression for one of its pieces."""
        pieces = list(self.function.pieces)
        pieces[number] = pieces[number]._replace(expression=expression)
        return self._evaluation(0).joined(pieces, *self.key.stretch(self.samples[0])).scaled(self._scale(0))

    def terms(self, index: int) -> list[Curve]:
        """Return each term as it was typed, on its own equation's part of the beam."""
        evaluation, scale = self._evaluation(index), self._scale(index)
        return [
            evaluation.curve(term, low, high).scaled(scale)
            for expression, low, high in self.spans(index)
            for term in summands(expression)
        ]

    def coefficients(self) -> Iterator[Q]:
        """The number in each term, as it was typed."""
        plain = Evaluation(self.function.brackets, dict.fromkeys(self._evaluation(0).values, ONE))
        for term in (term for span in self.spans(0) for term in summands(span.expression)):
            piece = trimmed(plain.curve(term, Q(10**9), Q(10**9 + 1)).pieces[0])
            yield cast(Q, piece[-1]) if piece else ZERO

    def _as_typed(self, index: int) -> Curve:
        return self._evaluation(index).joined(self.function.pieces, *self.key.stretch(self.samples[index]))

    @cached_property
    def _way(self) -> int:
        """The function's sign: -1 where a word such as "down" reverses it, and otherwise 1."""
        directions = self.function.directions
        if not directions or not self.is_signed:
            return 1
        values = [peak.value for peak in peaks(self._as_typed(0))]
        above, below = max(values), -min(values)
        goes_both_ways = min(above, below) > _BY_ROUNDING * max(above, below)
        for direction in directions:
            if not direction.convention and (goes_both_ways or len(self.function.pieces) > 1):
                raise Unreadable(
                    _("{words} does not tell the sign of this answer.", words=quoted(direction.words))
                )
        return -1 if is_turned_by(directions, self.key.sense, below > above, has_plus=False) else 1

    def _rigidity(self, index: int) -> Q:
        return cast(Q, self.samples[index].beam.rigidity or _ANY_RIGIDITY)

    def _evaluation(self, index: int) -> Evaluation:
        stiffness = {"EI": self._rigidity(index), "E": self._rigidity(index), "I": ONE}
        values = {**dict.fromkeys(CONSTANTS, ZERO), **stiffness, **self.samples[index].values}
        for x, letter in self.key.marking.letters.items():
            values[point_symbol(letter)] = cast(Q, substitute(x, self.samples[index].values))
        return Evaluation(self.function.brackets, values)

    def _scale(self, index: int) -> Q:
        """What turns the typed function into a coefficient: for a slope or deflection, EI times it."""
        return self._size(index) * self.key.sense.way * self._way

    def _size(self, index: int) -> Q:
        ask, beam = self.key.ask, self.samples[index].beam
        divided = self.has_rigidity and not self.function.times_rigidity
        rigidity = self._rigidity(index) if divided else ONE
        if not (typed := self.function.unit):
            if self.has_rigidity and self.in_own_unit:
                return rigidity
            scale = unit_scale(beam, ask, self.key.unit)
            return rigidity / (scale * cast(Q, beam.rigidity or ONE) if self.has_rigidity else scale)
        unit = find_unit(typed)
        if unit and ask.is_elastic and unit.dimension == times_rigidity(ask.dimension):
            return rigidity * beam.units.size_of(unit)
        if not unit or unit.dimension != ask.dimension:
            raise Unreadable(_("{unit} is not a unit of this quantity.", unit=typed))
        bare = ask.is_elastic and not self.has_rigidity
        return beam.units.size_of(unit) * (cast(Q, beam.rigidity or ONE) if bare else rigidity)
