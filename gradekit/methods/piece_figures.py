"""The free bodies of a beam that is taken apart at its hinges."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from gradekit.beams.model import Beam
from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.drawing import ABOVE, BELOW, LEFT, RIGHT, Canvas, Drawing, Spot, stacked
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.loads import Wanted, draw_loads
from gradekit.documents.figures.supports import HALF_DEPTH, draw_bar
from gradekit.documents.formulas import Formula
from gradekit.methods.pieces import Piece
from gradekit.methods.task import Task
from gradekit.values.exact import Exact

_WIDTH = 290.0
_GAP = 10.0
_ARROW = 19.0


class Arrow(NamedTuple):
    """A named force that acts upward, unless it is `reversed`, or a counterclockwise couple."""

    at: Exact
    name: Formula
    is_couple: bool = False
    reversed: bool = False


def pieces_figure(task: Task, beam: Beam, pieces: Sequence[tuple[Piece, Sequence[Arrow]]]) -> Drawing:
    """Side by side from the left, on as many rows as they need."""
    axis = Axis(task.beam, task.letters, _WIDTH)
    rows, used = [Canvas()], 0.0
    for piece, arrows in sorted(pieces, key=lambda pair: pair[0].start):
        drawing = _free_body(axis, beam, piece, arrows)
        if used and used + drawing.width > TEXT_WIDTH - _GAP:
            rows.append(Canvas())
            used = 0.0
        rows[-1].place(drawing, (used - drawing.box.left, 0))
        used += drawing.width + _GAP
    return stacked([row.drawing() for row in rows], "The free body of each piece between the hinges.")


def _free_body(whole: Axis, beam: Beam, piece: Piece, arrows: Sequence[Arrow]) -> Drawing:
    canvas, axis = Canvas(), copy(whole)
    axis.beam = replace(beam, loads=tuple(piece.loads(beam)))
    draw_bar(canvas, [(axis.x(piece.start), axis.x(piece.end), HALF_DEPTH)])
    labels = draw_loads(canvas, axis, lambda _: HALF_DEPTH)
    for arrow in arrows:
        outward = -1 if arrow.at == piece.start else 1 if arrow.at == piece.end else 0
        shared = arrow.reversed and any(
            a.at == arrow.at and not a.reversed and not a.is_couple for a in arrows
        )
        labels.append(_draw_arrow(canvas, arrow, axis.x(arrow.at) - 7 * outward * shared, outward))
    for at, outward in ((piece.start, -1), (piece.end, 1)):
        spots = [Spot(axis.x(at) + outward * away, 0, (outward, 0)) for away in (1, 5, 15, 20)]
        canvas.label(axis.letter(at), spots)
    for wanted in labels:
        canvas.label(*wanted)
    return canvas.drawing()


def _draw_arrow(canvas: Canvas, arrow: Arrow, x: float, outward: int) -> Wanted:
    if arrow.is_couple:
        canvas.curved_arrow((x, 0), 17, *{-1: (120, 240), 1: (-60, 60), 0: (20, 160)}[outward])
        return Wanted(arrow.name, [Spot(x + outward * away, 16, ABOVE) for away in (12, 20, 28)])
    low = -HALF_DEPTH - _ARROW
    ends = ((x, low), (x, -HALF_DEPTH - 0.5))
    canvas.arrow(*(ends[::-1] if arrow.reversed else ends))
    beside = [Spot(x + 2, low + 5, RIGHT), Spot(x - 2, low + 5, LEFT)]
    return Wanted(arrow.name, [Spot(x, low, BELOW), *beside])
