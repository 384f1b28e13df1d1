"""Vector drawings in points, with y upward, and a canvas that keeps labels clear of everything else."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count, pairwise
from math import cos, dist, hypot, radians, sin
from typing import Literal, NamedTuple, TypeAlias

from gradekit.documents.layout.measuring import width_of
from gradekit.documents.maths.notation import Notation
from gradekit.documents.remembering import remembered
from gradekit.documents.text import Text, as_notation, plain_text

Point: TypeAlias = tuple[float, float]
# A `Box` as a bare tuple, which is several times as quick to make.
_Edges: TypeAlias = tuple[float, float, float, float]

THIN, MEDIUM, THICK = 0.4, 0.7, 1.2
WHITE, PALE, GREY, BLACK = 1.0, 0.92, 0.8, 0.0
LABEL_SIZE = 9.0
# How far a line of text reaches above and below its baseline, in ems.
ASCENT, DESCENT = 0.8, 0.25
_CLEARANCE = 1.2
_LONGEST_CLEAR_LEADER = 70.0
_AROUND = ((1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0))


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


@dataclass(frozen=True, slots=True)
class Lines:
    """Straight lines. With a `fill` (0 black, 1 white) each is closed; a `stroke` of 0 is no edge."""

    runs: Sequence[Sequence[Point]]
    stroke: float = MEDIUM
    fill: float | None = None
    dashed: bool = False


@dataclass(frozen=True, slots=True)
class Circle:
    x: float
    y: float
    radius: float
    fill: float = WHITE
    stroke: float = MEDIUM


@dataclass(frozen=True, slots=True)
class Label:
    """A line of text in a drawing, centred on x, with its baseline at y."""

    x: float
    y: float
    text: Notation
    size: float = LABEL_SIZE

    @property
    def box(self) -> Box:
        half = label_width(self.text, self.size) / 2
        return Box(self.x - half, self.y - DESCENT * self.size, self.x + half, self.y + ASCENT * self.size)


ImageKind: TypeAlias = Literal["svg", "png", "jpg"]


@dataclass(frozen=True, slots=True)
class Image:
    """A picture's file, shown in a box."""

    box: Box
    content: bytes = field(repr=False)
    kind: ImageKind


Shape: TypeAlias = Lines | Circle | Label | Image


@dataclass(frozen=True, slots=True)
class Drawing:
    """A finished figure. `description` is its alt text, and a narrow screen may rearrange its `panels`."""

    shapes: Sequence[Shape]
    box: Box
    description: str = ""
    panels: Sequence["Drawing"] = ()

    @property
    def width(self) -> float:
        return self.box.right - self.box.left

    @property
    def height(self) -> float:
        return self.box.top - self.box.bottom

    @property
    def images(self) -> list[Image]:
        return [shape for shape in self.shapes if type(shape) is Image]


class Spot(NamedTuple):
    """A place for a label: it stands to the `side` of (x, y), as a step such as (0, 1) for above."""

    x: float
    y: float
    side: tuple[int, int] = (0, 0)


ABOVE, BELOW, LEFT, RIGHT = (0, 1), (0, -1), (-1, 0), (1, 0)


