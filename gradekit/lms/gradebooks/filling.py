"""The instructor's own gradebook download, with one column filled in, in the form that its importer takes."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gradekit.errors import Damaged, Missing, Notice, counted, listed, quoted, some_of, within
from gradekit.exams.key.model import Student
from gradekit.files.spreadsheets import inert_cell
from gradekit.files.xml_and_zip import zipped
from gradekit.grading.submissions import LmsGrades
from gradekit.lms import systems
from gradekit.lms.gradebooks import moodle as moodle_gradebooks
from gradekit.lms.gradebooks.columns import GradeColumn, chosen_column, grade_columns, maximum_above
from gradekit.lms.students.claims import claims_on
from gradekit.lms.students.class_rows import check_headings
from gradekit.lms.students.identities import WhoColumns, is_points_row
from gradekit.lms.students.identity_columns import Roles, class_list_roles
from gradekit.lms.students.matching import Directory
from gradekit.tables.delimited import Dialect
from gradekit.tables.headings import IDENTIFIERS, NAMES, folded_heading
from gradekit.tables.reading import InputTable, TableRow, number_in, read_table
from gradekit.tables.workbook_writing import ods_bytes, xlsx_bytes
from gradekit.values.rational import Q, plain, round_to_places

Score = tuple[Student, Q, Q]

_EXCUSED = ("ex", "exempt", "excused", "n/a")
# Most languages of Europe start the word with an n. No library of locale data has the others.
_NO = re.compile("[nнل]|ez|ei|hay|όχι|yox|tidak|không|否|不|いいえ|아니|نہیں|خیر|לא|ไม่")
# Any other system gets commas. Given semicolons, Moodle reports success and changes nothing.
_SEPARATORS = {systems.CANVAS: ",;", systems.BRIGHTSPACE: ",\t", "": ",;\t"}
_CANVAS_IDENTITY = (
    "Student",
    "ID",
    "SIS User ID",
    "SIS Login ID",
    "Integration ID",
    "Root Account",
    "Section",
)
_CANVAS_NEEDS = ("Student", "ID", "Section")
_END_OF_LINE = "End-of-Line Indicator"
_BRIGHTSPACE_TAKES = re.compile(
    r"(?i).* (Points Grade|Grade Symbol|Text Grade)( ?<.*>)?|Adjusted Final Grade (Numerator|Denominator)|"
    r"End-of-Line Indicator|Org ?Defined ?Id|Username"
)
_CONTAINERS: dict[str, Callable[[list[list[str]], bytes], bytes]] = {
    ".xlsx": lambda lines, _: xlsx_bytes(lines),
    ".ods": lambda lines, _: ods_bytes(lines),
    ".xls": lambda lines, _: Dialect("utf-16", "\t", quotes_all=True).written(lines),
    ".zip": lambda _, text: zipped({"upload.csv": text}),
}
_NEW_COLUMN = {
    systems.CANVAS: "Canvas will offer to make the assignment when you import the file.",
    systems.BRIGHTSPACE: 'When you import the file, tick "Create new grade item".',
}


@dataclass(frozen=True)
class Filled:
    """A gradebook with the scores filled in.

    `suffix` is the extension to save it under: the download's own, but ".csv" where that was a workbook or a
    zip, which no system's importer takes. `as_downloaded` then has it in that form too, by extension.
    """

    content: bytes
    notes: tuple[Notice, ...]
    warnings: tuple[Notice, ...]
    suffix: str
    as_downloaded: Mapping[str, bytes]


def fill_gradebook(
    path: Path,
    scores: Sequence[Score],
    title: str,
    column: str = "",
    maximum: Q | None = None,
    quizzes: Sequence[LmsGrades] = (),
) -> Filled:
    """Fill in `scores`, each with its maximum. `column` is a title or a number, in place of `title`.

    `maximum` is the column's, in place of any that the file shows or that the `quizzes` reveal.
    """
    table = read_table(path)
    system = systems.gradebook_system(table)
    out_of = max((most for _, _, most in scores), default=Q(0))
    students = [student for student, _, _ in scores]
    directory = Directory(students)
    roles = class_list_roles(table, directory)
    columns = WhoColumns(table, roles)
    with within(path):
        check_headings(table, directory)
        rows, warnings = _rows_of(table, columns, students)
        target = chosen_column(table, system, title, column, _written(maximum or out_of))
    if system == systems.MOODLE and not target.new and not maximum:
        firsts = {student: own[0] for student, own in rows.items()}
        maximum = moodle_gradebooks.maximum_of(table, target.index, firsts, out_of, quizzes)
    elif system in ("", systems.CANVAS) and not (target.new or maximum):
        graded = {row.number for own in rows.values() for row in own}
        maximum, doubts = maximum_above(table, columns, target, out_of, graded)
        warnings += doubts
    target = replace(target, most=maximum or target.most)
    comma = system == systems.CANVAS and _has_decimal_commas(table)
    locked = _locked(table) if system == systems.WORKSHEET else set()
    cells = {}
    for student, points, most in scores:
        for row in rows.get(student, ()):
            if why := _why_left(row, target, locked):
                cause = f"{student} {why} in {table.name}, so that grade was left as it is."
                warnings.append(Notice("grade_locked", cause))
            else:
                scaled = points * target.most / most if target.most and most else points
                cells[id(row)] = _written(scaled, comma)
    if system == systems.MOODLE:
        lines = _moodle_lines(table, roles, target, cells)
    else:
        lines = list(_lines(table, system, target, cells, _written(target.most or out_of, comma)))
    if system == systems.CANVAS:
        lines = _as_canvas_takes(lines)
    if system == systems.BRIGHTSPACE:
        lines = _as_brightspace_takes(lines, roles, target)
    dialect, suffix = _format(path, table, system)
    notes = _notes(table, system, target, len(cells), out_of)
    warnings += _warnings(table, system, target, cells, out_of)
    content, own = dialect.written(lines), path.suffix.lower()
    copies = {own: _CONTAINERS[own](lines, content)} if own in _CONTAINERS and suffix != path.suffix else {}
    return Filled(content, tuple(notes), (*table.warnings, *warnings), suffix, copies)


def _rows_of(
    table: InputTable, columns: WhoColumns, students: list[Student]
) -> tuple[dict[Student, list[TableRow]], list[Notice]]:
    if not columns.identifying:
        raise Missing(
            f"no column of IDs or names was found among the headings {table.some_headings}. "
            "Give the gradebook as your LMS exports it."
        )
    for row in (row for row in table.rows if row.spilled):
        raise Damaged(f"{row.place} has more cells than the header. Download the gradebook again.")
    rows, alike, doubted, _ = claims_on(((columns.who(row), row) for row in table.rows), students)
    warnings = [
        Notice("row_in_doubt", f"{table.name}, {row.place} was left as it is. {cause}")
        for row, cause in doubted
    ]
    for student, own in alike.items():
        cause = f"{listed(row.place for row in own)} all fit {student}. Enter that score yourself."
        warnings.append(Notice("rows_alike", cause, at=table.name))
    claims = rows | alike
    if students and not claims:
        raise Missing(
            f"none of the graded students, such as {students[0]}, is in it. Give this course's "
            "gradebook, exported with the IDs, usernames or emails that the roster has."
        )
    if missing := [str(student) for student in students if student not in claims]:
        warnings.append(
            Notice(
                "not_in_gradebook",
                f"{table.name} has no row for {listed(missing)}. Enter their scores yourself.",
            )
        )
    return rows, warnings


def _locked(table: InputTable) -> set[int]:
    """The numbers of the rows in a worksheet that say "No", in any language, to "Grade can be changed"."""
    worksheet = moodle_gradebooks.worksheet_of(table)
    return {row.number for row in table.rows if worksheet and _NO.match(row[worksheet.open].casefold())}


def _why_left(row: TableRow, target: GradeColumn, locked: set[int]) -> str:
    if not target.new and row[target.index].lower() in _EXCUSED:
        return f"is marked {quoted(row[target.index])}"
    return "has a locked grade" if row.number in locked else ""


def _moodle_lines(
    table: InputTable, roles: Roles, target: GradeColumn, cells: dict[int, str]
) -> list[list[str]]:
    """Moodle makes an override of every cell that it is given, and fails on an identifier that is empty."""
    rows = [row for row in table.rows if id(row) in cells]
    names, ids = ([c for role in kinds for c in roles.get(role, ())] for kinds in (NAMES, IDENTIFIERS))
    columns = sorted([*names, *([c for c in ids if all(row[c] for row in rows)] or ids)])
    lines = [(table.header_row, target.heading), *((row, cells[id(row)]) for row in rows)]
    return [[*(inert_cell(row[column]) for column in columns), last] for row, last in lines]


def _lines(
    table: InputTable, system: str, target: GradeColumn, cells: dict[int, str], out_of: str
) -> Iterator[list[str]]:
    def line(raw: Sequence[str], cell: str | None) -> list[str]:
        padded = [*raw, *[""] * (len(table.header) - len(raw))]
        if target.new or cell is not None:
            padded[target.index : target.index + (not target.new)] = [cell or ""]
        return padded

    yield line(table.header_row.raw, target.heading)
    if target.new and system == systems.CANVAS and not any(map(is_points_row, table.rows[:3])):
        yield line(["    Points Possible"], out_of)
    for row in table.rows:
        yield line(row.raw, out_of if target.new and is_points_row(row) else cells.get(id(row)))


def _as_canvas_takes(lines: list[list[str]]) -> list[list[str]]:
    """Put the first columns where Canvas's importer expects them. An empty one will do for one deleted."""
    if lines[0][:2] == ["LastName", "FirstName"]:
        rows = ([", ".join(filter(None, line[:2])), *line[2:]] for line in lines[1:])
        lines = [["Student", *lines[0][2:]], *rows]
    places = {folded_heading(heading): column for column, heading in reversed(list(enumerate(lines[0])))}
    found = {heading: places.get(folded_heading(heading)) for heading in _CANVAS_IDENTITY}
    first = {heading: at for heading, at in found.items() if at is not None or heading in _CANVAS_NEEDS}
    order = [*first.values(), *(column for column in range(len(lines[0])) if column not in first.values())]
    lines = [["" if column is None else line[column] for column in order] for line in lines]
    lines[0][: len(first)] = first
    for line in lines[1:4]:
        if not line[0] and folded_heading(line[1]) == "pointspossible":
            line[:2] = line[1], ""
    return lines


