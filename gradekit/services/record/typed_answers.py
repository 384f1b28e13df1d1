"""answers.csv as a grid: a row for each sheet, whose cells are changed one at a time."""

from pathlib import Path

from gradekit.errors import UnknownName, quoted
from gradekit.exams.key.codes import tidy_code
from gradekit.exams.key.model import Key
from gradekit.lms.students.identities import compared
from gradekit.services.blank_tables import WHO_COLUMNS, who_cells
from gradekit.services.scanning.answer_table import ANSWERS_NAME
from gradekit.tables.editing import EditedTable, column_of
from gradekit.tables.reading import TableRow


class TypedAnswers:
    """The table of answers that were typed in. A column is a part, or "id" or "name" for an unnamed sheet."""

    def __init__(self, folder: Path, key: Key) -> None:
        self.edited = EditedTable(folder / ANSWERS_NAME, [*WHO_COLUMNS, *key.part_ids])
        self._table, self._parts = self.edited.as_read(), key.labels
        self._sheets = {sheet.code: sheet for sheet in (*key.withdrawn, *key.sheets)}
        self._columns = {name: column_of(self._table, name) for name in (*WHO_COLUMNS, *key.labels)}
        # A row with no code goes by its student's ID.
        owned = {compared(sheet.student.id): sheet.code for sheet in key.sheets if sheet.student}
        code, id_ = self._columns["sheet"], self._columns["id"]
        self._numbers = {
            tidy_code(row[code]) or owned.get(compared(row[id_]), ""): row.number for row in self._table.rows
        }

    def has_row(self, code: str) -> bool:
        return code in self._numbers

    def cell(self, code: str, name: str) -> str:
        sheet = self._sheets.get(code)
        if not sheet or name not in (*self._parts, *(() if sheet.student else WHO_COLUMNS[:2])):
            raise UnknownName(f"sheet {quoted(code)} has no cell {quoted(name)}. Load the page again.")
        number = self._numbers.get(code)
        return TableRow(0, self.edited.records[number - 1])[self._columns[name]] if number else ""

    def set(self, code: str, name: str, text: str) -> None:
        if code not in self._numbers:
            cells = zip(WHO_COLUMNS, who_cells(self._sheets[code]), strict=True)
            self.edited.add({self._column(heading): cell for heading, cell in cells})
            self._numbers[code] = len(self.edited.records)
        self.edited.set(self._numbers[code], {self._column(name): text})

    def _column(self, name: str) -> int:
        self._columns[name] = column = self.edited.column(self._table, name)
        return column
