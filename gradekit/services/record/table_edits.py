"""Changing the rows of the tables of decisions where they stand. Their other rows and columns stay."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from gradekit.errors import Conflict
from gradekit.files.drafts import Draft
from gradekit.grading.decisions import About, DecisionKind, Value
from gradekit.grading.results import StudentResult
from gradekit.services.record.drafter import Drafter, check_unchanged
from gradekit.services.record.history import AnyDecision, decision_from_cells
from gradekit.services.record.rows import Row, RowReader, row_name
from gradekit.services.record.sources import sources_in
from gradekit.services.record.tables import TABLES, Line, Table, read_lines
from gradekit.tables.editing import EditedTable
from gradekit.tables.reading import TableRow


class TableEdits:
    """Edits to one table of decisions. A new row goes into its `own` file; `others` are the markers'."""

    def __init__(
        self, table: Table, own: Path, others: Sequence[Path], reader: RowReader, remembered: dict[str, About]
    ) -> None:
        self._table, self._own, self._reader, self._remembered = table, own, reader, remembered
        self._edited: dict[Path, EditedTable] = {}
        self.rows: dict[tuple[int | None, str], list[Row]] = defaultdict(list)
        for path in (*others, own):
            lines, self._headings, __ = read_lines(path, table)
            for row in (reader.read(table.kind, line) for line in lines if line.value[0]):
                self.rows[row.person, row.decided.part].append(row)

    def standing(self, person: int, part: str) -> list[Row]:
        """The rows that decide it: the instructor's own, or else the markers'."""
        rows = self.rows[person, part]
        return [row for row in rows if row.line.path == self._own] or rows

    def values(self, person: int, part: str) -> list[Value]:
        """What a page may have shown for it. That is nothing where there is room for another row."""
        values = [row.decided.value for row in self.standing(person, part)]
        # A student may have several adjustments, and markers who differ have decided nothing.
        has_room = self._table.kind is DecisionKind.ADJUSTMENT or len({value[0] for value in values}) != 1
        return [*values, ("",) * len(self._table.values)] if has_room else values

    def change(
        self, person: int, label: str, part: str, was: Value, value: Value, about: About | None
    ) -> None:
        """An empty value takes the decision out."""
        rows, old, is_written = self.rows[person, part], self.standing(person, part), not any(value)
        if self._table.kind is DecisionKind.ADJUSTMENT or not any(value):
            old = [row for row in old if row.decided.value in (was, value)][: 1 if not part else None]
        elif old and old[0].line.path != self._own and len({(r.line.path, r.decided.value) for r in old}) > 1:
            # The word of several markers stays as they gave it, under the instructor's.
            old = []
        for row in old:
            line, table = row.line, self._file(row.line.path)
            has_place = all(name in line.headings for name in self._table.values)
            rows.remove(row)
            if line.path == self._own and not (any(value) and has_place):
                table.records[line.row.number - 1] = []
                continue
            is_last = line.headings[-1] == self._table.values[-1]
            table.records[line.row.number - 1] = list(
                line.row.raw[: len(line.headings)] if is_last else line.row.raw
            )
            cells = zip(self._table.values, _written(value) if has_place else ("",) * len(value), strict=True)
            table.set(
                line.row.number, {line.headings.index(n): text for n, text in cells if n in line.headings}
            )
            if has_place and any(value):
                is_written = True
                self._note(line._replace(value=value), about)
        if not is_written:
            # After a swap of IDs, a classmate's row may read just as this one would.
            name = row_name(self._table.kind, Line(self._own, TableRow(0, ()), [], label, part, value))
            if (
                about
                and name in self._remembered
                and any(r.decided.name == name for rs in self.rows.values() for r in rs)
            ):
                label = about.issued or label
            self._note(self._added(label, part, value), about)

    def write(self, draft: Draft) -> None:
        # A kill may come between two files. Points that move must reach the one before they leave the other.
        for path in sorted(self._edited, key=lambda path: path != self._own):
            draft[path] = self._edited[path].content()
            read_lines(path, self._table)

    def _file(self, path: Path) -> EditedTable:
        if path not in self._edited:
            self._edited[path] = EditedTable(path, self._table.columns)
        return self._edited[path]

    def _added(self, label: str, part: str, value: Value) -> Line:
        table, columns = self._file(self._own), self._table.columns
        if not set(columns) <= set(self._headings):
            # A file may have a second header, for the rows below it.
            self._headings = list(columns)
            table.add(dict(enumerate(columns)))
        cells = {"id": label, "part": part, **dict(zip(self._table.values, _written(value), strict=True))}
        table.add({self._headings.index(name): cells[name] for name in columns})
        row = TableRow(len(table.records), table.records[-1])
        return Line(self._own, row, self._headings, label, part, value)

    def _note(self, line: Line, about: About | None) -> None:
        name = row_name(self._table.kind, line)
        self._remembered.pop(name, None)
        self._remembered |= {name: about} if about else {}
        row = self._reader.read(self._table.kind, line)
        self.rows[row.person, row.decided.part].append(row)


def change_rows(drafter: Drafter, decisions: Sequence[AnyDecision]) -> Iterator[AnyDecision]:
    """Make decisions of one kind that is kept in a table: points, a comment, a correction and so on."""
    table = TABLES[DecisionKind.POINTS if decisions[0].kind is DecisionKind.COMMENT else decisions[0].kind]
    reader = RowReader(drafter.people, drafter.remembered)
    markers = sources_in(drafter.folder, drafter.key, None).marks if table.kind is DecisionKind.POINTS else []
    edits = TableEdits(table, drafter.folder / table.name, markers, reader, drafter.remembered)

    def tidy(value: Value, person: int, part: str, about: About | None) -> Value:
        shared = {"part": part, "about": about or About()}
        return reader.decided(table.kind, value, person, shared).value if any(value) else value

    for decision in decisions:
        for person, label in _whose(drafter, decision, edits, reader):
            part = (
                reader.part(decision.part, person, not any(decision.was)) if "part" in table.columns else ""
            )
            rows = edits.standing(person, part)
            was = tidy(decision.was, person, part, About(most="any"))
            before = next((row.decided.about for row in rows if row.decided.value == was), About())
            about_was = before if before != About() else None
            now = tidy(decision.now, person, part, decision.about)
            check_unchanged(was, now, edits.values(person, part))
            about = drafter.people.with_issued(decision.about, person) if decision.about else about_was
            edits.change(person, label, part, was, now, about)
            yield decision_from_cells(table.kind, label, part, was, now, about, about_was)
    edits.write(drafter.draft)


def _whose(
    drafter: Drafter, decision: AnyDecision, edits: TableEdits, reader: RowReader
) -> list[tuple[int, str]]:
    roll = drafter.people.roll
    if decision.kind is not DecisionKind.COMMENT:
        return [(drafter.people.find(decision.who, decision.about or decision.about_was), decision.who)]
    was = reader.decided(DecisionKind.POINTS, decision.was, 0, {"part": "", "about": About()}).value
    given = [
        (person, StudentResult(roll[person].student, roll[person].sheet).label)
        for person, part in list(edits.rows)
        if person is not None
        and part == decision.part
        and {row.decided.value for row in edits.standing(person, part)} == {was}
    ]
    if not given:
        raise Conflict("nobody has that comment any more.", mend="changed_elsewhere")
    return given


def _written(value: Value) -> Value:
    """Points of 2 with the comment 3 must not be read back as 2,3."""
    is_unclear = value[1:] and value[0].lstrip("+-").isdigit() and value[1].rstrip("%").isdigit()
    return (f"{value[0]}.0", *value[1:]) if is_unclear else value
