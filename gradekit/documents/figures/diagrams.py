"""Diagrams of shear and moment, to the scale of the beam above them."""

from collections.abc import Callable, Sequence
from typing import cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import Peak, peaks
from gradekit.beams.maths.polynomials import trimmed, value_at
from gradekit.documents.drawing import (
    ABOVE,
    BELOW,
    BLACK,
    LEFT,
    PALE,
    THIN,
    WHITE,
    Canvas,
    Drawing,
    Label,
    Lines,
    Point,
    Spot,
    label_width,
    stacked,
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.free_bodies import Callout
from gradekit.documents.maths.amounts import rounded
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.text import Text, as_notation
from gradekit.language.messages import _
from gradekit.language.signs import current_signs
from gradekit.values.exact import Exact
from gradekit.values.rational import Q, from_decimal

_CURVE_STEPS = 14
# A formula longer than this is left to the text, and one longer than the overhang keeps out of the margins.
_LONGEST_LABEL, _OVERHANG = 130.0, 44.0
_GUIDE_SHADE = 0.72


def outline(axis: Axis, curve: Curve, scale: float) -> list[Point]:
    """Return the curve's points on the page, `scale` points high for each unit."""
    points: list[Point] = []
    for start, end, piece in axis.in_numbers(curve).stretches():
        coefficients = [float(cast(Q, coefficient)) for coefficient in trimmed(piece)] or [0.0]
        origin, length = axis.number(start), axis.number(end - start)
        steps = _CURVE_STEPS if len(coefficients) > 2 else 1
        for along in (length * step / steps for step in range(steps + 1)):
            point = axis.x(origin + along), scale * value_at(coefficients, along)
            if not points or abs(point[0] - points[-1][0]) + abs(point[1] - points[-1][1]) > 1e-6:
                points.append(point)
    return points


def fitting_scale(axis: Axis, curve: Curve, height: float) -> float:
    """Return the scale at which the curve, with its axis, is so many points high."""
    values = [0.0, *(peak.value for peak in peaks(axis.in_numbers(curve)))]
    return height / ((max(values) - min(values)) or 1)


def diagram(
    axis: Axis,
    curve: Curve,
    title: Sequence[Text],
    height: float = 40.0,
    show: Callable[[Exact], Formula] | None = rounded,
    is_moment: bool = False,
    marks: Sequence[tuple[float, Text]] = (),
) -> Drawing:
    """Draw a shaded diagram with its values at key points and turning points. `title` is a list of lines.

    Each of the `marks` names a place on its axis. With no `show`, the values are left out.
    """
    canvas = Canvas()
    scale = fitting_scale(axis, curve, height) * (
        -1 if is_moment and current_signs().reverses("moment") else 1
    )
    edge = [(0.0, 0.0), *outline(axis, curve, scale), (axis.width, 0.0)]
    canvas.add(Lines([edge], 0, PALE))
    canvas.lines(((0, 0), (axis.width, 0)), stroke=THIN)
    canvas.lines(edge, stroke=0.9)
    callouts = [ringed(canvas, (axis.x(at), 0), name) for at, name in marks]
    if show:
        label_values(canvas, axis, curve, scale, show)
    for callout in callouts:
        canvas.point_at(*callout)
    return titled(canvas, title, _("Diagram of {name}.", name=title[0]))


def ringed(canvas: Canvas, point: Point, name: Text) -> Callout:
    """Mark a point with a ring and a dot, which tells it from a hinge."""
    x, y = point
    canvas.circle(x, y, 2.8, WHITE)
    canvas.circle(x, y, 1.2, BLACK, 0)
    return Callout(
        name, point, [Spot(x + 3 * lean, y + 3 * up, (lean, up)) for up in (1, -1) for lean in (1, -1)]
    )


def label_values(
    canvas: Canvas, axis: Axis, curve: Curve, scale: float, show: Callable[[Exact], Formula] = rounded
) -> None:
    """Label a diagram's values: once on a level stretch, and once at a point with no jump."""
    labelled_to_here = False
    for index, (start, end, piece) in enumerate(curve.stretches()):
        first, last = curve.at(start, "right"), curve.at(end, "left")
        left, right = axis.x(start), axis.x(end)
        said = labelled_to_here and not curve.jumps_at(start)
        if len(trimmed(piece)) < 2:
            if first and not said:
                label_value(canvas, axis, show(first), (left + right) / 2, axis.number(first) * scale, 0)
        else:
            if first and not said:
                label_value(canvas, axis, show(first), left, axis.number(first) * scale, 1 if index else 0)
            if last:
                lean = -1 if curve.jumps_at(end) else 0
                label_value(canvas, axis, show(last), right, axis.number(last) * scale, lean)
        labelled_to_here = True
    if axis.sample:
        _label_vertices(canvas, axis, curve, scale, show)
        return
    for peak in _turning_points(axis, curve):
        value = from_decimal(f"{peak.value:.9e}")
        canvas.try_label(
            show(value),
            [Spot(axis.x(peak.at), peak.value * scale, ABOVE if peak.value * scale > 0 else BELOW)],
        )


def _label_vertices(
    canvas: Canvas, axis: Axis, curve: Curve, scale: float, show: Callable[[Exact], Formula]
) -> None:
    """Label the turning points. In symbols only a parabola's is labelled, since its formula is short."""
    for start, end, piece in curve.stretches():
        if len(terms := trimmed(piece)) == 3 and axis.number(terms[2]):
            along = -terms[1] / (2 * terms[2])
            x, value = axis.x(start + along), terms[0] + terms[1] * along / 2
            if value and axis.x(start) + 2 < x < axis.x(end) - 2:
                label_value(canvas, axis, show(value), x, axis.number(value) * scale, 0, or_not=True)


def with_guides(axis: Axis, drawing: Drawing) -> Drawing:
    """Add faint upright lines through the diagrams at the beam's points. They break for labels."""
    boxes = [shape.box for shape in drawing.shapes if isinstance(shape, Label)]
    runs = []
    for x in map(axis.x, axis.points):
        crossed = sorted(
            (box.bottom - 1.5, box.top + 1.5) for box in boxes if box.left - 2 < x < box.right + 2
        )
        low = drawing.box.bottom
        for bottom, top in (*crossed, (drawing.box.top, drawing.box.top)):
            runs += [_strip(x, low, bottom)] if bottom - low > 3 else []
            low = max(low, top)
    guides = [Lines(runs, 0, _GUIDE_SHADE)] if runs else []
    return Drawing((*guides, *drawing.shapes), drawing.box, drawing.description)


def with_letters(axis: Axis, drawing: Drawing) -> Drawing:
    """Add guides and the points' letters to a diagram that stands apart from its beam."""
    letters = Canvas()
    for at in axis.points:
        letters.label(axis.letter(at), [Spot(axis.x(at), 0)])
    return stacked([letters.drawing(), with_guides(axis, drawing)], drawing.description, gap=0)


def titled(canvas: Canvas, title: Sequence[Text], description: Text) -> Drawing:
    """Add a title in the left margin, level with the middle of what is drawn."""
    drawn = canvas.extent()
    for index, line in enumerate(title):
        y = (drawn.bottom + drawn.top) / 2 + 5.5 * (len(title) - 1) - 11.9 * index
        canvas.label(line, [Spot(-24 - away, y, LEFT) for away in range(0, 60, 4)])
    return canvas.drawing(description)


def _strip(x: float, low: float, high: float) -> list[Point]:
    """Make a grey line as a thin rectangle, since a stroke can only be black."""
    return [(x - THIN / 2, low), (x + THIN / 2, low), (x + THIN / 2, high), (x - THIN / 2, high)]


def _turning_points(axis: Axis, curve: Curve) -> list[Peak]:
    ends = [axis.x(at) for at in curve.points]
    return [peak for peak in peaks(curve) if min(abs(axis.x(peak.at) - x) for x in ends) > 2]


def label_value(
    canvas: Canvas, axis: Axis, text: Text, x: float, y: float, lean: int, or_not: bool = False
) -> None:
    """Label a point of a diagram, to the side `lean` if it can. `or_not` forbids the other side."""
    width, up = label_width(as_notation(text)), 1 if y > 0 else -1
    if width > _LONGEST_LABEL:
        return
    if width > _OVERHANG and not 1 < x < axis.width - 1:
        lean = 1 if x < 1 else -1
    sides = (0, 1, -1) if not lean else (lean, 0) if or_not else (lean, 0, -lean)
    spots = [Spot(x, y + up * rise, (side, up)) for rise in (0, 2, 4, 7) for side in sides]
    (canvas.try_label if or_not else canvas.label)(text, spots)
