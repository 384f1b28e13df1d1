"""The worst shear or moment that a moving load gives at a section, and the worst anywhere on the beam."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import NamedTuple, cast

from gradekit.beams.influence.lines import Station, influence_line, reaction_lines, unloaded
from gradekit.beams.influence.placing import Placing, Train, trains_of, under_train, worst_placing
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import largest
from gradekit.beams.maths.polynomials import multiplied
from gradekit.beams.model import Beam, Diagram, Side
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.errors import Missing, Unsolvable
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, ZERO, Q, round_to_figures

_SECTIONS_IN_A_STRETCH = 6
# A section this near to the worst may be beside a worse one.
_RIVAL = Q(97, 100)
_TIE = Q(1, 10**20)
_NARROWINGS = 48


class Worst(NamedTuple):
    """A station's value under its `placing`, of which `own` comes from the beam's own loads."""

    station: Station
    placing: Placing
    own: Q
    rational: bool = True

    @property
    def value(self) -> Q:
        return self.own + self.placing.value


class Envelope:
    """The greatest values of a beam in numbers under its moving load, or with a `sense` of -1 the least."""

    def __init__(self, analysis: Analysis, sense: int) -> None:
        beam = analysis.beam
        if beam.moving is None:
            raise Missing("the beam has no moving load. Under [beam], add moving = { axles = [40] }.")
        if beam.is_symbolic:
            raise Unsolvable("where a moving load does most harm depends on the numbers, so use no symbols.")
        self._analysis, self._moving, self._sense, self._bare = analysis, beam.moving, sense, unloaded(beam)

    def at(self, station: Station, own: Q) -> Worst:
        placing = worst_placing(influence_line(self._bare, station), station, self._moving, self._sense)
        return Worst(station, placing, own, placing.rational)

    def at_section(self, diagram: Diagram, x: Q, side: Side | None = None) -> Worst:
        real = self._analysis.real
        own = (real.shear if diagram == "shear" else real.moment).at(x, side or "right")
        return self.at(Station(diagram, x, side), cast(Q, own))

    def anywhere(self, diagram: Diagram, low: Q, high: Q) -> Worst:
        """Find the worst shear or moment between two points, the leftmost of equals.

        It lies at a key point or under an axle, where it is found exactly. Only a uniform load whose place
        shifts with the section can move it from there, and then it is closed in on.
        """
        points = sorted({low, high, *(cast(Q, x) for x in self._analysis.beam.key_points if low < x < high)})
        found: list[Worst] = []
        for start, end in pairwise(points):
            ends = [self.at_section(diagram, start, "right"), self.at_section(diagram, end, "left")]
            if not (self._moving.uniform or self._analysis.beam.spread_loads):
                found += [*ends, *(self._peaks(Placing(), start, end) if diagram == "moment" else ())]
                continue
            step = (end - start) / _SECTIONS_IN_A_STRETCH
            inside = [self.at_section(diagram, start + n * step) for n in range(1, _SECTIONS_IN_A_STRETCH)]
            if diagram == "moment":
                inside += self._peaks(self._best(inside).placing, start, end)
            found += [*ends, *inside]
            least = _RIVAL * self._size(self._best([*ends, *inside]))
            rivals = {each.station.at: each for each in inside if 0 < least <= self._size(each)}
            for rival in sorted(rivals.values(), key=self._size)[-2:]:
                x = cast(Q, rival.station.at)
                if not self._is_beside_a_worse(rival, found, step):
                    found.append(self._closed_in(rival, max(x - step, start), min(x + step, end)))
        return self._best(found)

    def _size(self, worst: Worst) -> Q:
        return self._sense * worst.value

    def _best(self, found: list[Worst]) -> Worst:
        top = max(map(self._size, found))
        equals = (each for each in found if self._size(each) >= top - abs(top) * _TIE)
        return min(equals, key=lambda each: (each.station.at, not each.rational))

    def _is_beside_a_worse(self, rival: Worst, found: list[Worst], step: Q) -> bool:
        """Whether a section is only on the way up to another that is known already."""
        near = (each for each in found if abs(cast(Q, each.station.at - rival.station.at)) < step)
        return any(self._size(each) > self._size(rival) for each in near)

    def _peaks(self, placing: Placing, start: Q, end: Q) -> Iterator[Worst]:
        """Yield the sections of a stretch where the moment peaks: under each axle, and under none."""
        beam = self._analysis.beam
        spread = placing._replace(axles=()).loads
        steady = analyse(replace(beam, loads=(*beam.loads, *spread))) if spread else self._analysis
        for ridge in (steady.real.moment, *map(steady.real.moment.plus, self._under_each_axle)):
            top = largest(ridge.between(start, end), self._sense)
            if start < top.at < end:
                worst = self.at_section("moment", top.at)
                yield worst._replace(rational=worst.rational and top.rational)

    @cached_property
    def _under_each_axle(self) -> list[Curve]:
        """The moment that the axles give under one of them, as a curve in its place."""
        return [curve for train in trains_of(self._moving) for curve in _moments_under(self._bare, train)]

    def _closed_in(self, worst: Worst, low: Q, high: Q) -> Worst:
        """Return a section if its neighbours are no worse, and otherwise the peak between two limits."""
        diagram, x, hair = worst.station.diagram, cast(Q, worst.station.at), (high - low) / 10**9
        if all(self._size(self.at_section(diagram, x + way)) <= self._size(worst) for way in (hair, -hair)):
            return worst
        for __ in range(_NARROWINGS):
            x = round_to_figures((low + high) / 2, 18)
            before, after = (self._size(self.at_section(diagram, x + way * hair / 10**9)) for way in (-1, 1))
            low, high = (x, high) if after > before else (low, x)
        return self.at_section(diagram, x)._replace(rational=False)


def _moments_under(bare: Beam, train: Train) -> Iterator[Curve]:
    forces, couples = (
        {x: under_train(line, train) for x, line in lines.items()} for lines in reaction_lines(bare)
    )
    length = bare.length
    for __, offset in train:
        terms = [Curve((ZERO, length), ((),))]
        for x, curve in ((x, curve) for x, curve in forces.items() if x < length):
            force = curve.moved(offset).between(x, length)
            arms = (multiplied(piece, (start - x, ONE)) for start, __, piece in force.stretches())
            terms.append(Curve(force.points, tuple(arms)))
        terms += (c.moved(offset).between(x, length).scaled(-ONE) for x, c in couples.items() if x < length)
        behind = ((load, offset - other) for load, other in train if 0 < offset - other < length)
        terms += (Curve((arm, length), ((-load * arm,),)) for load, arm in behind)
        yield reduce(Curve.plus, terms)
