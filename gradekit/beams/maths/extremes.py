"""The largest value of a diagram in numbers: at an end, at a jump or kink, or where its slope is zero."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import lcm
from typing import Any, NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial, derivative, sign_changes, trimmed, value_at
from gradekit.errors import Unsolvable
from gradekit.values.rational import ONE, ZERO, Q

# Values that agree this closely are one value reached by two irrational routes; the leftmost wins.
_TIE = Q(1, 10**35)
# A rational root with more digits than this is slow to recognise, and is given as if it were irrational.
_LONGEST_ROOT_BITS = 1000


class NoSingleFormula(Unsolvable):
    """Where a diagram in symbols is largest depends on their sizes in a way that no one formula gives."""


@dataclass(frozen=True, slots=True)
class Extreme:
    """A largest value and its place: exact if `rational`, and otherwise good to 40 figures."""

    at: Q
    value: Q
    stretch: int
    rational: bool


class Peak(NamedTuple):
    at: float
    value: float
    stretch: int


def peaks(curve: Curve) -> list[Peak]:
    """Every place where the largest value could be, from the left, quickly and in floats."""
    found = []
    for index, (start, end, piece) in enumerate(curve.stretches()):
        coefficients = list(map(float, cast(tuple[Q, ...], piece))) or [0.0]
        origin, length = float(cast(Q, start)), float(cast(Q, end - start))
        turns = sign_changes(derivative(coefficients), 0.0, length, 20) if piece[2:] else ()
        for x in (0.0, *turns, length):
            found.append(Peak(origin + x, value_at(coefficients, x), index))
    return found


def largest_size(curve: Curve) -> float:
    return max(abs(peak.value) for peak in peaks(curve))


def largest(curve: Curve, sense: int = 0) -> Extreme:
    """The value that is largest in size, the leftmost of equals.

    With a `sense` of 1 it is the greatest value instead, and with -1 the least.
    """
    best: Extreme | None = None
    for index in _contending_stretches(curve, sense):
        start, end = cast(tuple[Q, Q], curve.points[index : index + 2])
        piece = curve.pieces[index]
        for x, rational in ((ZERO, True), *roots(derivative(piece), end - start), (end - start, True)):
            value = value_at(piece, x)
            if best is not None:
                gain = sense * (value - best.value) if sense else abs(value) - abs(best.value)
                if gain <= (0 if rational and best.rational else abs(best.value) * _TIE):
                    continue
            best = Extreme(start + x, value, index, rational)
    assert best is not None  # A curve has at least one stretch.
    return best


class SignedRun(NamedTuple):
    """A part of one `stretch` of a curve, on which its `sense` is 1, -1 or 0.

    It starts `along` that stretch, at a place that is exact if `rational`.
    """

    start: Q
    end: Q
    sense: int
    stretch: int
    along: Q
    rational: bool


def signed_runs(curve: Curve) -> Iterator[SignedRun]:
    """Cut a curve in numbers at its points and its roots."""
    for index, (start, end, piece) in enumerate(curve.stretches()):
        origin, length = cast(Q, start), cast(Q, end - start)
        inside = (root for root in roots(piece, length) if 0 < root[0] < length)
        for (near, rational), (far, __) in pairwise([(ZERO, True), *inside, (length, True)]):
            # Two places, since the curve may touch its axis at one.
            value = sum(value_at(piece, near + (far - near) * Q(n, 7)) for n in (2, 4))
            yield SignedRun(origin + near, origin + far, (value > 0) - (value < 0), index, near, rational)


def crossings(curve: Curve) -> Iterator[SignedRun]:
    """Yield each run at whose `start` a curve in numbers changes sign, by a jump too.

    A stretch of nought has no one such place.
    """
    return (run for before, run in pairwise(signed_runs(curve)) if before.sense * run.sense < 0)


def roots(polynomial: Polynomial, length: Q) -> list[tuple[Q, bool]]:
    """Where a polynomial in numbers crosses zero between 0 and length, and whether each root is exact."""
    coefficients = cast(tuple[Q, ...], trimmed(polynomial))
    if len(coefficients) < 2:
        return []
    # A rational root is a whole multiple of one over the leading coefficient, once all are whole.
    leading = abs(coefficients[-1]) * lcm(*(int(c.denominator) for c in coefficients))
    halvings = 150 + min(int(leading * (length + 1)).bit_length(), _LONGEST_ROOT_BITS)
    found = []
    for root in sign_changes(coefficients, ZERO, length, halvings):
        nearest = Q((root * leading + Q(1, 2)) // 1) / leading
        is_root = not value_at(coefficients, nearest) and abs(nearest - root) * leading < _TIE
        found.append((nearest, True) if is_root else (root, False))
    return found


def _contending_stretches(curve: Curve, sense: int) -> list[int]:
    """Floats rule out most stretches. Each is first scaled to unit length and size, so nothing overflows."""
    pieces: list[Any] = [
        [coefficient * (end - start) ** power for power, coefficient in enumerate(piece)]
        for start, end, piece in curve.stretches()
    ]
    scale = max((abs(coefficient) for piece in pieces for coefficient in piece), default=ZERO) or ONE
    found = peaks(Curve(tuple(map(Q, range(len(pieces) + 1))), tuple(pieces)).scaled(1 / scale))
    sizes = [sense * peak.value if sense else abs(peak.value) for peak in found]
    least = max(sizes) - 1e-6 * max(abs(peak.value) for peak in found)
    return sorted({peak.stretch for peak, size in zip(found, sizes, strict=True) if size >= least})