def _as_brightspace_takes(lines: list[list[str]], roles: Roles, target: GradeColumn) -> list[list[str]]:
    """Drop names, emails and weighted grades, and mark each line's end, as Brightspace's help says to."""
    keys = [*roles.get("id", ()), *roles.get("username", ())] or roles.get("other id", [])
    keys = [column + (target.new and column >= target.index) for column in keys]
    kept = [
        column
        for column, heading in enumerate(lines[0])
        if column in (*keys, target.index) or _BRIGHTSPACE_TAKES.fullmatch(heading.strip())
    ]
    lines = [[line[column] for column in kept] for line in lines] if keys else lines
    if not any(folded_heading(heading) == folded_heading(_END_OF_LINE) for heading in lines[0]):
        lines = [[*line, "#" if n else _END_OF_LINE] for n, line in enumerate(lines)]
    return lines


def _format(path: Path, table: InputTable, system: str) -> tuple[Dialect, str]:
    """Choose the upload's format: that of the download, if the importer takes it.

    Only Blackboard's takes UTF-16, and none a code page.
    """
    dialect = table.dialect or Dialect(separator="\t" if path.suffix.lower() == ".xls" else ",")
    if system == systems.BLACKBOARD and dialect.separator == "\t":
        return Dialect("utf-16", "\t", quotes_all=True), path.suffix
    if dialect.separator not in _SEPARATORS.get(system, ",") or not table.dialect:
        dialect = replace(dialect, separator=",")
    if not dialect.encoding.startswith("utf-8"):
        dialect = replace(dialect, encoding="utf-8-sig")
    is_as_it_came = table.dialect and table.dialect.separator == dialect.separator and table.name == path.name
    return dialect, path.suffix if is_as_it_came or path.suffix.lower() == ".csv" else ".csv"


