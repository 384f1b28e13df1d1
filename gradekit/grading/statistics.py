"""What the marks say about the class and about each question."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from gradekit.grading.results import Score, StudentResult
from gradekit.parts.model import Part
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import Q

# With fewer students than these, the figures are mostly noise.
FEWEST_FOR_DISCRIMINATION = 10
FEWEST_FOR_RELIABILITY = 20
BANDS = 10


@dataclass(frozen=True)
class PartStatistics:
    """How the class did on one part.

    `difficulty` is the mean share of the points earned, so a high one is an easy part. `discrimination` is
    Pearson's correlation of the part with the total of the other parts. For a choice, `picks` counts the
    students who took each slip. What a person has yet to mark counts in neither figure.
    """

    part: Part
    ruling: str
    difficulty: float | None
    discrimination: float | None
    verdicts: dict[Verdict, int]
    picks: dict[str, int]


@dataclass(frozen=True)
class CommonMistake:
    name: str
    students: int
    parts: tuple[str, ...]
    example: Score
    who: tuple[str, ...]


@dataclass(frozen=True)
class ClassStatistics:
    """The points of the students who have marks. `bands` counts them by tenths of the possible points."""

    count: int
    mean: float
    median: float
    deviation: float | None
    lowest: float
    highest: float
    bands: tuple[int, ...]
    reliability: float | None
    parts: tuple[PartStatistics, ...]
    mistakes: tuple[CommonMistake, ...]

    @property
    def standard_error(self) -> float | None:
        """How far a student's total would typically move on another exam like this one."""
        if self.reliability is None or self.deviation is None or self.reliability < 0:
            return None
        return float(self.deviation * max(0.0, 1 - self.reliability) ** 0.5)


def class_statistics(results: Sequence[StudentResult], possible: Q) -> ClassStatistics | None:
    """Work out the class's statistics, or return None if nobody has marks."""
    graded = [result for result in results if result.scores]
    if not graded:
        return None
    # An old sheet's labels may stand for other questions.
    outlines = [next((s.sheet.outline for s in result.scores if s.sheet), None) for result in graded]
    ((usual, __),) = Counter(outlines).most_common(1)
    alike = [result for result, outline in zip(graded, outlines, strict=True) if outline == usual]
    earned = [float(result.earned) for result in alike]
    totals = [float(scaled_points(result, possible)) for result in graded]
    columns = list(zip(*(result.scores for result in alike), strict=True))
    bands = Counter(band_of(result, possible) for result in graded)
    return ClassStatistics(
        len(graded),
        statistics.fmean(totals),
        statistics.median(totals),
        statistics.stdev(totals) if len(graded) > 1 else None,
        min(totals),
        max(totals),
        tuple(bands[band] for band in range(BANDS)),
        _reliability(columns, earned),
        tuple(_part_statistics(column, earned) for column in columns),
        _common_mistakes(graded),
    )


def scaled_points(result: StudentResult, possible: Q) -> Q:
    """A total out of the exam's points, since an old sheet may have others."""
    own = result.possible
    return result.points if own in (0, possible) else result.points * possible / own


def band_of(result: StudentResult, possible: Q) -> int:
    return min(int(scaled_points(result, possible) * BANDS // possible), BANDS - 1) if possible else 0


def _part_statistics(column: Sequence[Score], totals: Sequence[float]) -> PartStatistics:
    part, ruling = column[0].part, column[0].ruling
    counts = Counter(score.mark.verdict if ruling else score.verdict for score in column)
    picks = Counter(score.mark.mistake for score in column if part.guess_rate and score.mark.mistake)
    totals = [total for total, score in zip(totals, column, strict=True) if not score.is_unmarked]
    column = [score for score in column if not score.is_unmarked]
    # A dropped or given part is judged by what students answered, which shows why it was ruled on.
    earned = [float(score.mark.points if ruling else score.points) for score in column]
    rest = [round(points - float(score.points), 6) for points, score in zip(totals, column, strict=True)]
    telling = len(column) >= FEWEST_FOR_DISCRIMINATION and len(set(earned)) > 1 and len(set(rest)) > 1
    return PartStatistics(
        part,
        ruling,
        statistics.fmean(earned) / float(part.points) if part.points and earned else None,
        statistics.correlation(earned, rest) if telling else None,
        {verdict: counts[verdict] for verdict in Verdict if counts[verdict]},
        dict(picks.most_common()),
    )


def _reliability(columns: Sequence[Sequence[Score]], totals: Sequence[float]) -> float | None:
    """Cronbach's alpha, over the parts that were marked on their merits."""
    items = [
        [float(score.points) for score in column]
        for column in columns
        if not column[0].ruling and column[0].max_points and not any(score.is_unmarked for score in column)
    ]
    if len(totals) < FEWEST_FOR_RELIABILITY or len(items) < 2:
        return None
    spread = statistics.variance(round(sum(row), 6) for row in zip(*items, strict=True))
    if not spread:
        return None
    return len(items) / (len(items) - 1) * (1 - sum(map(statistics.variance, items)) / spread)


def _common_mistakes(graded: Sequence[StudentResult]) -> tuple[CommonMistake, ...]:
    """List the class's mistakes, with those that most students made first."""
    made: dict[str, list[tuple[int, Score]]] = defaultdict(list)
    for index, result in enumerate(graded):
        for score in result.scores:
            if (name := score.mark.slip) and not score.override:
                made[name].append((index, score))
    mistakes = (_common_mistake(name, cases, graded) for name, cases in made.items())
    return tuple(sorted(mistakes, key=lambda mistake: (-mistake.students, mistake.name)))


def _common_mistake(
    name: str, cases: Sequence[tuple[int, Score]], graded: Sequence[StudentResult]
) -> CommonMistake:
    parts = sorted({score.part.id for _, score in cases}, key=lambda part: (len(part), part))
    # The most usual reason is that of the mistake by itself, with no other mixed in.
    reasons = Counter(str(score.mark.reason) for _, score in cases)
    example = max((score for _, score in cases), key=lambda score: reasons[str(score.mark.reason)])
    who = tuple(graded[index].who for index in dict(cases))
    return CommonMistake(name, len(who), tuple(parts), example, who)
