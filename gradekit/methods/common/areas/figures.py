"""The M/EI diagram with its areas numbered."""

from collections.abc import Sequence
from itertools import groupby, product
from math import dist

from gradekit.documents.drawing import (
    BLACK,
    GREY,
    PALE,
    RIGHT,
    THIN,
    Box,
    Canvas,
    Drawing,
    Label,
    Lines,
    Point,
    Spot,
    label_width,
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import label_value, titled
from gradekit.documents.formulas import EI, Name
from gradekit.documents.text import Text, as_notation
from gradekit.language.messages import _
from gradekit.methods.common.areas.bands import DrawnArea, across, drawn_areas, outline_of
from gradekit.methods.common.areas.bending import Bending
from gradekit.methods.common.numbers.terms import divided_by_ei, show
from gradekit.steps.shapes import PARABOLA, RECTANGLE, Area
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO

_HEIGHT, _HEIGHT_BY_PARTS = 48.0, 72.0
_RADIUS = 5.2
_MARGIN = 56.0


def numbered_areas(bending: Bending, areas: Sequence[Area]) -> Drawing:
    axis, canvas = bending.task.axis, Canvas()
    by_parts = any(area.overlaid for area in areas)
    bands = drawn_areas(bending, areas, _HEIGHT_BY_PARTS if by_parts else _HEIGHT)
    outlines = [outline_of(band) for band in bands]
    for band, outline in zip(bands, outlines, strict=True):
        canvas.add(Lines([outline], 0, PALE if band.area.number % 2 else (PALE + GREY) / 2))
    canvas.lines(((0, 0), (axis.width, 0)), stroke=THIN)
    for outline in outlines:
        canvas.lines([*outline, outline[0]], stroke=0.6)
    outside = [band for band in bands if not _number_inside(canvas, axis, band)]
    for band in outside:
        _number_outside(canvas, axis, band)
    _label_heights(canvas, axis, bands)
    _label_stacked(canvas, axis, bands)
    title: list[Text] = [Name("M") / EI, *([_("by parts")] if by_parts else [])]
    return titled(canvas, title, _("The M/EI diagram, cut into {number} numbered areas.", number=len(areas)))


def _places(axis: Axis, band: DrawnArea) -> list[float]:
    """From the centroid outward."""
    centroid, left, right = axis.x(band.area.centroid), band.slices[0][0], band.slices[-1][0]
    shifted = (centroid + way * shift for shift in range(0, 90, 6) for way in (1, -1))
    return [centroid, *(x for x in shifted if left < x < right and x != centroid)]


def _number_inside(canvas: Canvas, axis: Axis, band: DrawnArea) -> bool:
    for x in _places(axis, band):
        inner, outer = across(band, x)
        if abs(outer - inner) > 2 * _RADIUS and _has_room(canvas, x, (inner + outer) / 2):
            _draw_number(canvas, band.area.number, x, (inner + outer) / 2)
            return True
    return False


def _number_outside(canvas: Canvas, axis: Axis, band: DrawnArea) -> None:
    """Beyond everything on its side of the axis, with a short leader that starts inside it."""
    away = 1 if axis.number(band.height) > 0 else -1
    taken = [shape.box for shape in canvas.shapes if isinstance(shape, Label)]
    leaders = []
    for shift, anchor in product((0, 12, -12, 24, -24, 48, -48), _places(axis, band)[::3]):
        (inner, outer), x = across(band, anchor), anchor + shift
        y = outer + away * (_RADIUS + 3)
        while y * away < _RADIUS or not _has_room(canvas, x, y) or _is_covered(canvas, x, y):
            y += away * 3
        start, end = (anchor, (inner + outer) / 2), (x, y - away * _RADIUS)
        crosses, length = any(_passes(start, end, box) for box in taken), dist(start, end)
        leaders.append((crosses, length + abs(anchor - axis.x(band.area.centroid)) / 5, start, end))
        if not crosses and (length < 3 * _RADIUS or shift):
            break
    *__, start, end = min(leaders)
    canvas.lines(*_broken(start, end, taken), stroke=THIN)
    canvas.circle(*start, 0.9, BLACK, 0)
    _draw_number(canvas, band.area.number, end[0], end[1] + away * _RADIUS)


def _broken(start: Point, end: Point, boxes: Sequence[Box]) -> list[tuple[Point, Point]]:
    """On a crowded diagram a leader has to pass behind other numbers."""
    count = int(dist(start, end)) + 1
    points = [
        (start[0] + (end[0] - start[0]) * n / count, start[1] + (end[1] - start[1]) * n / count)
        for n in range(count + 1)
    ]

    def is_hidden(point: Point) -> bool:
        return any(b.left - 2 < point[0] < b.right + 2 and b.bottom - 1 < point[1] < b.top + 1 for b in boxes)

    runs = [list(run) for hidden, run in groupby(points, is_hidden) if not hidden]
    return [(run[0], run[-1]) for run in runs] or [(end, end)]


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


def _label_heights(canvas: Canvas, axis: Axis, bands: list[DrawnArea]) -> None:
    """Where the outline is the diagram's own, its corners; by parts, only a part that stands alone."""
    corners: dict[tuple[Exact, int, bool], list[DrawnArea]] = {}
    for band in bands:
        area = band.area
        for at in area.ends if area.shape == RECTANGLE else (area.tall_end,):
            inward = 1 if at == area.ends[0] else -1
            corners.setdefault((at, inward, axis.number(band.height) > 0), []).append(band)
    labels: dict[tuple[Exact, Exact], tuple[float, float, int]] = {}
    for (at, inward, __), here in corners.items():
        top, height = here[-1], sum((band.height for band in here), ZERO)
        x, inner, outer = top.slices[0 if inward > 0 else -1]
        if top.area.shape == PARABOLA:
            x, inward = axis.x(top.area.centroid), 0
            inner, outer = across(top, x)
        if height and not (top.area.overlaid and inner):
            in_beam = 0 < x < axis.width - 0.01
            labels[at, height] = x, outer, inward if in_beam and (at, height) not in labels else 0
    level = {(b.area.ends[1], b.height) for b in bands if b.area.shape == RECTANGLE}
    for (at, height), place in labels.items():
        starts = (b.area.ends[0] for b in bands if b.area.shape == RECTANGLE and b.area.ends[1] == at)
        if (at, height) not in level or not any((start, height) in labels for start in starts):
            label_value(canvas, axis, divided_by_ei(show(height)), *place, or_not=True)


def _label_stacked(canvas: Canvas, axis: Axis, bands: list[DrawnArea]) -> None:
    """Parts that stand on one another at the right end have room for their heights beside them."""
    for sign in (1, -1):
        ending = [
            b for b in bands if b.area.tall_end == axis.beam.length and axis.number(b.height) * sign > 0
        ]
        for band in ending if len(ending) > 1 and ending[0].area.overlaid else ():
            x, inner, outer = band.slices[-1]
            if label_width(as_notation(text := divided_by_ei(show(band.height)))) < _MARGIN:
                canvas.try_label(text, [Spot(x + 1, (inner + outer) / 2, RIGHT)])
