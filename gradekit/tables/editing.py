"""Changing cells of a CSV file that is a person's own. Its other rows, columns and dialect stay."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from gradekit import limits
from gradekit.errors import Damaged, within
from gradekit.files.drafts import is_there
from gradekit.files.spreadsheets import inert_cell
from gradekit.files.text import read_bytes
from gradekit.tables.delimited import Dialect, read_delimited
from gradekit.tables.headings import role_of
from gradekit.tables.input_files import InputFile
from gradekit.tables.reading import InputTable, table_in
from gradekit.tables.workbooks import is_workbook


class EditedTable:
    """A file's rows, or only this `header` if there is no such file yet. Rows count from 1."""

    def __init__(self, path: Path, header: Sequence[str]) -> None:
        self.path = path
        with within(path):
            self.original = read_bytes(path, limits.TABLE_FILE_BYTES) if is_there(path) else b""
            self.original = self.original if self.original.strip() else Dialect().written([header])
            if is_workbook(self.original):
                raise Damaged("it is a workbook under this name. Save it as CSV.")
            records, self._dialect = read_delimited(self.original)
            self.records = list(records)

    def as_read(self) -> InputTable:
        """The table before any change."""
        with within(self.path):
            return table_in(InputFile(self.path.name, self.path.name, self.original))

    def column(self, table: InputTable, heading: str) -> int:
        """The column with this heading or meaning. It is added if there is none."""
        header = self.records[table.header_row.number - 1]
        if (found := column_of(table, heading)) is not None:
            return found
        if heading not in header:
            header += [""] * (max(map(len, self.records)) - len(header)) + [heading]
        return header.index(heading)

    def set(self, number: int, cells: Mapping[int, str]) -> None:
        """A row just past the end is added."""
        self.records += [[]] if number > len(self.records) else []
        row = self.records[number - 1]
        row += [""] * (max(cells) + 1 - len(row))
        for column, text in cells.items():
            row[column] = inert_cell(text)

    def add(self, cells: Mapping[int, str]) -> None:
        self.set(len(self.records) + 1, cells)

    def content(self) -> bytes:
        """Text that its encoding lacks, or that Excel would misread there, makes it UTF-8 with a mark."""
        rows = [row for row in self.records if row]
        if self._dialect.encoding != "utf-8" or all(cell.isascii() for row in rows for cell in row):
            try:
                return self._dialect.written(rows)
            except UnicodeError:
                pass
        return replace(self._dialect, encoding="utf-8-sig").written(rows)


def column_of(table: InputTable, heading: str) -> int | None:
    by_role = (index for index, cell in enumerate(table.header) if role_of(cell) == heading)
    found = table.column(heading)
    return next(by_role, None) if found is None else found
