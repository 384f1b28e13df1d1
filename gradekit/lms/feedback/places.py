"""The name under which an LMS passes a file to one student, from a download that lists them."""

import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from gradekit.errors import Conflict, Damaged, Missing, Notice, quoted, some_of, within
from gradekit.exams.key.model import Student
from gradekit.files.confinement import check_allowed
from gradekit.files.output import safe_name
from gradekit.lms.gradebooks.moodle import worksheet_of
from gradekit.lms.students.claims import claims_on
from gradekit.lms.students.identities import CANVAS_ID, Identifier, Who, WhoColumns
from gradekit.lms.students.identity_columns import class_list_roles
from gradekit.lms.students.matching import Directory, names_agree
from gradekit.lms.systems import WORKSHEET, gradebook_system
from gradekit.tables.headings import role_of
from gradekit.tables.input_files import is_clutter, name_of
from gradekit.tables.reading import read_table

MOODLE, CANVAS = "moodle", "canvas"
_WANTED = (
    "Give the grading worksheet of a Moodle assignment, or the zip of submissions that Canvas downloads."
)
# Canvas takes the first two numbers for the user's and the file's. A text or a link has only the first.
_SUBMISSION = re.compile(r"(?P<name>.*?)_(?:LATE_)?(?P<user>\d+)_(?:(?P<file>\d+)_.*|(?:text|link)\.html)")
_MOST_NAMED = 20


class Place(NamedTuple):
    """How a file's name must start. `shown_as` is any name that the LMS gives it in place of its own."""

    start: str
    source: str
    shown_as: str = ""


class Places(NamedTuple):
    system: str
    own: Mapping[Student, Place]
    warnings: Sequence[Notice]


def places_in(path: Path, students: Sequence[Student], graded: Sequence[Student]) -> Places:
    """Find the place of each `graded` student. All the `students` count as possible namesakes."""
    with within(path):
        check_allowed(path)
        names = _file_names(path)
        submissions = list(_canvas_entries(names))
        if names[1:] and not submissions:
            raise Missing(f"no file in it is named as Canvas names a known student's submission. {_WANTED}")
    system, entries = (
        (CANVAS, submissions) if submissions else (MOODLE, list(_moodle_entries(path, students)))
    )
    claims = claims_on(entries, students)
    own = {
        student: min(usable, key=lambda place: not place.shown_as.lower().endswith(".pdf"))
        for student in graded
        if (usable := [place for place in claims.own.get(student, ()) if place.start])
    }
    if system == CANVAS:
        # A group's submission has its name, and the number of one member. All of them would get the file.
        named = {place: who.name for who, place in entries}
        own = {student: place for student, place in own.items() if _agree(named[place], student.name)}
    if not own:
        cause = f"none of the graded students, such as {graded[0]}, can be told for certain in it."
        raise Missing(f"{cause} {' '.join(cause for _, cause in claims.doubted[:1]) or _WANTED}", at=path)
    warnings = [
        Notice("row_in_doubt", f"{place.source} gets no file. {cause}", at=path.name)
        for place, cause in dict.fromkeys(claims.doubted)
    ]
    if left := [student for student in graded if student not in own]:
        lack = "no uploaded file" if system == CANVAS else "no row"
        cause = f"{lack} is surely that of {some_of(left, _MOST_NAMED)}. Hand their feedback back yourself."
        warnings.append(Notice("not_in_list", cause, at=path.name))
    if by_name := [student for student in claims.by_name if student in own]:
        cause = (
            f"only the name shows which entry is that of {some_of(by_name, _MOST_NAMED)}. Check that the "
            "course has nobody else of the same name."
        )
        warnings.append(Notice("matched_by_name", cause, at=path.name))
    return Places(system, own, warnings)


def _agree(in_file: str, on_roster: str) -> bool:
    """Canvas runs a name's words together, and may have more or fewer of them than the roster."""
    return names_agree(in_file, on_roster) or names_agree(on_roster, in_file)


def _file_names(path: Path) -> list[str]:
    """The names in a zip, or in a folder that it was unpacked into. Nothing else of it is read."""
    if path.is_dir():
        names = [file.relative_to(path).as_posix() for file in sorted(path.rglob("*")) if file.is_file()]
    elif path.suffix.lower() == ".zip" and path.exists():
        try:
            with zipfile.ZipFile(path) as archive:
                names = [name_of(member) for member in archive.infolist() if not member.is_dir()]
        except (zipfile.BadZipFile, EOFError, ValueError, NotImplementedError):
            raise Damaged("the file is damaged or was cut short. Download it again.") from None
    else:
        names = []
    return [PurePosixPath(name).name for name in names if not is_clutter(name)]


def _canvas_entries(names: Sequence[str]) -> Iterator[tuple[Who, Place]]:
    for found in filter(None, map(_SUBMISSION.fullmatch, names)):
        if found["name"].partition("_")[0] != "anon":
            start = f"{safe_name(found['name'])}_{found['user']}_{found['file']}_" if found["file"] else ""
            own_name = found[0][found.end("file") + 1 :] if found["file"] else ""
            yield (
                Who((Identifier(CANVAS_ID, found["user"]),), found["name"]),
                Place(start, found[0], own_name),
            )


def _moodle_entries(path: Path, students: Sequence[Student]) -> Iterator[tuple[Who, Place]]:
    table = read_table(path)
    if gradebook_system(table) != WORKSHEET:
        raise Missing(f"this is not a grading worksheet. {_WANTED}", at=path)
    roles, worksheet = [role_of(heading) for heading in table.header], worksheet_of(table)
    # A field of the students' profiles may be headed "Class" too, but it stands before their status.
    start = roles.index("state") if "state" in roles and worksheet else 0
    if "section" in roles[start : worksheet.grade if worksheet else None]:
        raise Conflict(
            f"it has the column {quoted(table.header[roles.index('section', start)])}, so students submit in "
            "groups, and Moodle would give each file to a whole group. Use an assignment without groups.",
            at=path,
        )
    columns = WhoColumns(table, class_list_roles(table, Directory(students)))
    participant = table.column("Identifier") or 0
    for row in table.rows:
        if found := re.fullmatch(r"\D+(\d{1,12})", row[participant]):
            who = columns.who(row)
            yield who, Place(f"{safe_name(who.name)}_{int(found[1])}_assignfeedback_file_", row.place)
