"""The conjugate beam's steps, to be worked again with wrong formulas for some of the areas.

A beam is linear, so only the change is worked out. The conjugate beam's reactions are eliminated once for all
the slips, which leaves sums over the areas, with the errors in any redundants as their only unknowns.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, cast

from gradekit.beams.maths.polynomials import added, scaled
from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.beams.solver.statics import Structure
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.exact import Exact
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.areas.cutting import cut_one_way
from gradekit.working.areas.shapes import Area, AreaShape
from gradekit.working.linear import Linear, Relation, alone, solve_in_order, value_of
from gradekit.working.model import Ordinate, Step, ordinate_at
from gradekit.working.statics.free_bodies import unloaded_beam, zero_ordinates
from gradekit.working.statics.moment_diagram import MomentDiagram
from gradekit.working.statics.reactions import find_reactions
from gradekit.working.statics.redundants import choose_redundants


@dataclass(frozen=True, eq=False)
class WrongShapes:
    """The formulas that one slip takes for some of the shapes."""

    by_name: Mapping[str, AreaShape]


def true_diagram(right: SolvedBeam) -> MomentDiagram:
    """The right moment diagram, plus an unknown error in each redundant."""
    beam, real = right.beam, right.analysis.real
    bare = Beam(beam.length, beam.supports, hinges=beam.hinges)
    forces, couples = (
        {at: (size, *errors.get(at, ())[1:]) for at, size in sizes.items()}
        for sizes, errors in zip((real.reactions, real.reaction_moments), _from_redundants(bare), strict=True)
    )
    return MomentDiagram(beam, forces, couples, beam.redundants)


@lru_cache(maxsize=256)
def _from_redundants(unloaded: Beam) -> tuple[Mapping[Exact, Linear], Mapping[Exact, Linear]]:
    """The supports' forces and couples that the redundants cause. Many sheets have the same supports."""
    found = find_reactions(*choose_redundants(unloaded)) if unloaded.redundants else None
    return (found.forces, found.couples) if found else ({}, {})


class _Influence(NamedTuple):
    """What a unit area at x adds to a sum, if it lies from `low` to `high`: `level + gradient * x`."""

    low: Exact
    high: Exact
    level: Exact
    gradient: Exact


class _AreaSum:
    """A sum over areas, kept shape by shape, so that any shape's formulas can be changed in it."""

    def __init__(self, unknowns: int) -> None:
        self._width = unknowns + 1
        # For each shape: what its share of bh multiplies, and what that share times its centroid does.
        self._shapes: dict[str, tuple[AreaShape, list[Exact], list[Exact]]] = {}

    def add(self, area: Area, level: Exact, gradient: Exact) -> None:
        if (name := area.shape.name) not in self._shapes:
            self._shapes[name] = area.shape, [ZERO] * self._width, [ZERO] * self._width
        _, by_share, by_centroid = self._shapes[name]
        at_tall_end = area.base * (level + gradient * area.tall_end)
        to_low_end = area.base * gradient * (area.low_end - area.tall_end)
        for index, height in enumerate(area.height):
            by_share[index] += height * at_tall_end
            by_centroid[index] += height * to_low_end

    def error(self, wrong: WrongShapes) -> Linear:
        """How far the sum is out with these formulas, and with an error in each redundant."""
        row: list[Exact] = [ZERO] * self._width
        for name, (true, by_share, by_centroid) in self._shapes.items():
            if taken := wrong.by_name.get(name):
                moment = taken.share * taken.centroid - true.share * true.centroid
                row[0] += by_share[0] * (taken.share - true.share) + by_centroid[0] * moment
            for index in range(1, self._width):
                shape = taken or true
                row[index] += shape.share * (by_share[index] + shape.centroid * by_centroid[index])
        return tuple(row)


