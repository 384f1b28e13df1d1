"""The beam itself and what holds it. Its axis is at y = 0."""

from collections.abc import Sequence
from itertools import pairwise
from math import cos, pi, sin
from typing import assert_never

from gradekit.beams.model import SupportKind
from gradekit.documents.drawing import GREY, MEDIUM, PALE, THICK, THIN, WHITE, Canvas, Point

HALF_DEPTH = 2.6
HINGE_RADIUS = 3.2
_SUPPORT_HEIGHT = 11.0
_WALL = 15.0
_HATCH = 4.0


def draw_bar(canvas: Canvas, stretches: Sequence[tuple[float, float, float]]) -> None:
    """Draw the beam from its stretches, each given as its left, its right and half its depth."""
    top = [(x, half) for left, right, half in stretches for x in (left, right)]
    canvas.lines([*top, *((x, -y) for x, y in reversed(top))], fill=GREY)


def draw_hinge(canvas: Canvas, x: float, half: float = HALF_DEPTH, y: float = 0.0) -> None:
    canvas.circle(x, y, max(HINGE_RADIUS, half + 0.4), WHITE, 0.9)


def draw_support(
    canvas: Canvas, kind: SupportKind, x: float, outward: int = 0, half: float = HALF_DEPTH
) -> None:
    """Draw a support. `outward` is -1 at the left end, 1 at the right end and 0 between them."""
    ground = -half - _SUPPORT_HEIGHT
    if kind == "pin":
        canvas.lines([(x, -half), (x - 6.5, ground), (x + 6.5, ground)], fill=PALE)
        _hatched(canvas, (x - 10, ground), (x + 10, ground), (0, -1))
    elif kind == "roller":
        canvas.circle(x, (ground - half) / 2, _SUPPORT_HEIGHT / 2, PALE)
        _hatched(canvas, (x - 10, ground), (x + 10, ground), (0, -1))
    elif kind == "spring":
        coils = [(x + 4 * (-1) ** turn, -half - 4 - 2.2 * turn) for turn in range(6)]
        canvas.solid([(x, -half), (x, -half - 3), *coils, (x, -half - 16), (x, -half - 19)])
        _hatched(canvas, (x - 10, -half - 19), (x + 10, -half - 19), (0, -1))
    elif kind == "guided":
        _guide(canvas, x, outward, half)
    elif kind != "fixed":
        assert_never(kind)
    elif outward:
        _hatched(canvas, (x, -_WALL), (x, _WALL), (outward, 0), THICK)
    else:
        for side in (1, -1):
            _hatched(canvas, (x - 7, side * (half + 0.4)), (x + 7, side * (half + 0.4)), (0, side), THICK, 7)


def draw_coil(canvas: Canvas, x: float, outward: int, half: float = HALF_DEPTH) -> None:
    """Draw a rotational spring: a spiral round the beam's axis, whose tail ends on the ground."""
    way, ground = outward or -1, -half - _SUPPORT_HEIGHT
    turns = [(1.5 + 0.19 * step, step * pi / 12) for step in range(49)]
    spiral = [(x + way * radius * cos(angle), -radius * sin(angle)) for radius, angle in turns]
    canvas.solid([*spiral, (spiral[-1][0], ground), (x + way * 10, ground)], stroke=MEDIUM)


def _guide(canvas: Canvas, x: float, outward: int, half: float) -> None:
    """Draw a guided support: a plate that rolls on a wall, or inside the beam between two walls."""
    low, high = (-11.0, 11.0) if outward else (-half - 20, -half)
    canvas.lines([(x, low), (x, high)], stroke=1.8)
    for side in (outward,) if outward else (1, -1):
        for y in (low + 4.5, high - (4.5 if outward else 8.5)):
            canvas.circle(x + side * 3.4, y, 2.4, PALE)
        ends = (-_WALL, _WALL) if outward else (low, high - 4)
        _hatched(canvas, (x + side * 6, ends[0]), (x + side * 6, ends[1]), (side, 0))


def _hatched(
    canvas: Canvas,
    start: Point,
    end: Point,
    away: tuple[int, int],
    stroke: float = MEDIUM,
    depth: float = _HATCH,
) -> None:
    """Draw a level or upright face, with hatching on the side `away`."""
    length = end[0] - start[0] + end[1] - start[1]
    along = (abs(away[1]), abs(away[0]))
    steps = [step * 3.3 for step in range(int((length + depth) / 3.3) + 1)]

    def point(distance: float, out: float) -> Point:
        return start[0] + along[0] * distance + away[0] * out, start[1] + along[1] * distance + away[1] * out

    strokes = [
        (point(min(at, length), max(0.0, at - length)), point(max(at - depth, 0.0), min(depth, at)))
        for _, at in pairwise(steps)
    ]
    canvas.solid(*strokes, stroke=THIN)
    canvas.lines((start, end), stroke=stroke)
