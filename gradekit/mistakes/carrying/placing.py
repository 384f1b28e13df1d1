"""Putting a bent body in its place: the two constants of integration for each stretch between hinges.

A student takes them from the supports, from the neighbour across a hinge, or from their own earlier answers.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, cast

from gradekit.beams.model import Diagram
from gradekit.mistakes.carrying.diagrams import BendingErrors
from gradekit.mistakes.carrying.model import NONE_USED, Earlier, Used
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.rational import ZERO, Q


class Known(NamedTuple):
    """The error in the deflection, or in the slope, at one place."""

    at: Q
    error: Q = ZERO
    used: Used = NONE_USED


class Line(NamedTuple):
    """The straight line that is added to the bending. `height` is its value at the beam's left end."""

    height: Q
    slope: Q
    used: Used


class Placing:
    def __init__(self, right: SolvedBeam, bending: BendingErrors, earlier: Sequence[Earlier]) -> None:
        self._right, self._bending, self._earlier = right, bending, earlier

    def deflection_error(self, line: Line, x: Q) -> Q:
        return cast(Q, self._bending.deflection.at(x)) + line.height + line.slope * x

    def slope_error(self, line: Line, x: Q) -> Q:
        return cast(Q, self._bending.slope.at(x)) + line.slope

    def lines(self, body: int, goal: Q, asker: int | None = None) -> list[Line]:
        """Each way to place a body, for an answer at `goal`. `asker` is the neighbour that rests on it."""
        low, high = self._right.bodies[body]
        supports = [Known(x) for x in self._right.supports_on(body)]
        walls = [
            Known(cast(Q, s.at)) for s in self._right.beam.supports if s.gives_moment and low <= s.at <= high
        ]
        own = self._own("deflection", body)
        held = supports if self._right.restraints(body) > 1 else [*supports, *self._hinges(body, asker, own)]
        places = sorted({known.at for known in held})
        neighbours = set(pairwise(places))
        found = [self._through(a, b) for a in held for b in held if (a.at, b.at) in neighbours]
        for wall in walls:
            found += (
                self._along(wall, known) for known in held if known.at == wall.at or wall.at not in places
            )
        for slope in self._own("slope", body):
            found += (
                self._along(slope, known) for known in (*own, *self._starts(slope.at, goal, held, walls))
            )
        if not self._bending.used:
            # From a wrong deflection onward, with the right slope there.
            found += (self._along(Known(known.at), known) for known in own)
        return list({line[:2]: line for line in reversed(found)}.values())

    def level_at(self, body: int, x: Q) -> list[Line]:
        """With no slope at a place, from the support on either side: the moment-area way to the largest."""
        supports = self._right.supports_on(body)
        beside = [at for at in supports if at < x][-1:] + [at for at in supports if at > x][:1]
        level = Known(x, -self._right.at("slope", x))
        return [self._along(level, Known(at)) for at in beside]

    def _own(self, diagram: Diagram, body: int) -> list[Known]:
        low, high = self._right.bodies[body]
        return [
            Known(at, answer.error, answer.used)
            for answer in self._earlier
            if answer.ask.diagram == diagram
            and answer.ask.at is not None
            and low <= (at := cast(Q, answer.ask.at)) <= high
            and (diagram == "deflection" or not answer.ask.side or self._right.body_of(answer.ask) == body)
        ]

    def _hinges(self, body: int, asker: int | None, own: list[Known]) -> Iterator[Known]:
        """The deflections of the hinges on which the body hangs."""
        for neighbour, hinge in zip((body - 1, body + 1), self._right.bodies[body], strict=True):
            if neighbour != asker and 0 <= neighbour < len(self._right.bodies):
                lines = [] if self._right.beam.support_at(hinge) else self.lines(neighbour, hinge, body)
                if lines:
                    yield from (known for known in own if known.at == hinge)
                yield from (Known(hinge, self.deflection_error(line, hinge), line.used) for line in lines)

    def _starts(self, at: Q, goal: Q, held: list[Known], walls: list[Known]) -> Iterator[Known]:
        """The deflections from which a student would go on with their own slope at a place."""
        here = [known for known in held if known.at == at]
        yield from here
        if held and not walls:
            # The slope is carried to the support at the root of an overhang, or to the nearest support.
            outside = all(known.at <= goal for known in held) or all(known.at >= goal for known in held)
            nearest = min(held, key=lambda known: abs(known.at - goal)).at
            yield from (known for known in held if known.at == nearest and (outside or not here))
        if not here and not self._bending.used:
            yield Known(at)
            # Where the beam is straight, the slope holds back to where the bending ends.
            for start, end, moment in self._right.analysis.real.moment.stretches():
                if start < at <= end or start <= at < end:
                    yield from () if any(moment) else (Known(cast(Q, start)), Known(cast(Q, end)))

    def _through(self, first: Known, second: Known) -> Line:
        rise = second.error - first.error
        bent = cast(Q, self._bending.deflection.at(second.at) - self._bending.deflection.at(first.at))
        return self._line(first, (rise - bent) / (second.at - first.at), second.used)

    def _along(self, slope: Known, start: Known) -> Line:
        return self._line(start, slope.error - cast(Q, self._bending.slope.at(slope.at)), slope.used)

    def _line(self, start: Known, slope: Q, used: Used) -> Line:
        height = start.error - cast(Q, self._bending.deflection.at(start.at)) - slope * start.at
        return Line(height, slope, used | start.used | self._bending.used)
