"""The tables in which people give their decisions, read however they were saved."""

import csv
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import GradekitError, Missing, Notice, listed, quoted, within
from gradekit.files.drafts import is_there
from gradekit.files.text import read_bytes
from gradekit.grading.decisions import DecisionKind, Value
from gradekit.lms.responses.matches import GivenAs
from gradekit.services.grading.result_tables import OVERRIDE_COLUMNS, REVIEW_COLUMNS
from gradekit.tables.delimited import Dialect, read_delimited
from gradekit.tables.headings import folded_heading, role_of
from gradekit.tables.reading import InputTable, TableRow, read_table
from gradekit.tables.workbooks import is_workbook, read_workbook

OVERRIDES_NAME, MATCHES_NAME = "overrides.csv", "matches.csv"
MATCH_COLUMNS = ("id", "given_id", "given_name", "given_sheet", "source")
_SYNONYMS = {
    **dict.fromkeys(("point", "score"), "points"),
    **dict.fromkeys(("comments", "note", "reason"), "comment"),
    "adjustment": "change",
    "maxpoints": "max_points",
}


class Table(NamedTuple):
    """A kind of decision, with its file. The `values` are its columns after the ID and any part."""

    kind: DecisionKind
    name: str
    columns: tuple[str, ...]

    @property
    def values(self) -> tuple[str, ...]:
        return tuple(name for name in self.columns if name not in ("id", "part"))


TABLES = {
    table.kind: table
    for table in (
        Table(DecisionKind.POINTS, OVERRIDES_NAME, OVERRIDE_COLUMNS),
        Table(DecisionKind.CORRECTION, "corrections.csv", ("id", "part", "answer")),
        Table(DecisionKind.ADJUSTMENT, "adjustments.csv", ("id", "change", "comment")),
        Table(DecisionKind.ATTENDANCE, "attendance.csv", ("id", "status")),
    )
}


class Line(NamedTuple):
    """A row, with the headings that it stands under. It may say which `sheet` and maximum it is for."""

    path: Path
    row: TableRow
    headings: list[str]
    id: str
    part: str
    value: Value
    sheet: str = ""
    most: str = ""

    @property
    def source(self) -> str:
        return f"{self.path.name}, {self.row.place}"


class Lines(NamedTuple):
    """A file's rows. `headings` are those that a row at its end would stand under."""

    lines: list[Line]
    headings: list[str]
    warnings: list[Notice]


def read_lines(path: Path, table: Table) -> Lines:
    with within(path):
        data = read_bytes(path, limits.TABLE_FILE_BYTES) if is_there(path) else None
    return Lines([], list(table.columns), []) if data is None else _lines_in(path, table, data)


# In a review the same few files are read for every decision, and each was read when it was last written.
@lru_cache(maxsize=8)
def _lines_in(path: Path, table: Table, data: bytes) -> Lines:
    """Read a table's rows.

    Rows pasted from review.csv may bring its header with them, or be all that the file holds.
    """
    headings, lines = list(table.columns), []
    with within(path):
        rows, dialect = _rows(data)
        start = next((index for index, row in enumerate(rows) if _headings(row, table)), 0)
        for index, row in enumerate(rows):
            if named := _headings(row, table):
                headings = named
            elif index >= start or sum(map(bool, row)) > 2:
                with within(row.place):
                    lines.append(_line(path, row, headings, table, dialect.separator))
    cause = f'{path} was read as {dialect.encoding}. If its comments look wrong, save it as "CSV UTF-8".'
    is_usual = dialect.encoding.startswith(("utf", "cp1252"))
    return Lines(lines, headings, [] if is_usual else [Notice("code_page", cause)])


def read_matches(path: Path) -> Iterator[tuple[TableRow, GivenAs, str]]:
    """Yield each row that names an owner, with the paper that it is about."""
    if is_there(path):
        table = read_table(path)
        if not table.has("id") or table.column(*MATCH_COLUMNS[1:]) is None:
            raise Missing(f"it needs the columns {listed(map(quoted, MATCH_COLUMNS))}.", at=path)
        yield from ((r, _given_in(table, r), owner) for r in table.rows if (owner := r[table.column("id")]))


def _given_in(table: InputTable, row: TableRow) -> GivenAs:
    return GivenAs(*(row[table.column(name)] for name in MATCH_COLUMNS[1:]))


def _rows(data: bytes) -> tuple[list[TableRow], Dialect]:
    if is_workbook(data):
        records = [cells for sheet in read_workbook(data).values() for cells in sheet]
        dialect = Dialect(separator="")
    else:
        found, dialect = read_delimited(data)
        records = [_resplit(cells, dialect.separator) for cells in found]
    return [row for number, cells in enumerate(records, 1) if any(row := TableRow(number, cells))], dialect


def _resplit(cells: list[str], separator: str) -> list[str]:
    """A pasted row keeps the separator of the program that it was copied from."""
    other = next((other for other in "\t;," if cells and cells[0].count(other) > 1), None)
    return (
        next(csv.reader([" ".join(separator.join(cells).splitlines())], delimiter=other)) if other else cells
    )


def _headings(row: TableRow, table: Table) -> list[str]:
    """Return a row's headings, or nothing if it is not a header."""
    # A header has no numbers in it, and most rows do. Seeing that is quicker than reading each cell.
    if sum(cell[:1].isdigit() for cell in row.raw[:5]) > 1:
        return []
    names = [role_of(cell) if role_of(cell) in ("id", "part") else folded_heading(cell) for cell in row]
    names = [_SYNONYMS.get(name, name) if _SYNONYMS.get(name) not in names else name for name in names]
    if "id" not in names:
        names = ["id" if role_of(name) in ("sheet", "username", "email") else name for name in names]
    needed = [name for name in table.columns if name != "comment"]
    if sum(name in names for name in needed) < 2:
        return []
    for name in (name for name in needed if name not in names):
        raise Missing(f'{row.place} has no column "{name}". The header is {",".join(table.columns)}.')
    return names


def _line(path: Path, row: TableRow, headings: list[str], table: Table, separator: str) -> Line:
    cells = dict(reversed(list(zip(headings, row, strict=False))))
    value, column = [cells.get(name, "") for name in table.values], headings.index(table.values[0])
    may_spill = column == table.columns.index(table.values[0]) or headings[column + 1 :] in ([], ["comment"])
    if (
        separator == ","
        and may_spill
        and value[0].lstrip("+-").isdigit()
        and row[column + 1].rstrip("%").isdigit()
    ):
        whole, rest = value[0], row[column + 1]
        raise GradekitError(
            f'"{whole},{rest}" could be a decimal, or points and a comment. Write {whole}.{rest}.'
        )
    is_last = headings[-1] == table.values[-1]
    if is_last and not row[REVIEW_COLUMNS.index("cause")] and len(row.raw) > len(headings):
        # Words that are typed without quotes are cut at each of their commas.
        value[-1] = separator.join(row.raw[len(headings) - 1 :]).strip(f" {separator}")
    who, part, sheet, most = (cells.get(name, "") for name in ("id", "part", "sheet", "max_points"))
    return Line(path, row, headings, who or sheet, part, tuple(value), sheet, most)


def name_of(kind: DecisionKind, cells: Sequence[str]) -> str:
    """What a row is remembered by. It outlasts a sort, a move to another file and a change of comment."""
    return "\t".join((kind, *cells))
