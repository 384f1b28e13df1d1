"""A verdict that fits an answer."""

from typing import NamedTuple

from gradekit.grading.marks import VERDICTS
from gradekit.problems.rules import Rules
from gradekit.values.rational import ONE, ZERO, Q, leading_power


class Finding(NamedTuple):
    """`credit` is a share of the part's points."""

    verdict: str
    credit: Q
    reason: str
    mistake: str = ""

    @property
    def rank(self) -> tuple[Q, int]:
        """The most credit wins, and then the earlier verdict."""
        return self.credit, -VERDICTS.index(self.verdict)


def finding(rules: Rules, verdict: str, reason: str = "", mistake: str = "") -> Finding:
    """The verdict with the credit that the rules give it."""
    return Finding(verdict, ONE if verdict == "correct" else rules.credit.get(verdict, ZERO), reason, mistake)


def figures_kept(value: Q, exact: Q, fewest: int = 2) -> int:
    """To how few figures the exact number rounds to the value, or 0. A half may go either way."""
    if not exact:
        return 0
    last_place = Q(10) ** (leading_power(exact) + 1 - fewest)
    for figures in range(fewest, 20):
        if 2 * abs(value - exact) > last_place:
            break
        if (value / last_place).denominator == 1:
            return figures
        last_place /= 10
    return 0
