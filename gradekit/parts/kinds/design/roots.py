"""The values of one symbol at which a condition is just met, with every other symbol given a size."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from math import sqrt
from typing import NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import largest, peaks, roots
from gradekit.beams.maths.polynomials import trimmed, value_at
from gradekit.beams.model import Side
from gradekit.beams.quantities import answer, searched_curve
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis
from gradekit.beams.symbolic.sample_sizes import in_numbers
from gradekit.parts.kinds.design.conditions import DesignCondition
from gradekit.values.exact import Exact, known_sign, substitute
from gradekit.values.rational import ZERO, Q, from_float, round_to_figures
from gradekit.values.symbolic import Symbolic

# With no range, the unknown is sought between these, which hold any size in any units.
_SMALLEST, _LARGEST = 1e-9, 1e15
_GRID = 60
# A fraction this long comes of π or of an irrational peak, and is not exact.
_LONGEST = 10**20


class Root(NamedTuple):
    """A value of the unknown that just meets a condition.

    `formula` is the quantity in the beam's symbols, where one formula holds around the root.
    """

    value: Q
    is_exact: bool
    formula: Exact | None


def closed_form_of(analysis: Analysis, ask: Ask) -> Exact | None:
    """The quantity as a formula. A largest value has one if the symbols do no more than scale its diagram."""
    if not ask.searches:
        return answer(analysis, ask)
    curve = _curve(analysis, ask)
    pieces = [
        [c * (end - start) ** n for n, c in enumerate(piece)] for start, end, piece in curve.stretches()
    ]
    unit = next((c for piece in pieces for c in piece if c), ZERO)
    if not unit:
        return ZERO
    shape = tuple(tuple(c / unit for c in piece) for piece in pieces)
    sense = ask.seeks and known_sign(unit)
    if sense is None or any(isinstance(c, Symbolic) for piece in shape for c in piece):
        return None
    return unit * largest(Curve(tuple(map(Q, range(len(shape) + 1))), shape), sense).value


def value_with(analysis: Analysis, ask: Ask, sizes: Mapping[str, Q]) -> Q:
    if ask.searches:
        return largest(in_numbers(_curve(analysis, ask), dict(sizes)), ask.seeks).value
    return cast(Q, substitute(answer(analysis, ask), sizes))


def peak_point(analysis: Analysis, ask: Ask, sizes: Mapping[str, Q]) -> tuple[Exact, Side] | None:
    """The lettered point at which a diagram is largest for these sizes, if it is at one."""
    curve = _curve(analysis, ask)
    numbers = in_numbers(curve, dict(sizes))
    extreme = largest(numbers, ask.seeks)
    if extreme.at not in numbers.points:
        return None
    index = numbers.points.index(extreme.at)
    return curve.points[index], "right" if index == extreme.stretch else "left"


def roots_of(
    analysis: Analysis, condition: DesignCondition, name: str, others: Mapping[str, Q], low: Q, high: Q | None
) -> list[Root]:
    """Find the values that just meet the condition, between low and high, where the points are in order."""
    formula = closed_form_of(analysis, condition.ask)
    if formula is not None:
        found = _exact_roots(formula, condition, others)
        return [root for root in found if low < root.value and (high is None or root.value < high)]
    return [
        _polished(analysis, condition, name, others, x)
        for x in _scanned(analysis, condition, others, low, high)
    ]


def _curve(analysis: Analysis, ask: Ask) -> Curve:
    curve = searched_curve(analysis, ask)
    return curve.scaled(1 / analysis.beam.ei) if ask.is_elastic else curve


def _sides(value: Exact) -> tuple[list[Q], list[Q]]:
    """The numerator and the denominator of a value in one symbol, as polynomials."""
    if not isinstance(value, Symbolic):
        return [value], [Q(1)]
    top, bottom = ({sum(n for __, n in powers): number for number, powers in side} for side in value.terms())
    return [top.get(n, ZERO) for n in range(max(top) + 1)], [
        bottom.get(n, ZERO) for n in range(max(bottom) + 1)
    ]


def _exact_roots(formula: Exact, condition: DesignCondition, others: Mapping[str, Q]) -> Iterator[Root]:
    for sign in (1, -1) if condition.is_limit else (1,):
        top = trimmed(tuple(_sides(substitute(formula - sign * condition.bound, others))[0]))
        if len(top) > 1:
            reach = 1 + max(abs(cast(Q, c / top[-1])) for c in top)
            for root, is_exact in roots(top, reach):
                yield Root(root, is_exact and max(root.numerator, root.denominator) < _LONGEST, formula)


def _in_floats(value: Exact, others: Mapping[str, Q]) -> Callable[[float], float]:
    top, bottom = _sides(substitute(value, others))
    above, below = ([float(c / bottom[-1]) for c in side] for side in (top, bottom))
    return lambda x: cast(float, value_at(above, x) / value_at(below, x))


def _scanned(
    analysis: Analysis, condition: DesignCondition, others: Mapping[str, Q], low: Q, high: Q | None
) -> Iterator[float]:
    """The place of the peak moves with the unknown, so look for changes of sign along a grid."""
    curve, bound = _curve(analysis, condition.ask), _in_floats(condition.bound, others)
    points = [_in_floats(x, others) for x in curve.points]
    pieces = [[_in_floats(c, others) for c in piece] for piece in curve.pieces]

    def excess(x: float) -> float:
        numbers = Curve(tuple(f(x) for f in points), tuple(tuple(f(x) for f in piece) for piece in pieces))  # type: ignore[misc]
        peak = max((found.value for found in peaks(numbers)), key=float if condition.ask.seeks else abs)
        return (abs(peak) if condition.is_limit else peak) - bound(x)

    first, last = max(float(low), _SMALLEST) * (1 + 1e-9), float(high or _LARGEST) * (1 - 1e-9)
    # Roots and products are the same on every system, and powers are not.
    grid = [first, last]
    while len(grid) < _GRID:
        grid = sorted({*grid, *(sqrt(a * b) for a, b in pairwise(grid))})
    grid = sorted({*grid, *(first + (last - first) * step / 24 for step in range(1, 24) if high)})
    for (left, at_left), (right, at_right) in pairwise((x, excess(x)) for x in grid):
        if (at_left < 0) != (at_right < 0):
            for __ in range(48):
                middle = (left + right) / 2
                left, right = (middle, right) if (excess(middle) < 0) == (at_left < 0) else (left, middle)
            # The peak of a signed value may leap from one side to the other, which is no root.
            if abs(excess(left)) <= 1e-6 * max(abs(at_left), abs(at_right)):
                yield left


def _polished(
    analysis: Analysis, condition: DesignCondition, name: str, others: Mapping[str, Q], near: float
) -> Root:
    """Refine a root that a scan found. It is exact if the peak is at a lettered point or at midspan."""
    value, curve = round_to_figures(from_float(near), 12), _curve(analysis, condition.ask)
    sizes = {**others, name: value}
    place = largest(in_numbers(curve, sizes), condition.ask.seeks).at
    middles = ((start + end) / 2 for start, end in pairwise(curve.points))
    point = peak_point(analysis, condition.ask, sizes) or next(
        ((x, "right") for x in middles if substitute(x, sizes) == place), None
    )
    exact = _exact_roots(curve.at(*point), condition, others) if point else ()
    return next(
        (root for root in exact if abs(root.value - value) <= value / 10**8), Root(value, False, None)
    )
