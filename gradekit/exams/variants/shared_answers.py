"""Whether one student's answers to a problem would do for a classmate's."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from enum import IntEnum
from itertools import product
from typing import NamedTuple

from gradekit.exams.key.model import Problem
from gradekit.parts.model import Part
from gradekit.parts.rules import Rules
from gradekit.parts.tolerances import Tolerance
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import PI_NAME, Q

_TWO_FIGURES = Tolerance("figures", Q(2))


class Likeness(IntEnum):
    """NEAR: with a sign changed, or from the edge of the tolerance, a copied set of answers could pass."""

    APART = 0
    NEAR = 1
    SAME = 2


class _Window(NamedTuple):
    """The answers to a part that earn all its points."""

    value: float
    margin: float


class _Entry(NamedTuple):
    """A problem's answers in the index. If none could be copied, the beam stands in for the `formulas`."""

    formulas: Hashable
    windows: tuple[_Window, ...]


class AnswerIndex:
    """The answers given out so far, in a grid over two of the parts, so that a look-up meets only neighbours.

    `rules` holds those of the parts that count. `samples` show where the grid's lines are best put.
    """

    def __init__(self, rules: Mapping[str, Rules], samples: Sequence[Problem]) -> None:
        self._rules = rules
        self._cells: dict[Hashable, list[_Entry]] = defaultdict(list)
        columns = zip(*(self._entry(problem).windows for problem in samples), strict=True)
        lines = [sorted({abs(window.value) for window in column}) for column in columns]
        self._axes = sorted(enumerate(lines), key=lambda axis: len(axis[1]))[-2:]

    def add(self, problem: Problem) -> None:
        entry = self._entry(problem)
        for cell in self._cells_of(entry):
            self._cells[cell].append(entry)

    def likeness(self, problem: Problem) -> Likeness:
        """Return how alike a problem is to the most alike of those that were added."""
        entry, worst = self._entry(problem), Likeness.APART
        for cell in self._cells_of(entry):
            for other in self._cells.get(cell, ()):
                worst = max(worst, _likeness(entry, other))
                if worst is Likeness.SAME:
                    return worst
        return worst

    def _entry(self, problem: Problem) -> _Entry:
        parts = [part for part in problem.parts if part.id in self._rules and part.is_personal]
        formulas = tuple(part.exact if part.value is None else None for part in parts)
        return _Entry(
            formulas or (problem.beam, problem.values),
            tuple(_window(part, self._rules[part.id]) for part in parts),
        )

    def _cells_of(self, entry: _Entry) -> Iterator[Hashable]:
        spans = []
        for index, lines in self._axes:
            value, margin = entry.windows[index]
            spans.append(range(bisect(lines, abs(value) - margin), bisect(lines, abs(value) + margin) + 1))
        return product([entry.formulas], *spans)


def can_differ(problem: Problem) -> bool:
    """Whether a whole class could have different answers, as it cannot with formulas or sketches."""
    sized = {name for name, value in problem.unknowns.items() if value is not None}
    in_numbers = not problem.beam.is_symbolic or (bool(sized) and problem.beam.symbols <= {*sized, PI_NAME})
    return in_numbers and any(part.is_personal for part in problem.parts)


def count_sharing(problems: Sequence[Problem], rules: Mapping[str, Rules], samples: Sequence[Problem]) -> int:
    """How many of the problems have answers that earn full marks on another one, or the other way round."""
    sharing = set()
    for places in (range(len(problems)), reversed(range(len(problems)))):
        index = AnswerIndex(rules, samples)
        for place in places:
            if index.likeness(problems[place]) is Likeness.SAME:
                sharing.add(place)
            index.add(problems[place])
        if not sharing:
            break
    return len(sharing)


def _window(part: Part, rules: Rules) -> _Window:
    if part.value is None:
        return _Window(0.0, 0.0)
    tolerances = [rules.tolerance, *(band.tolerance for band in rules.bands if band.credit == 1)]
    if rules.credit[Verdict.ROUNDED] == 1:
        tolerances.append(_TWO_FIGURES)
    margin = max(tolerance.margin(part.value, part.unit, part.value) for tolerance in tolerances)
    signed = rules.sign == "required" and rules.credit[Verdict.WRONG_SIGN] < 1
    # A hair wider, because the boundary counts as right and floats could miss it.
    return _Window(float(part.value if signed else abs(part.value)), float(margin) * (1 + 1e-9))


def _likeness(first: _Entry, second: _Entry) -> Likeness:
    first_passes = second_passes = True
    for (mine, my_margin), (theirs, their_margin) in zip(first.windows, second.windows, strict=True):
        if abs(abs(mine) - abs(theirs)) > my_margin + their_margin:
            return Likeness.APART
        first_passes &= abs(mine - theirs) <= their_margin
        second_passes &= abs(mine - theirs) <= my_margin
    return Likeness.SAME if first_passes or second_passes else Likeness.NEAR
