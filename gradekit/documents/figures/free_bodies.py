"""The marks on a free body: forces, couples and lever arms. Its axis is at y = 0."""

from collections.abc import Sequence
from math import dist
from typing import NamedTuple

from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.drawing import (
    ABOVE,
    BLACK,
    MEDIUM,
    THIN,
    Canvas,
    Drawing,
    Lines,
    Point,
    Spot,
    arrowhead,
    in_rows,
    label_width,
)
from gradekit.documents.figures.supports import HALF_DEPTH
from gradekit.documents.text import Text, as_notation

_ARROW, _STAGGER = 20.0, 12.0
_RADIUS = 13.0
_ROW = 14.0
_HEAD = 4.5
_GAP = 22.0


class Callout(NamedTuple):
    """A label that waits until all lines are drawn. If no spot is free, a leader joins it to `target`."""

    text: Text
    target: Point
    spots: Sequence[Spot]


class Force(NamedTuple):
    """An arrow at x. `sense` is 1 for upward, and 0 for a plain line.

    It runs between its `foot`, on the beam or a load, and the open air above (`side` 1) or below (-1).
    """

    x: float
    label: Text
    sense: int
    foot: float
    side: int
    dashed: bool = False


def draw_forces(canvas: Canvas, forces: Sequence[Force]) -> list[Callout]:
    """Draw the arrows, with neighbours at different lengths so that their labels have room."""
    callouts, drawn = [], list[tuple[float, float, float]]()
    clear = {(f.x, f.side): max(canvas.reach(f.x + away, f.side) for away in (-9, 0, 9)) for f in forces}
    for force in sorted(forces, key=lambda force: force.x):
        x, side, half = force.x, force.side, label_width(as_notation(force.label)) / 2
        far = side * max(
            side * force.foot + _ARROW * abs(force.sense), clear[x, side] + (9 if force.sense else 3)
        )
        while any(abs(x - other) < half + room + 3 and abs(far - y) < _STAGGER for other, y, room in drawn):
            far += side * 2
        drawn.append((x, far, half))
        tail, tip = ((x, force.foot), (x, far))[:: 1 if force.sense * side >= 0 else -1]
        if force.dashed or not force.sense:
            canvas.lines((tail, tip), stroke=MEDIUM if force.sense else THIN, dashed=force.dashed)
            if force.sense:
                canvas.solid(arrowhead(tail, tip, 6.5), stroke=0, fill=BLACK)
        else:
            canvas.arrow(tail, tip, stroke=1.0, head=6.5)
        beyond = [Spot(x - 4 * lean, far, (lean, side)) for lean in (0, -1, 1)]
        beside = [Spot(x + 2 * lean, far - side * back, (lean, 0)) for back in (3, 9) for lean in (-1, 1)]
        callouts.append(Callout(force.label, (x, far - side), [*beyond, *beside]))
    return callouts


def draw_couple(
    canvas: Canvas, x: float, label: Text, sense: int, outward: int, side: int, lap: int
) -> Callout:
    """Draw a couple beyond an end, or else above (`side` 1) or below the beam.

    `sense` is 1 for counterclockwise, and `lap` counts the couples that are there already.
    """
    radius = _RADIUS + 7 * lap
    if outward:
        start, end = (125, 235) if outward < 0 else (-55, 55)
        x += 6 * outward
        spots = [Spot(x + outward * radius, 0, (outward, 0)), Spot(x + outward * 6, radius - 1, (outward, 1))]
        target = x + outward * radius, 0.0
    else:
        start, end = (20, 160) if side > 0 else (200, 340)
        canvas.circle(x, 0, 1.3, BLACK, 0)
        spots = [Spot(x + 7 * lean, side * (radius - abs(lean)), (lean, side)) for lean in (0, 1, -1)]
        target = x + 5, side * (radius - 1)
    canvas.curved_arrow((x, 0), radius, *(start, end)[::sense])
    return Callout(label, target, spots)


def draw_arms(canvas: Canvas, pivot: float, arms: Sequence[tuple[float, Text]]) -> None:
    """Dimension each x from the pivot, on rows below all that is drawn, the shortest first."""
    y = canvas.extent().bottom - 1
    ends = {}
    for x, label in sorted(arms, key=lambda arm: abs(arm[0] - pivot)):
        y -= _ROW
        ends[x] = ends[pivot] = y
        draw_dimension(canvas, (pivot, y), (x, y))
        way, fits = 1 if x > pivot else -1, label_width(as_notation(label)) + 6 < abs(x - pivot)
        spots = [Spot(pivot + share * (x - pivot), y, ABOVE) for share in (0.5, 0.7, 0.3) if fits]
        # Behind the pivot no other line is in the way, unless arms run there too.
        is_one_sided = all((other - pivot) * way > 0 for other, __ in arms)
        spots.append(
            Spot(pivot - 2 * way, y + 1, (-way, 0)) if is_one_sided else Spot(x + way, y + 1, (way, 0))
        )
        canvas.point_at(label, (x, y), spots)
    for x, y in ends.items():
        canvas.leader((x, -HALF_DEPTH - 2), (x, y - 3))


def draw_dimension(canvas: Canvas, start: Point, end: Point) -> None:
    """Draw a line with a head at each end, if there is room for them."""
    canvas.lines((start, end), stroke=THIN)
    if dist(start, end) > 2.2 * _HEAD:
        canvas.add(Lines([arrowhead(start, end, _HEAD), arrowhead(end, start, _HEAD)], 0, BLACK))


def side_by_side(drawings: Sequence[Drawing]) -> Drawing:
    """Set figures in a row, with their middles level, or under one another if they are too wide for that."""
    centred = []
    for drawing in drawings:
        canvas = Canvas()
        canvas.place(drawing, (0, -(drawing.box.top + drawing.box.bottom) / 2))
        centred.append(canvas.drawing(drawing.description))
    return in_rows(centred, TEXT_WIDTH + _GAP, _GAP, " ".join(drawing.description for drawing in drawings))
