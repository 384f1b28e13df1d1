"""What a person has decided about one student's work, and what each decision was about."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import ClassVar, NamedTuple

from gradekit.parts.lateness import Change
from gradekit.values.rational import Q

ABSENT, UNUSED, PRESENT = "absent", "unused", "present"
EXCUSED = "excused"
# A decision's cells, as its table has them.
Value = tuple[str, ...]


class DecisionKind(StrEnum):
    """What a person can decide. The values are stored in history.jsonl, and sent by the app's pages."""

    # Rows of the tables of decisions. Each is about a student, but a comment is about all who have it.
    POINTS = "points"
    COMMENT = "comment"
    CORRECTION = "correction"
    ADJUSTMENT = "adjustment"
    ATTENDANCE = "attendance"
    # Whose a row of an answer file is.
    MATCH = "match"
    # A sheet's scanned answer, an unnamed sheet's student, and a sheet's cell in answers.csv.
    READING = "reading"
    OWNER = "owner"
    CELL = "cell"
    # Whether a file or a batch of scans counts, the corrections to a file's columns, and the rules.
    SOURCE = "source"
    BATCH = "batch"
    COLUMNS = "columns"
    RULES = "rules"


class About(NamedTuple):
    """How things stood when a decision was made. Whatever is empty or None is not known.

    `most` is the part's maximum. `by` says who made the decision in the app, and when. `issued` is the
    code of the student's own sheet, by which they are known if their ID changes.
    """

    sheet: str = ""
    most: str = ""
    answer: str | None = None
    had_answers: bool = False
    by: str = ""
    issued: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Decided:
    """A row of one of the tables of decisions. `source` is its file and row, and `name` outlasts a sort."""

    kind: ClassVar[DecisionKind]
    part: str = ""
    value: Value = ()
    source: str = ""
    name: str = ""
    about: About = About()  # noqa: RUF009

    @property
    def origin(self) -> str:
        return f"{self.source} ({self.about.by})" if self.about.by else self.source


@dataclass(frozen=True, slots=True)
class Override(Decided):
    """Points for a part. The instructor's own are `final`, and win over any marker's."""

    kind = DecisionKind.POINTS
    points: Q
    comment: str = ""
    is_final: bool = True


@dataclass(frozen=True, slots=True)
class Correction(Decided):
    """What a student really gave for one part, wherever the rest of their answers came from."""

    kind = DecisionKind.CORRECTION
    text: str


@dataclass(frozen=True, slots=True)
class Adjustment(Decided):
    """A change to a total. With none, the student is excused for being late."""

    kind = DecisionKind.ADJUSTMENT
    change: Change | None
    comment: str = ""


@dataclass(frozen=True, slots=True)
class Attendance(Decided):
    """A person's word on whether a student sat the exam: `ABSENT`, `UNUSED` or `PRESENT`."""

    kind = DecisionKind.ATTENDANCE
    status: str


@dataclass
class Decisions:
    """All the rows that are about one person, in the order of their files."""

    points: list[Override] = field(default_factory=list)
    corrections: list[Correction] = field(default_factory=list)
    adjustments: list[Adjustment] = field(default_factory=list)
    attendance: list[Attendance] = field(default_factory=list)

    def add(self, row: Decided) -> None:
        match row:
            case Override():
                self.points.append(row)
            case Correction():
                self.corrections.append(row)
            case Adjustment():
                self.adjustments.append(row)
            case Attendance():
                self.attendance.append(row)


class Stale(NamedTuple):
    """Decisions that do not count until a person looks: one whose ground has changed, or two that differ."""

    rows: tuple[Decided, ...]
    cause: str

    @property
    def kind(self) -> DecisionKind:
        return self.rows[0].kind

    @property
    def part(self) -> str:
        return self.rows[0].part
