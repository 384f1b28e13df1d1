"""Sharing a problem's points among its parts."""

from collections.abc import Sequence
from itertools import count

from gradekit.errors import GradekitError, quoted
from gradekit.values.given import read_number
from gradekit.values.rational import ZERO, Q, round_to_places

USUAL_POINTS = Q(10)
_MOST_POINTS = 1_000_000
# How far a part's points may stray from its exact share for the sake of a rounder number.
_LEEWAY = Q(1, 8)


def read_points(raw: object) -> Q:
    points = read_number(raw)
    if not 0 < points <= _MOST_POINTS or round_to_places(points, 4) != points:
        raise GradekitError(
            f"a problem is worth more than 0 points, written as in 10 or 7.5, and not {quoted(raw)}."
        )
    return points


def shared(points: Q, weights: Sequence[Q]) -> list[Q]:
    """Short decimals, nearly in proportion to the weights, that add up to the points exactly."""
    exact = [points * weight / sum(weights, ZERO) for weight in weights]
    if all(round_to_places(share, 2) == share for share in exact):
        return exact
    steps = (Q(1, parts * 10**power) for power in count() for parts in (1, 2, 4))
    roundings = (_in_steps(exact, step) for step in steps if not points % step)
    return next(
        shares
        for shares in roundings
        if all(abs(share - due) <= due * _LEEWAY for share, due in zip(shares, exact, strict=True))
    )


def _in_steps(exact: Sequence[Q], step: Q) -> list[Q]:
    """Round down, and give the steps left over to those that lost most; among equals, to the later parts."""
    shares = [share - share % step for share in exact]
    left_over = int((sum(exact, ZERO) - sum(shares, ZERO)) / step)
    for index in sorted(range(len(exact)), key=lambda i: (exact[i] % step, i), reverse=True)[:left_over]:
        shares[index] += step
    return shares
