"""From wrong reactions, shears and moments to the other reactions, by putting them into the steps of statics.

Wrong answers cannot satisfy every equation, so each order in which a student may use them is a route.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, cast

from gradekit.beams.solver.real import real_structure
from gradekit.beams.solver.statics import Structure
from gradekit.mistakes.carrying.model import NONE_USED, Earlier, Used
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.rational import ZERO, Q
from gradekit.working.linear import Linear, Relation, solve_in_order
from gradekit.working.model import Ordinate, Step
from gradekit.working.statics.free_bodies import unloaded_beam

# Nobody solves a larger beam by hand, and the routes would take minutes to try.
_MOST_REACTIONS = 12


class ReactionErrors(NamedTuple):
    """The error in each support's force and then in each one's couple, with the parts that each came from."""

    sizes: tuple[Q, ...]
    sources: tuple[Used, ...]

    def effect(self, step: Linear) -> tuple[Q, Used]:
        """The error that they bring into a step, given as its value."""
        total, used = ZERO, NONE_USED
        for share, size, source in zip(step[1:], self.sizes, self.sources, strict=False):
            if share and size:
                total, used = total + cast(Q, share) * size, used | source
        return total, used


def reaction_routes(right: SolvedBeam, earlier: Sequence[Earlier]) -> list[ReactionErrors]:
    """Solve from each wrong answer alone, and from all the answers together with the latest leading."""
    groups, unknowns = [[answer] for answer in earlier if answer.error], len(right.reactions.points)
    if not groups or unknowns > _MOST_REACTIONS:
        return []
    if len(earlier) > 1:
        groups.append(list(reversed(earlier)))
    starts = dict.fromkeys(
        tuple(right.step(a.ask, from_left).equal_to(a.error, a.used) for a in group)
        for group in groups
        for from_left in (True, False)
    )
    orders = _orders(real_structure(right.beam))
    found: dict[tuple[Q, ...], ReactionErrors] = {}
    for start in starts:
        known = solve_in_order(start, unknowns)
        for order in orders if len(known) < unknowns else orders[:1]:
            solved = [relation for _entry, relation in sorted(solve_in_order(order, unknowns, known).items())]
            if any(sizes := tuple(cast(Q, -relation.row[0]) for relation in solved)):
                found.setdefault(sizes, ReactionErrors(sizes, tuple(relation.used for relation in solved)))
    return list(found.values())


@lru_cache(maxsize=256)
def _orders(supports: Structure) -> list[list[Relation]]:
    """Whatever the equations leave open, the student found by itself and so got right."""
    beam = unloaded_beam(supports)
    held = sorted({reaction.at for reaction in beam.points})
    exact = [Relation(reaction.size) for reaction in reversed(beam.points)]
    forces = Step(beam.points).equal_to()
    moments = [Step(beam.points, x).equal_to() for x in dict.fromkeys([*held, ZERO, beam.end])]
    cuts = (Ordinate(x, "right") for x in supports.moment_releases)
    hinges = [beam.cut(place, from_left).equal_to() for place in cuts for from_left in (True, False)]
    orders = []
    for first in (*moments[: len(held)], *hinges):
        orders += [[forces, first, *hinges, *moments, *exact], [first, *hinges, forces, *moments, *exact]]
    if len(held) == 1:
        orders += [[first, forces, *exact] for first in moments[1:]]
    if hinges:
        orders.append([*reversed(hinges), forces, *moments, *exact])
    return [*orders, exact]
