"""What all tables of answers have in common: who a row is, and when it was handed in."""

import re
from collections.abc import Iterable, Iterator, Sequence

from gradekit import limits
from gradekit.errors import TooLarge
from gradekit.lms.responses.columns.corrections import Corrections
from gradekit.lms.responses.columns.labels import LABEL
from gradekit.lms.responses.entries import AnswerBox, AnswerRow, GivenAnswer
from gradekit.lms.responses.times import looks_like_a_time, read_times
from gradekit.lms.students.identities import WhoColumns
from gradekit.lms.students.identity_columns import assign, find_known
from gradekit.lms.students.matching import Directory
from gradekit.tables.headings import IDENTITY, columns_by_role, folded_heading
from gradekit.tables.reading import InputTable, TableRow, without_quotes

_UNFINISHED = {"inprogress", "overdue", "neversubmitted", "notstarted", "inbearbeitung", "encours", "encurso"}
_UNANSWERED = re.compile(r"(<|&lt;)([^\W\d_]| ){3,30}(>|&gt;)")
_IN_APOSTROPHES = re.compile(r" ?'\w[^']*'")
_SPILLED = (
    "The row has more cells than the header, so its answers may be under the wrong parts. "
    'Put any number that has a comma in quotes: "47,6".'
)


class Rows:
    """A table of answers. `roles` holds the columns that are not answers, by what they are."""

    def __init__(self, table: InputTable, corrections: Corrections, known: Directory) -> None:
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
        self._find_times()
        find_known(table, self.roles, self._unexplained(), known)
        if not any(map(self.roles.get, IDENTITY)):
            # A form may number its question about the name, and a script may leave a heading empty.
            taken = {*self.corrected, *(column for columns in self.roles.values() for column in columns)}
            unlabelled = [n for n, heading in enumerate(table.header[:12]) if not LABEL.fullmatch(heading)]
            find_known(table, self.roles, [column for column in unlabelled if column not in taken], known)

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

    def unheaded(self) -> list[int]:
        """The columns that have no heading and no known meaning."""
        taken = {*self.corrected, *(column for columns in self.roles.values() for column in columns)}
        return [n for n, heading in enumerate(self.table.header) if not heading and n not in taken]

    def box(self, column: int, question: str = "") -> AnswerBox:
        return AnswerBox(column + 1, self.table.header[column], question)

    def entries(self, responses: Iterable[Sequence[GivenAnswer]]) -> list[AnswerRow]:
        """An entry for each row, from that row's responses."""
        table = self.table
        columns = WhoColumns(table, self.roles)
        finished, started, state, attempt = map(self.first, ("finished", "started", "state", "attempt"))
        times = read_times(row[column] for row in table.rows for column in (finished, started))
        return [
            AnswerRow(
                f"{table.name}, {row.place}",
                columns.who(row),
                tuple(answers),
                _attempt_number(row[attempt]),
                times.get(row[finished]) or times.get(row[started]),
                folded_heading(row[state]) in _UNFINISHED or row[finished] == "-",
                _SPILLED if row.spilled else "",
            )
            for row, answers in zip(table.rows, _within_the_limit(responses), strict=True)
        ]

    def _unexplained(self) -> list[int]:
        """The columns whose headings say neither what they are nor that they are a question's."""
        header = self.table.header
        return [
            column
            for column in self.others()[:20]
            if column not in self.corrected
            and len(header[column]) < 80
            and not re.search(r"\d", header[column])
        ]

    def _find_times(self) -> None:
        """Find the columns of times.

        Of two columns of times the first is the start, whatever they are called. The end may be "-".
        """
        named = [column for role in ("started", "finished") if (column := self.first(role)) is not None]
        times = set(named)
        for column in self._unexplained() if len(named) < 2 else ():
            cells = [cell for cell in self.table.cells(column) if cell != "-"]
            never_ended = not cells and self.table.cells(column) and times == {column - 1}
            if never_ended or 2 * sum(map(looks_like_a_time, cells)) > len(cells):
                times.add(column)
        if len(times) > len(named):
            in_order = sorted(times)
            roles = ("started", "finished") if len(times) > 1 else ("finished",)
            assign(self.roles, dict(zip(roles, in_order, strict=False)))
            self.roles.setdefault("aside", []).extend(in_order[2:])


def answer_in(row: TableRow, column: int | None) -> str:
    """A cell, but nothing for Blackboard's "<Unanswered>" in any language."""
    cell = row[column]
    # In Moodle '-3' is -3 feet behind a guard. Beside '40', both of its apostrophes are quotes.
    if column is not None and cell.endswith("'") and any(map(_IN_APOSTROPHES.fullmatch, row.raw)):
        cell = without_quotes(row.raw[column]) if row.raw[column].lstrip().startswith("'") else cell
    return "" if _UNANSWERED.fullmatch(cell) else cell


def filled_in(row: TableRow, column: int | None) -> str:
    """Return a cell's answer as `answer_in` does, for a system that also writes "-" for nothing."""
    return "" if row[column] == "-" else answer_in(row, column)


def _within_the_limit(responses: Iterable[Sequence[GivenAnswer]]) -> Iterator[Sequence[GivenAnswer]]:
    count = 0
    for answers in responses:
        count += len(answers)
        if count > limits.ANSWERS:
            raise TooLarge(f"the table has places for more than the limit of {limits.ANSWERS:,} answers.")
        yield answers


def _attempt_number(cell: str) -> int | None:
    found = re.fullmatch(r"\D{0,10}(\d{1,4})([.,]0+)?", cell)
    return int(found[1]) if found else None
