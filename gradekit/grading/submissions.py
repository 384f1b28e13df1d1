"""What students handed in, once it has been read from a file and matched to the key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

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
    One that was read from a scan has a `status` and a `picture`. `source` is its file and row, and
    `replaced` is the answer that it took the place of.
    """

    text: str
    variant: Sheet | None = None
    doubt: Words = ""
    status: str = ""
    picture: str = ""
    caution: Words = ""
    source: str = field(default="", compare=False)
    replaced: "Answer | None" = field(default=None, compare=False)
    is_corrected: bool = field(default=False, compare=False)


@dataclass(frozen=True, slots=True)
class Attempt:
    """Answers by part ("1a"); one that no file has a place for is absent. `source` is the file and row.

    `handed_in` has each way to read the time, if the file gives one. In one that `is_homework`, the page
    itself has said which sheet it showed.
    """

    answers: Mapping[str, Answer]
    source: str
    handed_in: tuple[datetime, ...] = ()
    is_homework: bool = False
    # The score that the homework's page gave the LMS, out of 100.
    reported: Q | None = None


@dataclass(frozen=True, slots=True)
class Submission:
    """One person's attempts, the earliest first.

    `student` is from the key or, for unnamed sheets, from the answer file. `sheet` is the one that they
    answered; it is None only where the key names nobody and every answer has its `variant`.
    `doubt` is a sentence for the instructor, such as that the attempts could not be put in order.
    `sat_by` names whoever answered the sheet of a student who has no answers.
    """

    student: Student | None
    sheet: Sheet | None
    attempts: tuple[Attempt, ...]
    doubt: str = ""
    sat_by: str = ""

    @property
    def written(self) -> str:
        """All the person's answers, as one text."""
        return "; ".join(a.text for attempt in self.attempts for a in attempt.answers.values() if a.text)


@dataclass(frozen=True, slots=True)
class Unmatched:
    """A row or a file that counts for nobody until a person decides. `cause` names the nearest candidate.

    `cells` tells it from other rows that give the same ID, name and sheet, if it must be decided `apart` from
    them. It may have an `owner` who has other answers, which are its `rivals`.
    """

    source: str
    cause: str
    id: str = ""
    name: str = ""
    sheet: str = ""
    typed: str = ""
    cells: str = ""
    is_apart: bool = False
    owner: Student | None = None
    answers: Mapping[str, str] = field(default_factory=dict)
    rivals: tuple["Unmatched", ...] = ()


@dataclass(frozen=True, slots=True)
class LmsGrades:
    """What an LMS itself gave each student's attempts at a quiz, out of `most`."""

    most: Q
    given: Mapping[Student, Sequence[Q]]


def drawn_sheet(answers: Mapping[str, Answer]) -> Sheet | None:
    """The first sheet whose beam an LMS showed for these answers."""
    return next((answer.variant for answer in answers.values() if answer.variant), None)
