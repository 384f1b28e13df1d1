"""A diagram along the beam: one polynomial for each stretch between two points."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from gradekit.beams.maths import polynomials
from gradekit.beams.maths.polynomials import Polynomial, value_at
from gradekit.beams.model import Side
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO


@dataclass(frozen=True, slots=True)
class Curve:
    """A diagram, as polynomials in the distance from the start of each one's own stretch."""

    points: tuple[Exact, ...]
    pieces: tuple[Polynomial, ...]

    def at(self, x: Exact, side: Side = "right") -> Exact:
        """The value just to one side of x. At an end it is the value inside the beam."""
        index = bisect_left(self.points, x)
        if x == self.points[index] and (index == 0 or (side == "right" and index < len(self.pieces))):
            piece = self.pieces[index]
            return piece[0] if piece else ZERO
        value: Exact = value_at(self.pieces[index - 1], x - self.points[index - 1])
        return value

    def jumps_at(self, x: Exact) -> bool:
        return x in self.points[1:-1] and self.at(x, "left") != self.at(x, "right")

    def stretches(self) -> Iterator[tuple[Exact, Exact, Polynomial]]:
        return zip(self.points, self.points[1:], self.pieces, strict=False)

    def integral(self, jumps: Mapping[Exact, Exact]) -> "Curve":
        """The running total from the left end, which steps up by `jumps` at some of the points."""
        total: Exact = ZERO
        pieces = []
        for start, end, piece in self.stretches():
            if start in jumps:
                total = total + jumps[start]
            if piece:
                piece = polynomials.integrated(piece, total)
                total = value_at(piece, end - start)
            elif total:
                piece = (total,)
            pieces.append(piece)
        return Curve(self.points, tuple(pieces))

    def derivative(self) -> "Curve":
        return Curve(self.points, tuple(map(polynomials.derivative, self.pieces)))

    def scaled(self, factor: Exact) -> "Curve":
        return Curve(self.points, tuple(polynomials.scaled(piece, factor) for piece in self.pieces))

    def plus(self, other: "Curve") -> "Curve":
        """The sum of two curves. Beyond its own ends, each counts as zero."""
        if self.points != other.points:
            points = tuple(sorted({*self.points, *other.points}))
            return self.on(points).plus(other.on(points))
        return Curve(self.points, tuple(map(polynomials.added, self.pieces, other.pieces)))

    def minus(self, other: "Curve") -> "Curve":
        return self.plus(other.scaled(-ONE))

    def moved(self, distance: Exact) -> "Curve":
        """The same shape, further to the right."""
        return Curve(tuple(x + distance for x in self.points), self.pieces)

    def mirrored(self) -> "Curve":
        """The same shape, seen from behind."""
        pieces = (polynomials.shifted(piece, end - start) for start, end, piece in self.stretches())
        turned = [tuple(c * (-1) ** power for power, c in enumerate(piece)) for piece in pieces]
        ends = self.points[0] + self.points[-1]
        return Curve(tuple(ends - x for x in reversed(self.points)), tuple(reversed(turned)))

    def on(self, points: tuple[Exact, ...]) -> "Curve":
        """The same curve, cut at points that include its own."""
        pieces = (
            next(
                (polynomials.shifted(p, x - low) for low, high, p in self.stretches() if low <= x < high), ()
            )
            for x in points[:-1]
        )
        return Curve(points, tuple(pieces))

    def between(self, low: Exact, high: Exact) -> "Curve":
        """The part from low to high."""
        kept = [
            (max(start, low), start, piece)
            for start, end, piece in self.stretches()
            if low < end and start < high
        ]
        pieces = tuple(polynomials.shifted(piece, new_start - start) for new_start, start, piece in kept)
        return Curve((*(new_start for new_start, _, _ in kept), high), pieces)
