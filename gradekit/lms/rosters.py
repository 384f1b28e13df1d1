"""A class list: a plain one, or the gradebook that an LMS exports."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from gradekit import limits
from gradekit.errors import GradekitError, counted, listed, quoted, within
from gradekit.lms.headings import IDENTIFIERS, NAMES, folded
from gradekit.lms.people import Who, WhoColumns, compared, is_points_row
from gradekit.lms.systems import gradebook_system
from gradekit.lms.tables import Row, Table, read_table
from gradekit.problems.key import Student

_SHORTENED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_SUMMARIES = {"total", "totals", "average", "mean", "overallaverage", "groupaverage"}


@dataclass(frozen=True)
class Roster:
    """`notes` say what was recognised and what was left out."""

    students: tuple[Student, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def read_roster(path: Path) -> Roster:
    table = read_table(path)
    with within(path):
        columns = WhoColumns(table)
        if not any(role in columns.roles for role in (*IDENTIFIERS, *NAMES)):
            raise GradekitError(
                f"no column of IDs or names was found among the headings {table.some_headings}. "
                'Put "id" and "name" in a first row, above those columns.'
            )
        people, left_out = _people(table, columns)
        by_name = not any(who.identifiers for _, who in people)
        _check(people, by_name)
    students = tuple(replace(who.as_student(), id=who.id or who.name) for _, who in people)
    system = gradebook_system(table)
    notes = [f"{table.name}: {counted(len(students), 'student')}{f' from a {system}' if system else ''}."]
    if table.dialect and table.dialect.encoding == "cp1252":
        notes.append('It was read as Western text (cp1252). If a name looks wrong, save it as "CSV UTF-8".')
    if left_out:
        notes.append(f"Left out, as not a student: {listed(left_out)}.")
    warnings = list(table.warnings)
    if by_name:
        warnings.append(
            f"{table.name} has no IDs under {table.some_headings}, so the names serve as IDs. "
            'If a column holds IDs, head it "id".'
        )
    return Roster(students, tuple(notes), tuple(warnings))


def _people(table: Table, columns: WhoColumns) -> tuple[list[tuple[Row, Who]], list[str]]:
    if len(table.rows) > limits.STUDENTS + 10:
        raise _too_many()
    people, left_out = [], []
    for row in table.rows:
        who = columns.who(row)
        if is_points_row(row) or not (who.identifiers or who.name):
            continue
        if who.is_test_student or _is_remark(row, who):
            left_out.append(f"{quoted(who.name or who.id)} in {row.place}")
        else:
            people.append((row, who))
    return people, left_out


def _is_remark(row: Row, who: Who) -> bool:
    """A closing line such as "Total: 31 students"."""
    if who.name and who.identifiers:
        return folded(who.id) in _SUMMARIES
    text = who.name or who.id
    return folded(text) in _SUMMARIES or row[0].startswith("# ") or bool(re.match(r"(?i)total\b", text))


def _check(people: list[tuple[Row, Who]], by_name: bool) -> None:
    if not people:
        raise GradekitError("there are no students under the header. Add a row for each.")
    if len(people) > limits.STUDENTS:
        raise _too_many()
    seen: dict[tuple[str, str], Row] = {}
    for row, who in people:
        with within(row.place):
            _check_row(row, who, by_name)
        email = who.first("email")
        for kind, value in (
            ("name", who.name) if by_name else ("ID", who.id),
            ("username", who.first("username")),
            ("email", email if "@" in email else ""),
        ):
            if value and (earlier := seen.setdefault((kind, compared(value)), row)) is not row:
                raise GradekitError(
                    f"{earlier.place} and {row.place} have the same {kind}, {quoted(value)}. "
                    f"Remove one, or give each student their own {'ID' if by_name else kind}."
                )


def _check_row(row: Row, who: Who, by_name: bool) -> None:
    if row.spilled:
        raise GradekitError(
            'it has more cells than the header. Put a name with a comma in quotes: "Lee, Ana".'
        )
    if not who.id and not by_name:
        raise GradekitError(f"{quoted(who.name)} has no ID. Give one, or remove the row.")
    if _SHORTENED.fullmatch(who.id):
        raise GradekitError(
            f"a spreadsheet has shortened the ID to {quoted(who.id)}, and its last digits are lost. "
            "Use the file as it was downloaded, or format that column as text and enter the IDs again."
        )


def _too_many() -> GradekitError:
    return GradekitError(f"there are more than the limit of {limits.STUDENTS:,} students. Split the class.")
