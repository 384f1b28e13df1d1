"""Each student's marks as they count: after the choice of attempt, the rules and the overrides."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

from gradekit.exams.key.model import Problem, Sheet, Student
from gradekit.language.messages import Words, _, joined
from gradekit.parts.marks import Mark
from gradekit.parts.model import Part
from gradekit.parts.rules import Rulebook
from gradekit.values.rational import ZERO, Q, decimal, decimal_places, leading_power, plain, round_to_places


@dataclass(frozen=True, slots=True)
class Override:
    points: Q
    comment: str = ""


@dataclass(frozen=True, slots=True)
class Score:
    """One part of one student's work. `mark` is the automatic mark, made on the beam of `sheet`.

    `sheet` is None for a blank where an LMS drew the beam and did not say which. `ruling` is "dropped",
    "given" or empty. `picture` names the scan of what was written.
    """

    mark: Mark
    sheet: Sheet | None
    ruling: str = ""
    override: Override | None = None
    picture: str = ""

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
        return (self.part.exact or "") if value is None else decimal(value, max(5, leading_power(value) + 1))

    @property
    def max_points(self) -> Q:
        return ZERO if self.ruling == "dropped" else self.part.points

    @property
    def points(self) -> Q:
        if self.override:
            return self.override.points
        return self.max_points if self.ruling else self.mark.points

    @property
    def verdict(self) -> str:
        raised = self.ruling == "given" and self.mark.points < self.part.points
        return "overridden" if self.override or raised else self.mark.verdict

    @property
    def reason(self) -> Words | str:
        if self.override:
            return self.override.comment or _("The instructor set these points.")
        if not self.ruling:
            return self.mark.reason
        rulings = {
            "dropped": _("This part was dropped, and counts for nobody."),
            "given": _("Everyone was given this part's points."),
        }
        return joined([rulings[self.ruling], self.mark.reason])

    @property
    def is_unmarked(self) -> bool:
        """Whether it is a part for a person to mark, and has no points yet."""
        return self.part.marker == "person" and not self.override

    @property
    def needs_review(self) -> bool:
        return self.mark.verdict == "review" and not self.ruling and not self.override


@dataclass(frozen=True, slots=True)
class StudentResult:
    """One person's scores, in the order of the parts; there are none if no answers are on file.

    `source` is the file and row of the attempt that counts, and `doubt` is as in a `Submission`.
    Where there were several attempts, `totals` has the points of each and `counted` that one's number.
    """

    student: Student | None
    sheet: Sheet | None
    scores: tuple[Score, ...] = ()
    source: str = ""
    doubt: str = ""
    totals: tuple[Q, ...] = ()
    counted: int = 1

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
    def points(self) -> Q:
        return total_points(score.points for score in self.scores)

    def doubted(self, doubt: str) -> "StudentResult":
        return replace(self, doubt=f"{self.doubt} {doubt}".strip())

    def problem_points(self, problem: Problem) -> Q:
        wanted = {part.id for part in problem.parts}
        return total_points(score.points for score in self.scores if score.part.id in wanted)


def ruling_on(part: Part, rulebook: Rulebook) -> str:
    return "dropped" if part.id in rulebook.dropped else "given" if part.id in rulebook.given else ""


def points_possible(parts: Iterable[Part], rulebook: Rulebook) -> Q:
    return total_points(part.points for part in parts if part.id not in rulebook.dropped)


def total_points(points: Iterable[Q]) -> Q:
    """The key holds a third of a point as a decimal, and three of those must still make one."""
    exact = sum(points, ZERO)
    return exact if exact.denominator < 10**9 else round_to_places(exact, 9)


@lru_cache(maxsize=4096)
def points_text(points: Q) -> str:
    """As a person writes them: 10, 1.875, 3.33."""
    if points.denominator == 1:
        return str(points.numerator)
    points = round_to_places(points, 9)
    return plain(points if (decimal_places(points) or 0) <= 3 else round_to_places(points, 2))


def percent_text(points: Q, possible: Q, places: int = 2) -> str:
    return plain(round_to_places(100 * points / possible, places)) if possible else ""