class Canvas:
    """A drawing in progress. Draw lines before labels, since a label only avoids what is already there."""

    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self._boxes: list[_Edges] = []
        self._slopes: list[tuple[Point, Point]] = []
        self._extent: list[_Edges] = []
        self._labels: list[Box] = []

    def lines(
        self, *runs: Sequence[Point], stroke: float = MEDIUM, fill: float | None = None, dashed: bool = False
    ) -> None:
        self.add(Lines(runs, stroke, fill, dashed))
        for run in runs if stroke else ():
            for start, end in pairwise(run if fill is None else (*run, run[0])):
                (x1, y1), (x2, y2) = start, end
                if x1 == x2:
                    self._boxes.append((x1, y1, x1, y2) if y1 < y2 else (x1, y2, x1, y1))
                elif y1 == y2:
                    self._boxes.append((x1, y1, x2, y1) if x1 < x2 else (x2, y1, x1, y1))
                else:
                    self._slopes.append((start, end))

    def solid(self, *runs: Sequence[Point], stroke: float = MEDIUM, fill: float | None = None) -> None:
        """Draw lines, such as hatching, and close their whole bounding box to labels."""
        self.add(Lines(runs, stroke, fill))
        self._boxes.append(self._extent[-1])

    def circle(self, x: float, y: float, radius: float, fill: float = WHITE, stroke: float = MEDIUM) -> None:
        self.add(Circle(x, y, radius, fill, stroke))
        self._boxes.append(self._extent[-1])

    def arrow(self, tail: Point, tip: Point, stroke: float = THICK, head: float = 7.0) -> None:
        length = hypot(tip[0] - tail[0], tip[1] - tail[1])
        share = 1 - min(1.0, 0.8 * head / length)
        self.lines(
            (tail, (tail[0] + (tip[0] - tail[0]) * share, tail[1] + (tip[1] - tail[1]) * share)),
            stroke=stroke,
        )
        self.solid(arrowhead(tail, tip, head), stroke=0, fill=BLACK)

    def curved_arrow(self, centre: Point, radius: float, start: float, end: float) -> None:
        """Draw an arrow along an arc. Its angles are in degrees, counterclockwise from the right."""
        *shaft, tip = [(centre[0] + x, centre[1] + y) for x, y in _arc(radius, start, end)]
        self.lines(shaft, stroke=1.0)
        self.solid(arrowhead(shaft[-2], tip, 6.5), stroke=0, fill=BLACK)

    def add(self, shape: Shape) -> None:
        """Add a shape. Labels may stand on it, as on shading, unless it is a label itself."""
        if isinstance(shape, Lines):
            self._extent.append(_around(shape.runs))
        elif isinstance(shape, Circle):
            x, y, radius = shape.x, shape.y, shape.radius
            self._extent.append((x - radius, y - radius, x + radius, y + radius))
        else:
            self._labels.append(box := shape.box)
            self._extent.append(box)
            self._boxes.append(box)
        self.shapes.append(shape)

    def reserve(self, box: Box) -> None:
        """Keep labels out of a place that is mostly empty."""
        self._boxes.append(box)

    def frame(self, box: Box) -> None:
        """Make the drawing at least this large."""
        self._extent.append(box)

    def place(self, drawing: Drawing, origin: Point, scale: float = 1.0) -> None:
        """Add another drawing, and close its whole box to labels."""
        for shape in drawing.shapes:
            self.add(_moved(shape, origin, scale))
        left, bottom, right, top = (scale * edge for edge in drawing.box)
        self.reserve(Box(origin[0] + left, origin[1] + bottom, origin[0] + right, origin[1] + top))

    def label(self, text: Text, spots: Sequence[Spot], size: float = LABEL_SIZE) -> Label:
        """Put a label at the first free spot, or else move it up or down from the first until it is clear."""
        notation = as_notation(text)
        label = self.try_label(notation, spots, size) or self.try_label(notation, _further(spots[0]), size)
        assert label is not None  # Far enough out, there is always room.
        return label

    def point_at(self, text: Text, target: Point, spots: Iterable[Spot] = ()) -> None:
        """Label at one of the spots, or else at the nearest free place, with a leader to the target."""
        notation = as_notation(text)
        if self.try_label(notation, spots):
            return
        for reach in count(7, 4):
            for across, up in _AROUND:
                end = target[0] + 0.7 * across * reach, target[1] + up * reach
                is_clear = reach > _LONGEST_CLEAR_LEADER or self.clear_runs(target, end) == [(target, end)]
                if is_clear and self.try_label(notation, [Spot(*end, (across, up))]):
                    self.leader(target, end)
                    return

    def leader(self, start: Point, end: Point) -> None:
        """Draw a thin line that breaks for the labels in its way."""
        if runs := self.clear_runs(start, end):
            self.lines(*runs, stroke=THIN)

    def clear_runs(self, start: Point, end: Point) -> list[tuple[Point, Point]]:
        """Return the parts of a line that no label stands on."""
        hidden = [_inside(start, end, box) for box in self._labels]
        runs, reached = [], 0.0
        for enters, leaves in (*sorted(shares for shares in hidden if shares[0] < shares[1]), (1.0, 1.0)):
            if enters > reached:
                runs.append((_along(start, end, reached), _along(start, end, enters)))
            reached = max(reached, leaves)
        return runs

    def try_label(self, text: Text, spots: Iterable[Spot], size: float = LABEL_SIZE) -> Label | None:
        """Put a label at the first free spot. Return None if there is none."""
        notation = as_notation(text)
        half_width, half_height = label_width(notation, size) / 2, (ASCENT + DESCENT) * size / 2
        for x, y, (across, up) in spots:
            x += across * (half_width + _CLEARANCE + 0.5)
            y += up * (half_height + _CLEARANCE + 0.5)
            if self.is_free((x - half_width, y - half_height, x + half_width, y + half_height)):
                label = Label(x, y - half_height + DESCENT * size, notation, size)
                self.add(label)
                return label
        return None

    def is_free(self, box: _Edges) -> bool:
        left, bottom = box[0] - _CLEARANCE, box[1] - _CLEARANCE
        right, top = box[2] + _CLEARANCE, box[3] + _CLEARANCE
        for other in self._boxes:
            if other[0] < right and left < other[2] and other[1] < top and bottom < other[3]:
                return False
        for start, end in self._slopes:
            is_near = (start[0] > left or end[0] > left) and (start[0] < right or end[0] < right)
            if is_near and _crosses(start, end, left, bottom, right, top):
                return False
        return True

    def reach(self, x: float, side: int) -> float:
        """Return how far above (`side` 1) or below (-1) the axis the lines reach at x, in points."""
        heights = [top if side > 0 else -low for left, low, right, top in self._boxes if left <= x <= right]
        for (x1, y1), (x2, y2) in self._slopes:
            if x1 <= x <= x2 or x2 <= x <= x1:
                heights.append(side * (y1 + (y2 - y1) * (x - x1) / (x2 - x1)))
        return max([0.0, *heights])

    def extent(self, left: float = -1e9, right: float = 1e9) -> Box:
        """Return the box around all that is drawn, or around the shapes between two values of x."""
        boxes = [box for box in self._extent if box[0] <= right and left <= box[2]] or [(0, 0, 0, 0)]
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        return Box(min(lefts), min(bottoms), max(rights), max(tops))

    def drawing(self, description: Text = "") -> Drawing:
        left, bottom, right, top = self.extent()
        words = plain_text(description) if description else ""
        return Drawing(tuple(self.shapes), Box(left - 1, bottom - 1, right + 1, top + 1), words)


