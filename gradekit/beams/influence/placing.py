"""Standing a moving load on an influence line, where it gives the greatest or the least value.

A `sense` of 1 seeks the greatest and -1 the least. Axles may stand partly or wholly off the beam. Where the
line jumps, an axle may stand as near to the jump as it likes.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import groupby
from typing import NamedTuple, cast

from gradekit.beams.influence.lines import Station, ordinate
from gradekit.beams.loads import DistributedLoad, Load, MovingLoad, PointLoad
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import largest, signed_runs
from gradekit.beams.model import Side
from gradekit.values.rational import ZERO, Q

# Each axle's load and its distance from the leftmost one.
Train = Sequence[tuple[Q, Q]]


class Axle(NamedTuple):
    load: Q
    at: Q
    ordinate: Q


class Covered(NamedTuple):
    """A stretch under the uniform load, with the line's area there."""

    start: Q
    end: Q
    area: Q


class Placing(NamedTuple):
    """The axles that are on the beam, and the stretches that the uniform load covers.

    Unless it is `rational`, its places and values are good to 40 figures.
    """

    axles: tuple[Axle, ...] = ()
    covered: tuple[Covered, ...] = ()
    uniform: Q = ZERO
    rational: bool = True

    @property
    def loads(self) -> tuple[Load, ...]:
        spread = (DistributedLoad(start, end, self.uniform, self.uniform) for start, end, __ in self.covered)
        return *(PointLoad(axle.at, axle.load) for axle in self.axles), *spread

    @property
    def of_axles(self) -> Q:
        return sum((axle.load * axle.ordinate for axle in self.axles), ZERO)

    @property
    def value(self) -> Q:
        return self.of_axles + self.uniform * sum((stretch.area for stretch in self.covered), ZERO)


def trains_of(moving: MovingLoad) -> list[Train]:
    """List the ways round in which the axles may stand."""
    ways = dict.fromkeys([moving, moving.mirrored()] if moving.reversible else [moving])
    return [cast(Train, list(zip(way.axles, way.offsets, strict=True))) for way in ways if way.axles]


def worst_placing(line: Curve, station: Station, moving: MovingLoad, sense: int) -> Placing:
    trials = [each for train in trains_of(moving) for each in _axle_trials(line, station, train, sense)]
    axles = max([Placing(), *trials], key=lambda each: sense * each.value)
    uniform, patch = cast(Q, moving.uniform), cast(Q, moving.patch_length)
    if not uniform:
        return axles
    covered, rational = _patch(line, patch, sense) if patch else _where_it_harms(line, sense)
    return Placing(axles.axles, covered, uniform, axles.rational and rational)


def under_train(line: Curve, train: Train) -> Curve:
    """Return the value that the axles give, as a curve in the place of the leftmost one."""
    return reduce(Curve.plus, (line.moved(-offset).scaled(load) for load, offset in train))


def standing(line: Curve, station: Station, train: Train, start: Q, sense: int) -> Placing:
    """Stand the leftmost axle at `start`. One that is on a jump takes its worse side, if it may."""
    axles = []
    for load, x in ((load, start + offset) for load, offset in train):
        if line.points[0] <= x <= line.points[-1]:
            sides: Sequence[Side | None] = (None,) if station.side else ("left", "right")
            values = (cast(Q, ordinate(line, station, x, side)) for side in sides)
            axles.append(Axle(load, x, max(values, key=lambda value: sense * value)))
    return Placing(tuple(axles))


def _axle_trials(line: Curve, station: Station, train: Train, sense: int) -> Iterator[Placing]:
    curve, length = under_train(line, train), cast(Q, line.points[-1])
    top = largest(curve, sense)
    low, high = cast(tuple[Q, Q], curve.points[top.stretch : top.stretch + 2])
    side: Side = "left" if top.at == high else "right"
    on_beam = ((load, top.at + offset) for load, offset in train if 0 < (low + high) / 2 + offset < length)
    yield Placing(
        tuple(Axle(load, x, cast(Q, line.at(x, side))) for load, x in on_beam), rational=top.rational
    )
    # With one axle on a tip, another may be on the other tip or on the jump: a position with no neighbours.
    for tip in (x for x in (ZERO, length) if line.at(x) and train[1:]):
        yield from (standing(line, station, train, tip - offset, sense) for __, offset in train)


def _where_it_harms(line: Curve, sense: int) -> tuple[tuple[Covered, ...], bool]:
    runs, spans = list(signed_runs(line)), list[Covered]()
    for run_sense, alike in groupby(runs, key=lambda run: run.sense):
        if run_sense == sense:
            joined = list(alike)
            spans.append(covering(line, joined[0].start, joined[-1].end))
    return tuple(spans), all(run.rational for run in runs)


def _patch(line: Curve, patch: Q, sense: int) -> tuple[tuple[Covered, ...], bool]:
    area, length = line.integral({}), cast(Q, line.points[-1])
    running_on = Curve((*area.points, length + patch), (*area.pieces, (area.at(length),)))
    top = largest(running_on.moved(-patch).minus(area), sense)
    if sense * top.value <= 0:
        return (), True
    return (covering(line, max(top.at, ZERO), min(top.at + patch, length)),), top.rational


def covering(line: Curve, start: Q, end: Q) -> Covered:
    area = line.integral({})
    return Covered(start, end, cast(Q, area.at(end) - area.at(start)))
