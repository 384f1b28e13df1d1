"""The drawings that every method uses: the beam, its free bodies between hinges, and its elastic curve."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from gradekit.beams.extremes import largest
from gradekit.beams.model import Beam
from gradekit.beams.quantities import coefficient, searched_curve
from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.description import describe
from gradekit.documents.drawing import ABOVE, BELOW, LEFT, RIGHT, Canvas, Drawing, Spot, in_rows
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.figures.diagrams import elastic_curve
from gradekit.documents.figures.loads import PendingLabel, draw_loads
from gradekit.documents.figures.supports import HALF_DEPTH, draw_bar
from gradekit.documents.figures.tangents import Tangent
from gradekit.documents.formulas import Formula, Name
from gradekit.documents.text import Text
from gradekit.language.messages import _
from gradekit.methods.common.task import Task
from gradekit.steps.pieces import Piece
from gradekit.values.exact import Exact

_WIDTH = 290.0
_GAP = 10.0
_ARROW = 19.0


def real_beam(task: Task) -> Drawing:
    """Draw the beam with its loads, reactions and dimensions."""
    return beam_canvas(task.axis, task.analysis.real).drawing(describe(task.beam, task.letters))


def bent_beam(task: Task, tangents: Sequence[Tangent] = ()) -> Drawing:
    """The elastic curve, marked with what the questions ask for. A deflection of nought has no mark."""
    marks: dict[Exact | float, Text] = {}
    slopes = []
    for ask in dict.fromkeys(question.ask for question in task.questions):
        if ask.at is None:
            peak = largest(task.axis.in_numbers(searched_curve(task.analysis, ask)))
            marks.setdefault(float(peak.at), Name("y", "max"))
        elif ask.diagram == "deflection" and coefficient(task.analysis, ask):
            marks[task.axis.number(ask.at)] = task.name(ask)
        elif ask.diagram == "slope":
            slopes.append(Tangent(ask.at, ask.side or "right", task.name(ask)))
    return elastic_curve(task.axis, task.analysis, list(marks.items()), [*tangents, *slopes])


class Arrow(NamedTuple):
    """A named force that acts upward, unless it is `reversed`, or a counterclockwise couple."""

    at: Exact
    name: Formula
    is_couple: bool = False
    reversed: bool = False


def pieces_figure(task: Task, beam: Beam, pieces: Sequence[tuple[Piece, Sequence[Arrow]]]) -> Drawing:
    """Side by side from the left, on as many rows as they need."""
    axis = Axis(task.beam, task.letters, _WIDTH)
    bodies = (_free_body(axis, beam, *pair) for pair in sorted(pieces, key=lambda pair: pair[0].start))
    return in_rows(bodies, TEXT_WIDTH, _GAP, _("The free body of each piece between the hinges."))


def _free_body(whole: Axis, beam: Beam, piece: Piece, arrows: Sequence[Arrow]) -> Drawing:
    canvas, axis = Canvas(), copy(whole)
    axis.beam = replace(beam, loads=tuple(piece.loads(beam)))
    draw_bar(canvas, [(axis.x(piece.start), axis.x(piece.end), HALF_DEPTH)])
    labels = draw_loads(canvas, axis, lambda __: HALF_DEPTH)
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


def _draw_arrow(canvas: Canvas, arrow: Arrow, x: float, outward: int) -> PendingLabel:
    if arrow.is_couple:
        canvas.curved_arrow((x, 0), 17, *{-1: (120, 240), 1: (-60, 60), 0: (20, 160)}[outward])
        return PendingLabel(arrow.name, [Spot(x + outward * away, 16, ABOVE) for away in (12, 20, 28)])
    low = -HALF_DEPTH - _ARROW
    ends = ((x, low), (x, -HALF_DEPTH - 0.5))
    canvas.arrow(*(ends[::-1] if arrow.reversed else ends))
    beside = [Spot(x + 2, low + 5, RIGHT), Spot(x - 2, low + 5, LEFT)]
    return PendingLabel(arrow.name, [Spot(x, low, BELOW), *beside])
