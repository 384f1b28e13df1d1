"""answers.csv as a grid: a row for each sheet, whose cells are changed one at a time."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import Conflict, UnknownName, quoted
from gradekit.exams.key.codes import tidy_code
from gradekit.exams.key.model import Key
from gradekit.files.output import writing_to
from gradekit.lms.students.identities import compared
from gradekit.services.blank_tables import WHO_COLUMNS, who_cells
from gradekit.services.scanning.answer_table import ANSWERS_NAME
from gradekit.tables.editing import EditedTable, column_of
from gradekit.tables.reading import InputTable, TableRow, tidy_cell


class CellChange(NamedTuple):
    """`column` is a part, or "id" or "name" for an unnamed sheet."""

    sheet: str
    column: str
    was: str
    now: str


def typed_cells(folder: Path, key: Key) -> dict[str, dict[str, str]]:
    """What has been typed, by sheet and column."""
    table = _edited(folder, key).as_read()
    columns = {name: column_of(table, name) for name in ("id", "name", *key.part_ids)}
    return {code: {name: row[n] for name, n in columns.items()} for code, row in _rows(table, key).items()}


def change_cells(folder: Path, key: Key, changes: Iterable[CellChange]) -> None:
    """Make all of the changes, or none if a cell is no longer as it `was`."""
    sheets = {sheet.code: sheet for sheet in key.sheets}
    with writing_to(folder) as output:
        edited = _edited(folder, key)
        table = edited.as_read()
        numbers = {code: row.number for code, row in _rows(table, key).items()}
        for code, name, was, now in changes:
            if code not in sheets or name not in (
                *key.part_ids,
                *(() if sheets[code].student else WHO_COLUMNS[:2]),
            ):
                raise UnknownName(f"sheet {quoted(code)} has no cell {quoted(name)}. Load the page again.")
            if code not in numbers:
                edited.add(
                    {
                        edited.column(table, n): text
                        for n, text in zip(WHO_COLUMNS, who_cells(sheets[code]), strict=True)
                    }
                )
                numbers[code] = len(edited.records)
            column = edited.column(table, name)
            if (there := TableRow(0, edited.records[numbers[code] - 1])[column]) not in (
                tidy_cell(was),
                tidy_cell(now),
            ):
                cause = f"{name} of sheet {code} has been changed to {quoted(there)} elsewhere."
                raise Conflict(cause, mend="changed_elsewhere")
            edited.set(numbers[code], {column: now.strip()})
        output.write(ANSWERS_NAME, edited.content())


def _edited(folder: Path, key: Key) -> EditedTable:
    return EditedTable(folder / ANSWERS_NAME, [*WHO_COLUMNS, *key.part_ids])


def _rows(table: InputTable, key: Key) -> dict[str, TableRow]:
    """A row with no code goes by its student's ID."""
    code, id_ = column_of(table, "sheet"), column_of(table, "id")
    owned = {compared(sheet.student.id): sheet.code for sheet in key.sheets if sheet.student}
    return {tidy_code(row[code]) or owned.get(compared(row[id_]), ""): row for row in table.rows}
