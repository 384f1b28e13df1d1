"""Wrong answers that are the right ones for another sheet. A lead for the instructor, never a mark.

One slip can spoil several answers, and then they agree with a similar beam together or not at all. So a
student's answers are grouped by slip, and only the groups are taken as independent. Two kinds of match are
tried: a whole problem that has two or more slips, and any three slips anywhere on the sheet. A match's chance
is the number of matches as unlikely as it that the whole class would give by accident.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations
from typing import NamedTuple

from gradekit.exams.key.model import Key, Sheet
from gradekit.grading.results import Score, StudentResult
from gradekit.parts.verdicts import Verdict

LARGEST_CHANCE = 0.02

# How near an answer must be to a sheet's value, as a share of it. Its own last figure decides in between.
_NEAREST, _FARTHEST = 0.001, 0.01
# The values within this share of an answer show how crowded its neighbourhood is.
_NEIGHBOURHOOD = 0.25
_MOST_SLIPS = 10
_ROUND_FACTORS = {top / bottom for top in range(1, 5) for bottom in range(1, 5)}
# These are the student's own answer, a little spoiled.
_OWN = (Verdict.CORRECT, Verdict.ROUNDED, Verdict.CLOSE, Verdict.WRONG_SIGN, Verdict.WRONG_UNIT)
# Most trials fit no sheet, and share this to save memory.
_NO_SHEETS: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Lead:
    """A sign of copying: `scores` are wrong on the student's own sheet, and right on `sheet`."""

    result: StudentResult
    sheet: Sheet
    scores: tuple[Score, ...]
    chance: float


class _Fit(NamedTuple):
    """The sheets that some answers fit, by position, and the chance that any one sheet does."""

    sheets: frozenset[int]
    chance: float


class _Trial(NamedTuple):
    """One test of a student's answers against the other sheets.

    `expected` is how many sheets would pass it by accident.
    """

    expected: float
    student: int
    sheets: frozenset[int]


