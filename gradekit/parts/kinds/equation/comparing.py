"""How near a typed function is to another, along a whole stretch."""

from collections.abc import Iterator, Sequence
from math import inf
from operator import mul
from typing import cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import largest_size
from gradekit.beams.maths.linear import solve_linear
from gradekit.parts.kinds.equation.terms import EquationTerm, terms_of
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q

# Past this, a number does not fit a float.
_HUGE = Q(10) ** 100
# A term this small beside its function may be left when larger ones cancel, and be rounded to nothing.
NEGLIGIBLE = 1e-4


def size_of(curve: Curve) -> float:
    if any(abs(cast(Q, coefficient)) > _HUGE for piece in curve.pieces for coefficient in piece):
        return float(_HUGE)
    return largest_size(curve)


def distance(first: Curve, second: Curve) -> float:
    """The most by which they differ anywhere."""
    return size_of(first.minus(second))


def lost_terms(typed: Curve, wanted: Curve, key: Curve) -> Iterator[tuple[EquationTerm, bool]]:
    """Yield each of the key's terms that the wanted curve has and the typed one lacks or has turned in sign.

    With each comes whether it was turned. A bracket stands for a load, and so counts however small it is.
    """
    low, high = cast(tuple[Q, Q], (key.points[0], key.points[-1]))
    own, others = terms_of(typed), terms_of(wanted)

    def size_in(terms: Sequence[EquationTerm], like: EquationTerm) -> Q:
        # A bracket's start may have been rounded.
        near = (
            t for t in terms if t.power == like.power and 100 * abs(cast(Q, t.at - like.at)) <= high - low
        )
        return cast(Q, sum((term.size for term in near), ZERO))

    for term in terms_of(key):
        size, found = size_in(others, term), size_in(own, term)
        is_turned = 20 * abs(found + size) < abs(size)
        is_lost = is_turned or 20 * abs(found) < abs(size)
        if is_lost and (term.at or abs(size) * high**term.power > NEGLIGIBLE * size_of(key)):
            yield term, is_turned


def misfit(terms: Sequence[Curve], wanted: Curve) -> float:
    """The largest share by which a term must change for the sum to be the wanted curve, or infinity."""
    changes = corrections(terms, wanted)
    return float(min(max(map(abs, changes)), _HUGE)) if changes else inf


def corrections(terms: Sequence[Curve], wanted: Curve) -> list[Q] | None:
    """The least shares by which the terms must change for their sum to be the wanted curve, if any will do.

    Far from the origin the terms of a polynomial nearly cancel, so rounding each is no small matter there.
    """
    points = tuple(sorted({*wanted.points, *(x for term in terms for x in term.points)}))
    curves = [curve.on(points) for curve in (*terms, wanted)]
    rows: list[list[Exact]] = []
    for pieces in zip(*(curve.pieces for curve in curves), strict=True):
        for power in range(max(map(len, pieces))):
            *own, goal = (piece[power] if power < len(piece) else ZERO for piece in pieces)
            rows.append([*own, goal - sum(own, ZERO)])
    products = [[sum(map(mul, row[:-1], other[:-1]), ZERO) for other in rows] for row in rows]
    weights = solve_linear(
        [[*own, row[-1]] for own, row in zip(products, rows, strict=True)], len(rows)
    ).particular
    if weights is None:
        return None
    return [
        cast(Q, sum((w * row[n] for w, row in zip(weights, rows, strict=True)), ZERO))
        for n in range(len(terms))
    ]
