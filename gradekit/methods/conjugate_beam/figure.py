"""The conjugate beam with its changed supports and its elastic weight."""

from itertools import pairwise

from gradekit.beams.curves import Curve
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
from gradekit.documents.formulas import Name
from gradekit.language.messages import _
from gradekit.methods.common.task import Task
from gradekit.methods.conjugate_beam.supports import SupportChange, changes
from gradekit.values.exact import Exact

_HEIGHT = 36.0
_SPACING = 10.0
_GAP = 2.5


def conjugate_figure(task: Task) -> Drawing:
    axis, canvas = task.axis, Canvas()
    changed = changes(task.beam)
    _draw_weight(canvas, axis, task.analysis.conjugate.load.distributed)
    breaks = [axis.x(x) for x, change in changed.items() if change.becomes in ("gap", "slide")]
    for left, right in pairwise((-_GAP, *breaks, axis.width + _GAP)):
        draw_bar(canvas, [(left + _GAP, right - _GAP, HALF_DEPTH)])
    labels = [wanted for x, change in changed.items() for wanted in _draw_change(canvas, task, x, change)]
    for at in axis.points:
        x, spots = axis.x(at), letter_spots(axis, at)
        clear = [Spot(x, HALF_DEPTH + 1, ABOVE), Spot(x, -HALF_DEPTH - 1, BELOW)]
        canvas.label(axis.letter(at), spots if at in (0, task.beam.length) else [*clear, *spots])
    for wanted in labels:
        canvas.label(*wanted)
    return titled(canvas, str(_("Conjugate\nbeam")).split("\n"), _("The conjugate beam, loaded with M/EI."))


def _draw_change(canvas: Canvas, task: Task, at: Exact, change: SupportChange) -> list[PendingLabel]:
    x, outward = task.axis.x(at), task.beam.outward(at)
    kind = change.becomes
    if kind in ("fixed", "guided"):
        draw_support(canvas, kind, x, outward)
    elif kind == "slide":
        canvas.lines(*(((x + side, -8), (x + side, 8)) for side in (-_GAP, _GAP)), stroke=1.5)
    elif kind in ("pin", "roller", "hinged roller"):
        draw_support(canvas, "pin" if outward < 0 else "roller", x)
    if kind in ("hinge", "hinged roller"):
        draw_hinge(canvas, x)
    letter, labels = task.letters[at], []
    if kind in ("pin", "roller"):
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
    """It pulls away from the beam: up from the top where M sags, and down from the underside where M hogs."""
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
    """The outline's runs, each moved out to the face of the beam on its own side."""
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
