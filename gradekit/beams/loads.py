"""The kinds of load, and how each one acts on a beam.

A load's own values are positive downward, or counterclockwise for a couple. A hand solution knows a load only
by its `actions` and its `brackets`. The solver has its own account of loads, and so is their check.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import ClassVar, NamedTuple, Self, TypeAlias, assert_never

from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ZERO, Q


class Action(NamedTuple):
    """An upward force or a counterclockwise couple on a free body.

    Its `size` is a constant, followed by the multiple of each unknown. Its `source` is what it stands for: a
    load, or something that was found earlier. If it is `reversed`, it acts against that source.
    """

    at: Exact
    size: tuple[Exact, ...]
    is_couple: bool = False
    source: Hashable = None
    reversed: bool = False


class Bracket(NamedTuple):
    """What a load adds to the sagging moment: size ⟨x − at⟩ⁿ / n!, where n is the power."""

    at: Exact
    power: int
    size: Exact


@dataclass(frozen=True, slots=True)
class ConcentratedLoad:
    """A load that acts at one point."""

    is_couple: ClassVar[bool]
    at: Exact
    value: Exact

    @property
    def places(self) -> tuple[Exact, ...]:
        return (self.at,)

    @property
    def sizes(self) -> tuple[Exact, ...]:
        return (self.value,)

    @property
    def given(self) -> Self:
        return self

    def changed(self, place: Callable[[Exact], Exact], size: Callable[[Exact], Exact]) -> Self:
        return type(self)(place(self.at), size(self.value))


class PointLoad(ConcentratedLoad):
    __slots__ = ()
    is_couple = False

    def actions(self) -> list[Action]:
        return [Action(self.at, (-self.value,), False, self)]

    def brackets(self) -> list[Bracket]:
        return [Bracket(self.at, 1, -self.value)]

    def mirrored(self, length: Exact) -> "PointLoad":
        return PointLoad(length - self.at, self.value)


class Couple(ConcentratedLoad):
    __slots__ = ()
    is_couple = True

    def actions(self) -> list[Action]:
        return [Action(self.at, (self.value,), True, self)]

    def brackets(self) -> list[Bracket]:
        return [Bracket(self.at, 0, -self.value)]

    def mirrored(self, length: Exact) -> "Couple":
        return Couple(length - self.at, -self.value)


@dataclass(frozen=True, slots=True)
class DistributedLoad:
    """A load whose intensity is a straight line. One that is cut out of a longer load is `part_of` that."""

    is_couple: ClassVar[bool] = False
    start: Exact
    end: Exact
    start_value: Exact
    end_value: Exact
    part_of: "DistributedLoad | None" = field(default=None, compare=False, repr=False)

    @property
    def places(self) -> tuple[Exact, ...]:
        return self.start, self.end

    @property
    def sizes(self) -> tuple[Exact, ...]:
        return self.start_value, self.end_value

    @property
    def given(self) -> "DistributedLoad":
        """The load as the problem states it."""
        return self.part_of or self

    @property
    def value(self) -> Exact:
        """The intensity at its taller end."""
        return self.start_value if self._falls else self.end_value

    @property
    def gradient(self) -> Exact:
        return (self.end_value - self.start_value) / (self.end - self.start)

    @property
    def _falls(self) -> bool:
        first, last = self.start_value, self.end_value
        return not last or (bool(first) and first != last and known_sign(first * first - last * last) == 1)

    def intensity(self, x: Exact) -> Exact:
        return self.start_value + self.gradient * (x - self.start)

    def changed(self, place: Callable[[Exact], Exact], size: Callable[[Exact], Exact]) -> "DistributedLoad":
        return DistributedLoad(
            place(self.start), place(self.end), size(self.start_value), size(self.end_value)
        )

    def actions(self) -> list[Action]:
        """The resultants of its rectangle, and of the triangle that stands on that."""
        length, falls = self.end - self.start, self._falls
        level, peak = self.sizes[:: -1 if falls else 1]
        centroid = self.start + length * Q(1 if falls else 2, 3)
        return [
            Action(self.start + length / 2, (-level * length,), source=Resultant(self, level, peak, False)),
            Action(centroid, ((level - peak) * length / 2,), source=Resultant(self, level, peak, True)),
        ]

    def brackets(self) -> list[Bracket]:
        """It runs on for ever, and an opposite load cancels it from where it ends."""
        gradient = self.gradient
        return [
            Bracket(self.start, 2, -self.start_value),
            Bracket(self.start, 3, -gradient),
            Bracket(self.end, 2, self.end_value),
            Bracket(self.end, 3, gradient),
        ]

    def mirrored(self, length: Exact) -> "DistributedLoad":
        return DistributedLoad(length - self.end, length - self.start, self.end_value, self.start_value)


class Resultant(NamedTuple):
    """The rectangle of a distributed load, or the triangle that stands on that."""

    load: DistributedLoad
    level: Exact
    peak: Exact
    is_triangle: bool


Load: TypeAlias = PointLoad | Couple | DistributedLoad


@dataclass(frozen=True, slots=True)
class Temperature:
    """A stretch whose bottom is `value` degrees warmer than its top. It bends with no force or moment."""

    start: Exact
    end: Exact
    value: Exact
    depth: Exact
    alpha: Exact

    @property
    def curvature(self) -> Exact:
        return self.alpha * self.value / self.depth

    @property
    def sizes(self) -> tuple[Exact, ...]:
        return self.value, self.depth, self.alpha

    def changed(self, change: Callable[[Exact], Exact]) -> "Temperature":
        return Temperature(*map(change, (self.start, self.end, *self.sizes)))

    def mirrored(self, length: Exact) -> "Temperature":
        return replace(self, start=length - self.end, end=length - self.start)


@dataclass(frozen=True, slots=True)
class MovingLoad:
    """Axles, listed from the left with the `spacings` between them, and a uniform load.

    That lies wherever it does most harm, or is one patch of `patch_length`. It moves apart from the axles.
    """

    axles: tuple[Exact, ...] = ()
    spacings: tuple[Exact, ...] = ()
    reversible: bool = False
    uniform: Exact = ZERO
    patch_length: Exact = ZERO

    @property
    def offsets(self) -> tuple[Exact, ...]:
        """Each axle's distance from the leftmost one."""
        return (ZERO, *accumulate(self.spacings)) if self.axles else ()

    @property
    def sizes(self) -> tuple[Exact, ...]:
        return *self.axles, *self.spacings, self.uniform, self.patch_length

    def changed(self, change: Callable[[Exact], Exact]) -> "MovingLoad":
        axles, spacings = (tuple(map(change, values)) for values in (self.axles, self.spacings))
        return MovingLoad(axles, spacings, self.reversible, change(self.uniform), change(self.patch_length))

    def mirrored(self) -> "MovingLoad":
        return replace(self, axles=self.axles[::-1], spacings=self.spacings[::-1])


