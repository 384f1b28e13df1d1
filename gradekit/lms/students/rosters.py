"""A class list: a plain one, or the gradebook that an LMS exports."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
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
from gradekit.lms.students.class_rows import (
    Person,
    has_headings,
    is_summary,
    remarks_among,
    with_made_headings,
)
from gradekit.lms.students.identities import (
    Who,
    WhoColumns,
    compared,
    is_points_row,
    is_shortened,
    name_words,
    without_zeros,
)
from gradekit.lms.students.identity_columns import Roles, assign, class_list_roles
from gradekit.lms.systems import WORKSHEET, gradebook_system
from gradekit.tables.headings import IDENTIFIERS, IDENTITY, NAMES, role_of
from gradekit.tables.named_columns import IGNORE, NamedColumns
from gradekit.tables.reading import InputTable, TableRow, read_table
from gradekit.values import settings

_STANDING = re.compile(r"status|state|role|rolle|\brol\b|suspend|availab|enrol|active")
_NOT_SITTING = re.compile(r"withdrawn?|dropped|inactive|teacher|instructor|teaching assistant|observer")
_MOST_NAMED = 20


@dataclass(frozen=True)
class Roster:
    """A class list. `notes` say what was recognised and what was left out."""

    students: tuple[Student, ...]
    notes: tuple[Notice, ...] = ()
    warnings: tuple[Notice, ...] = ()


def class_table(path: Path) -> InputTable:
    """A class list's table, in which every student is under the header, even if the file has none."""
    table = read_table(path)
    return table if has_headings(table) else with_made_headings(table)


def column_roles(table: InputTable, named: Sequence[str] = ()) -> list[str]:
    """What each of a class list's columns is taken to hold, if anything."""
    roles = {column: role for role, columns in _roles(table, named).items() for column in columns}
    return [
        role if (role := roles.get(n, "")) in (*IDENTIFIERS, *NAMES, "section") else ""
        for n in range(len(table.header))
    ]


def read_roster(path: Path, named: Sequence[str] = ()) -> Roster:
    """Read a class list. `named` says what columns hold, each as "HEADER=id"."""
    table = class_table(path)
    with within(path):
        roles = _roles(table, named)
        columns = WhoColumns(table, roles)
        if not columns.identifying:
            raise Missing(
                f"no column of IDs or names was found among the headings {table.some_headings}. "
                'Put "id" and "name" in a first row, above those columns.',
                mend="name_roster_columns",
            )
        people, left_out = _people(table, columns)
        by_name = not any(who.identifiers for _, who in people)
        remarks = remarks_among(people, bool(roles.get("first name") and roles.get("last name")))
        remarked = {id(row) for row, _ in remarks}
        people = _each_once([(row, who) for row, who in people if id(row) not in remarked])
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
    if not named:
        notes += _columns_taken(table, roles)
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
    if _are_by_number(named) and table.header_row.number and not _has_known_heading(table):
        first = f"{table.header_row.place} ({table.some_headings})"
        cause = f"{first} was taken for headings. If it is a student, add some."
        warnings.append(Notice("not_a_student", cause, at=table.name))
    if remarks:
        rows = some_of([f"{quoted(who.name or who.id)} in {row.place}" for row, who in remarks], _MOST_NAMED)
        cause = f"left out, as not a student: {rows}. To keep one, give them an ID and a name."
        warnings.append(Notice("not_a_student", cause, at=table.name))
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


def _has_known_heading(table: InputTable) -> bool:
    return any(role_of(heading) in IDENTITY for heading in table.header)


def _columns_taken(table: InputTable, roles: Roles) -> Iterator[Notice]:
    """Say what was judged from a column's cells alone, so that it can be checked."""
    is_headed = bool(table.header_row.number)
    judged = {column: role for role in ("id", *NAMES) for column in roles.get(role, ())}
    taken = [
        f"{quoted(table.header[column], 30) if is_headed else f'column {column + 1}'} for the "
        + ("ID" if role == "id" else "name")
        for column, role in sorted(judged.items())
        if not (is_headed and role_of(table.header[column]))
    ]
    if taken and not gradebook_system(table):
        if is_headed and not _has_known_heading(table):
            taken.insert(0, f"{table.header_row.place} for headings")
        yield Notice("roster_columns", f"{'' if is_headed else 'It has no headings. '}Took {listed(taken)}.")


def _people(table: InputTable, columns: WhoColumns) -> tuple[list[Person], list[str]]:
    if len(table.rows) > limits.STUDENTS + 10:
        raise _too_many()
    people, left_out = [], []
    for row in table.rows:
        who = columns.who(row)
        if is_points_row(row) or not (who.identifiers or who.name):
            continue
        if who.is_test_student or is_summary(row, who):
            left_out.append(f"{quoted(who.name or who.id)} in {row.place}")
        else:
            people.append((row, who))
    return people, left_out


def _each_once(people: list[Person]) -> list[Person]:
    """A student in two sections has two rows, with the same ID and name and nothing that differs."""
    once: dict[object, Person] = {}
    for row, who in people:
        same: object = (without_zeros(who.id), name_words(who.name)) if who.id and who.name else id(row)
        if same in once and _differ(once[same][1], who):
            same = id(row)
        first_row, first = once.get(same, (row, who))
        sections = dict.fromkeys(filter(None, (*first.section.split(", "), *who.section.split(", "))))
        added = tuple(each for each in who.identifiers if not first.first(each.kind))
        once[same] = first_row, Who(first.identifiers + added, first.name, first.code, ", ".join(sections))
    return list(once.values())


def _differ(first: Who, second: Who) -> bool:
    pairs = ((first.first(each.kind), second.first(each.kind)) for each in second.identifiers)
    return any(one and without_zeros(one) != without_zeros(other) for one, other in pairs)


def _unusual(table: InputTable, columns: WhoColumns, people: list[Person]) -> Iterator[Notice]:
    """Name those who may be staff or may have left: their status or role is not the usual one."""
    for column, heading in enumerate(table.header[:50]):
        counts = Counter(row[column] for row, _ in people)
        odd = {cell for cell in counts if _NOT_SITTING.fullmatch(cell.lower())}
        usual = max(counts, key=lambda cell: (cell not in odd, counts[cell]))
        # Under any heading, a column that says "Student" for most people gives their roles.
        is_standing = role_of(heading) == "state" or role_of(usual) == "name"
        if len(counts) <= 5 and (is_standing or _STANDING.search(heading.lower())):
            odd |= {cell for cell in counts if cell not in (usual, "")}
        named = [f"{who.name or who.id} ({row[column]})" for row, who in people if row[column] in odd]
        if named and column not in columns.identifying:
            yield Notice(
                "unusual_status",
                f"by the column {quoted(heading)}, not everyone may sit the exam: "
                f"{some_of(named, _MOST_NAMED)}. They get sheets unless their rows are removed.",
                at=table.name,
            )


def _check(people: list[Person], by_name: bool) -> None:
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
