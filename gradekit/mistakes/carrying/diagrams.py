"""The error in the moment diagram that a student draws from wrong reactions or wrong moments."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Beam
from gradekit.beams.solver.conjugate import elastic_weight
from gradekit.mistakes.carrying.model import NONE_USED, Earlier, Used
from gradekit.mistakes.carrying.reactions import ReactionErrors
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.rational import ZERO, Q
from gradekit.working.model import Ordinate

# The error at the start and at the end of each stretch between key points; it is straight in between.
Ordinates = tuple[tuple[Q, Q], ...]


class BendingErrors(NamedTuple):
    """The errors in slope and deflection that an error in the `moment` adds, from zero at the left end."""

    moment: Curve
    slope: Curve
    deflection: Curve
    used: Used


def bendings(
    right: SolvedBeam, routes: Sequence[ReactionErrors], earlier: Sequence[Earlier]
) -> list[BendingErrors]:
    """Return one for each distinct diagram, the right diagram first."""
    beam = right.beam
    points = cast(tuple[Q, ...], beam.key_points)
    diagrams: dict[Ordinates, Used] = {((ZERO, ZERO),) * (len(points) - 1): NONE_USED}
    for ordinates, used in (*_through_moments(beam, earlier), *_summed(right, routes)):
        diagrams.setdefault(ordinates, used)
    found = []
    for ordinates, used in diagrams.items():
        pieces = tuple(
            (first, (last - first) / (end - start)) if first or last else ()
            for (first, last), (start, end) in zip(ordinates, pairwise(points), strict=True)
        )
        slope = elastic_weight(beam, moment := Curve(points, pieces)).integral({})
        found.append(BendingErrors(moment, slope, slope.integral({}), used))
    return found


def _summed(solved: SolvedBeam, routes: Sequence[ReactionErrors]) -> Iterator[tuple[Ordinates, Used]]:
    """Summed from one end, and then also closed to zero where M must be; or summed from both ends inward."""
    if not routes:
        return
    beam, cut = solved.beam, solved.reactions.cut
    ends = [(Ordinate(start, "right"), Ordinate(end, "left")) for start, end in pairwise(beam.key_points)]
    rows = [[(cut(a, side).value, cut(b, side).value) for a, b in ends] for side in (True, False)]
    for route in routes:
        used = NONE_USED.union(*(s for s, size in zip(route.sources, route.sizes, strict=True) if size))
        left, right = (tuple((route.effect(a)[0], route.effect(b)[0]) for a, b in side) for side in rows)
        for ordinates in (left, right):
            yield ordinates, used
            yield _closed(beam, ordinates), used
        for ordinates in _joined(beam, left, right):
            yield ordinates, used


def _closed(beam: Beam, ordinates: Ordinates) -> Ordinates:
    """With no moment at a hinge, or at an end that is not held against turning."""
    zeros = {ZERO, beam.length, *beam.hinges} - {s.at for s in beam.supports if s.gives_moment}
    return tuple(
        (ZERO if start in zeros else first, ZERO if end in zeros else last)
        for (start, end), (first, last) in zip(pairwise(beam.key_points), ordinates, strict=True)
    )


def _joined(beam: Beam, left: Ordinates, right: Ordinates) -> Iterator[Ordinates]:
    """Each side of a hinge from its own end, or by a formula and so right. With no hinge, anywhere."""
    none = ((ZERO, ZERO),) * len(left)
    for meeting in map(beam.key_points.index, beam.hinges):
        for first, second in ((left, right), (left, none), (none, right)):
            yield _closed(beam, first[:meeting] + second[meeting:])
    if not beam.hinges and not any(support.gives_moment for support in beam.supports):
        yield from (left[:meeting] + right[meeting:] for meeting in range(1, len(left)))


def _through_moments(beam: Beam, earlier: Sequence[Earlier]) -> Iterator[tuple[Ordinates, Used]]:
    """Straight from the student's own moments to the right ones at the next key points or supports."""
    points = cast(tuple[Q, ...], beam.key_points)
    own: dict[Q, Q] = {}
    used = NONE_USED
    for answer in earlier:
        x, ask = cast(Q, answer.ask.at), answer.ask
        if ask.diagram == "moment" and x in ((0, beam.length) if ask.is_reaction else points):
            own[x] = -answer.error if ask.is_reaction and not x else answer.error
            used |= answer.used
    if not used:
        return
    joints = {ZERO, beam.length, *beam.hinges, *(support.at for support in beam.supports), *own}
    for nodes in (points, [x for x in points if x in joints]):
        yield tuple(pairwise(_between(nodes, own, x) for x in points)), used


def _between(nodes: Sequence[Q], errors: dict[Q, Q], x: Q) -> Q:
    after = min(bisect_right(nodes, x), len(nodes) - 1)
    low, high = nodes[after - 1], nodes[after]
    return (errors.get(low, ZERO) * (high - x) + errors.get(high, ZERO) * (x - low)) / (high - low)