class ConjugateSteps:
    """One way of cutting the diagram, and the steps that follow from it."""

    def __init__(self, right: SolvedBeam, diagram: MomentDiagram, by_parts: bool) -> None:
        self._right, self._diagram, self._by_parts = right, diagram, by_parts
        self._supports = right.analysis.conjugate.supports
        self._runs = [(min(run), max(run), run[0] < run[1]) for run in _runs(right)]
        self._cut: dict[tuple[Exact, Exact], list[Area]] = {}
        self._sums: dict[Ask, list[_AreaSum]] = {}
        self._solved: dict[WrongShapes, Sequence[Exact] | None] = {}
        self.shapes = {area.shape.name for run in self._runs for area in self._areas(*run)}

    def answers(self, ask: Ask, wrong: WrongShapes) -> list[Q]:
        right, diagram = self._right, self._diagram
        errors = self._errors(wrong) if diagram.unknowns else ()
        if errors is None:
            return []
        if ask.is_elastic:
            if (sums := self._sums.get(ask)) is None:
                place = ordinate_at(ask.diagram, right.place(ask), ask.side, right.beam.length)
                ways = (_influence(self._supports, place, side) for side in self._sides(place.at))
                sums = self._sums[ask] = list(map(self._summed, ways))
            return [right.value(ask) + cast(Q, value_of(each.error(wrong), errors)) for each in sums]
        if ask.at is None:
            return []
        reactions = diagram.forces if ask.diagram == "shear" else diagram.couples
        place = ordinate_at(ask.diagram, ask.at, ask.side, right.beam.length)
        return [cast(Q, value_of(reactions.get(ask.at, ()) if ask.is_reaction else diagram[place], errors))]

    def _errors(self, wrong: WrongShapes) -> Sequence[Exact] | None:
        """The errors in the redundants, or None if the wrong formulas leave no one solution."""
        if wrong not in self._solved:
            count = self._diagram.unknowns
            found = solve_in_order((Relation(each.error(wrong)) for each in self._compatibility), count)
            errors = [-found[entry].row[0] for entry in sorted(found)]
            self._solved[wrong] = errors if len(found) == count else None
        return self._solved[wrong]

    @cached_property
    def _compatibility(self) -> list[_AreaSum]:
        return list(map(self._summed, _balances(self._supports).conditions))

    def _sides(self, x: Exact) -> list[bool]:
        """Which free bodies a student would take: at an end its reaction, and else the one with a wall."""
        ends = (ZERO, self._right.beam.length)
        if x in ends:
            return [not x]
        walls = [support.at for support in self._right.beam.supports if support.gives_moment]
        return [not walls[0]] if len(walls) == 1 and walls[0] in ends else [True, False]

    def _summed(self, influences: Iterable[_Influence]) -> _AreaSum:
        """The diagram is cut afresh where a free body ends, so its areas there are other shapes."""
        lines: dict[tuple[Exact, Exact, bool], Linear] = {}
        for low, high, *line in influences:
            for start, end, rightward in self._runs:
                if low < end and start < high and low < high:
                    stretch = max(start, low), min(end, high), rightward
                    lines[stretch] = added(lines.get(stretch, ()), tuple(line))
        total = _AreaSum(self._diagram.unknowns)
        for stretch, (level, gradient) in lines.items():
            for area in self._areas(*stretch) if level or gradient else ():
                total.add(area, level, gradient)
        return total

    def _areas(self, start: Exact, end: Exact, rightward: bool) -> list[Area]:
        if (areas := self._cut.get((start, end))) is None:
            way = [start, *(x for x in self._right.beam.key_points if start < x < end), end]
            areas = cut_one_way(self._diagram, way if rightward else way[::-1], self._by_parts)
            self._cut[start, end] = areas
        return areas


class _Balances(NamedTuple):
    """The equations of a conjugate beam, solved in terms of what the areas add to each one.

    `lines` are those additions, and `reactions` has each reaction's multiple of each. Where the real beam has
    redundants, equations are left over: they are the `conditions` that the areas must meet by themselves.
    """

    lines: list[_Influence]
    reactions: list[Linear]
    conditions: list[list[_Influence]]


@lru_cache(maxsize=1024)
def _balances(supports: Structure) -> _Balances:
    """Many sheets have the same supports."""
    body, count = unloaded_beam(supports), supports.unknowns
    places = zero_ordinates(supports)
    steps = [body.cut(place, from_left=True) for place in places]
    # What the areas add to each equation counts as one more unknown, after the reactions.
    rows = (Relation(added(step.value, alone(count + index))) for index, step in enumerate(steps))
    found = solve_in_order(rows, count + len(steps))
    multiples = [found[entry].row[count + 1 :] for entry in sorted(found)]
    lines = [_line(step, ZERO, place.at) for step, place in zip(steps, places, strict=True)]
    reactions = [scaled(row, -ONE) for row in multiples[:count]]
    return _Balances(lines, reactions, [_times(lines, row) for row in multiples[count:]])


@lru_cache(maxsize=4096)
def _influence(supports: Structure, place: Ordinate, from_left: bool) -> list[_Influence]:
    """How areas reach the shear or the moment at a place: on the free body, and through its reactions."""
    step, balances = unloaded_beam(supports).cut(place, from_left), _balances(supports)
    multiples: Linear = ()
    for share, reaction in zip(step.value[1:], balances.reactions, strict=False):
        multiples = added(multiples, scaled(reaction, share))
    own = _line(step, *((ZERO, place.at) if from_left else (place.at, supports.length)))
    return [own, *_times(balances.lines, multiples)]


def _line(step: Step, low: Exact, high: Exact) -> _Influence:
    sign = Q(step.sign)
    return _Influence(low, high, *((sign, ZERO) if step.about is None else (-sign * step.about, sign)))


def _times(lines: Sequence[_Influence], multiples: Linear) -> list[_Influence]:
    pairs = zip(lines, multiples, strict=False)
    return [_Influence(low, high, level * k, gradient * k) for (low, high, level, gradient), k in pairs if k]


def _runs(right: SolvedBeam) -> Iterator[tuple[Exact, Exact]]:
    """Between supports, hinges and changes of section or distributed load, starting where M is smaller."""
    beam, moment = right.beam, right.analysis.real.moment
    breaks = {ZERO, beam.length, *beam.hinges, *(support.at for support in beam.supports)}
    breaks.update(x for segment in beam.segments for x in (segment.start, segment.end))
    breaks.update(x for load in beam.spread_loads for x in load.places)
    for low, high in pairwise(sorted(breaks)):
        yield (
            (high, low)
            if abs(cast(Q, moment.at(high, "left"))) < abs(cast(Q, moment.at(low)))
            else (low, high)
        )