def _has_decimal_commas(table: InputTable) -> bool:
    cells = (cell for row in table.rows[:3] if is_points_row(row) for cell in row)
    return any(cell[-3:-2] == "," and number_in(cell) is not None for cell in cells)


def _written(points: Q, comma: bool = False) -> str:
    """Two decimals at most, since Canvas reads "1,234" as 1.234. A half goes up."""
    text = plain(round_to_places(points, 2))
    return text.replace(".", ",") if comma else text


def _notes(table: InputTable, system: str, target: GradeColumn, count: int, out_of: Q) -> Iterator[Notice]:
    scaled = target.most and target.most != out_of
    scale = f"scaled from {_written(out_of)} to {_written(target.most)}" if target.most and scaled else ""
    yield Notice(
        "column_filled",
        f"{table.name}{f' ({system})' if system else ''}: {counted(count, 'score')} in the "
        f"{'new ' * target.new}column {quoted(target.heading)}, {scale or f'out of {_written(out_of)}'}.",
    )
    if system == systems.MOODLE:
        yield Notice(
            "upload_step",
            "When you import it, identify users by their email, and map the last column to the grade item.",
        )
    elif system:
        yield Notice(
            "upload_step",
            "Its other grades are uploaded as they are in this file, so it should be a fresh download.",
        )
    if target.new and system in _NEW_COLUMN:
        yield Notice("new_column", _NEW_COLUMN[system])
    if target.new and system and (others := grade_columns(table, system)):
        titles = listed((quoted(column.title) for column in others[-12:]), "or")
        yield Notice(
            "other_columns",
            "A column that is there can be filled instead.",
            mend="choose_column",
            titles=titles,
        )
    if table.dialect is None:
        yield Notice("upload_step", "Upload the .csv file, since no importer takes a workbook.")


