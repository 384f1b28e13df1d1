"""The M/EI diagram with its areas numbered, and the stack of drawings that it stands in."""

from collections.abc import Sequence
from itertools import pairwise, product
from math import dist
from typing import NamedTuple

from gradekit.beams.polynomials import value_at
from gradekit.documents.amounts import unit_on
from gradekit.documents.description import describe
from gradekit.documents.drawing import (
    BLACK,
    GREY,
    PALE,
    THIN,
    Box,
    Canvas,
    Drawing,
    Label,
    Lines,
    Point,
    stacked,
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.figures.diagrams import diagram, label_value, titled, with_guides
from gradekit.documents.formulas import EI, Formula, Fraction, Name, Negative
from gradekit.documents.printing import unit_notation
from gradekit.documents.text import Text, as_notation
from gradekit.methods.areas.bending import Bending
from gradekit.methods.areas.shapes import PARABOLA, RECTANGLE, TRIANGLE, Area
from gradekit.methods.task import Task
from gradekit.methods.terms import show
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.values.units import FORCE, MOMENT, Dimension

_HEIGHT, _HEIGHT_BY_PARTS = 48.0, 72.0
_GAP = 5.0
_STEP = 7.0
_RADIUS = 5.2


class _Band(NamedTuple):
    """An area as it is drawn: upright slices, each an x with the area's inner and outer edge."""

    area: Area
    height: Exact
    slices: list[tuple[float, float, float]]


def stack(task: Task, *lower: Drawing) -> Drawing:
    """The beam with its reactions, its shear and moment diagrams, and whatever else is to stand below."""
    axis, real = task.axis, task.analysis.real

    def title(word: str, letter: str, dimension: Dimension) -> Sequence[Text]:
        unit = unit_on(task.beam, dimension)
        return word, (Name(letter), " (", unit_notation(unit), ")") if unit else Name(letter)

    beam = beam_canvas(axis, real).drawing(describe(task.beam, task.letters))
    diagrams = [
        diagram(axis, real.shear, title("Shear", "V", FORCE), 30, show),
        diagram(axis, real.moment, title("Moment", "M", MOMENT), 34, show),
        *lower[:1],
    ]
    return stacked([beam, with_guides(axis, stacked(diagrams, gap=_GAP)), *lower[1:]], gap=_GAP)


def numbered_areas(bending: Bending, areas: Sequence[Area]) -> Drawing:
    """Areas that share a stretch stand on one another, above the axis or below it."""
    axis, canvas = bending.task.axis, Canvas()
    by_parts = any(area.cause for area in areas)
    bands = _fitted(_bands(bending, areas), _HEIGHT_BY_PARTS if by_parts else _HEIGHT)
    outlines = [_outline(band) for band in bands]
    for band, outline in zip(bands, outlines, strict=True):
        canvas.add(Lines([outline], 0, PALE if band.area.number % 2 else (PALE + GREY) / 2))
    canvas.lines(((0, 0), (axis.width, 0)), stroke=THIN)
    for outline in outlines:
        canvas.lines([*outline, outline[0]], stroke=0.6)
    outside = [band for band in bands if not _number_inside(canvas, axis, band)]
    for band in outside:
        _number_outside(canvas, axis, band)
    _label_heights(canvas, axis, bands)
    title: list[Text] = [Name("M") / EI, *(["by parts"] if by_parts else [])]
    return titled(canvas, title, f"The M/EI diagram, cut into {len(areas)} numbered areas.")


def _bands(bending: Bending, areas: Sequence[Area]) -> list[_Band]:
    axis = bending.task.axis
    corners = sorted(
        {axis.number(x) for area in areas for x in area.ends} | set(map(axis.number, axis.points))
    )
    covered = [(area, axis.number(area.ends[0]), axis.number(area.ends[1])) for area in areas]
    # The flattest shapes go next to the axis, where they bend the others least.
    covered.sort(key=lambda item: (len(item[0].shape.profile), item[1] - item[2]))
    bands = [_Band(area, bending.value(area.height), []) for area, _, _ in covered]
    for left, right in pairwise(corners):
        here = [band for band, (_, a, b) in zip(bands, covered, strict=True) if a <= left and right <= b]
        straight = all(band.area.shape in (RECTANGLE, TRIANGLE) for band in here)
        steps = 1 if straight else 2 + int((axis.x(right) - axis.x(left)) / _STEP)
        places = [left + (right - left) * step / steps for step in range(steps + 1)]
        reached = {True: [0.0] * len(places), False: [0.0] * len(places)}
        for area, height, slices in here:
            low, tall, size = map(axis.number, (area.low_end, area.tall_end, height))
            edge = reached[size > 0]
            for index, x in enumerate(places):
                outer = edge[index] + size * value_at(area.shape.profile, (x - low) / (tall - low))
                slices.append((axis.x(x), edge[index], outer))
                edge[index] = outer
    return [band for band in bands if band.slices]


def _fitted(bands: list[_Band], height: float) -> list[_Band]:
    edges = [0.0, *(outer for band in bands for _, _, outer in band.slices)]
    scale = height / ((max(edges) - min(edges)) or 1)
    return [
        band._replace(slices=[(x, scale * inner, scale * outer) for x, inner, outer in band.slices])
        for band in bands
    ]


def _outline(band: _Band) -> list[Point]:
    inner = [(x, y) for x, y, _ in reversed(band.slices)]
    level = all(y == inner[0][1] for _, y in inner)
    return [*((x, y) for x, _, y in band.slices), *((inner[0], inner[-1]) if level else inner)]


def _across(band: _Band, x: float) -> tuple[float, float]:
    """The inner and outer edge at x."""
    for (left, *first), (right, *last) in pairwise(band.slices):
        if left <= x <= right and left < right:
            inner, outer = (
                a + (b - a) * (x - left) / (right - left) for a, b in zip(first, last, strict=True)
            )
            return inner, outer
    return band.slices[-1][1:]


def _places(axis: Axis, band: _Band) -> list[float]:
    """From the centroid outward."""
    centroid, left, right = axis.x(band.area.centroid), band.slices[0][0], band.slices[-1][0]
    shifted = (centroid + way * shift for shift in range(0, 90, 6) for way in (1, -1))
    return [centroid, *(x for x in shifted if left < x < right and x != centroid)]


def _number_inside(canvas: Canvas, axis: Axis, band: _Band) -> bool:
    for x in _places(axis, band):
        inner, outer = _across(band, x)
        if abs(outer - inner) > 2 * _RADIUS and _has_room(canvas, x, (inner + outer) / 2):
            _draw_number(canvas, band.area.number, x, (inner + outer) / 2)
            return True
    return False


def _number_outside(canvas: Canvas, axis: Axis, band: _Band) -> None:
    """Beyond everything on its side of the axis, with a short leader that starts inside it."""
    away = 1 if axis.number(band.height) > 0 else -1
    taken = [shape.box for shape in canvas.shapes if isinstance(shape, Label)]
    leaders = []
    for shift, anchor in product((0, 12, -12, 24, -24, 48, -48), _places(axis, band)[::3]):
        (inner, outer), x = _across(band, anchor), anchor + shift
        y = outer + away * (_RADIUS + 3)
        while y * away < _RADIUS or not _has_room(canvas, x, y) or _is_covered(canvas, x, y):
            y += away * 3
        start, end = (anchor, (inner + outer) / 2), (x, y - away * _RADIUS)
        crosses, length = any(_passes(start, end, box) for box in taken), dist(start, end)
        leaders.append((crosses, length + abs(anchor - axis.x(band.area.centroid)) / 5, start, end))
        if not crosses and (length < 3 * _RADIUS or shift):
            break
    *_, start, end = min(leaders)
    canvas.lines((start, end), stroke=THIN)
    canvas.circle(*start, 0.9, BLACK, 0)
    _draw_number(canvas, band.area.number, end[0], end[1] + away * _RADIUS)


def _passes(start: Point, end: Point, box: Box) -> bool:
    leader = Canvas()
    leader.lines((start, end))
    return not leader.is_free(box)


def _is_covered(canvas: Canvas, x: float, y: float) -> bool:
    """Whether any line lies further from the axis."""
    return not canvas.is_free(Box(x, y, x, 1e6) if y > 0 else Box(x, -1e6, x, y))


def _has_room(canvas: Canvas, x: float, y: float) -> bool:
    reach = _RADIUS - 0.8
    return canvas.is_free(Box(x - reach, y - reach, x + reach, y + reach))


def _draw_number(canvas: Canvas, number: int, x: float, y: float) -> None:
    size = 7.5 if number < 10 else 6.5
    canvas.circle(x, y, _RADIUS, stroke=THIN)
    canvas.add(Label(x, y - 0.33 * size, as_notation(str(number)), size))


def _label_heights(canvas: Canvas, axis: Axis, bands: list[_Band]) -> None:
    """Where the outline is the diagram's own, its corners; by parts, only a part that stands alone."""
    corners: dict[tuple[Exact, int, bool], list[_Band]] = {}
    for band in bands:
        area = band.area
        for at in area.ends if area.shape == RECTANGLE else (area.tall_end,):
            inward = 1 if at == area.ends[0] else -1
            corners.setdefault((at, inward, axis.number(band.height) > 0), []).append(band)
    labels: dict[tuple[Exact, Exact], tuple[float, float, int]] = {}
    for (at, inward, _), here in corners.items():
        top, height = here[-1], sum((band.height for band in here), ZERO)
        x, inner, outer = top.slices[0 if inward > 0 else -1]
        if top.area.shape == PARABOLA:
            x, inward = axis.x(top.area.centroid), 0
            inner, outer = _across(top, x)
        if height and not (top.area.cause and inner):
            in_beam = 0 < x < axis.width - 0.01
            labels[at, height] = x, outer, inward if in_beam and (at, height) not in labels else 0
    level = {(b.area.ends[1], b.height) for b in bands if b.area.shape == RECTANGLE}
    for (at, height), place in labels.items():
        starts = (b.area.ends[0] for b in bands if b.area.shape == RECTANGLE and b.area.ends[1] == at)
        if (at, height) not in level or not any((start, height) in labels for start in starts):
            label_value(canvas, axis, _over_ei(height), *place, or_not=True)


def _over_ei(height: Exact) -> Formula:
    shown = show(height)
    size = shown.size if isinstance(shown, Negative) else shown
    quotient = size.top / (size.bottom * EI) if isinstance(size, Fraction) else size / EI
    return -quotient if isinstance(shown, Negative) else quotient
