"""The conjugate beam's steps, to be worked again with wrong formulas for some of the areas.

A beam is linear, so only the change is worked out. The unknowns are the errors in the redundants, and then
those in the conjugate beam's reactions.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import cast

from gradekit.beams.model import Beam, DistributedLoad, Segment
from gradekit.beams.polynomials import added
from gradekit.beams.quantities import Ask
from gradekit.mistakes.model import SolvedBeam
from gradekit.steps.areas import cut_one_way
from gradekit.steps.free_bodies import unloaded_beam, zero_ordinates
from gradekit.steps.linear import Linear, Relation, solve_in_order, value_of
from gradekit.steps.model import Action, Ordinate, Step, ordinate_at
from gradekit.steps.moment_diagram import MomentDiagram
from gradekit.steps.reactions import find_reactions
from gradekit.steps.redundants import choose_redundants
from gradekit.steps.shapes import Area, AreaShape
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q

# The formulas that are taken for a shape, by its name.
WrongShapes = Mapping[str, AreaShape]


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


class ConjugateSteps:
    """One way of cutting the diagram, and the steps that follow from it."""

    def __init__(self, right: SolvedBeam, diagram: MomentDiagram, by_parts: bool) -> None:
        self._right, self._diagram, self._by_parts = right, diagram, by_parts
        supports = right.analysis.conjugate.supports
        self._balanced, self._reactions = zero_ordinates(supports), unloaded_beam(supports, diagram.unknowns)
        self._runs = list(_runs(right))
        self._weights: dict[tuple[Exact, Exact], list[Action]] = {}
        self._steps: dict[object, tuple[Step, Linear]] = {}
        self._solved: dict[tuple[AreaShape, ...], Sequence[Exact] | None] = {}
        self.shapes = {cast(Area, a.source).shape.name for a in self._between(ZERO, right.beam.length)}

    def answers(self, ask: Ask, wrong: WrongShapes) -> Iterator[Q]:
        right, diagram = self._right, self._diagram
        rows: list[Linear] = []
        if ask.is_elastic:
            place = ordinate_at(ask.diagram, right.place(ask), ask.side, right.beam.length)
            rows = [self._slipped(place, from_left, wrong).row for from_left in self._sides(place.at)]
        elif ask.at is not None:
            reactions = diagram.forces if ask.diagram == "shear" else diagram.couples
            place = ordinate_at(ask.diagram, ask.at, ask.side, right.beam.length)
            rows = [reactions.get(ask.at, ()) if ask.is_reaction else diagram[place]]
        for row in rows:
            # From a cantilever's wall no unknown enters, so there is nothing to solve.
            errors = self._errors(wrong) if diagram.unknowns or any(row[1:]) else ()
            if errors is not None:
                yield (right.value(ask) if ask.is_elastic else ZERO) + cast(Q, value_of(row, errors))

    def _errors(self, wrong: WrongShapes) -> Sequence[Exact] | None:
        """Solve for the unknowns, or return None if the wrong formulas leave no one solution."""
        if (key := tuple(wrong.values())) not in self._solved:
            places = self._balanced
            found = solve_in_order((self._slipped(place, True, wrong) for place in places), len(places))
            errors = [-found[entry].row[0] for entry in sorted(found)]
            self._solved[key] = errors if len(found) == len(places) else None
        return self._solved[key]

    def _sides(self, x: Exact) -> list[bool]:
        """Which free bodies a student would take: at an end its reaction, and else the one with a wall."""
        ends = (ZERO, self._right.beam.length)
        if x in ends:
            return [not x]
        walls = [support.at for support in self._right.beam.supports if support.gives_moment]
        return [not walls[0]] if len(walls) == 1 and walls[0] in ends else [True, False]

    def _slipped(self, place: Ordinate, from_left: bool, wrong: WrongShapes) -> Relation:
        """By how much the wrong formulas change the conjugate beam's shear or moment at a place."""

        def mistaken(action: Action) -> Action:
            area = cast(Area, action.source)
            return area.weight(wrong[area.shape.name])

        # Several slips change the same shapes, so the rest of the sum is worked out once.
        if (key := (place, from_left, *wrong)) not in self._steps:
            step = self._reactions.cut(place, from_left)
            ends = (ZERO, place.at) if from_left else (place.at, self._reactions.end)
            kept, changing = list(step.actions), list[Action]()
            for action in self._between(*ends):
                (changing if cast(Area, action.source).shape.name in wrong else kept).append(action)
            step, rest = step._replace(actions=changing), step._replace(actions=kept).value
            self._steps[key] = step, (-value_of(step.value, ()), *rest[1:])
        step, rest = self._steps[key]
        return Relation(added(step.changed(mistaken).value, rest) if step.actions else rest)

    def _between(self, low: Exact, high: Exact) -> list[Action]:
        if (low, high) not in self._weights:
            areas = []
            for run in self._runs:
                start, end = max(min(run), low), min(max(run), high)
                if start < end:
                    way = [start, *(x for x in self._right.beam.key_points if start < x < end), end]
                    areas += cut_one_way(self._diagram, way if run[0] < run[1] else way[::-1], self._by_parts)
            self._weights[low, high] = [area.weight(area.shape) for area in areas]
        return self._weights[low, high]


def _runs(right: SolvedBeam) -> Iterator[tuple[Exact, Exact]]:
    """Between supports, hinges and changes of section or distributed load, starting where M is smaller."""
    beam, moment = right.beam, right.analysis.real.moment
    breaks = {ZERO, beam.length, *beam.hinges, *(support.at for support in beam.supports)}
    for item in (*beam.segments, *beam.loads):
        if isinstance(item, Segment | DistributedLoad):
            breaks |= {item.start, item.end}
    for low, high in pairwise(sorted(breaks)):
        yield (
            (high, low)
            if abs(cast(Q, moment.at(high, "left"))) < abs(cast(Q, moment.at(low)))
            else (low, high)
        )