class SortedLoads(NamedTuple):
    at_points: list[PointLoad | Couple]
    spread: list[DistributedLoad]


def sorted_loads(loads: Iterable[Load]) -> SortedLoads:
    """Part the loads at points from those that a cut can pass through."""
    found = SortedLoads([], [])
    for load in loads:
        match load:
            case PointLoad() | Couple():
                found.at_points.append(load)
            case DistributedLoad():
                found.spread.append(load)
            case _:
                assert_never(load)
    return found


def spread_between(loads: Iterable[DistributedLoad], start: Exact, end: Exact) -> Iterator[DistributedLoad]:
    """Yield the part of each load that lies between two points."""
    for load in loads:
        if start <= load.start and load.end <= end:
            yield load
        elif load.start < end and start < load.end:
            low, high = max(load.start, start), min(load.end, end)
            yield DistributedLoad(low, high, load.intensity(low), load.intensity(high), load.given)


def heat_between(temperatures: Iterable[Temperature], start: Exact, end: Exact) -> Iterator[Temperature]:
    """Yield the part of each temperature that lies between two points."""
    for each in temperatures:
        if each.value and each.start < end and start < each.end:
            yield replace(each, start=max(each.start, start), end=min(each.end, end))


def actions_of(loads: Iterable[Load]) -> list[Action]:
    return [action for load in loads for action in load.actions() if action.size[0]]