class _Index:
    """Every sheet's right values, sorted for each part, so that no answer is held against all sheets."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.sheets = sheets
        self._position = {sheet.code: position for position, sheet in enumerate(sheets)}
        columns = defaultdict(list)
        for position, sheet in enumerate(sheets):
            for part in sheet.parts:
                if part.value:
                    columns[part.id].append((float(part.value), position))
        for column in columns.values():
            column.sort()
        self._values = {part: [value for value, _ in column] for part, column in columns.items()}
        self._owners = {part: [owner for _, owner in column] for part, column in columns.items()}

    def matching(self, score: Score) -> list[int]:
        value, grain = _typed(score)
        reach = min(max(grain / 2, _NEAREST * abs(value)), _FARTHEST * abs(value))
        return self._owners.get(score.part.id, [])[slice(*self._range(score.part.id, value, reach))]

    def fit(self, scores: Sequence[Score]) -> _Fit:
        first, *others = sorted(map(self.matching, scores), key=len)
        sheets = frozenset(first).intersection(*others) - {self._position[scores[0].code]}
        # One sheet that fits may be the source, so an estimate from the neighbourhood stands in for it.
        accidents = max(len(sheets) - 1, 0) + min(1.0, *map(self._crowding, scores))
        return _Fit(sheets, accidents / len(self.sheets))

    def _crowding(self, score: Score) -> float:
        value, grain = _typed(score)
        low, high = self._range(score.part.id, value, _NEIGHBOURHOOD * abs(value))
        return (high - low + 1) * max(grain / 2 / abs(value), _NEAREST) / _NEIGHBOURHOOD

    def _range(self, part_id: str, value: float, reach: float) -> tuple[int, int]:
        values, reach = self._values.get(part_id, []), reach * (1 + 1e-9)
        return bisect_left(values, value - reach), bisect_right(values, value + reach)


def find_leads(key: Key, results: Sequence[StudentResult]) -> list[Lead]:
    """The least likely by chance come first. Versions are meant to be shared, and give no leads."""
    if key.heading.versions:
        return []
    index = _Index((*key.sheets, *key.withdrawn))
    whole: list[_Trial] = []
    scattered: list[_Trial] = []
    for student, result in enumerate(results):
        problems = defaultdict(list)
        for score in filter(_is_usable, result.scores):
            problems[score.part.id[:-1]].append(score)
        all_fits = []
        for scores in problems.values():
            own, *slips = _by_slip(scores)
            fits = [index.fit(slip) for slip in slips]
            all_fits += fits
            if len(slips) > 1:
                whole.append(_trial(index, student, [*fits, index.fit(own)] if own else fits))
        rarest = sorted(all_fits, key=lambda fit: (not fit.sheets, fit.chance))[:_MOST_SLIPS]
        scattered += (_trial(index, student, three) for three in combinations(rarest, 3))
    found: dict[tuple[int, int], float] = {}
    for chance, trial in sorted([*_unlikely(whole), *_unlikely(scattered)], key=lambda pair: pair[0]):
        for sheet in sorted(trial.sheets):
            found.setdefault((trial.student, sheet), chance)
    return [_lead(index, results[student], sheet, chance) for (student, sheet), chance in found.items()]


def _is_usable(score: Score) -> bool:
    value = score.mark.value
    return bool(score.part.value) and value is not None and 1e-100 < abs(value) < 1e100


def _typed(score: Score) -> tuple[float, float]:
    """The value, and the size of its last figure that is not a zero (the second at the coarsest)."""
    value = float(score.mark.value or 0)
    digits, _, power = f"{abs(value):.9e}".partition("e")
    return value, 10.0 ** (int(power) - max(len(digits.rstrip("0")) - 2, 1))


def _by_slip(scores: Sequence[Score]) -> list[list[Score]]:
    """First the answers that are the student's own, and then those that each slip would explain."""
    own: list[Score] = []
    slips: list[list[Score]] = []
    for score in scores:
        if score.mark.verdict in _OWN:
            own.append(score)
        elif score.mark.verdict is Verdict.CARRIED_FORWARD:
            (slips[-1] if slips else own).append(score)
        elif same := next((slip for slip in slips if any(_same_slip(score, s) for s in slip)), None):
            same.append(score)
        else:
            slips.append([score])
    return [own, *slips]


def _same_slip(one: Score, other: Score) -> bool:
    """The same wrong method, the same factor (as from a misread load), or round factors such as 2 and 3/2."""
    if one.mark.mistake and one.mark.mistake == other.mark.mistake:
        return True
    first, second = (abs(_typed(score)[0] / float(score.part.value or 1)) for score in (one, other))
    return _alike(first, second) or all(any(_alike(f, r) for r in _ROUND_FACTORS) for f in (first, second))


def _alike(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=4 * _NEAREST)


def _trial(index: _Index, student: int, fits: Sequence[_Fit]) -> _Trial:
    first, *others = sorted((fit.sheets for fit in fits), key=len)
    expected = len(index.sheets) * math.prod(fit.chance for fit in fits)
    return _Trial(expected, student, first.intersection(*others) or _NO_SHEETS)


def _unlikely(trials: Sequence[_Trial]) -> Iterator[tuple[float, _Trial]]:
    sizes = sorted(trial.expected for trial in trials)
    sums = list(accumulate(sizes))
    for trial in (trial for trial in trials if trial.sheets):
        # Doubled, because two kinds of match are tried.
        chance = 2 * sums[bisect_right(sizes, trial.expected) - 1]
        if chance <= LARGEST_CHANCE:
            yield chance, trial


def _lead(index: _Index, result: StudentResult, sheet: int, chance: float) -> Lead:
    wrong = (
        score for score in result.scores if _is_usable(score) and score.mark.verdict is not Verdict.CORRECT
    )
    scores = tuple(score for score in wrong if sheet in index.matching(score))
    return Lead(result, index.sheets[sheet], scores, chance)