def _warnings(
    table: InputTable, system: str, target: GradeColumn, cells: dict[int, str], out_of: Q
) -> Iterator[Notice]:
    if system == systems.BLACKBOARD and target.new:
        yield Notice(
            "new_column",
            f"Blackboard may import a new column as text, worth 0 points. Add {quoted(target.title)} to "
            "its Gradebook, download that again and fill it; or edit the item after the upload.",
        )
    if system == systems.BRIGHTSPACE and table.column("OrgDefinedId", "Username") is None:
        yield Notice(
            "no_key_column",
            f"Brightspace imports by OrgDefinedId or Username, and {table.name} has neither. Export the "
            'grades again with "Key Field" set to "Both".',
        )
    if system == systems.MOODLE and not target.most:
        yield Notice(
            "maximum_unknown",
            f"{table.name} does not give the item's maximum, so the scores are out of {_written(out_of)}. "
            "A new quiz in Moodle is out of 10.",
            mend="give_maximum",
        )
    # Blackboard's own words, such as "Needs Grading", stand where a grade is awaited.
    noted = [] if target.new or system == systems.BLACKBOARD else table.rows
    if words := [
        f"{quoted(row[target.index], 20)} in {row.place}"
        for row in noted
        if id(row) in cells and any(map(str.isalpha, row[target.index]))
    ]:
        yield Notice("grades_replaced", f"The upload puts a score in place of {some_of(words, 5)}.")
    earlier = [(number_in(row[target.index]), cells[id(row)]) for row in table.rows if id(row) in cells]
    changed = sum(old is not None and old != number_in(new) for old, new in earlier)
    if changed and not target.new:
        yield Notice(
            "grades_replaced",
            f"The upload replaces {counted(changed, 'earlier grade')} in {quoted(target.heading)}.",
        )
