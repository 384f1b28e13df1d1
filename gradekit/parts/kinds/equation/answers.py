"""A typed function as an answer to one part: in the coefficients of its diagram, at each sample."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, cast

from gradekit.beams.curves import Curve
from gradekit.beams.polynomials import trimmed
from gradekit.language.messages import _
from gradekit.parts.kinds.equation.functions import Evaluation, summands
from gradekit.parts.kinds.value.answers import unit_scale
from gradekit.parts.samples import Sample
from gradekit.typed.equations import CONSTANTS, Function
from gradekit.typed.model import STIFFNESS, Unreadable
from gradekit.values.expressions import Expression, names_in
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.values.units import find_unit, times_rigidity

if TYPE_CHECKING:
    from gradekit.parts.kinds.equation import EquationPart

# Where EI is only a divisor it is given this size, so that one in the wrong place shows.
_ANY_RIGIDITY = Q(7)


@dataclass(frozen=True)
class TypedAnswer:
    """One reading of the text. With `in_own_unit`, it is in the beam's unit though the part has another."""

    part: "EquationPart"
    function: Function
    samples: Sequence[Sample]
    in_own_unit: bool = False

    @cached_property
    def names(self) -> set[str]:
        return set().union(*(names_in(piece.expression) for piece in self.function.pieces))

    @property
    def has_rigidity(self) -> bool:
        return self.part.ask.is_elastic and (
            self.function.times_rigidity or not self.names.isdisjoint(STIFFNESS)
        )

    @property
    def has_constants(self) -> bool:
        return bool(self.names & CONSTANTS - self.samples[0].beam.symbols - self.samples[0].values.keys())

    @cached_property
    def curves(self) -> list[Curve]:
        return [self.measured(index, ZERO, 1) for index in range(len(self.samples))]

    def measured(self, index: int, origin: Q, way: int) -> Curve:
        """The function, if the student's x is `origin` plus `way` times the distance from the left end."""
        evaluation = replace(self._evaluation(index), origin=origin, way=way)
        stretch = self.part.stretch(self.samples[index])
        return evaluation.joined(self.function.pieces, *stretch).scaled(self._scale(index))

    def other_form(self, expression: Expression) -> Curve:
        return (
            self._evaluation(0).curve(expression, *self.part.stretch(self.samples[0])).scaled(self._scale(0))
        )

    def terms(self, index: int) -> list[Curve]:
        evaluation, stretch = self._evaluation(index), self.part.stretch(self.samples[index])
        return [evaluation.curve(term, *stretch).scaled(self._scale(index)) for term in self._summands]

    def coefficients(self) -> Iterator[Q]:
        """The number in each term, as it was typed."""
        plain = Evaluation(self.function.brackets, dict.fromkeys(self._evaluation(0).values, ONE))
        for term in self._summands:
            piece = trimmed(plain.curve(term, Q(10**9), Q(10**9 + 1)).pieces[0])
            yield cast(Q, piece[-1]) if piece else ZERO

    @cached_property
    def _summands(self) -> list[Expression]:
        pieces = self.function.pieces
        return list(summands(pieces[0].expression)) if len(pieces) == 1 else []

    def _rigidity(self, index: int) -> Q:
        return cast(Q, self.samples[index].beam.rigidity or _ANY_RIGIDITY)

    def _evaluation(self, index: int) -> Evaluation:
        stiffness = {"EI": self._rigidity(index), "E": self._rigidity(index), "I": ONE}
        values = {**dict.fromkeys(CONSTANTS, ZERO), **stiffness, **self.samples[index].values}
        return Evaluation(self.function.brackets, values)

    def _scale(self, index: int) -> Q:
        """What turns the typed function into a coefficient: for a slope or deflection, EI times it."""
        return self._size(index) * self.part.sense.way

    def _size(self, index: int) -> Q:
        ask, beam = self.part.ask, self.samples[index].beam
        divided = self.has_rigidity and not self.function.times_rigidity
        rigidity = self._rigidity(index) if divided else ONE
        if not (typed := self.function.pieces[0].unit):
            if self.has_rigidity and self.in_own_unit:
                return rigidity
            scale = unit_scale(beam, ask, self.part.unit)
            return rigidity / (scale * cast(Q, beam.rigidity or ONE) if self.has_rigidity else scale)
        unit = find_unit(typed)
        if unit and ask.is_elastic and unit.dimension == times_rigidity(ask.dimension):
            return rigidity * beam.units.size_of(unit)
        if not unit or unit.dimension != ask.dimension:
            raise Unreadable(_("{unit} is not a unit of this quantity.", unit=typed))
        bare = ask.is_elastic and not self.has_rigidity
        return beam.units.size_of(unit) * (cast(Q, beam.rigidity or ONE) if bare else rigidity)
