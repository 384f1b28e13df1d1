"""The M/EI diagram with its areas numbered."""

from collections.abc import Sequence
from functools import reduce
from itertools import product
from math import dist

from gradekit.beams.maths.polynomials import added, trimmed
from gradekit.documents.drawing import (
    BLACK,
    RIGHT,
    THIN,
    Box,
    Canvas,
    Drawing,
    Label,
    Spot,
    label_width,
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import label_value, titled
from gradekit.documents.maths.formulas import EI, Name
from gradekit.documents.text import Text, as_notation
from gradekit.language.messages import _
from gradekit.methods.common.areas.bands import DrawnArea, across, draw_areas, drawn_areas
from gradekit.methods.common.areas.bending import Bending
from gradekit.methods.common.numbers.terms import divided_by_ei
from gradekit.values.exact import Exact
from gradekit.working.areas.shapes import PARABOLA, RECTANGLE, Area
from gradekit.working.linear import Linear

_HEIGHT, _HEIGHT_BY_PARTS = 48.0, 72.0
_RADIUS = 5.2
_MARGIN = 56.0


def numbered_areas(bending: Bending, areas: Sequence[Area]) -> Drawing:
    axis, canvas = bending.task.axis, Canvas()
    by_parts = any(area.overlaid for area in areas)
    bands = drawn_areas(axis, bending.drawn_heights(areas), _HEIGHT_BY_PARTS if by_parts else _HEIGHT)
    draw_areas(canvas, bands)
    canvas.lines(((0, 0), (axis.width, 0)), stroke=THIN)
    outside = [band for band in bands if not _number_inside(canvas, axis, band)]
    for band in outside:
        _number_outside(canvas, axis, band)
    _label_heights(canvas, bending, bands)
    _label_stacked(canvas, bending, bands)
    title: list[Text] = [Name("M") / EI, *([_("by parts")] if by_parts else [])]
    return titled(canvas, title, _("The M/EI diagram, cut into {number} numbered areas.", number=len(areas)))


def _places(axis: Axis, band: DrawnArea) -> list[float]:
    """List the places for an area's number, from its centroid outward."""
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
    """Number an area beyond all on its side of the axis, with a short leader from inside it."""
    away = band.side
    leaders = []
    for shift, anchor in product((0, 12, -12, 24, -24, 48, -48), _places(axis, band)[::3]):
        (inner, outer), x = across(band, anchor), anchor + shift
        y = outer + away * (_RADIUS + 3)
        while y * away < _RADIUS or not _has_room(canvas, x, y) or _is_covered(canvas, x, y):
            y += away * 3
        start, end = (anchor, (inner + outer) / 2), (x, y - away * _RADIUS)
        crosses, length = canvas.clear_runs(start, end) != [(start, end)], dist(start, end)
        leaders.append((crosses, length + abs(anchor - axis.x(band.area.centroid)) / 5, start, end))
        if not crosses and (length < 3 * _RADIUS or shift):
            break
    *__, start, end = min(leaders)
    canvas.leader(start, end)
    canvas.circle(*start, 0.9, BLACK, 0)
    _draw_number(canvas, band.area.number, end[0], end[1] + away * _RADIUS)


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


def _label_heights(canvas: Canvas, bending: Bending, bands: list[DrawnArea]) -> None:
    """Label the outline's corners. In a diagram by parts, label only a part that stands alone."""
    axis = bending.task.axis
    corners: dict[tuple[Exact, int, bool], list[DrawnArea]] = {}
    for band in bands:
        area = band.area
        for at in area.ends if area.shape == RECTANGLE else (area.tall_end,):
            inward = 1 if at == area.ends[0] else -1
            corners.setdefault((at, inward, band.side > 0), []).append(band)
    labels: dict[tuple[Exact, Linear], tuple[float, float, int]] = {}
    for (at, inward, __), here in corners.items():
        top, height = here[-1], trimmed(reduce(added, (band.area.height for band in here)))
        x, inner, outer = top.slices[0 if inward > 0 else -1]
        if top.area.shape == PARABOLA:
            x, inward = axis.x(top.area.centroid), 0
            inner, outer = across(top, x)
        if height and not (top.area.overlaid and inner):
            in_beam = 0 < x < axis.width - 0.01
            labels[at, height] = x, outer, inward if in_beam and (at, height) not in labels else 0
    level = {(b.area.ends[1], b.area.height) for b in bands if b.area.shape == RECTANGLE}
    for (at, height), place in labels.items():
        starts = (b.area.ends[0] for b in bands if b.area.shape == RECTANGLE and b.area.ends[1] == at)
        if (at, height) not in level or not any((start, height) in labels for start in starts):
            label_value(canvas, axis, divided_by_ei(bending.shown(height)), *place, or_not=True)


def _label_stacked(canvas: Canvas, bending: Bending, bands: list[DrawnArea]) -> None:
    """Label the heights of parts that stand on one another at the right end, beside them."""
    for sign in (1, -1):
        ending = [b for b in bands if b.area.tall_end == bending.beam.length and b.side == sign]
        for band in ending if len(ending) > 1 and ending[0].area.overlaid else ():
            x, inner, outer = band.slices[-1]
            if label_width(as_notation(text := divided_by_ei(bending.shown(band.area.height)))) < _MARGIN:
                canvas.try_label(text, [Spot(x + 1, (inner + outer) / 2, RIGHT)])
