"""Every wrong method, tried on a beam."""

from collections.abc import Sequence
from typing import NamedTuple

from gradekit.beams.analysis import Analysis
from gradekit.beams.quantities import Ask
from gradekit.values.rational import Q


class WrongAnswer(NamedTuple):
    """`coefficient` is like the right one from `beams.quantities.coefficient`, and differs from it."""

    name: str
    explanation: str
    coefficient: Q


def wrong_answers(analysis: Analysis, asks: Sequence[Ask]) -> list[list[WrongAnswer]]:
    """For each question on a beam in numbers, what each wrong method that applies gives."""
    return [[] for _ in asks]
