"""The spans of a continuous beam, each taken by itself: its fixed-end moments and its stiffness."""

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from gradekit.beams.loads import Load, heat_between, spread_between
from gradekit.beams.model import Beam, Segment, Side, Support, SupportKind
from gradekit.beams.solver.analysis import analyse
from gradekit.errors import GradekitError, UnknownName, listed
from gradekit.values.exact import Exact
from gradekit.values.given import Given
from gradekit.values.rational import ONE, ZERO


class End(NamedTuple):
    """The end of a span that is at the support `near`."""

    near: Exact
    far: Exact

    @property
    def is_left(self) -> bool:
        return self.near < self.far

    @property
    def span(self) -> tuple[Exact, Exact]:
        return (self.near, self.far) if self.is_left else (self.far, self.near)

    @property
    def length(self) -> Exact:
        return self.span[1] - self.span[0]

    @property
    def side(self) -> Side:
        """The side of its support that it is on."""
        return "right" if self.is_left else "left"

    @property
    def other(self) -> "End":
        return End(self.far, self.near)

    @property
    def turning(self) -> int:
        """What a sagging moment there is multiplied by, to be a counterclockwise one on the span."""
        return -1 if self.is_left else 1


def ends_of(beam: Beam) -> list[End]:
    """List both ends of every span, from the left."""
    return [end for a, b in pairwise(s.at for s in beam.supports) for end in (End(a, b), End(b, a))]


def end_at(beam: Beam, at: Exact, side: Side | None) -> End:
    found = [end for end in ends_of(beam) if end.near == at and side in (None, end.side)]
    if beam.support_at(at) is None:
        raise UnknownName(
            f"there is no support at {Given(at)}. They are at {listed(Given(s.at) for s in beam.supports)}."
        )
    if not found:
        raise UnknownName(f"no span between two supports lies {side or 'left or right'} of {Given(at)}.")
    if found[1:]:
        raise GradekitError(f'two spans meet at {Given(at)}. Say which is meant: side = "left" or "right".')
    return found[0]


def why_not_continuous(beam: Beam) -> str:
    """Say what keeps a beam from being a row of spans on pins, with a wall at either end or none."""
    if beam.hinges:
        return f"it has a hinge at {Given(beam.hinges[0])}"
    for support in beam.supports:
        if support.has_spring or not support.gives_force:
            return f"it has a {'spring' if support.has_spring else 'guided support'} at {Given(support.at)}"
        if support.is_wall and support in beam.supports[1:-1]:
            return f"the fixed support at {Given(support.at)} lies between others"
    return "" if beam.supports[1:] else "it has no span between two supports"


def is_pinned(beam: Beam, at: Exact) -> bool:
    """Whether a support is an outer one that turns freely, so that statics gives the moment there."""
    return any(s.at == at and not s.gives_moment for s in (beam.supports[0], beam.supports[-1]))


def loads_in(beam: Beam, end: End) -> list[Load]:
    """List the loads on a span. One that stands on a support belongs to the joint."""
    low, high = end.span
    inside = [load for load in beam.point_loads if low < load.at < high]
    return [load for load in (*inside, *spread_between(beam.spread_loads, low, high)) if any(load.sizes)]


def fixed_end_moment(beam: Beam, end: End, is_reduced: bool) -> Exact:
    """Return the sagging moment at an end, with the span's supports held but for their given movements."""
    span = _alone(beam, end, is_reduced)
    return analyse(span).real.moment.at(ZERO if end.is_left else span.length)


def stiffness(beam: Beam, end: End, is_reduced: bool) -> Exact:
    """Return the couple that turns an end by one radian, as a multiple of the beam's EI."""
    span, at = _alone(beam, end, is_reduced), ZERO if end.is_left else end.length
    supports = (
        Support("fixed", at, rotation=ONE) if s.at == at else Support(s.kind, s.at) for s in span.supports
    )
    return _turning_couple(Beam(span.length, tuple(supports), segments=span.segments, rigidity=ONE), at)


@lru_cache(maxsize=256)
def _turning_couple(turned: Beam, at: Exact) -> Exact:
    """A class's beams have few different spans."""
    return analyse(turned).real.reaction_moments[at]


def distribution_factor(beam: Beam, end: End, is_reduced: bool) -> Exact:
    """Return an end's share of its joint's stiffness. A wall keeps all for itself."""
    if beam.holder("slope", end.near):
        return ZERO
    meeting = {each: stiffness(beam, each, is_reduced) for each in ends_of(beam) if each.near == end.near}
    return meeting[end] / sum(meeting.values(), ZERO)


def _alone(beam: Beam, end: End, is_reduced: bool) -> Beam:
    """Cut a span out and fix its ends. If it `is_reduced`, a pinned end stays so."""
    low, high = end.span

    def held(support: Support) -> Support:
        kind: SupportKind = "pin" if is_reduced and is_pinned(beam, support.at) else "fixed"
        return Support(kind, support.at - low, support.settlement, support.rotation)

    steps = ((max(a, low), min(b, high), ratio) for a, b, ratio in beam.stiffness_steps if ratio != 1)
    heat = heat_between(beam.temperatures, low, high)
    return Beam(
        end.length,
        tuple(held(support) for support in beam.supports if support.at in end),
        tuple(load.changed(lambda x: x - low, lambda size: size) for load in loads_in(beam, end)),
        segments=tuple(Segment(a - low, b - low, ratio) for a, b, ratio in steps if a < b),
        rigidity=beam.rigidity,
        temperatures=tuple(replace(each, start=each.start - low, end=each.end - low) for each in heat),
    )
