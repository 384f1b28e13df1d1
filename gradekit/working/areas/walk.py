"""Going from one slope or deflection to the next across the areas of the M/EI diagram.

The sums are those of the conjugate beam, on which a slope is a force and a deflection is a couple.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from gradekit.beams.loads import Action
from gradekit.beams.maths.polynomials import scaled, trimmed
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE
from gradekit.working.areas.cutting import cut_stretch
from gradekit.working.areas.shapes import Area
from gradekit.working.areas.spans import Movement, Span, in_order
from gradekit.working.linear import Linear
from gradekit.working.model import Contact, Step
from gradekit.working.statics.moment_diagram import MomentDiagram

# In choosing between two routes, finding one more unknown is as much work as this many areas.
_UNKNOWN_COSTS = 4


class AreaWalk(ABC):
    """Finds each movement when it is first needed. A value is EI times the real one, in the redundants."""

    def __init__(
        self,
        diagram: MomentDiagram,
        areas: Sequence[Area],
        spans: Sequence[Span],
        known: Mapping[Movement, Linear],
    ) -> None:
        self.beam, self.areas, self.known = diagram.beam, areas, known
        self.spans = in_order(spans, known)
        self.found = dict(known)
        self._diagram = diagram
        self._routes: dict[Movement, Exact] = {}
        self._further: dict[tuple[Exact, Exact], list[Area]] = {}

    @abstractmethod
    def derive(self, movement: Movement, span: Span) -> Linear:
        """Take the steps that find a movement, and return it."""

    def value(self, movement: Movement) -> Linear:
        if movement not in self.found:
            self.found[movement] = trimmed(self.derive(movement, self.span_of(movement)))
        return self.found[movement]

    def span_of(self, movement: Movement) -> Span:
        owners = [span for span in self.spans if movement in span.own]
        return (owners or [span for span in self.spans if span.holds(movement)])[0]

    def route(self, movement: Movement, span: Span) -> Exact:
        """Return the end of the span from which the movement is reached with least work."""

        def work(end: Exact) -> tuple[bool, int]:
            unknown = [m for m in self.on_the_way(movement, span, end) if m not in self.found]
            is_free = self.beam.support_at(end) is None and end in (0, self.beam.length)
            roundabout = movement in unknown or (is_free and bool(unknown))
            return roundabout, _UNKNOWN_COSTS * len(unknown) + len(self._over(end, movement.at))

        if movement not in self._routes:
            ends = [span.opposite(movement.at)] if movement in span.movements else [span.start, span.end]
            self._routes[movement] = min(ends, key=work) if ends[1:] else ends[0]
        return self._routes[movement]

    def on_the_way(self, movement: Movement, span: Span, end: Exact) -> list[Movement]:
        """Return the movements at one end of the span, and the kinks from there, that add up to this one."""
        low, high = sorted((end, movement.at))
        passed = movement.side == ("right" if end == span.start else "left")
        kinks = [
            m
            for m in span.movements
            if m.kind == "kink" and (low < m.at < high or (passed and m.at == movement.at))
        ]
        return [*span.at_end(end)[: 1 if movement.kind == "slope" else 2], *kinks]

    def between(self, one: Exact, other: Exact) -> list[Area]:
        """Return the areas from one point to another. Where a point cuts through some, new ones are cut."""
        low, high = sorted((one, other))
        cut = {x for x in (low, high) if any(area.ends[0] < x < area.ends[1] for area in self.areas)}
        if not cut:
            return self._over(low, high)
        edges = {x for area in self._over(low, high) for x in area.ends if low < x < high}
        stops = [x for x in sorted(edges) if not any(a.ends[0] < x < a.ends[1] for a in self.areas)]
        areas = []
        for ends in pairwise((low, *stops, high)):
            if not cut.isdisjoint(ends) and ends not in self._further:
                self._further[ends] = self.cut_afresh(*ends)
            areas += self._over(*ends) if cut.isdisjoint(ends) else self._further[ends]
        return areas

    def cut_afresh(self, start: Exact, end: Exact) -> list[Area]:
        first = 1 + len(self.areas) + sum(map(len, self._further.values()))
        return [
            replace(area, number=n) for n, area in enumerate(cut_stretch(self._diagram, start, end), first)
        ]

    def weights(self, areas: Sequence[Area]) -> list[Action]:
        """Return each area as a force at its centroid."""
        return [area.weight for area in areas if area.size]

    def is_reaction(self, movement: Movement) -> bool:
        """Whether it is a force that holds a piece of the conjugate beam up: at a support, or at a hinge."""
        held = Movement("deflection", movement.at) in self.known and self.beam.support_at(movement.at)
        return movement.kind == "kink" or (movement.kind == "slope" and bool(held))

    def rivals(self, movement: Movement, span: Span) -> list[Movement]:
        """Return the span's other force, if that is still unknown."""
        return [m for m in span.own if m != movement and m not in self.found and m.kind != "deflection"]

    def balance(self, movement: Movement, span: Span, about: Exact | None) -> Step:
        """Find a reaction from the moments about the span's other force, or from the sum of forces."""
        acting = self._acting(span, about, [movement, *self.rivals(movement, span)])
        return Step(acting, about).balanced_by(Contact(movement.at, "force"))

    def cut(self, movement: Movement, span: Span, end: Exact) -> Step:
        """Find a movement from what acts between it and one end of the span."""
        held = self._actions(self.on_the_way(movement, span, end), span)
        actions, sign = [*held, *self.weights(self.between(end, movement.at))], 1 if end == span.start else -1
        return Step(actions, None, sign) if movement.kind == "slope" else Step(actions, movement.at, -sign)

    def spare_steps(self, span: Span) -> list[Step]:
        """Return the sums that must be nought and that the span's own unknowns do not enter."""
        pivots = [None if m.kind == "deflection" else m.at for m in span.own] or [None, span.end]
        return [Step(self._acting(span, about, span.own), about) for about in pivots]

    def _acting(self, span: Span, about: Exact | None, left_out: Sequence[Movement]) -> list[Action]:
        """Return what enters the sum of forces on a span, or the sum of moments `about` a point."""

        def enters(movement: Movement) -> bool:
            return about is not None if movement.kind == "deflection" else movement.at != about

        held = self._actions([m for m in span.movements if enters(m) and m not in left_out], span)
        return [*held, *self.weights(self.between(span.start, span.end))]

    def _actions(self, movements: Iterable[Movement], span: Span) -> list[Action]:
        actions = []
        for movement in movements:
            if any(size := self.value(movement)):
                against = sense_on(span, movement) < 0
                size = scaled(size, -ONE) if against else size
                actions.append(Action(movement.at, size, movement.kind == "deflection", movement, against))
        return actions

    def _over(self, one: Exact, other: Exact) -> list[Area]:
        low, high = sorted((one, other))
        return [area for area in self.areas if low < area.ends[1] and area.ends[0] < high]


def sense_on(span: Span, movement: Movement) -> int:
    """Shear acts upward on a piece's left end, and a sagging moment counterclockwise on its right end."""
    return 1 if (movement.at == span.end) == (movement.kind == "deflection") else -1
