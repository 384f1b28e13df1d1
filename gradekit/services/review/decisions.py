"""Writing a person's decisions into the tables that `grade` reads. Their other rows stay as they are."""

import json
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import Conflict, Missing, UnknownName, quoted
from gradekit.exams.key.codes import tidy_code
from gradekit.exams.key.model import Key
from gradekit.files.output import writing_to
from gradekit.grading.results import StudentResult, points_text
from gradekit.grading.submissions import Submission
from gradekit.lms.responses.matches import LEFT_OUT, MATCH_COLUMNS, MATCHES_NAME, GivenAs, given_in
from gradekit.lms.students.identities import Who, identifier
from gradekit.lms.students.matching import Directory
from gradekit.services.grading.overrides import People, read_points
from gradekit.services.review.point_tables import NO_POINTS, PointTables, Value
from gradekit.services.scanning.answer_table import ANSWERS_NAME, COLUMNS
from gradekit.services.scanning.pictures import SCANNED_FOLDER
from gradekit.tables.editing import EditedTable
from gradekit.tables.reading import TableRow, tidy_cell

_SCAN_COLUMNS = {"reading": ("answer", "status"), "owner": ("id", "name")}
_VALUE_LENGTHS = {"reading": 2, "owner": 2, "match": 1, "points": 2, "comment": 2}


class Decision(NamedTuple):
    """A change from the value that `was` there. To undo it, swap the two.

    | kind | who | value |
    | reading | a sheet's code | its part's answer and status |
    | owner | an unnamed sheet's code | its student's ID and name |
    | match | a `GivenAs`, as JSON | the row's student's ID |
    | points | a student's label | the part's points and comment |
    | comment | nobody | the same, for everyone who has them in that part |
    """

    kind: str
    who: str
    part: str
    was: Value
    now: Value


def decide(
    folder: Path, key: Key, roll: Sequence[Submission], decisions: Sequence[Decision]
) -> list[Decision]:
    """Save the decisions, and return them as they were saved, with a comment's as each student's points.

    Nothing is saved to a table in which somebody else has changed one of the same values meanwhile.
    """
    saved: list[Decision] = []
    tidied = list(map(_tidied, decisions))
    for kind, group in groupby(tidied, key=lambda decision: decision.kind):
        if kind in _SCAN_COLUMNS:
            saved += _in_scans(folder / SCANNED_FOLDER, key, list(group))
        elif kind == "match":
            saved += _in_matches(folder, key, list(group))
        else:
            saved += _in_points(folder, key, roll, list(group))
    return saved


def _tidied(decision: Decision) -> Decision:
    was, now = (tuple(map(tidy_cell, value)) for value in (decision.was, decision.now))
    if not len(was) == len(now) == _VALUE_LENGTHS.get(decision.kind):
        raise UnknownName(f"there is no such decision as this {quoted(decision.kind)}.")
    return decision._replace(was=was, now=now)


def _check_unchanged(decision: Decision, there: Value) -> None:
    if there not in (decision.was, decision.now):
        now = quoted(", ".join(filter(None, there))) if any(there) else "nothing"
        raise Conflict(f"this has been changed elsewhere, to {now}.", mend="changed_elsewhere")


def _in_scans(folder: Path, key: Key, decisions: list[Decision]) -> list[Decision]:
    saved = []
    with writing_to(folder) as output:
        edited = EditedTable(folder / ANSWERS_NAME, COLUMNS)
        table = edited.as_read()
        sheet, part = table.column("sheet"), table.column("part")
        by_sheet: dict[str, list[TableRow]] = {}
        for row in table.rows:
            by_sheet.setdefault(row[sheet], []).append(row)
        for decision in decisions:
            own = (row for code, rows in by_sheet.items() if tidy_code(code) == decision.who for row in rows)
            numbers = [row.number for row in own if decision.part in ("", row[part].lower())]
            if not numbers:
                raise Missing(f"{edited.path} no longer has this row.", mend="changed_elsewhere")
            columns = [edited.column(table, name) for name in _SCAN_COLUMNS[decision.kind]]
            values = [
                tuple(TableRow(0, edited.records[n - 1])[column] for column in columns) for n in numbers
            ]
            if decision.kind == "owner":
                decision = decision._replace(now=_student(key, *decision.now))
            _check_unchanged(decision, next(filter(any, values), values[0]))
            for number in numbers:
                edited.set(number, dict(zip(columns, decision.now, strict=True)))
            saved.append(decision)
        output.write(ANSWERS_NAME, edited.content())
    return saved


def _student(key: Key, id_: str, name: str = "") -> Value:
    """Somebody on the roster is found by an ID or a name. Anybody else needs both."""
    roster = Directory(sheet.student for sheet in key.sheets if sheet.student)
    if not (typed := identifier("id", id_)):
        return "", name
    if student := roster.find(Who((typed,))).student or roster.find(Who(name=id_)).student:
        return student.id, student.name
    if not name and any(sheet.student for sheet in key.sheets):
        near = roster.nearest(Who((typed,), id_))
        raise UnknownName(
            f"nobody on the roster has the ID {quoted(id_)}." + (f" Did you mean {near}?" if near else "")
        )
    return id_, name


def _in_matches(folder: Path, key: Key, decisions: list[Decision]) -> list[Decision]:
    saved = []
    for decision in decisions:
        given, (owner,) = _given_as(decision.who), decision.now
        decision = decision._replace(now=(owner,) if owner == LEFT_OUT else _student(key, owner)[:1])
        with writing_to(folder) as output:
            edited = EditedTable(folder / MATCHES_NAME, MATCH_COLUMNS)
            table = edited.as_read()
            rows = [row for row in table.rows if given_in(table, row) == given]
            _check_unchanged(decision, (rows[-1][table.column("id")] if rows else "",))
            for row in rows:
                edited.records[row.number - 1] = []
            if any(decision.now):
                cells = zip(MATCH_COLUMNS, (*decision.now, *given), strict=True)
                edited.add({edited.column(table, name): text for name, text in cells})
            output.write(MATCHES_NAME, edited.content())
        saved.append(decision)
    return saved


def _given_as(who: str) -> GivenAs:
    try:
        return GivenAs._make(map(str, json.loads(who)))
    except (ValueError, TypeError):
        raise UnknownName(f"there is no such row as {quoted(who)}.") from None


def _in_points(
    folder: Path, key: Key, roll: Sequence[Submission], decisions: list[Decision]
) -> list[Decision]:
    parts, people = {part.id: part for part in key.sheets[0].parts}, People(roll)
    saved = []
    with writing_to(folder) as output:
        tables = PointTables(folder, key, people)
        for decision in decisions:
            if decision.part not in parts:
                raise UnknownName(f"there is no part {quoted(decision.part)}.")
            points, comment = decision.now
            now = (
                (points_text(read_points(points, parts[decision.part])), comment)
                if any(decision.now)
                else NO_POINTS
            )
            if decision.kind == "comment":
                given = [
                    p
                    for (p, part), value in tables.values.items()
                    if (part, value) == (decision.part, decision.was)
                ]
                whose = {person: _label(roll[person]) for person in given}
            else:
                whose = {people.find(decision.who): decision.who}
            for person, label in whose.items():
                saved.append(Decision("points", label, decision.part, decision.was, now))
                _check_unchanged(saved[-1], tables.values.get((person, decision.part), NO_POINTS))
                tables.set(person, label, decision.part, now)
        for name, content in tables.changed().items():
            output.write(name, content)
    return saved


def _label(person: Submission) -> str:
    return StudentResult(person.student, person.sheet).label
