"""What acts on a free body, and the sums of its forces and moments as a person writes them.

Forces are positive upward, and moments counterclockwise.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple

from gradekit.beams.model import Couple, DistributedLoad, Load, PointLoad
from gradekit.beams.polynomials import added, scaled
from gradekit.documents.amounts import ratio
from gradekit.documents.formulas import Brackets, Formula, total
from gradekit.methods.terms import UNITY, put_in, show, times
from gradekit.methods.unknowns import Linear
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, Q, decimal_places


@dataclass(frozen=True, slots=True)
class Action:
    """A force or a couple, whose size is the product of `factors`. A triangular load has its `base`."""

    at: Exact
    size: Linear
    factors: tuple[Formula, ...]
    is_couple: bool = False
    base: tuple[Exact, Exact] | None = None


class Summed(NamedTuple):
    formula: Formula
    value: Linear


def known(at: Exact, size: Exact, is_couple: bool = False) -> Action:
    return Action(at, (size,), (show(size),), is_couple)


def spread_between(loads: Iterable[Load], start: Exact, end: Exact) -> Iterator[DistributedLoad]:
    """The distributed loads, cut to the part between two points."""
    for load in loads:
        if isinstance(load, DistributedLoad) and load.start < end and start < load.end:
            ends = max(load.start, start), min(load.end, end)
            first, last = (load.start_value + load.gradient * (x - load.start) for x in ends)
            yield replace(load, start=ends[0], end=ends[1], start_value=first, end_value=last)


def actions_of(loads: Iterable[Load]) -> list[Action]:
    """A distributed load acts through the resultants of its rectangle and its triangle."""
    actions = []
    for load in loads:
        if isinstance(load, PointLoad):
            actions.append(known(load.at, -load.value))
        elif isinstance(load, Couple):
            actions.append(known(load.at, load.value, is_couple=True))
        else:
            actions += _resultants(load)
    return [action for action in actions if any(action.size)]


def force_sum(actions: Sequence[Action], sign: int = 1) -> Summed:
    forces = [action for action in actions if not action.is_couple]
    terms = (put_in(show(Q(sign)), *force.factors) for force in forces)
    return Summed(total(terms), scaled(reduce(added, (force.size for force in forces), ()), Q(sign)))


def moment_sum(actions: Sequence[Action], about: Exact, sign: int = 1) -> Summed:
    terms: list[Formula] = []
    value: Linear = ()
    for action in actions:
        arm = ONE if action.is_couple else action.at - about
        shown = show(arm) if action.base is None else _centroid(action.base, action.at, about)
        if not action.is_couple and action.factors not in ((UNITY,), (-UNITY,)):
            shown = _kept(shown)
        terms.append(put_in(show(Q(sign)), *action.factors, shown))
        value = added(value, scaled(action.size, sign * arm))
    return Summed(total(terms), value)


def _kept(length: Formula) -> Formula:
    """A length of 1 is written, or a moment would look like a force."""
    return {UNITY: Brackets(UNITY), -UNITY: -Brackets(UNITY)}.get(length, length)


def _resultants(load: DistributedLoad) -> list[Action]:
    first, last, length = load.start_value, load.end_value, load.end - load.start
    falls = not last or (bool(first) and known_sign(first * first - last * last) == 1)
    level, peak = (last, first) if falls else (first, last)
    centroid = load.start + length * Q(1 if falls else 2, 3)
    height = show(-peak) if not level else _difference(peak, level)
    return [
        Action(load.start + length / 2, (-level * length,), (show(-level), _kept(show(length)))),
        Action(
            centroid,
            ((level - peak) * length / 2,),
            (ratio(Q(1, 2)), height, _kept(show(length))),
            base=(load.start, load.end),
        ),
    ]


def _difference(peak: Exact, level: Exact) -> Formula:
    """The upward intensity of the triangle that stands on the rectangle."""
    if isinstance(peak, Q) and isinstance(level, Q) and peak > level > 0:
        return -(show(peak) - show(level))
    return show(level - peak)


def _centroid(base: tuple[Exact, Exact], at: Exact, about: Exact) -> Formula:
    """The lever arm of a triangle, as the way to its near edge and a third or two of its base."""
    arm = at - about
    if (
        not isinstance(arm, Q)
        or base[0] < about < base[1]
        or (decimal_places(arm) is not None and about in base)
    ):
        return show(arm)
    near = base[0] if arm > 0 else base[1]
    share = (at - near) / (base[1] - base[0])
    assert isinstance(share, Q)
    size = show(near - about if arm > 0 else about - near) + times(ratio(abs(share)), show(base[1] - base[0]))
    return size if arm > 0 else -size
