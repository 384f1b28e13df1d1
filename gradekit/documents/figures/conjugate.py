"""The conjugate beam with its changed supports and its elastic weight."""

from collections.abc import Mapping
from itertools import pairwise

from gradekit.beams.maths.curves import Curve
from gradekit.documents.drawing import (
    ABOVE,
    BELOW,
    BLACK,
    LEFT,
    MEDIUM,
    RIGHT,
    Canvas,
    Drawing,
    Lines,
    Point,
    Spot,
    arrowhead,
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import letter_spots
from gradekit.documents.figures.diagrams import fitting_scale, outline, titled
from gradekit.documents.figures.loads import PendingLabel
from gradekit.documents.figures.supports import HALF_DEPTH, draw_bar, draw_hinge, draw_support
from gradekit.documents.maths.formulas import Name
from gradekit.documents.wording.conjugate_supports import SupportChange, changes
from gradekit.language.messages import _
from gradekit.values.exact import Exact

_HEIGHT = 36.0
_SPACING = 10.0
_GAP = 2.5


def conjugate_figure(axis: Axis, weight: Curve) -> Drawing:
    canvas, changed = Canvas(), changes(axis.beam)
    _draw_weight(canvas, axis, weight)
    _draw_bar(canvas, axis, {x: change.becomes for x, change in changed.items()})
    labels = []
    for x, change in changed.items():
        _draw_support(canvas, axis, x, change.becomes)
        labels += _draw_actions(canvas, axis, x, change)
    _draw_letters(canvas, axis)
    for wanted in labels:
        canvas.label(*wanted)
    return titled(canvas, str(_("Conjugate\nbeam")).split("\n"), _("The conjugate beam, loaded with M/EI."))


def supports_figure(axis: Axis, kinds: Mapping[Exact, str]) -> Canvas:
    """Draw an unloaded beam on the given supports, which are named as in a `SupportChange`."""
    canvas = Canvas()
    _draw_bar(canvas, axis, kinds)
    for x, kind in kinds.items():
        _draw_support(canvas, axis, x, kind)
    _draw_letters(canvas, axis)
    return canvas


def _draw_bar(canvas: Canvas, axis: Axis, kinds: Mapping[Exact, str]) -> None:
    breaks = [axis.x(x) for x, kind in kinds.items() if kind in ("gap", "slide")]
    for left, right in pairwise((-_GAP, *breaks, axis.width + _GAP)):
        draw_bar(canvas, [(left + _GAP, right - _GAP, HALF_DEPTH)])


def _draw_letters(canvas: Canvas, axis: Axis) -> None:
    for at in axis.points:
        x, spots = axis.x(at), letter_spots(axis, at)
        clear = [Spot(x, HALF_DEPTH + 1, ABOVE), Spot(x, -HALF_DEPTH - 1, BELOW)]
        canvas.label(axis.letter(at), spots if at in (0, axis.beam.length) else [*clear, *spots])


def _draw_support(canvas: Canvas, axis: Axis, at: Exact, kind: str) -> None:
    x, outward = axis.x(at), axis.beam.outward(at)
    if kind in ("fixed", "guided"):
        draw_support(canvas, "fixed" if kind == "fixed" else "guided", x, outward)
    elif kind == "slide":
        canvas.lines(*(((x + side, -8), (x + side, 8)) for side in (-_GAP, _GAP)), stroke=1.5)
    elif kind in ("pin", "roller", "hinged roller"):
        draw_support(canvas, "pin" if outward < 0 else "roller", x)
    if kind in ("hinge", "hinged roller"):
        draw_hinge(canvas, x)


def _draw_actions(canvas: Canvas, axis: Axis, at: Exact, change: SupportChange) -> list[PendingLabel]:
    """Draw the reaction of a simple support, and any shear or moment that is imposed."""
    x, outward, letter, labels = axis.x(at), axis.beam.outward(at), axis.letters[at], []
    if change.becomes in ("pin", "roller"):
        low = -HALF_DEPTH - 16.5
        canvas.arrow((x, low - 14), (x, low), head=6)
        spots = [Spot(x + 2, low - 9, RIGHT), Spot(x - 2, low - 9, LEFT)]
        labels.append(
            PendingLabel(
                Name("R", letter, primed=True),
                [*spots[:: -1 if outward < 0 else 1], Spot(x, low - 14, BELOW)],
            )
        )
    imposed = [
        Name(name, letter, primed=True) for name, moves in (("V", change.turns), ("M", change.sinks)) if moves
    ]
    for name in imposed:
        labels.append(
            PendingLabel(
                _("{name} imposed", name=name), [Spot(x, 6 + rise, ABOVE) for rise in range(0, 40, 3)]
            )
        )
    return labels


def _draw_weight(canvas: Canvas, axis: Axis, weight: Curve) -> None:
    """Draw the elastic weight: pulling up from the top where M sags, and down where M hogs."""
    edge = [(0.0, 0.0), *outline(axis, weight, fitting_scale(axis, weight, _HEIGHT)), (axis.width, 0.0)]
    for run in _by_side(edge):
        canvas.lines(run, stroke=MEDIUM)
    count = round(axis.width / _SPACING)
    shafts, heads = [], []
    for x in (axis.width * (step + 0.5) / count for step in range(count)):
        height = next(
            a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]) for a, b in pairwise(edge) if a[0] <= x < b[0]
        )
        face = HALF_DEPTH if height > 0 else -HALF_DEPTH
        if abs(height) > 1:
            shafts.append(((x, face), (x, face + height)))
        if abs(height) > 4.5:
            heads.append(arrowhead(*shafts[-1], 4.0))
    if shafts:
        canvas.lines(*shafts, stroke=0.45)
    if heads:
        canvas.add(Lines(heads, 0, BLACK))


def _by_side(edge: list[Point]) -> list[list[Point]]:
    """Split the outline into runs, and move each out to the face of the beam on its own side."""
    points = edge[:1]
    for (x1, y1), (x2, y2) in pairwise(edge):
        points += [(x1 + (x2 - x1) * y1 / (y1 - y2), 0.0)] if y1 * y2 < 0 else []
        points.append((x2, y2 if abs(y2) > 1e-6 else 0.0))
    zeros = [index for index, (__, y) in enumerate(points) if not y]
    return [
        [
            (x, y + (HALF_DEPTH if points[first + 1][1] > 0 else -HALF_DEPTH))
            for x, y in points[first : last + 1]
        ]
        for first, last in pairwise(zeros)
        if last > first + 1
    ]
