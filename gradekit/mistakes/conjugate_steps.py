"""The conjugate beam's steps, to be worked again with wrong formulas for some of the areas.

A beam is linear, so only the change is worked out. The unknowns are the errors in the redundants, and then
those in the conjugate beam's reactions.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import cast

from gradekit.beams.model import DistributedLoad, Segment
from gradekit.beams.quantities import Ask
from gradekit.mistakes.model import SolvedBeam
from gradekit.steps.areas import cut_one_way
from gradekit.steps.free_bodies import unloaded_beam, zero_ordinates
from gradekit.steps.linear import Relation, solve_in_order, value_of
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
    found = find_reactions(*choose_redundants(replace(beam, loads=()))) if beam.redundants else None
    forces, couples = (
        {at: (size, *(errors[at][1:] if errors else ())) for at, size in sizes.items()}
        for sizes, errors in (
            (real.reactions, found and found.forces),
            (real.reaction_moments, found and found.couples),
        )
    )
    return MomentDiagram(beam, forces, couples, beam.redundants)


class ConjugateSteps:
    """One way of cutting the diagram, and the steps that follow from it."""

    def __init__(self, right: SolvedBeam, diagram: MomentDiagram, by_parts: bool) -> None:
        self._right, self._diagram, self._by_parts = right, diagram, by_parts
        self._supports = right.analysis.conjugate.supports
        self._reactions = unloaded_beam(self._supports, diagram.unknowns)
        self._runs = list(_runs(right))
        self._weights: dict[tuple[Exact, Exact], list[Action]] = {}
        self._steps: dict[tuple[Ordinate, bool], tuple[Step, Exact]] = {}
        self.shapes = {cast(Area, a.source).shape.name for a in self._between(ZERO, right.beam.length)}

    def errors(self, wrong: WrongShapes) -> list[Exact] | None:
        """Solve for the unknowns, or return None if the wrong formulas leave no one solution."""
        places = zero_ordinates(self._supports)
        found = solve_in_order((self._slipped(place, True, wrong) for place in places), len(places))
        return [-found[entry].row[0] for entry in sorted(found)] if len(found) == len(places) else None

    def answers(self, ask: Ask, wrong: WrongShapes, errors: Sequence[Exact]) -> Iterator[Q]:
        right, diagram = self._right, self._diagram
        if ask.is_elastic:
            place = ordinate_at(ask.diagram, right.place(ask), ask.side, right.beam.length)
            for from_left in self._sides(place.at):
                yield right.value(ask) + cast(Q, value_of(self._slipped(place, from_left, wrong).row, errors))
        elif ask.at is not None:
            reactions = diagram.forces if ask.diagram == "shear" else diagram.couples
            place = ordinate_at(ask.diagram, ask.at, ask.side, right.beam.length)
            yield cast(Q, value_of(reactions.get(ask.at, ()) if ask.is_reaction else diagram[place], errors))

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
            area = action.source
            return (
                area.weight(wrong[area.shape.name])
                if type(area) is Area and area.shape.name in wrong
                else action
            )

        if (known := self._steps.get((place, from_left))) is None:
            step = self._reactions.cut(place, from_left)
            weights = (
                self._between(ZERO, place.at) if from_left else self._between(place.at, self._reactions.end)
            )
            step = step._replace(actions=[*step.actions, *weights])
            known = self._steps[place, from_left] = step, value_of(step.value, ())
        return known[0].changed(mistaken).equal_to(known[1])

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
