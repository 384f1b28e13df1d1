"""What students handed in, once it has been read from a file and matched to the key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gradekit.errors import Notice
from gradekit.exams.key.model import Sheet, Student
from gradekit.language.messages import Words
from gradekit.values.rational import Q

# What scanned/answers.csv says of an answer: the reader is sure of it, a person must look, or one has.
ACCEPTED, TO_CONFIRM, CONFIRMED = "accepted", "confirm", "confirmed"


@dataclass(frozen=True, slots=True)
class Answer:
    """The text as typed.

    `variant` is the sheet whose beam was shown, where an LMS drew one; otherwise it is the submission's own.
    `doubt` is a sentence saying why a person must look, such as a fraction that Excel turned into a date.
    A `caution` is a reason to look only if the answer is not fully right, such as that it may have been cut.
    One that was read from a scan has a `status` and a `picture`.
    """

    text: str
    variant: Sheet | None = None
    doubt: Words = ""
    status: str = ""
    picture: str = ""
    caution: Words = ""


@dataclass(frozen=True, slots=True)
class Attempt:
    """Answers by part ("1a"); one that no file has a place for is absent. `source` is the file and row."""

    answers: Mapping[str, Answer]
    source: str


@dataclass(frozen=True, slots=True)
class Submission:
    """One person's attempts, the earliest first.

    `student` is from the key or, for unnamed sheets, from the answer file. `sheet` is the one that they
    answered; it is None only where the key names nobody and every answer has its `variant`.
    `doubt` is a sentence for the instructor, such as that the attempts could not be put in order.
    """

    student: Student | None
    sheet: Sheet | None
    attempts: tuple[Attempt, ...]
    doubt: str = ""


@dataclass(frozen=True, slots=True)
class Unmatched:
    """A row or a file that belongs to nobody for certain. `cause` names the nearest candidate."""

    source: str
    cause: str
    id: str = ""
    name: str = ""
    sheet: str = ""
    typed: str = ""


@dataclass(frozen=True, slots=True)
class LmsGrades:
    """What an LMS itself gave each student's attempts at a quiz, out of `most`."""

    most: Q
    given: Mapping[Student, Sequence[Q]]


@dataclass(frozen=True, slots=True)
class HandedIn:
    """All that the answer files hold. `notes` say how they were read, and `files` has their SHA-256."""

    submissions: tuple[Submission, ...]
    unmatched: tuple[Unmatched, ...] = ()
    notes: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()
    files: Mapping[Path, str] = field(default_factory=dict)
    lms_grades: tuple[LmsGrades, ...] = ()
