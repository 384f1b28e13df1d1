"""Changing the points that a person has set, in whichever table holds them."""

from pathlib import Path

from gradekit.errors import within
from gradekit.exams.key.model import Key
from gradekit.grading.results import points_text
from gradekit.services.blank_tables import HAND_MARKS_NAME
from gradekit.services.grading.overrides import OVERRIDES_NAME, People, last_headings, rows_with_points
from gradekit.services.grading.result_tables import OVERRIDE_COLUMNS
from gradekit.tables.editing import EditedTable
from gradekit.tables.reading import TableRow

Value = tuple[str, ...]
NO_POINTS = ("", "")


class PointTables:
    """hand_marks.csv and overrides.csv. Points are changed where they stand, and new ones are overrides."""

    def __init__(self, folder: Path, key: Key, people: People) -> None:
        self._key, self._people = key, people
        self._tables = {
            name: EditedTable(folder / name, OVERRIDE_COLUMNS) for name in (HAND_MARKS_NAME, OVERRIDES_NAME)
        }
        self._rows: dict[tuple[int, str], list[tuple[str, TableRow, list[str]]]] = {}
        self._changed: set[str] = set()
        self._has_added = False
        self._headings = last_headings(self._tables[OVERRIDES_NAME].original)
        self.values: dict[tuple[int, str], Value] = {}
        for name, table in self._tables.items():
            with within(table.path):
                found = list(rows_with_points(table.original, key, people))
            for each in found:
                self._rows.setdefault((each.person, each.part), []).append((name, each.row, each.headings))
            # In one file the first row for an answer counts.
            self.values |= {
                (e.person, e.part): (points_text(e.override.points), e.override.comment) for e in found[::-1]
            }

    def set(self, person: int, label: str, part: str, value: Value) -> None:
        rows = self._rows.setdefault((person, part), [])
        self.values[person, part], is_written = value, not any(value)
        # A marker's points under an override stay, unless the answer is to have none.
        for name, row, headings in (each for each in rows if each[0] == rows[-1][0] or not any(value)):
            table, has_place = self._tables[name], "comment" in headings
            self._changed.add(name)
            if name == OVERRIDES_NAME and not (any(value) and has_place):
                table.records[row.number - 1] = []
                continue
            table.records[row.number - 1] = list(
                row.raw[: len(headings)] if headings[-1] == "comment" else row.raw
            )
            cells = dict(zip(("points", "comment"), value if has_place else NO_POINTS, strict=True))
            table.set(row.number, {headings.index(n): text for n, text in cells.items() if n in headings})
            is_written |= has_place
        if not is_written:
            self._add((label, part, *value))
            added = TableRow(len(records := self._tables[OVERRIDES_NAME].records), records[-1])
            rows.append((OVERRIDES_NAME, added, self._headings))

    def _add(self, cells: Value) -> None:
        table = self._tables[OVERRIDES_NAME]
        if not set(OVERRIDE_COLUMNS) <= set(self._headings):
            # A file may have a second header, for the rows below it.
            self._headings = list(OVERRIDE_COLUMNS)
            table.add(dict(enumerate(OVERRIDE_COLUMNS)))
        table.add(
            {self._headings.index(name): text for name, text in zip(OVERRIDE_COLUMNS, cells, strict=True)}
        )
        self._changed.add(OVERRIDES_NAME)
        self._has_added = True

    def changed(self) -> dict[str, bytes]:
        """The files to write, once it is known that they can be read again."""
        # A kill may come between the two. Points that move must reach the one before they leave the other.
        names = (OVERRIDES_NAME, HAND_MARKS_NAME) if self._has_added else (HAND_MARKS_NAME, OVERRIDES_NAME)
        contents = {name: self._tables[name].content() for name in names if name in self._changed}
        for content in contents.values():
            list(rows_with_points(content, self._key, self._people))
        return contents
