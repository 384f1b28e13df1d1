"""Diagrams of shear and moment, and the elastic curve, to the scale of the beam above them."""

from collections.abc import Callable, Sequence
from typing import cast

from gradekit.beams.analysis import Analysis
from gradekit.beams.curves import Curve
from gradekit.beams.extremes import Peak, largest_size, peaks
from gradekit.beams.polynomials import trimmed, value_at
from gradekit.documents.amounts import rounded
from gradekit.documents.drawing import (
    ABOVE,
    BELOW,
    BLACK,
    LEFT,
    PALE,
    THIN,
    Canvas,
    Drawing,
    Lines,
    Point,
    Spot,
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.supports import draw_support
from gradekit.documents.formulas import Formula
from gradekit.documents.text import Text, plain_text
from gradekit.values.exact import Exact
from gradekit.values.rational import Q, from_decimal

_CURVE_STEPS = 14


def outline(axis: Axis, curve: Curve, scale: float) -> list[Point]:
    """The curve's points on the page, `scale` points high for each unit."""
    points = []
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
    """The scale at which the curve, with its axis, is so many points high."""
    values = [0.0, *(peak.value for peak in peaks(axis.in_numbers(curve)))]
    return height / ((max(values) - min(values)) or 1)


def diagram(
    axis: Axis,
    curve: Curve,
    title: Sequence[Text],
    height: float = 40.0,
    show: Callable[[Exact], Formula] = rounded,
) -> Drawing:
    """Shaded, with its values at the key points and at turning points. `title` is its lines."""
    canvas = Canvas()
    scale = fitting_scale(axis, curve, height)
    edge = [(0.0, 0.0), *outline(axis, curve, scale), (axis.width, 0.0)]
    canvas.add(Lines([edge], 0, PALE))
    canvas.lines(((0, 0), (axis.width, 0)), stroke=THIN)
    canvas.lines(edge, stroke=0.9)
    label_values(canvas, axis, curve, scale, show)
    return titled(canvas, title, f"Diagram of {plain_text(title[0])}.")


def label_values(
    canvas: Canvas, axis: Axis, curve: Curve, scale: float, show: Callable[[Exact], Formula] = rounded
) -> None:
    """A level stretch is labelled once, and so is a point where the curve does not jump."""
    labelled_to_here = False
    for index, (start, end, piece) in enumerate(curve.stretches()):
        first, last = curve.at(start, "right"), curve.at(end, "left")
        left, right = axis.x(start), axis.x(end)
        said = labelled_to_here and not curve.jumps_at(start)
        if len(trimmed(piece)) < 2:
            if first and not said:
                _label_value(canvas, show(first), (left + right) / 2, axis.number(first) * scale, 0)
        else:
            if first and not said:
                _label_value(canvas, show(first), left, axis.number(first) * scale, 1 if index else 0)
            if last:
                lean = -1 if curve.jumps_at(end) else 0
                _label_value(canvas, show(last), right, axis.number(last) * scale, lean)
        labelled_to_here = True
    for peak in () if axis.sample else _turning_points(axis, curve):
        value = from_decimal(f"{peak.value:.9e}")
        canvas.try_label(
            show(value), [Spot(axis.x(peak.at), peak.value * scale, ABOVE if value > 0 else BELOW)]
        )


def elastic_curve(
    axis: Axis, analysis: Analysis, marks: Sequence[tuple[Exact | float, Text]] = ()
) -> Drawing:
    """The bent beam, much exaggerated. Each mark is a place whose deflection is drawn and named."""
    canvas = Canvas()
    curve = axis.in_numbers(analysis.conjugate.moment)
    scale = min(fitting_scale(axis, curve, 30), 22 / (largest_size(curve) or 1))

    def point(at: Exact | float) -> Point:
        place = Q(at if isinstance(at, float) else axis.number(at))
        return axis.x(at), scale * axis.number(curve.at(min(place, cast(Q, curve.points[-1]))))

    canvas.lines(((0, 0), (axis.width, 0)), stroke=THIN, dashed=True)
    for support in analysis.beam.supports:
        x, y = point(support.at)
        outward = -1 if support.at == 0 else 1 if support.at == analysis.beam.length else 0
        held = Canvas()
        draw_support(held, support.kind, 0, outward, 0.8)
        canvas.place(held.drawing(), (x, y), 0.7)
    canvas.lines(outline(axis, analysis.conjugate.moment, scale), stroke=1.5)
    for hinge in analysis.beam.hinges:
        canvas.circle(*point(hinge), 2.3)
    places = [point(at) for at, _ in marks]
    for x, y in places:
        canvas.lines(((x, 0), (x, y)), stroke=THIN)
        canvas.circle(x, y, 1.4, BLACK, 0)
    for (x, y), (_, text) in zip(places, marks, strict=True):
        _label_value(canvas, text, x, y + (1.5 if y > 0 else -1.5), 0)
    return titled(canvas, ("Elastic", "curve"), "The elastic curve, exaggerated.")


def titled(canvas: Canvas, title: Sequence[Text], description: str) -> Drawing:
    """The title's lines stand in the left margin, level with the axis."""
    for index, line in enumerate(title):
        y = 5.5 * (len(title) - 1) - 11.9 * index
        canvas.label(line, [Spot(-24 - away, y, LEFT) for away in range(0, 60, 4)])
    return canvas.drawing(description)


def _turning_points(axis: Axis, curve: Curve) -> list[Peak]:
    ends = [axis.x(at) for at in curve.points]
    return [peak for peak in peaks(curve) if min(abs(axis.x(peak.at) - x) for x in ends) > 2]


def _label_value(canvas: Canvas, text: Text, x: float, y: float, lean: int) -> None:
    up = 1 if y > 0 else -1
    sides = (lean, 0, -lean) if lean else (0, 1, -1)
    canvas.label(text, [Spot(x, y + up * rise, (side, up)) for rise in (0, 2, 4, 7) for side in sides])
