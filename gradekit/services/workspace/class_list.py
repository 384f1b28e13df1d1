"""An exam's class, which is kept as roster.csv beside its key."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import Conflict, GradekitError, Missing, quoted
from gradekit.exams.key.model import Student
from gradekit.files.output import writing_to
from gradekit.files.spreadsheets import csv_bytes
from gradekit.files.text import read_bytes
from gradekit.lms.students.class_rows import has_headings
from gradekit.lms.students.identities import compared
from gradekit.lms.students.rosters import read_roster
from gradekit.services.workspace.exams import ExamFiles
from gradekit.services.workspace.settings_files import free_name
from gradekit.tables.editing import EditedTable
from gradekit.tables.reading import read_table

ROSTER_NAME = "roster.csv"
_COLUMNS = ("id", "name", "email", "section", "username")


class ClassList(NamedTuple):
    """The students. With no `file`, they are those of the key."""

    students: Sequence[Student]
    file: Path | None = None


def class_of(exam: ExamFiles) -> ClassList:
    """A roster that has nobody of those who have sheets is for another class."""
    issued = [sheet.student for sheet in exam.key.sheets if sheet.student] if exam.is_built else []
    own = exam.folder / ROSTER_NAME
    for path in dict.fromkeys((own, exam.path.with_name(ROSTER_NAME))):
        if not path.is_file():
            continue
        with suppress(*(() if path == own else (GradekitError,))):
            students = read_roster(path).students
            is_known = not {student.id for student in issued}.isdisjoint(student.id for student in students)
            if is_known or not exam.is_built or path.stat().st_mtime > exam.key_file.stat().st_mtime:
                return ClassList(students, path)
    return ClassList(issued)


def keep_class(exam: ExamFiles, students: Sequence[Student]) -> Path:
    """Write the roster. Any other one that is there is kept under another name."""
    others = list(dict.fromkeys(name for student in students for name in student.other_ids))
    rows = (
        [*(getattr(s, name) for name in _COLUMNS), *(s.other_ids.get(name, "") for name in others)]
        for s in students
    )
    path, content = exam.folder / ROSTER_NAME, csv_bytes([*_COLUMNS, *others], rows)
    with writing_to(exam.folder) as output:
        if path.is_file() and (old := read_bytes(path, limits.TABLE_FILE_BYTES)) != content:
            output.write(free_name(path.with_stem("roster.backup")).name, old)
        output.write(ROSTER_NAME, content)
    return path


def roster_of(exam: ExamFiles) -> Path | None:
    """The file to build from. It is written from the key if the class came from a file elsewhere."""
    students, file = class_of(exam)
    return file or (keep_class(exam, students) if students else None)


def add_student(exam: ExamFiles, student: Student) -> None:
    if not student.id:
        raise Missing("give the student's ID.")
    if same := [other for other in class_of(exam).students if compared(other.id) == compared(student.id)]:
        raise Conflict(f"{same[0]} has the ID {quoted(student.id)} already.")
    path = roster_of(exam) or exam.folder / ROSTER_NAME
    if path.is_file() and not has_headings(read_table(path)):
        path = keep_class(exam, class_of(exam).students)
    with writing_to(path.parent) as output:
        edited = EditedTable(path, _COLUMNS)
        table = edited.as_read()
        edited.add(
            {edited.column(table, name): text for name in _COLUMNS if (text := getattr(student, name))}
        )
        output.write(path.name, edited.content())
        # It must still be a roster before it replaces the old one.
        read_roster(output.path(path.name))
