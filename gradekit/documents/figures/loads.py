"""Loads, drawn above the beam. Each gives back its labels, to be placed once every line is there."""

from collections.abc import Callable, Sequence
from math import pi, sin
from typing import NamedTuple, assert_never

from gradekit.beams.loads import Couple, DistributedLoad, PointLoad, Temperature
from gradekit.documents.drawing import (
    ABOVE,
    BLACK,
    LEFT,
    MEDIUM,
    RIGHT,
    THIN,
    Box,
    Canvas,
    Lines,
    Point,
    Spot,
    arrowhead,
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.maths.amounts import given
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import warmth
from gradekit.language.messages import _
from gradekit.values.exact import Exact, known_sign
from gradekit.values.units import FORCE, FORCE_PER_LENGTH, MOMENT, Dimension

COUPLE_RADIUS = 13.0
_ARROW = 30.0
_TALLEST = 22.0
_SPACING = 12.0


class PendingLabel(NamedTuple):
    text: Text
    spots: Sequence[Spot]


def draw_loads(canvas: Canvas, axis: Axis, surface: Callable[[float], float]) -> list[PendingLabel]:
    """Draw the loads. `surface` gives the height of the beam's top edge at each x."""
    forces, couples, spread = list[PointLoad](), list[Couple](), list[DistributedLoad]()
    for load in (load for load in axis.beam.loads if any(load.sizes)):
        match load:
            case PointLoad():
                forces.append(load)
            case Couple():
                couples.append(load)
            case DistributedLoad():
                spread.append(load)
            case _:
                assert_never(load)
    clear = [(axis.x(load.at), 5.0) for load in forces] + [(axis.x(c.at), COUPLE_RADIUS + 4) for c in couples]
    # An arrowhead on the face of a wall would only be a blot.
    clear += [(axis.x(s.at), 0.0) for s in axis.beam.supports if s.gives_moment]
    blocks, spread_labels = _draw_spread(canvas, axis, spread, surface, clear)
    labels = []
    tops: dict[float, float] = {}
    for couple in couples:
        x = axis.x(couple.at)
        radius = tops[x] = tops.get(x, COUPLE_RADIUS - 5) + 5
        labels.append(_draw_couple(canvas, axis, couple, radius, _cover(blocks, x, 4)))
    tops = {}
    for force in forces:
        x = axis.x(force.at)
        low = tops[x] + 2 if x in tops else surface(x) + 0.4
        high = tops[x] = max(low + _ARROW, _cover(blocks, x, 1) + 17)
        ends = ((x, high), (x, low))
        canvas.arrow(*(ends if acts_positively(force.value) else ends[::-1]))
        spots = [Spot(x, high, ABOVE), Spot(x + 2, high - 4, RIGHT), Spot(x - 2, high - 4, LEFT)]
        labels.insert(0, PendingLabel(_size(force.value, axis, FORCE), spots))
    return [
        *labels,
        *spread_labels,
        *(_draw_heat(canvas, axis, each, surface) for each in axis.beam.temperatures),
    ]


def _draw_heat(
    canvas: Canvas, axis: Axis, heat: Temperature, surface: Callable[[float], float]
) -> PendingLabel:
    """Draw a wavy line along the warmer face."""
    left, right, side = axis.x(heat.start), axis.x(heat.end), -1 if acts_positively(heat.value) else 1
    places = [left + step for step in range(int(right - left) + 1)]
    canvas.lines([(x, side * (surface(x) + 2.6) + 1.1 * sin(x * pi / 3)) for x in places], stroke=MEDIUM)
    middles = (left + (right - left) * share for share in (0.5, 0.3, 0.7, 0.15, 0.85))
    spots = [Spot(x, side * (surface(x) + away), (0, side)) for x in middles for away in (4, 26)]
    return PendingLabel(
        _("{size} warmer", size=warmth(axis.beam, heat)), sorted(spots, key=lambda spot: abs(spot.y) > 20)
    )


def acts_positively(value: Exact) -> bool:
    """Whether a load is drawn in its positive sense, as it is if its symbols leave its sign open."""
    return known_sign(value) != -1


def _size(value: Exact, axis: Axis, dimension: Dimension) -> Text:
    return given(value if acts_positively(value) else -value, axis.beam, dimension)


def _cover(blocks: list[Box], x: float, reach: float) -> float:
    return max((box.top for box in blocks if box.left - reach <= x <= box.right + reach), default=0.0)


def _draw_couple(canvas: Canvas, axis: Axis, couple: Couple, radius: float, cover: float) -> PendingLabel:
    x = axis.x(couple.at)
    support = axis.beam.support_at(couple.at)
    start, end = (16.0, 164.0) if support else (-52.0, 232.0)
    if couple.at in (0, axis.beam.length) and not (support and support.gives_moment):
        start, end = (50.0, 205.0) if support else (75.0, 285.0)
        start, end = (start, end) if couple.at == 0 else (180 - end, 180 - start)
    canvas.curved_arrow((x, 0), radius, *((start, end) if acts_positively(couple.value) else (end, start)))
    if couple.at not in axis.beam.hinges:
        canvas.circle(x, 0, 1.3, BLACK, 0)
    high = radius + 1
    if cover and 0 < x < axis.width:
        # Under a spread load, the value needs a leader to reach the open air.
        canvas.lines(((x, radius), (x, cover + 13)), stroke=THIN, dashed=True)
        high = cover + 13
    spots = [Spot(x, high, ABOVE), Spot(x + 2, high - 1, (1, 1)), Spot(x - 2, high - 1, (-1, 1))]
    return PendingLabel(_size(couple.value, axis, MOMENT), spots)


def _draw_spread(
    canvas: Canvas,
    axis: Axis,
    loads: list[DistributedLoad],
    surface: Callable[[float], float],
    clear: list[tuple[float, float]],
) -> tuple[list[Box], list[PendingLabel]]:
    """Draw the distributed loads. Those that overlap stand on one another, the longest lowest."""
    heaviest = max((abs(axis.number(w)) for d in loads for w in (d.start_value, d.end_value)), default=1) or 1
    blocks: list[Box] = []
    labels: list[PendingLabel] = []
    for load in sorted(loads, key=lambda d: axis.x(d.start) - axis.x(d.end)):
        left, right = axis.x(load.start), axis.x(load.end)
        under = [box.top for box in blocks if box.left < right - 0.01 and left + 0.01 < box.right]
        base = max(under) + 15 if under else max(surface(left + (right - left) * n / 8) for n in range(1, 8))
        sizes = [
            axis.number(w) * (1 if known_sign(w) is not None or axis.number(w) > 0 else -1)
            for w in (load.start_value, load.end_value)
        ]
        peak = max(map(abs, sizes)) or 1
        first, last = (size / peak * max(13.0, _TALLEST * peak / heaviest) for size in sizes)
        if under:
            canvas.lines(((left, base), (right, base)), stroke=THIN)
        _draw_block(canvas, (left, first), (right, last), base, None if under else surface, clear)
        blocks.append(Box(left, base, right, base + max(abs(first), abs(last))))
        labels += _spread_labels(axis, load, (left, base + abs(first)), (right, base + abs(last)))
    return blocks, labels


def _draw_block(
    canvas: Canvas,
    start: Point,
    end: Point,
    base: float,
    surface: Callable[[float], float] | None,
    clear: list[tuple[float, float]],
) -> None:
    """Draw one distributed load. Its heights are negative upward, and a raised one has no `surface`."""
    (left, first), (right, last) = start, end
    outline = [(left, base + abs(first)), (right, base + abs(last))]
    if first * last < 0:
        outline.insert(1, (left + (right - left) * first / (first - last), base))
    count = max(2, round((right - left) / _SPACING))
    shafts, heads = [], []
    for step in range(count + 1):
        x, height = left + (right - left) * step / count, first + (last - first) * step / count
        ends = ((x, base + abs(height)), (x, (surface(x) if surface else base) + 0.3))
        if 0 < step < count and any(abs(x - other) < reach for other, reach in clear):
            continue
        shafts.append(ends)
        if step < count:
            beyond = height + (last - first) / count
            canvas.reserve(Box(x, base, x + (right - left) / count, base + min(abs(height), abs(beyond))))
        if abs(height) > 5.5 and not any(abs(x - wall) < 0.01 for wall, reach in clear if not reach):
            tail, tip = ends if height > 0 else ends[::-1]
            heads.append(arrowhead(tail, tip, 4.5))
    canvas.lines(outline, stroke=MEDIUM)
    canvas.lines(*shafts, stroke=0.5)
    if heads:
        canvas.add(Lines(heads, 0, BLACK))


def _spread_labels(axis: Axis, load: DistributedLoad, start: Point, end: Point) -> list[PendingLabel]:
    if load.start_value == load.end_value:
        shares = (0.5, 0.35, 0.65, 0.25, 0.75, 0.15, 0.85)
        spots = [Spot(start[0] + (end[0] - start[0]) * share, start[1], ABOVE) for share in shares]
        return [PendingLabel(_size(load.start_value, axis, FORCE_PER_LENGTH), spots)]
    labels = []
    for value, (x, y), inward in ((load.start_value, start, 1), (load.end_value, end, -1)):
        if value:
            spots = [
                Spot(x, y + rise, side) for rise in (0, 3, 6) for side in (ABOVE, (inward, 1), (-inward, 1))
            ]
            labels.append(PendingLabel(_size(value, axis, FORCE_PER_LENGTH), spots))
    return labels
