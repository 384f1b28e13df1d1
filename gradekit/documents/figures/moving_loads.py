"""A moving load, drawn on its own above the beam that it crosses."""

from itertools import pairwise

from gradekit.beams.model import Beam
from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.drawing import (
    ABOVE,
    BELOW,
    MEDIUM,
    PALE,
    Canvas,
    Drawing,
    Spot,
    in_rows,
    label_width,
)
from gradekit.documents.figures.sections import draw_ticked_dimension
from gradekit.documents.maths.amounts import given
from gradekit.documents.text import Text, as_notation
from gradekit.language.messages import _
from gradekit.values.units import FORCE, FORCE_PER_LENGTH, LENGTH

_WHEEL, _ARROW, _BLOCK, _PATCH = 4.0, 22.0, 14.0, 72.0


def moving_load_figure(beam: Beam) -> Drawing:
    """The spacings are not to the beam's scale, since their labels would seldom fit."""
    assert beam.moving is not None
    drawings = [
        draw(beam) for draw, has in ((_axles, beam.moving.axles), (_uniform, beam.moving.uniform)) if has
    ]
    return in_rows(drawings, TEXT_WIDTH, 36, _("The moving load."))


def _axles(beam: Beam) -> Drawing:
    assert beam.moving is not None
    canvas, loads = Canvas(), [given(load, beam, FORCE) for load in beam.moving.axles]
    spacings = [given(length, beam, LENGTH) for length in beam.moving.spacings]
    step = 10 + max(label_width(as_notation(text)) for text in (*loads, *spacings))
    places = [step * index for index in range(len(loads))]
    for x, load in zip(places, loads, strict=True):
        canvas.circle(x, _WHEEL, _WHEEL, PALE)
        canvas.arrow((x, 2 * _WHEEL + _ARROW), (x, 2 * _WHEEL + 0.5))
        canvas.label(load, [Spot(x, 2 * _WHEEL + _ARROW, ABOVE)])
    for (left, right), spacing in zip(pairwise(places), spacings, strict=True):
        canvas.lines(((left + _WHEEL, _WHEEL), (right - _WHEEL, _WHEEL)), stroke=1.0)
        _dimension(canvas, left, right, spacing)
    _travel(canvas, -_WHEEL, places[-1] + _WHEEL)
    return canvas.drawing()


def _uniform(beam: Beam) -> Drawing:
    assert beam.moving is not None
    canvas = Canvas()
    canvas.lines(((0, _BLOCK), (_PATCH, _BLOCK)))
    for x in (_PATCH * step / 6 for step in range(7)):
        canvas.arrow((x, _BLOCK), (x, 0), stroke=0.5, head=4.5)
    canvas.label(given(beam.moving.uniform, beam, FORCE_PER_LENGTH), [Spot(_PATCH / 2, _BLOCK, ABOVE)])
    patch = beam.moving.patch_length
    _dimension(canvas, 0, _PATCH, given(patch, beam, LENGTH) if patch else _("any length"))
    _travel(canvas, 0, _PATCH)
    return canvas.drawing()


def _dimension(canvas: Canvas, left: float, right: float, text: Text) -> None:
    draw_ticked_dimension(canvas, (left, -5.0), (right, -5.0), (0, -3))
    canvas.label(text, [Spot((left + right) / 2, -6, BELOW)])


def _travel(canvas: Canvas, left: float, right: float) -> None:
    canvas.arrow((left - 4, _WHEEL), (left - 15, _WHEEL), stroke=MEDIUM, head=4.5)
    canvas.arrow((right + 4, _WHEEL), (right + 15, _WHEEL), stroke=MEDIUM, head=4.5)
