"""An M/EI diagram cut into the standard shapes of a hand solution."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple, cast

from gradekit.beams.curves import Curve
from gradekit.beams.model import Beam, DistributedLoad, Segment
from gradekit.beams.polynomials import shifted, trimmed, value_at
from gradekit.values.rational import ZERO, Q

RECTANGLE, TRIANGLE, SPANDREL, CUBIC = 0, 1, 2, 3
HALF_PARABOLA = -2

# Each kind's area as a share of base times height, and its centroid as a share of the base from the tall end.
Properties = dict[int, tuple[Q, Q]]
TRUE_PROPERTIES: Properties = {
    **{degree: (Q(1, degree + 1), Q(1, degree + 2)) for degree in range(4)},
    HALF_PARABOLA: (Q(2, 3), Q(3, 8)),
}

Piece = tuple[Q, ...]


class Shape(NamedTuple):
    """`kind` is a spandrel's degree or HALF_PARABOLA. The shape is `height` at `tall` and runs to `thin`."""

    kind: int
    thin: Q
    tall: Q
    height: Q


class Run(NamedTuple):
    """A stretch that is drawn by parts, every part running on to `far` from where it begins."""

    near: Q
    far: Q


def runs_of(beam: Beam, moment: Curve) -> list[Run]:
    """Between supports, hinges and changes of section or distributed load, starting where M is smaller."""
    breaks = {ZERO, beam.length, *beam.hinges, *(support.at for support in beam.supports)}
    for item in (*beam.segments, *beam.loads):
        if isinstance(item, Segment | DistributedLoad):
            breaks |= {item.start, item.end}
    return [
        Run(high, low)
        if abs(cast(Q, moment.at(high, "left"))) < abs(cast(Q, moment.at(low)))
        else Run(low, high)
        for low, high in pairwise(sorted(cast(set[Q], breaks)))
    ]


def shapes_of(weight: Curve, runs: Sequence[Run], low: Q, high: Q, by_parts: bool) -> list[Shape]:
    """The shapes between two places. Unless `by_parts`, lines and whole parabolas are taken as drawn."""
    shapes: list[Shape] = []
    for run in runs:
        start, end = max(min(run), low), min(max(run), high)
        if start >= end:
            continue
        stretches = [
            (
                max(a, start),
                min(b, end),
                cast(Piece, trimmed(shifted(piece, start - a) if a < start else piece)),
            )
            for a, b, piece in cast(Iterator[tuple[Q, Q, Piece]], weight.stretches())
            if a < end and start < b
        ]
        if not by_parts and all(len(piece) < 3 for _, _, piece in stretches):
            shapes += (shape for stretch in stretches for shape in _straight(*stretch))
        elif not by_parts and len(stretches) == 1 and (halves := _half_parabolas(*stretches[0])):
            shapes += halves
        else:
            shapes += _by_parts(stretches, rightward=run.near < run.far)
    return [shape for shape in shapes if shape.height]


def _straight(start: Q, end: Q, piece: Piece) -> list[Shape]:
    first, last = value_at(piece, ZERO), value_at(piece, end - start)
    if first * last < 0:
        crossing = start + (end - start) * first / (first - last)
        return [Shape(TRIANGLE, crossing, start, first), Shape(TRIANGLE, crossing, end, last)]
    if abs(first) > abs(last):
        start, end, first, last = end, start, last, first
    return [Shape(RECTANGLE, start, end, first), Shape(TRIANGLE, start, end, last - first)]


def _half_parabolas(start: Q, end: Q, piece: Piece) -> list[Shape]:
    """The one or two halves that make up the piece, if it rises from zero to a flat top."""
    if len(piece) != 3:
        return []
    top = start - piece[1] / (2 * piece[2])
    feet = [x for x in (start, end) if x != top]
    if not start <= top <= end or any(value_at(piece, x - start) for x in feet):
        return []
    return [Shape(HALF_PARABOLA, x, top, value_at(piece, top - start)) for x in feet]


def _by_parts(stretches: list[tuple[Q, Q, Piece]], rightward: bool) -> Iterator[Shape]:
    """What each point adds to the polynomial so far is a spandrel for each of its powers."""
    far = stretches[-1][1] if rightward else stretches[0][0]
    so_far: Piece = ()
    for start, end, piece in stretches if rightward else reversed(stretches):
        here, step = (start, end - start) if rightward else (end, start - end)
        about_here = piece if rightward else cast(Piece, shifted(piece, end - start))
        for degree, (mine, before) in enumerate(zip_longest(about_here, so_far, fillvalue=ZERO)):
            yield Shape(degree, here, far, (mine - before) * (far - here) ** degree)
        if here + step != far:
            so_far = cast(Piece, shifted(about_here, step))
