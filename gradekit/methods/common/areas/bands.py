"""Areas on the page. Those that share a stretch stand on one another, above the axis or below it."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from gradekit.beams.maths.polynomials import value_at
from gradekit.documents.drawing import GREY, PALE, Canvas, Lines, Point
from gradekit.documents.figures.axis import Axis
from gradekit.working.areas.shapes import RECTANGLE, TRIANGLE, Area

_STEP = 7.0


class DrawnArea(NamedTuple):
    """An area as it is drawn: upright slices, each an x with the area's inner and outer edge."""

    area: Area
    height: float
    slices: list[tuple[float, float, float]]

    @property
    def side(self) -> int:
        """The area's side of the axis: 1 for above, and -1 for below."""
        return 1 if self.height > 0 else -1

    def lifted(self, rise: float) -> "DrawnArea":
        return self._replace(slices=[(x, inner + rise, outer + rise) for x, inner, outer in self.slices])


def drawn_areas(axis: Axis, areas: Mapping[Area, float], tallest: float) -> list[DrawnArea]:
    """Lay out areas of the given heights, so that together they are `tallest` points high."""
    corners = sorted(
        {axis.number(x) for area in areas for x in area.ends} | set(map(axis.number, axis.points))
    )
    covered = [(area, axis.number(area.ends[0]), axis.number(area.ends[1])) for area in areas]
    # The flattest shapes go next to the axis, where they bend the others least.
    covered.sort(key=lambda item: (len(item[0].shape.profile), item[1] - item[2]))
    bands = [DrawnArea(area, areas[area], []) for area, _, _ in covered]
    for left, right in pairwise(corners):
        here = [band for band, (_, a, b) in zip(bands, covered, strict=True) if a <= left and right <= b]
        straight = all(band.area.shape in (RECTANGLE, TRIANGLE) for band in here)
        steps = 1 if straight else 2 + int((axis.x(right) - axis.x(left)) / _STEP)
        places = [left + (right - left) * step / steps for step in range(steps + 1)]
        reached = {True: [0.0] * len(places), False: [0.0] * len(places)}
        for area, size, slices in here:
            low, tall = map(axis.number, (area.low_end, area.tall_end))
            edge = reached[size > 0]
            for index, x in enumerate(places):
                outer = edge[index] + size * value_at(area.shape.profile, (x - low) / (tall - low))
                slices.append((axis.x(x), edge[index], outer))
                edge[index] = outer
    return _fitted([band for band in bands if band.slices], tallest)


def _fitted(bands: list[DrawnArea], height: float) -> list[DrawnArea]:
    edges = [0.0, *(outer for band in bands for _, _, outer in band.slices)]
    scale = height / ((max(edges) - min(edges)) or 1)
    return [
        band._replace(slices=[(x, scale * inner, scale * outer) for x, inner, outer in band.slices])
        for band in bands
    ]


def _outline(band: DrawnArea) -> list[Point]:
    inner = [(x, y) for x, y, _ in reversed(band.slices)]
    level = all(y == inner[0][1] for _, y in inner)
    return [*((x, y) for x, _, y in band.slices), *((inner[0], inner[-1]) if level else inner)]


def across(band: DrawnArea, x: float) -> tuple[float, float]:
    """Return the area's inner and outer edge at x, in points."""
    for (left, *first), (right, *last) in pairwise(band.slices):
        if left <= x <= right and left < right:
            inner, outer = (
                a + (b - a) * (x - left) / (right - left) for a, b in zip(first, last, strict=True)
            )
            return inner, outer
    return band.slices[-1][1:]


def draw_areas(canvas: Canvas, bands: Sequence[DrawnArea]) -> None:
    outlines = [_outline(band) for band in bands]
    for band, outline in zip(bands, outlines, strict=True):
        canvas.add(Lines([outline], 0, PALE if band.area.number % 2 else (PALE + GREY) / 2))
    for outline in outlines:
        canvas.lines([*outline, outline[0]], stroke=0.6)
