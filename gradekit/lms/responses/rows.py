"""What all tables of answers have in common: who a row is, and when it was handed in."""

import re
from collections.abc import Iterable, Iterator, Sequence

from gradekit import limits
from gradekit.errors import GradekitError
from gradekit.lms.headings import IDENTITY, columns_by_role, folded
from gradekit.lms.people import WhoColumns
from gradekit.lms.responses.corrections import Corrections
from gradekit.lms.responses.entries import Box, Entry, Response
from gradekit.lms.responses.times import read_times
from gradekit.lms.tables import Row, Table

_UNFINISHED = {"inprogress", "overdue", "neversubmitted", "notstarted", "inbearbeitung", "encours", "encurso"}
_SPILLED = (
    "The row has more cells than the header, so its answers may be under the wrong parts. "
    'Put any number that has a comma in quotes: "47,6".'
)


class Rows:
    """`roles` holds the columns that are not answers, by what they are."""

    def __init__(self, table: Table, corrections: Corrections) -> None:
        self.table = table
        self.roles = columns_by_role(table.header)
        self.corrected = {
            index: target
            for index, heading in enumerate(table.header)
            if (target := corrections.for_column(index + 1, heading))
        }
        for index, target in self.corrected.items():
            self.forget(index)
            if target in IDENTITY:
                # It replaces what was found unaided, which must have been wrong or missing.
                replaced = self.roles.pop(target, [])
                self.roles[target] = [index, *(other for other in replaced if other in self.corrected)]
                self.roles.setdefault("aside", []).extend(replaced)
        if "email" not in self.roles:
            self.roles["email"] = [index for index in self.others()[:12] if self._holds_emails(index)]

    def first(self, role: str) -> int | None:
        return next(iter(self.roles.get(role, ())), None)

    def forget(self, column: int | None) -> None:
        self.roles = {role: [c for c in columns if c != column] for role, columns in self.roles.items()}

    def others(self) -> list[int]:
        """The columns that may hold answers."""
        taken = {column for columns in self.roles.values() for column in columns}
        return [
            index
            for index, heading in enumerate(self.table.header)
            if index not in taken and (heading or index in self.corrected)
        ]

    def box(self, column: int, question: str = "") -> Box:
        return Box(column + 1, self.table.header[column], question)

    def entries(self, responses: Iterable[Sequence[Response]]) -> list[Entry]:
        """An entry for each row, from that row's responses."""
        table = self.table
        columns = WhoColumns(table, self.roles)
        finished, started, state, attempt = map(self.first, ("finished", "started", "state", "attempt"))
        times = read_times(row[column] for row in table.rows for column in (finished, started))
        return [
            Entry(
                f"{table.name}, {row.place}",
                columns.who(row),
                tuple(answers),
                _attempt_number(row[attempt]),
                times.get(row[finished]) or times.get(row[started]),
                folded(row[state]) in _UNFINISHED or row[finished] == "-",
                _SPILLED if row.spilled else "",
            )
            for row, answers in zip(table.rows, _within_the_limit(responses), strict=True)
        ]

    def _holds_emails(self, column: int) -> bool:
        cells = [row[column] for row in self.table.rows[:50] if row[column]]
        emails = sum(
            len(cell) < 200 and bool(re.fullmatch(r"[^@\s]+@[\w-]+\.[\w.-]+", cell)) for cell in cells
        )
        return 2 * emails > len(cells) and column not in self.corrected


def answer_in(row: Row, column: int | None) -> str:
    """Moodle's and Blackboard's signs for no answer are no answer."""
    return (
        "" if (cell := row[column]) == "-" or cell.lower() in ("<unanswered>", "&lt;unanswered&gt;") else cell
    )


def _within_the_limit(responses: Iterable[Sequence[Response]]) -> Iterator[Sequence[Response]]:
    count = 0
    for answers in responses:
        count += len(answers)
        if count > limits.ANSWERS:
            raise GradekitError(
                f"the table has places for more than the limit of {limits.ANSWERS:,} answers."
            )
        yield answers


def _attempt_number(cell: str) -> int | None:
    found = re.fullmatch(r"\D{0,10}(\d{1,4})([.,]0+)?", cell)
    return int(found[1]) if found else None
