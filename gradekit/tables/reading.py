"""One reader for any table: CSV, TSV, xlsx, xls, ods or a web page, zipped or not, told apart by content."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gradekit import limits
from gradekit.errors import GradekitError, Missing, Notice, TooLarge, listed, quoted, within
from gradekit.files.spreadsheets import from_text
from gradekit.tables.delimited import Dialect, cells_of_line, read_delimited
from gradekit.tables.headings import HEADER_ROWS, find_header, folded_heading
from gradekit.tables.input_files import InputFile, files_in
from gradekit.tables.workbooks import NumberCell, is_workbook, read_workbook
from gradekit.values.lazy import cached_property
from gradekit.values.rational import Q, from_decimal

SAMPLE_ROWS = 100
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u202a\u202c\u00ad"))
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_QUOTED = re.compile(r"""(["'])(.*)\1""", re.DOTALL)
_SPLIT_NUMBER = re.compile(r"\t[-−+]?\d+\t\d")


@dataclass(frozen=True, slots=True)
class TableRow:
    """A row. `row[column]` is a cell's tidied text, or empty for a column that is None or past the end.

    `number` counts as a spreadsheet does. `spilled` marks a row with more cells than there are headings,
    as when a decimal comma is not in quotes: its cells may be under the wrong ones.
    """

    number: int
    raw: Sequence[str]
    sheet: str = ""
    spilled: bool = False

    def __getitem__(self, column: int | None) -> str:
        return "" if column is None or column >= len(self.raw) else tidy_cell(self.raw[column])

    def __iter__(self) -> Iterator[str]:
        return map(tidy_cell, self.raw)

    @property
    def place(self) -> str:
        return f"sheet {quoted(self.sheet)}, row {self.number}" if self.sheet else f"row {self.number}"


@dataclass(frozen=True)
class InputTable:
    """The rows under the header, but for empty ones, rules and repeats of the header.

    A workbook has no `dialect`. `above` has the rows before the header, which are usually titles.
    """

    name: str
    header_row: TableRow
    rows: tuple[TableRow, ...]
    dialect: Dialect | None = None
    warnings: tuple[Notice, ...] = ()
    above: tuple[TableRow, ...] = ()

    @cached_property
    def header(self) -> tuple[str, ...]:
        return tuple(self.header_row)

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {folded_heading(heading): index for index, heading in reversed(list(enumerate(self.header)))}

    def column(self, *headings: str) -> int | None:
        """The column with the first of these headings that is there, ignoring case and punctuation."""
        return next(
            (self._columns[name] for name in map(folded_heading, headings) if name in self._columns), None
        )

    def has(self, *headings: str) -> bool:
        return all(self.column(heading) is not None for heading in headings)

    def cells(self, column: int) -> list[str]:
        """A column's first filled cells, which are enough to tell what it holds."""
        return [cell for row in self.rows[:SAMPLE_ROWS] if (cell := row[column])]

    @property
    def some_headings(self) -> str:
        """For a message."""
        shown = [quoted(heading, 30) for heading in self.header if heading]
        return listed(shown if len(shown) <= 8 else [*shown[:8], "more"])


def read_table(path: Path) -> InputTable:
    sources = files_in(path)
    with within(path):
        if len(sources) > 1:
            names = listed(quoted(source.name) for source in sources[:3])
            raise GradekitError(f"it holds several files, such as {names}. Give the one that is the table.")
        return table_in(sources[0])


def table_in(source: InputFile) -> InputTable:
    if is_workbook(source.data):
        return table_of_sheets(source.name, read_workbook(source.data))
    records, dialect = read_delimited(source.data)
    rows = _filled_rows(records)
    if not rows:
        raise Missing("the file is empty.")
    table = _under_header(source.name, rows)
    return replace(
        table, dialect=dialect, warnings=(*table.warnings, *_code_page_warning(table, dialect.encoding))
    )


def table_of_sheets(name: str, sheets: dict[str, list[list[str]]]) -> InputTable:
    """The sheet that looks most like a table of students, and any others that have the same header."""
    filled = {title: rows for title, records in sheets.items() if (rows := _filled_rows(records))}
    if not filled:
        raise Missing("the workbook is empty.")
    tables = {title: _under_header(name, rows) for title, rows in filled.items()}
    best = max(tables.values(), key=lambda table: (bool(table.rows), find_header([table.header])[1][0]))
    alike = [title for title, table in tables.items() if _same_header(table.header, best.header)]
    if len(alike) > 1:
        best = replace(
            best, rows=tuple(replace(r, sheet=title) for title in alike for r in tables[title].rows)
        )
    others = [quoted(title) for title in tables if title not in alike]
    warning = Notice(
        "sheets_not_read",
        f"only the sheet {listed(map(quoted, alike))} was read, and not {listed(others)}.",
        at=name,
    )
    own = [notice for title in alike for notice in tables[title].warnings]
    return replace(best, warnings=(*own, *[warning] * bool(others)))


def tidy_cell(cell: str) -> str:
    if not cell or isinstance(cell, NumberCell):
        return cell
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
    cell = cell.strip()
    if kept := _KEPT_AS_TEXT.fullmatch(cell):
        return kept[1].strip()
    return from_text(cell).replace("\r\n", "\n").replace("\r", "\n")


def without_quotes(cell: str) -> str:
    """Some programs put quotes round a cell that has them already, or apostrophes to keep it as text."""
    found = _QUOTED.fullmatch(cell.strip())
    return found[2].replace(found[1] * 2, found[1]) if found else cell


def number_in(cell: str) -> Q | None:
    """A grade as the systems write it: the last point or comma is the decimal mark, but for "1,000"."""
    cell = re.sub("[٫۔]", ".", cell)  # The decimal marks of Arabic script.
    # "10,000" and "100,000" are far likelier to be maxima with three decimals.
    if re.fullmatch(r"[1-9],000", cell):
        cell = cell.replace(",", "")
    found = re.fullmatch(r"(\d[\d.,]{0,15}?)(?:[.,](\d{1,10}))?", cell, re.ASCII)
    return from_decimal(f"{re.sub('[.,]', '', found[1])}.{found[2] or 0}") if found else None


def _filled_rows(records: Iterable[list[str]]) -> list[TableRow]:
    rows, filled, widest = [], 0, 0
    for number, cells in enumerate(records, 1):
        if not any(map(str.isalnum, "".join(cells))):
            continue
        rows.append(TableRow(number, cells))
        filled += len(cells) - cells.count("")
        widest = max(widest, len(cells))
        for count, most, what in (
            (len(rows), limits.TABLE_ROWS, "rows"),
            (widest, limits.TABLE_COLUMNS, "columns"),
            (len(rows) * widest, limits.TABLE_CELLS, "cells"),
            (filled, limits.FILLED_CELLS, "filled cells"),
        ):
            if count > most:
                raise TooLarge(f"the table has more than the limit of {most:,} {what}.")
    return rows


def _under_header(name: str, rows: list[TableRow]) -> InputTable:
    at, _ = find_header([row.raw for row in rows[:HEADER_ROWS]])
    if all(_QUOTED.fullmatch(heading) for heading in rows[at] if heading):
        rows = [replace(row, raw=list(map(without_quotes, row.raw))) for row in rows]
    header = tuple(rows[at])
    rows[at + 1 :] = (_unpacked(row, len(header)) for row in rows[at + 1 :])
    first = next(index for index, heading in enumerate((*header, "end")) if heading)
    start = folded_heading(rows[at][first])
    body = [
        row for row in rows[at + 1 :] if folded_heading(row[first]) != start or not _same_header(row, header)
    ]
    usual = max(len(header), min((len(row.raw) for row in body), default=0))
    marked = (replace(row, spilled=True) if _spills(row, len(header), usual) else row for row in body)
    above = tuple(rows[:at])
    return InputTable(name, rows[at], tuple(marked), None, tuple(_entries_above(name, above, body)), above)


def _unpacked(row: TableRow, width: int) -> TableRow:
    """A whole row in its first cell. A spreadsheet that expects another separator does that to some rows."""
    # Beside an empty cell in a table of two columns, "Lee,Ana" is a name.
    if width < 2 or any(row.raw[1:]) or len(row.raw) == width == 2:
        return row
    cells = cells_of_line(row.raw[0], width)
    return replace(row, raw=cells) if cells else row


def _entries_above(name: str, above: Sequence[TableRow], body: Sequence[TableRow]) -> Iterator[Notice]:
    """Sorting a table with its headings puts students above them, where only titles are expected."""
    below = [_pattern_of(row) for row in body[:SAMPLE_ROWS]] if above else []
    for row in above:
        pattern = _pattern_of(row)
        if any(len(pattern & other) >= max(2, len(other) / 2) for other in below):
            yield Notice(
                "rows_above_headings",
                f"the rows above the headings, such as {quoted(', '.join(filter(None, row)), 30)}, were not "
                "read. If the table was sorted with its headings, put those back at the top.",
                at=f"{name}, {row.place}",
            )
            return


def _pattern_of(row: TableRow) -> set[tuple[int, str]]:
    """Each filled cell's column, and its text with words as "a" and numbers or codes as "9"."""
    worded = (re.sub(r"[^\W\d]+(?: [^\W\d]+)*", "a", cell[:100]) for cell in row)
    return {(column, re.sub(r"a?\d\w*", "9", cell)) for column, cell in enumerate(worded) if cell}


def _same_header(cells: Iterable[str], header: Sequence[str]) -> bool:
    return "\t".join(map(folded_heading, cells)).rstrip() == "\t".join(map(folded_heading, header)).rstrip()


def _spills(row: TableRow, headings: int, usual: int) -> bool:
    if len(row.raw) <= headings:
        return False
    pushed_out_a_blank = len(row.raw) > usual and _SPLIT_NUMBER.search("\t".join(row.raw))
    return bool("".join(row.raw[headings:]).strip() or pushed_out_a_blank)


def _code_page_warning(table: InputTable, encoding: str) -> Iterator[Notice]:
    """A file does not say which code page it is in, so an unusual choice is shown."""
    if not encoding.startswith("utf") and encoding != "cp1252":
        cells = (cell for row in table.rows for cell in row.raw if not cell.isascii())
        yield Notice(
            "code_page",
            f"{table.name} is not in UTF-8 and was read as {encoding}, giving "
            f'{quoted(next(cells, ""))}. If that looks wrong, save it as "CSV UTF-8".',
        )
