"""Tangents to the elastic curve, with the slopes and deviations that they show."""

from math import atan2, cos, sin
from typing import NamedTuple

from gradekit.beams.model import Beam, Side
from gradekit.documents.drawing import ABOVE, BELOW, MEDIUM, THIN, Canvas, Point, Spot
from gradekit.documents.figures.loads import PendingLabel
from gradekit.documents.text import Text
from gradekit.values.exact import Exact

_SLOPE_REACH, _ARC = 42.0, 30.0


class Tangent(NamedTuple):
    """A short one shows the slope. One that runs `to` another point shows that point's deviation from it."""

    at: Exact
    side: Side
    name: Text
    to: Exact | None = None

    def way(self, beam: Beam) -> int:
        """A short one is drawn along the beam, on its own side of a hinge: 1 to the right, -1 to the left."""
        return 1 if self.at == 0 or (self.side == "right" and self.at != beam.length) else -1


def draw_slope(canvas: Canvas, tangent: Tangent, start: Point, towards: Point) -> PendingLabel:
    """A short tangent and a level line, with an arc between them and the angle's name beside it."""
    (x, y), way = start, 1 if towards[0] > start[0] else -1
    angle = atan2(towards[1] - y, abs(towards[0] - x))

    def ray(share: float, length: float) -> Point:
        return x + way * length * cos(share * angle), y + length * sin(share * angle)

    canvas.lines((ray(0, _SLOPE_REACH), start, ray(1, _SLOPE_REACH)), stroke=THIN)
    canvas.lines([ray(step / 4, _ARC) for step in range(5)], stroke=THIN)
    away = -1 if angle > 0 else 1
    inside = [Spot(*ray(0.45, length), (way, 0)) for length in (_ARC, _SLOPE_REACH)]
    beside = [
        Spot(ray(share, length)[0], ray(share, length)[1] + up * gap, (0, up))
        for gap in (0, 2, 5, 9)
        for length in (_ARC, _ARC - 10)
        for share, up in ((0, away), (1, -away))
    ]
    return PendingLabel(tangent.name, inside + beside if abs(angle) > 0.2 else beside)


def draw_deviation(canvas: Canvas, tangent: Tangent, start: Point, end: Point, bent: float) -> PendingLabel:
    x, y = end
    canvas.lines((start, end), stroke=THIN)
    canvas.lines((end, (x, bent)), stroke=MEDIUM)
    way = 1 if x > start[0] else -1
    spots = [
        Spot(x + side * away, y + (bent - y) * share, (side, 0))
        for away in (0.5, 8)
        for side in (way, -way)
        for share in (0.5, 0.3, 0.1)
    ]
    return PendingLabel(tangent.name, [*spots, Spot(x, y, BELOW if y < bent else ABOVE)])
