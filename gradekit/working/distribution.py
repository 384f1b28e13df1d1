"""The table of moment distribution, in rounded numbers that add up as they are printed."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from gradekit.beams.spans import End
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q, leading_power, round_to_places

_MOST_CYCLES = 20
_FIGURES = 4


class Row(NamedTuple):
    kind: Literal["fixed", "release", "balance", "carry"]
    moments: Mapping[End, Q]


class Distribution(NamedTuple):
    """The rows, whose numbers have so many decimal `places`."""

    rows: list[Row]
    places: int

    def total(self, end: End) -> Q:
        return sum((row.moments.get(end, ZERO) for row in self.rows), ZERO)


def distributed(
    fixed: Mapping[End, Q], factors: Mapping[End, Q], couples: Mapping[Exact, Q], pinned: list[Exact]
) -> Distribution:
    """Balance every joint at once and carry over, until next to nothing is left.

    An overhang is among the `fixed` moments and has no factor. Each `pinned` joint is released once, first.
    """
    largest = max(map(abs, (*fixed.values(), *couples.values())))
    places = max(_FIGURES - 1 - leading_power(largest), 0) if largest else 0
    table = Distribution(
        [Row("fixed", {end: round_to_places(m, places) for end, m in fixed.items()})], places
    )
    last_place = Q(10) ** -places

    def balanced(joints: list[Exact]) -> dict[End, Q]:
        shares: dict[End, Q] = {}
        for joint in joints:
            held = sum((table.total(end) for end in fixed if end.near == joint), ZERO)
            unbalanced = held - round_to_places(couples.get(joint, ZERO), places)
            first, *others = (end for end in factors if end.near == joint)
            shares[first] = round_to_places(-factors[first] * unbalanced, places)
            shares |= dict.fromkeys(others, -unbalanced - shares[first])
        return {end: share for end, share in shares.items() if share}

    def carry_over(shares: Mapping[End, Q]) -> None:
        halves = {
            end.other: round_to_places(m / 2, places) for end, m in shares.items() if end.far not in pinned
        }
        table.rows.extend([Row("carry", halves)] if any(halves.values()) else [])

    if released := balanced(pinned):
        table.rows.append(Row("release", released))
        carry_over(released)
    free = list(dict.fromkeys(end.near for end in factors if factors[end] and end.near not in pinned))
    for cycle in range(1, _MOST_CYCLES + 1):
        if not (shares := balanced(free)):
            break
        table.rows.append(Row("balance", shares))
        if cycle == _MOST_CYCLES or max(map(abs, shares.values())) <= last_place:
            break
        carry_over(shares)
    return table
