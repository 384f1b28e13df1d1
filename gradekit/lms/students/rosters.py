"""A class list: a plain one, or the gradebook that an LMS exports."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from pathlib import Path

from gradekit import limits
from gradekit.errors import (
    Conflict,
    Damaged,
    GradekitError,
    Missing,
    Notice,
    TooLarge,
    counted,
    listed,
    quoted,
    some_of,
    within,
)
from gradekit.exams.key.model import Student
from gradekit.lms.students.identities import (
    Who,
    WhoColumns,
    compared,
    is_points_row,
    is_shortened,
    name_words,
)
from gradekit.lms.students.identity_columns import Roles, assign, class_list_roles
from gradekit.lms.systems import WORKSHEET, gradebook_system
from gradekit.tables.headings import IDENTIFIERS, NAMES, folded_heading, role_of
from gradekit.tables.named_columns import IGNORE, NamedColumns
from gradekit.tables.reading import InputTable, TableRow, read_table
from gradekit.values import settings

_STANDING = re.compile(r"status|state|role|rolle|\brol\b|suspend|availab|enrol|active")
_NOT_SITTING = re.compile(r"withdrawn?|dropped|inactive|teacher|instructor|teaching assistant|observer")
_AN_ID = re.compile(r"\S*[\d@]\S*")
_MOST_NAMED = 20
_SUMMARIES = {"total", "totals", "average", "mean", "overallaverage", "groupaverage"}


@dataclass(frozen=True)
class Roster:
    """A class list. `notes` say what was recognised and what was left out."""

    students: tuple[Student, ...]
    notes: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()


def column_roles(table: InputTable, named: Sequence[str] = ()) -> list[str]:
    """What each of a class list's columns is taken to hold, if anything."""
    roles = {column: role for role, columns in _roles(table, named).items() for column in columns}
    return [
        role if (role := roles.get(n, "")) in (*IDENTIFIERS, *NAMES, "section") else ""
        for n in range(len(table.header))
    ]


def read_roster(path: Path, named: Sequence[str] = ()) -> Roster:
    """`named` says what columns hold, each as "HEADER=id"."""
    table = read_table(path)
    with within(path):
        roles = _roles(table, named)
        table = _with_first_row_judged(table, roles) if _are_by_number(named) else table
        columns = WhoColumns(table, roles)
        if not columns.identifying:
            raise Missing(
                f"no column of IDs or names was found among the headings {table.some_headings}. "
                'Put "id" and "name" in a first row, above those columns.',
                mend="name_roster_columns",
            )
        people, left_out = _people(table, columns)
        by_name = not any(who.identifiers for _, who in people)
        about_columns = (
            [] if by_name else list(takewhile(lambda pair: _is_about_columns(*pair, columns), people))
        )
        people = _each_once(people[len(about_columns) :])
        _check(people, by_name)
    students = tuple(replace(who.as_student(), id=who.id or who.name) for _, who in people)
    system = gradebook_system(table)
    notes = [
        Notice(
            "roster",
            f"{counted(len(students), 'student')}{f' from a {system}' if system else ''}.",
            at=table.name,
        )
    ]
    if table.dialect and table.dialect.encoding == "cp1252":
        notes.append(
            Notice(
                "code_page",
                'It was read as Western text (cp1252). If a name looks wrong, save it as "CSV UTF-8".',
            )
        )
    if left_out:
        notes.append(Notice("not_a_student", f"Left out, as not a student: {listed(left_out)}."))
    warnings = [*table.warnings, *(() if system == WORKSHEET else _unusual(table, columns, people))]
    if about_columns:
        rows = listed(f"{quoted(who.name)} in {row.place}" for row, who in about_columns)
        warnings.append(
            Notice(
                "not_a_student",
                f"left out, as not a student: {rows}. To keep one, give them an ID.",
                at=table.name,
            )
        )
    if by_name:
        warnings.append(
            Notice(
                "names_as_ids",
                f"{table.name} has no IDs under {table.some_headings}, so the names serve as IDs. If a "
                'column holds IDs, head it "id".',
            )
        )
    return Roster(students, tuple(notes), tuple(warnings))


def _roles(table: InputTable, named: Sequence[str]) -> Roles:
    """A column that is named replaces the one that was found unaided, which must have been wrong."""
    names, roles = NamedColumns(named, _role, "roster_column_form"), class_list_roles(table)
    chosen = {index: names.for_column(index + 1, heading) for index, heading in enumerate(table.header)}
    names.check_all_used("the roster has no")
    for role in filter(None, chosen.values()):
        for replaced in NAMES if role == "name" else ("name", role) if role in NAMES else (role,):
            roles.pop(replaced, None)
    for index, role in reversed(chosen.items()):
        assign(roles, {role: index} if role else {})
    return roles


