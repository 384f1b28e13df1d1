"""An answer file as it was read, before its questions are tied to parts and its rows to students."""

from dataclasses import dataclass, field, replace

from gradekit.errors import Damaged, GradekitError, Notice
from gradekit.language.messages import Words
from gradekit.lms.responses.times import When
from gradekit.lms.students.identities import Who
from gradekit.values.rational import Q

CELLS_APART = " | "


@dataclass(frozen=True, slots=True)
class AnswerBox:
    """Where an answer was typed: its column or question `number`, its heading, and any question text."""

    number: int
    heading: str
    question: str = ""

    @property
    def wording(self) -> str:
        return self.question or self.heading


@dataclass(frozen=True, slots=True)
class GivenAnswer:
    """What was typed in one box. `blanks` has the separate texts of a question with several.

    A scanned one has a `status` and a `picture`, as an `Answer` does. Where the download drops what follows
    a "<", `loss` says so. In a table with a row for each answer, `source` is that row.
    """

    box: AnswerBox
    text: str
    blanks: tuple[str, ...] = ()
    doubt: Words = ""
    status: str = ""
    picture: str = ""
    loss: Words = ""
    source: str = ""


@dataclass(frozen=True, slots=True)
class AnswerRow:
    """One row, one attempt's rows, or one student's file. `fault` says why it cannot be graded.

    `grade` is the LMS's own, out of its download's `most`. `begun` tells a homework's attempt from others in
    every download, while its answers and its time still change.
    """

    source: str
    who: Who
    responses: tuple[GivenAnswer, ...] = ()
    attempt: int | None = None
    when: When | None = None
    unfinished: bool = False
    fault: str = ""
    grade: Q | None = None
    begun: str = ""

    @property
    def cells(self) -> str:
        """All that was typed, whichever parts it is for."""
        return CELLS_APART.join(response.text for response in self.responses if response.text)


@dataclass(frozen=True)
class Layout:
    """A kind of answer file.

    `mend` says how to fetch the file with its question text. `in_order` means that questions come in the
    quiz's order, and `commas` that a question's blanks are joined by commas. A report that `is_homework`
    has no place for a part that was left blank, and its time is that of the last visit, not of the answers.
    """

    name: str
    mend: str = ""
    in_order: bool = True
    commas: bool = False
    is_homework: bool = False


@dataclass(frozen=True)
class Download:
    name: str
    layout: Layout
    entries: list[AnswerRow]
    warnings: list[Notice] = field(default_factory=list)
    most: Q | None = None

    def unreadable(self, error: GradekitError) -> "Download":
        """Return the download with one entry for review, in place of its own entries."""
        people = {entry.who for entry in self.entries}
        who = people.pop() if len(people) == 1 else Who()
        return replace(self, entries=[AnswerRow(self.name, who, fault=sentence(error))])


def failure(error: Exception) -> GradekitError:
    """A fault in gradekit itself, in words, so that it holds up only the row or the file that met it."""
    return Damaged(
        f"gradekit failed while it read this ({type(error).__name__}), so none of it was graded. "
        "Type these answers in by hand."
    )


def sentence(error: GradekitError) -> str:
    """The cause alone, without its place."""
    cause = str(error.args[0])
    return cause[0].upper() + cause[1:]
