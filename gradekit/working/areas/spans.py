"""The stretches whose ends are related by areas, and the order in which their unknowns can be found."""

from collections.abc import Container, Iterable, Sequence
from functools import reduce
from itertools import pairwise
from typing import Literal, NamedTuple

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.linear import solve_linear
from gradekit.beams.model import Beam, Diagram, Side
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis
from gradekit.beams.solver.mechanisms import free_motions
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO


class Movement(NamedTuple):
    """A kink is the jump in slope at a hinge. Only a slope at a hinge has a `side`."""

    kind: Literal["slope", "deflection", "kink"]
    at: Exact
    side: Side | None = None

    @property
    def diagram(self) -> Diagram:
        return "deflection" if self.kind == "deflection" else "slope"


class Span(NamedTuple):
    """A stretch with two equations, which are to find its `own` unknowns. With fewer, it has some over."""

    start: Exact
    end: Exact
    movements: tuple[Movement, ...]
    own: tuple[Movement, ...] = ()

    def opposite(self, end: Exact) -> Exact:
        return self.end if end == self.start else self.start

    def at_end(self, end: Exact) -> tuple[Movement, Movement]:
        """The slope and the deflection."""
        index = 0 if end == self.start else -2
        return self.movements[index], self.movements[index + 1]

    def holds(self, movement: Movement) -> bool:
        outside = (self.start, "left"), (self.end, "right")
        return self.start <= movement.at <= self.end and (movement.at, movement.side) not in outside


def slope(beam: Beam, at: Exact, side: Side | None) -> Movement:
    return Movement("slope", at, (side or "right") if at in beam.hinges else None)


def asked(beam: Beam, ask: Ask) -> Movement:
    assert ask.at is not None
    return slope(beam, ask.at, ask.side) if ask.diagram == "slope" else Movement("deflection", ask.at)


def spans_between(beam: Beam, stations: Iterable[Exact]) -> list[Span]:
    """They meet at the supports, and at any other `stations`."""
    spans = []
    for start, end in pairwise(sorted({ZERO, beam.length, *stations, *(s.at for s in beam.supports)})):
        first = slope(beam, start, "right"), Movement("deflection", start)
        kinks = (Movement("kink", x) for x in beam.hinges if start < x < end)
        spans.append(
            Span(start, end, (*first, *kinks, slope(beam, end, "left"), Movement("deflection", end)))
        )
    return spans


def in_order(spans: Iterable[Span], known: Container[Movement]) -> list[Span]:
    """Next is always the span with the fewest unknowns left, which on a beam that is held is at most two.

    Two deflections will not do, as between guided supports: the span gives only their difference.
    """
    waiting, order = list(spans), []
    taken: set[Movement] = set()

    def unknowns(span: Span) -> tuple[Movement, ...]:
        return tuple(m for m in span.movements if m not in known and m not in taken)

    def difficulty(span: Span) -> tuple[bool, int]:
        left = unknowns(span)
        return sum(m.kind == "deflection" for m in left) > 1, len(left)

    while waiting:
        span = min(waiting, key=difficulty)
        waiting.remove(span)
        order.append(span._replace(own=unknowns(span)))
        taken.update(span.movements)
    return order


def loose_movements(analysis: Analysis, spans: Sequence[Span]) -> dict[Movement, Curve]:
    """One for each way in which the beam is free, with the motion that gives it alone a unit value."""
    motions = [motion for _, motion in free_motions(analysis.beam)] if analysis.neutral else []
    if not motions:
        return {}
    candidates = list(dict.fromkeys(movement for span in spans for movement in span.movements))
    candidates.sort(key=lambda m: (analysis.beam.support_at(m.at) is None, m.kind != "kink"))
    rows = [[*(_in_motion(m, motion) for m in candidates), ZERO] for motion in motions]
    dependent = {
        max(n for n, share in enumerate(v) if share) for v in solve_linear(rows, len(candidates)).free
    }
    chosen = [movement for index, movement in enumerate(candidates) if index not in dependent]
    loose = {}
    for movement in chosen:
        rows = [
            [*(_in_motion(m, motion) for motion in motions), ONE if m == movement else ZERO] for m in chosen
        ]
        shares = solve_linear(rows, len(motions)).particular or []
        curves = [motion.scaled(share) for motion, share in zip(motions, shares, strict=True)]
        loose[movement] = reduce(Curve.plus, curves)
    return loose


def _in_motion(movement: Movement, motion: Curve) -> Exact:
    if movement.kind == "deflection":
        return motion.at(movement.at)
    slopes = motion.derivative()
    if movement.kind == "kink":
        return slopes.at(movement.at, "right") - slopes.at(movement.at, "left")
    return slopes.at(movement.at, movement.side or "right")