def _role(column: str, wanted: str) -> str:
    roles = {settings.folded(role): role for role in (*IDENTIFIERS[:3], *NAMES, "section", IGNORE)}
    with within(quoted(column)):
        return roles[settings.keyword(wanted or IGNORE, roles, "kind of column")]


def _are_by_number(named: Sequence[str]) -> bool:
    return bool(named) and all(entry.rpartition("=")[0].strip().isdigit() for entry in named)


def _with_first_row_judged(table: InputTable, roles: Roles) -> InputTable:
    """A list whose columns go by number may have no headings, and then its first row is a student."""
    first = table.header_row
    if any(map(role_of, first)):
        return table
    ids = [first[column] for role in IDENTIFIERS for column in roles.get(role, ())]
    if any(_AN_ID.fullmatch(cell) for cell in ids):
        return replace(table, rows=(first, *table.rows))
    cause = f"{first.place} ({table.some_headings}) was taken for headings. If it is a student, add some."
    return replace(table, warnings=(*table.warnings, Notice("not_a_student", cause, at=table.name)))


def _people(table: InputTable, columns: WhoColumns) -> tuple[list[tuple[TableRow, Who]], list[str]]:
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


def _is_remark(row: TableRow, who: Who) -> bool:
    """A closing line such as "Total: 31 students"."""
    if who.name and who.identifiers:
        return folded_heading(who.id) in _SUMMARIES
    text = who.name or who.id
    return (
        folded_heading(text) in _SUMMARIES or row[0].startswith("# ") or bool(re.match(r"(?i)total\b", text))
    )


def _is_about_columns(row: TableRow, who: Who, columns: WhoColumns) -> bool:
    """A row under the header such as "Points,,,20": a word where a name should start, and no ID."""
    if who.identifiers or not row[0] or any(row[column] for column in columns.identifying if column):
        return False
    is_half_a_name = bool(columns.roles.get("first name") and columns.roles.get("last name"))
    return is_half_a_name or (" " not in who.name and any(cell[:1].isdigit() for cell in row))


def _each_once(people: list[tuple[TableRow, Who]]) -> list[tuple[TableRow, Who]]:
    """A student in two sections has two rows, which agree in the name and in every identifier."""
    once: dict[object, tuple[TableRow, Who]] = {}
    for row, who in people:
        same = (who.identifiers, name_words(who.name)) if who.identifiers and who.name else id(row)
        first_row, first = once.get(same, (row, who))
        sections = dict.fromkeys(filter(None, (first.section, who.section)))
        once[same] = first_row, replace(first, section=", ".join(sections))
    return list(once.values())


def _unusual(table: InputTable, columns: WhoColumns, people: list[tuple[TableRow, Who]]) -> Iterator[Notice]:
    """Name those who may be staff or may have left: their status or role is not the usual one."""
    for column, heading in enumerate(table.header[:50]):
        counts = Counter(row[column] for row, _ in people)
        odd = {cell for cell in counts if _NOT_SITTING.fullmatch(cell.lower())}
        if len(counts) <= 5 and (role_of(heading) == "state" or _STANDING.search(heading.lower())):
            usual = max(counts, key=lambda cell: (cell not in odd, counts[cell]))
            odd |= {cell for cell in counts if cell not in (usual, "")}
        named = [f"{who.name or who.id} ({row[column]})" for row, who in people if row[column] in odd]
        if named and column not in columns.identifying:
            yield Notice(
                "unusual_status",
                f"by the column {quoted(heading)}, not everyone may sit the exam: "
                f"{some_of(named, _MOST_NAMED)}. They get sheets unless their rows are removed.",
                at=table.name,
            )


def _check(people: list[tuple[TableRow, Who]], by_name: bool) -> None:
    if not people:
        raise Missing("there are no students under the header. Add a row for each.")
    if len(people) > limits.STUDENTS:
        raise _too_many()
    seen: dict[tuple[str, str], TableRow] = {}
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
                raise Conflict(
                    f"{earlier.place} and {row.place} have the same {kind}, {quoted(value)}. "
                    f"Remove one, or give each student their own {'ID' if by_name else kind}."
                )


def _check_row(row: TableRow, who: Who, by_name: bool) -> None:
    if row.spilled:
        raise Damaged('it has more cells than the header. Put a name with a comma in quotes: "Lee, Ana".')
    if not who.id and not by_name:
        raise Missing(f"{quoted(who.name)} has no ID. Give one, or remove the row.")
    if is_shortened(who.id) and not who.id.isdigit():
        raise Damaged(
            f"a spreadsheet has shortened the ID to {quoted(who.id)}, and its last digits are lost. "
            "Use the file as it was downloaded, or format that column as text and enter the IDs again."
        )


def _too_many() -> GradekitError:
    return TooLarge(f"there are more than the limit of {limits.STUDENTS:,} students. Split the class.")
