"""Some of a class's students, in an order: those who stand behind one figure of its statistics."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from gradekit.grading.outcome import Outcome
from gradekit.grading.results import StudentResult
from gradekit.grading.statistics import BANDS, band_of, scaled_points
from gradekit.tables.headings import folded_heading


@dataclass(frozen=True)
class Selection:
    """The students in a `band` of totals, who lost points on a `part`, or who made a `slip`; or else all.

    `sort` is "name", "points" or "review", with "-" in front for the other way. Without it, the order is the
    roster's.
    """

    band: str = ""
    part: str = ""
    slip: str = ""
    sort: str = ""

    @property
    def words(self) -> str:
        """What the students have in common, to follow their number."""
        if self.band.isdecimal() and len(self.band) < 3:
            return f"with {band_words(int(self.band))}"
        if self.part:
            return f"who lost points on {self.part}"
        return self.slip and f"with the slip “{self.slip.replace('_', ' ')}”"

    def students(self, outcome: Outcome) -> list[StudentResult]:
        return [result for result in self._in_order(outcome) if self._has(result, outcome)]

    def neighbours(self, result: StudentResult, outcome: Outcome) -> list[StudentResult | None]:
        """The students before and after one, who need no longer be among them once a mark is changed."""
        around = [each for each in self._in_order(outcome) if each is result or self._has(each, outcome)]
        place = next(place for place, each in enumerate(around) if each is result)
        return [around[other] if 0 <= other < len(around) else None for other in (place - 1, place + 1)]

    def _has(self, result: StudentResult, outcome: Outcome) -> bool:
        if self.band:
            return bool(result.scores) and str(band_of(result, outcome.possible)) == self.band
        if self.part:
            own = (score for score in result.scores if score.part.id == self.part and not score.is_unmarked)
            return any(score.points < score.max_points for score in own)
        return not self.slip or any(s.mark.slip == self.slip and not s.override for s in result.scores)

    def _in_order(self, outcome: Outcome) -> list[StudentResult]:
        keys: dict[str, Callable[[StudentResult], Any]] = {
            "name": lambda result: folded_heading(result.who),
            "points": lambda result: scaled_points(result, outcome.possible) if result.scores else -1,
            "review": lambda result: -sum(score.needs_review for score in result.scores) - len(result.stale),
        }
        key = keys.get(self.sort.removeprefix("-"))
        return sorted(outcome.results, key=key, reverse=self.sort[0] == "-") if key else [*outcome.results]


def band_words(band: int) -> str:
    low, width = band * 100 // BANDS, 100 // BANDS
    return f"{low} to {'under ' * (band < BANDS - 1)}{low + width}%"