def label_width(text: Notation, size: float = LABEL_SIZE) -> float:
    # Small type is cut a little wider.
    return _ems(text) * size * 1.04


_ems = remembered(width_of, 4000)


@lru_cache(maxsize=256)
def _arc(radius: float, start: float, end: float) -> tuple[Point, ...]:
    """Return a curved arrow's shaft about the origin, which stops short of its head, and then its tip."""
    angles = [radians(start + (end - start) * step / 20) for step in range(21)]
    arc = [(radius * cos(angle), radius * sin(angle)) for angle in angles]
    return *(point for point in arc if dist(point, arc[-1]) > 3.5), arc[-1]


def arrowhead(tail: Point, tip: Point, length: float) -> tuple[Point, Point, Point]:
    scale = length / hypot(tip[0] - tail[0], tip[1] - tail[1])
    dx, dy = (tip[0] - tail[0]) * scale, (tip[1] - tail[1]) * scale
    x, y = tip[0] - dx, tip[1] - dy
    return tip, (x - 0.3 * dy, y + 0.3 * dx), (x + 0.3 * dy, y - 0.3 * dx)


def stacked(drawings: Sequence[Drawing], description: Text = "", gap: float = 6.0) -> Drawing:
    """Set drawings one above another, with x unchanged, so that points on one axis line up."""
    shapes: list[Shape] = []
    top = 0.0
    for drawing in drawings:
        shapes += [_moved(shape, (0, top - drawing.box.top)) for shape in drawing.shapes]
        top -= drawing.height + gap
    left, right = min(d.box.left for d in drawings), max(d.box.right for d in drawings)
    words = plain_text(description) or " ".join(drawing.description for drawing in drawings)
    return Drawing(shapes, Box(left, top + gap, right, 0), words)


