"""An exam's class, which is kept as roster.csv beside its key."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import Conflict, GradekitError, Missing, quoted
from gradekit.exams.key.model import Student
from gradekit.exams.roster_changes import RosterChanges, roster_changes
from gradekit.files.drafts import drafting
from gradekit.files.output import writing_to
from gradekit.files.spreadsheets import csv_bytes
from gradekit.files.text import read_bytes
from gradekit.lms.students.class_rows import has_headings
from gradekit.lms.students.identities import compared
from gradekit.lms.students.matching import names_agree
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
    issued, own = exam.students, exam.folder / ROSTER_NAME
    for path in dict.fromkeys((own, exam.path.with_name(ROSTER_NAME))):
        if not path.is_file():
            continue
        with suppress(*(() if path == own else (GradekitError,))):
            students = read_roster(path).students
            is_known = not {student.id for student in issued}.isdisjoint(student.id for student in students)
            if is_known or not exam.is_built or path.stat().st_mtime > exam.key_file.stat().st_mtime:
                return ClassList(students, path)
    return ClassList(issued)


def class_changes(exam: ExamFiles, students: Sequence[Student]) -> RosterChanges:
    """What a build for these students would do to a built exam's sheets."""
    return roster_changes(students, 0, exam.key.sheets, ())


def keep_class(exam: ExamFiles, students: Sequence[Student]) -> Path:
    """Write the roster. Any other one that is there is kept under another name."""
    with writing_to(exam.folder) as output:
        for path, content in _roster_files(exam, students).items():
            output.write(path.name, content)
    return exam.folder / ROSTER_NAME


def with_late_student(exam: ExamFiles, student: Student) -> tuple[Student, dict[Path, bytes]]:
    """A student as the roster has them, and the files that put them on it. A build writes those, or fails."""
    if not student.id:
        raise Missing("give the student's ID.", field="id")
    if same := [other for other in exam.students if compared(other.id) == compared(student.id)]:
        raise Conflict(f"{same[0]} has the ID {quoted(student.id)} already, and a sheet.", field="id")
    students, path = class_of(exam)
    if listed := next((other for other in students if compared(other.id) == compared(student.id)), None):
        if not names_agree(listed.name, student.name):
            raise Conflict(f"{listed} has the ID {quoted(student.id)} already.", field="id")
        return listed, {}
    if not (path and has_headings(read_table(path))):
        files, path = _roster_files(exam, [*students, student]), exam.folder / ROSTER_NAME
    else:
        edited = EditedTable(path, _COLUMNS)
        table = edited.as_read()
        edited.add(
            {edited.column(table, name): text for name in _COLUMNS if (text := getattr(student, name))}
        )
        files = {path: edited.content()}
    with drafting() as draft:
        # It must still be a roster before it replaces the old one.
        draft |= files
        read_roster(path)
    return student, files


def _roster_files(exam: ExamFiles, students: Sequence[Student]) -> dict[Path, bytes]:
    others = list(dict.fromkeys(name for student in students for name in student.other_ids))
    rows = (
        [*(getattr(s, name) for name in _COLUMNS), *(s.other_ids.get(name, "") for name in others)]
        for s in students
    )
    path, content = exam.folder / ROSTER_NAME, csv_bytes([*_COLUMNS, *others], rows)
    if path.is_file() and (old := read_bytes(path, limits.TABLE_FILE_BYTES)) != content:
        return {free_name(path.with_stem("roster.backup")): old, path: content}
    return {path: content}
