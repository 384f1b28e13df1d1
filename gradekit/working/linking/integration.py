"""The sums of double integration."""

from collections.abc import Hashable, Iterator
from math import factorial
from typing import Any, NamedTuple

from gradekit.beams.loads import DistributedLoad, Temperature
from gradekit.beams.model import Diagram, Side
from gradekit.beams.questions import Ask
from gradekit.values.exact import Exact
from gradekit.working.areas.spans import Movement, slope
from gradekit.working.brackets import BracketSum, BracketTerm, integrate, stretch_at
from gradekit.working.linking.statics import Links, Statics, number
from gradekit.working.model import Contact, ordinate_at
from gradekit.working.sums import Term, Working, negated, term


class InMoment(NamedTuple):
    """The name of the size of one bracket in the equation of the bending moment."""

    bracket: BracketTerm

    @property
    def cancels(self) -> bool:
        """Whether it only stops a distributed load that has begun earlier."""
        return isinstance(load := self.bracket.source, DistributedLoad) and self.bracket.at == load.end


class Evaluation(NamedTuple):
    """A part of a sum that is `scale` times the moment's equation at x, integrated so many `times`."""

    x: float
    times: int
    scale: float


class IntegrationLinks(Links):
    def __init__(self, statics: Statics) -> None:
        super().__init__(statics, Working("integration", statics.working))
        self.integrals = integrate(self.beam, statics.reactions)
        self.working.unknowns += [self.working.add(constant) for constant in self.integrals.constants]
        self.brackets = [(each, self._size(each)) for each in self.integrals.moment.bending]
        self.evaluations: dict[int, list[Evaluation]] = {}

    def meet_supports(self) -> None:
        for diagram, x, left, right, *__ in self.integrals.conditions:
            times, (imposed, given) = (
                1 if diagram == "slope" else 2,
                ([], 0.0) if right else self.held(diagram, x),
            )
            terms = [*self._at(left, x, times), *(self._at(right, x, times, -1) if right else ())]
            self.require(x, [*terms, *map(negated, imposed)], -given)

    def movement(self, diagram: Diagram, x: Exact, side: Side | None) -> int:
        name = slope(self.beam, x, side) if diagram == "slope" else Movement("deflection", x)
        if name not in self.working.places:
            stretch, times = (
                stretch_at(self.integrals.stretches, x, name.side),
                1 if diagram == "slope" else 2,
            )
            acting = (stretch.slope, stretch.deflection)[times - 1].acting(x, name.side == "right")
            self.working.add(name, self._at(acting, x, times))
        return self.place(name)

    def answer(self, ask: Ask, x: Exact) -> int | None:
        if ask.diagram != "moment" or ask.is_reaction:
            return super().answer(ask, x)
        name = ordinate_at("moment", x, ask.side or "left", self.beam.length)
        if name not in self.working.places:
            self.working.add(name, self._at(self.integrals.moment.acting(x, name.side == "right"), x, 0))
        return self.place(name)

    def _size(self, bracket: BracketTerm) -> int:
        source, share = bracket_source(bracket)
        size = term(self.place(source), 1.0 if share > 0 else -1.0, share=abs(share))
        return self.working.add(InMoment(bracket), [size])

    def _at(self, terms: BracketSum, x: Exact, times: int, sign: int = 1) -> Iterator[Term]:
        """Yield the terms of the sum that is added next."""
        share = number(1 / terms.multiple)
        self.evaluations.setdefault(len(self.working.sums), []).append(
            Evaluation(number(x), times, sign * share)
        )
        for each in terms.bending:
            size = self.place(InMoment(each._replace(power=each.power - times)))
            yield term(size, sign / factorial(each.power), (number(x - each.at), each.power), share=share)
        for each in terms.constants:
            is_off = isinstance(each.source, Temperature) and each.at == each.source.end
            share = (-sign if is_off else sign) / factorial(each.power)
            yield term(self.place(each.source), share, (number(x - each.at), each.power))


def bracket_source(bracket: BracketTerm) -> tuple[Hashable, float]:
    """Return the load or the reaction that a bracket of the moment comes from, and its multiple of that."""
    source: Any = bracket.source
    if isinstance(source, Contact):
        return source, -1.0 if source.kind == "couple" else 1.0
    return source, number(bracket.size[0] / source.value)