def centred(drawings: Sequence[Drawing], gap: float = 12.0) -> Drawing:
    """Set drawings one above another, with their middles in line."""
    moved = []
    for drawing in drawings:
        shift = -(drawing.box.left + drawing.box.right) / 2
        box = drawing.box._replace(left=-drawing.width / 2, right=drawing.width / 2)
        moved.append(
            Drawing([_moved(shape, (shift, 0)) for shape in drawing.shapes], box, drawing.description)
        )
    return stacked(moved, gap=gap)


def in_rows(drawings: Iterable[Drawing], width: float, gap: float, description: Text) -> Drawing:
    """Set drawings side by side from the left, on as many rows as they need."""
    rows, used, panels = [Canvas()], 0.0, tuple(drawings)
    for drawing in panels:
        if used and used + drawing.width > width - gap:
            rows.append(Canvas())
            used = 0.0
        rows[-1].place(drawing, (used - drawing.box.left, 0))
        used += drawing.width + gap
    return replace(stacked([row.drawing() for row in rows], description), panels=panels)


def enlarged(drawing: Drawing, scale: float, width: float) -> Drawing:
    """Enlarge a drawing by the scale, or as far as the width allows. Panels go on more rows instead."""
    if scale == 1:
        return drawing
    if drawing.panels:
        panels = (enlarged(panel, scale, width) for panel in drawing.panels)
        return in_rows(panels, width + 8, 8, drawing.description)
    scale = min(scale, width / drawing.width)
    moved = (_moved(shape, (0, 0), scale) for shape in drawing.shapes)
    shapes = [
        s if isinstance(s, Label | Image) else replace(s, stroke=round(s.stroke * scale, 2)) for s in moved
    ]
    return Drawing(shapes, Box(*(scale * edge for edge in drawing.box)), drawing.description)


def _moved(shape: Shape, origin: Point, scale: float = 1.0) -> Shape:
    dx, dy = origin
    if isinstance(shape, Lines):
        runs = tuple([tuple([(dx + scale * x, dy + scale * y) for x, y in run]) for run in shape.runs])
        return Lines(runs, shape.stroke, shape.fill, shape.dashed)
    if isinstance(shape, Image):
        edges = (shift + scale * edge for shift, edge in zip(origin * 2, shape.box, strict=True))
        return replace(shape, box=Box(*edges))
    x, y = dx + scale * shape.x, dy + scale * shape.y
    if isinstance(shape, Circle):
        return Circle(x, y, scale * shape.radius, shape.fill, shape.stroke)
    return Label(x, y, shape.text, scale * shape.size)


def _further(spot: Spot) -> Iterator[Spot]:
    step = -2.0 if spot.side[1] < 0 else 2.0
    while True:
        spot = spot._replace(y=spot.y + step)
        yield spot


def _around(runs: Sequence[Sequence[Point]]) -> _Edges:
    left, bottom = right, top = runs[0][0]
    for run in runs:
        for x, y in run:
            if x < left:
                left = x
            elif x > right:
                right = x
            if y < bottom:
                bottom = y
            elif y > top:
                top = y
    return left, bottom, right, top


def _along(start: Point, end: Point, share: float) -> Point:
    return (
        end
        if share == 1
        else (start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1]))
    )


def _inside(start: Point, end: Point, box: Box) -> tuple[float, float]:
    """Return the shares of a line at which it enters and leaves a box: out of order if it misses."""
    if max(start[0], end[0]) < box.left - _CLEARANCE or min(start[0], end[0]) > box.right + _CLEARANCE:
        return 1.0, 0.0
    enters, leaves = 0.0, 1.0
    for first, last, low, high in zip(start, end, box[:2], box[2:], strict=True):
        low, high = low - _CLEARANCE, high + _CLEARANCE
        if first != last:
            near, far = sorted(((low - first) / (last - first), (high - first) / (last - first)))
            enters, leaves = max(enters, near), min(leaves, far)
        elif not low < first < high:
            return 1.0, 0.0
    return enters, leaves


def _crosses(start: Point, end: Point, left: float, bottom: float, right: float, top: float) -> bool:
    """Whether a sloping line, which passes over or under the box or through it, does enter it."""
    (x1, y1), (x2, y2) = (start, end) if start[0] < end[0] else (end, start)
    gradient = (y2 - y1) / (x2 - x1)
    first, last = y1 + gradient * (max(left, x1) - x1), y1 + gradient * (min(right, x2) - x1)
    return min(first, last) < top and bottom < max(first, last)
