"""Each student's marks as they count: after the choice of attempt, the rules and the overrides."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from gradekit.exams.key.model import Sheet, Student
from gradekit.grading.decisions import PRESENT, DecisionKind, Override, Stale
from gradekit.grading.submissions import Answer
from gradekit.language.messages import Words, _, joined
from gradekit.parts.lateness import Change
from gradekit.parts.marks import Mark
from gradekit.parts.model import Part
from gradekit.parts.rules import Rulebook
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import ZERO, Q, decimal, decimal_places, leading_power, plain, round_to_places

DROPPED = _("This part was dropped, and counts for nobody.")


class TotalChange(NamedTuple):
    """Something added to a total or taken from it, with the reason that the student reads."""

    change: Change
    reason: Words | str
    source: str
    is_for_lateness: bool = False


@dataclass(frozen=True, slots=True)
class Score:
    """One part of one student's work. `mark` is the automatic mark, made on the beam of `sheet`.

    `sheet` is None for a blank where an LMS drew the beam and did not say which. `ruling` is "dropped",
    "given" or empty.
    """

    mark: Mark
    sheet: Sheet | None
    ruling: str = ""
    override: Override | None = None
    answer: Answer = Answer("")  # noqa: RUF009

    @property
    def picture(self) -> str:
        """The scan of what was written."""
        return self.answer.picture

    @property
    def part(self) -> Part:
        return self.mark.part

    @property
    def code(self) -> str:
        return self.sheet.code if self.sheet else ""

    @property
    def expected(self) -> str:
        """The right answer without its unit, to one figure more than students usually give."""
        if self.sheet is None:
            return ""
        value = self.part.value
        return (self.part.exact or "") if value is None else _to_five_figures(value)

    @property
    def max_points(self) -> Q:
        return ZERO if self.ruling == "dropped" else self.part.points

    @property
    def points(self) -> Q:
        if self.override:
            return self.override.points
        return self.max_points if self.ruling else self.mark.points

    @property
    def verdict(self) -> Verdict:
        raised = self.ruling == "given" and self.mark.points < self.part.points
        return Verdict.OVERRIDDEN if self.override or raised else self.mark.verdict

    @property
    def reason(self) -> Words | str:
        if self.override:
            return self.override.comment or _("The instructor set these points.")
        if not self.ruling:
            return self.mark.reason
        rulings = {
            "dropped": DROPPED,
            "given": _("Everyone was given this part's points."),
        }
        return joined([rulings[self.ruling], self.mark.reason])

    @property
    def is_unmarked(self) -> bool:
        """Whether it is a part for a person to mark, and has no points yet."""
        return self.part.marker == "person" and self.mark.verdict is Verdict.REVIEW and not self.override

    @property
    def needs_review(self) -> bool:
        return self.mark.verdict is Verdict.REVIEW and not self.ruling and not self.override


@dataclass(frozen=True, slots=True)
class StudentResult:
    """One person's scores, in the order of the parts; there are none if no answers are on file.

    `source` is the file and row of the attempt that counts, and `doubt` is as in a `Submission`.
    Where there were several attempts, `totals` has the points of each and `counted` that one's number.
    `status` is what a person has said of their attendance, and `blank` why somebody must say it.
    """

    student: Student | None
    sheet: Sheet | None
    scores: tuple[Score, ...] = ()
    source: str = ""
    doubt: str = ""
    totals: tuple[Q, ...] = ()
    counted: int = 1
    changes: tuple[TotalChange, ...] = ()
    stale: tuple[Stale, ...] = ()
    status: str = ""
    blank: str = ""

    @property
    def id(self) -> str:
        return self.student.id if self.student else ""

    @property
    def name(self) -> str:
        return self.student.name if self.student else ""

    @property
    def code(self) -> str:
        return self.sheet.code if self.sheet else ""

    @property
    def label(self) -> str:
        """What stands for this person in overrides.csv, and from one grading to the next."""
        return self.id or self.name or self.code

    @property
    def who(self) -> str:
        return f"{self.name} ({self.label})" if self.name not in ("", self.label) else self.label

    @property
    def earned(self) -> Q:
        """The points of the parts, before any change to the total."""
        return total_points(score.points for score in self.scores)

    @property
    def points(self) -> Q:
        earned = self.earned
        if not self.changes:
            return earned
        return max(ZERO, total_points((earned, *(each.change.of(earned) for each in self.changes))))

    @property
    def adjustment(self) -> Q:
        return self.points - self.earned

    @property
    def possible(self) -> Q:
        """The maximum of the sheet that they sat."""
        return total_points(score.max_points for score in self.scores)

    @property
    def absence(self) -> str:
        return "" if self.status == PRESENT else self.status

    def stale_points(self, part: str) -> Stale | None:
        return next(
            (stale for stale in self.stale if (stale.kind, stale.part) == (DecisionKind.POINTS, part)), None
        )

    def doubted(self, doubt: str) -> "StudentResult":
        return replace(self, doubt=f"{self.doubt} {doubt}".strip())

    def problem_points(self, number: int) -> Q | None:
        """The points for the problem that has this number on their sheet, if one does."""
        points = [score.points for score in self.scores if score.part.id[:-1] == str(number)]
        return total_points(points) if points else None


def ruling_on(part: Part, rulebook: Rulebook) -> str:
    return "dropped" if part.id in rulebook.dropped else "given" if part.id in rulebook.given else ""


def points_possible(parts: Iterable[Part], rulebook: Rulebook) -> Q:
    return total_points(part.points for part in parts if part.id not in rulebook.dropped)


def total_points(points: Iterable[Q]) -> Q:
    """The key holds a third of a point as a decimal, and three of those must still make one."""
    exact = sum(points, ZERO)
    return exact if exact.denominator < 10**9 else round_to_places(exact, 9)


@lru_cache(maxsize=1 << 15)
def _to_five_figures(value: Q) -> str:
    """Write a right answer to five figures or more, for the report and marks.csv."""
    return decimal(value, max(5, leading_power(value) + 1))


@lru_cache(maxsize=4096)
def points_text(points: Q) -> str:
    """Write points as a person does: 10, 1.875, 3.33."""
    if points.denominator == 1:
        return str(points.numerator)
    points = round_to_places(points, 9)
    return plain(points if (decimal_places(points) or 0) <= 3 else round_to_places(points, 2))


def percent_text(points: Q, possible: Q, places: int = 2) -> str:
    return plain(round_to_places(100 * points / possible, places)) if possible else ""
