"""The blank answers.csv and hand_marks.csv. One that has been begun is never replaced."""

import csv
import io
from collections.abc import Callable
from itertools import chain, count
from pathlib import Path

from gradekit import limits
from gradekit.errors import GradekitError, Notice
from gradekit.exams.key.model import Key, Sheet, Student
from gradekit.files.drafts import is_there
from gradekit.files.output import Output
from gradekit.files.spreadsheets import csv_bytes
from gradekit.files.text import read_text
from gradekit.grading.results import points_text

HAND_MARKS_NAME = "hand_marks.csv"
WHO_COLUMNS = ["id", "name", "sheet"]
MARK_COLUMNS = ["part", "max_points", "points", "comment"]


def write_blank_tables(key: Key, earlier: Key | None, output: Output) -> list[Notice]:
    """Write the table for answers, and one for any parts that a person marks. Return any warnings."""
    warnings = _write("answers.csv", key.part_ids, _answer_rows, key, earlier, output)
    if any(part.marker == "person" for part in key.sheets[0].parts):
        warnings += _write(HAND_MARKS_NAME, MARK_COLUMNS, _mark_rows, key, earlier, output)
    return warnings


def _write(
    usual: str,
    columns: list[str],
    rows: Callable[[Key], list[list[str]]],
    key: Key,
    earlier: Key | None,
    output: Output,
) -> list[Notice]:
    content = csv_bytes([*WHO_COLUMNS, *columns], rows(key))
    names = chain([usual], (f"{Path(usual).stem}_blank_{number}.csv" for number in count(1)))
    name = next(n for n in names if is_blank(output.folder / n, earlier or key))
    if name == usual:
        output.write(name, content)
        return []
    if earlier and rows(earlier) == rows(key):
        return []
    output.write(name, content)
    cause = f"{output.folder / usual} has been filled in, so it was kept. The new blank table is {name}."
    return [Notice("table_kept", cause)]


def who_cells(sheet: Sheet) -> list[str]:
    student = sheet.student or Student("")
    return [student.id, student.name, sheet.code]


def _answer_rows(key: Key) -> list[list[str]]:
    return [[*who_cells(sheet), *[""] * len(sheet.parts)] for sheet in key.sheets]


def _mark_rows(key: Key) -> list[list[str]]:
    return [
        [*who_cells(sheet), part.id, points_text(part.points), "", ""]
        for sheet in key.sheets
        for part in sheet.parts
        if part.marker == "person"
    ]


def is_blank(path: Path, key: Key) -> bool:
    """Whether it is absent, or holds nothing that the key does not."""
    if not is_there(path):
        return True
    try:
        header, *rows = csv.reader(io.StringIO(read_text(path, limits.TABLE_FILE_BYTES)))
    except (GradekitError, csv.Error, ValueError):
        return False
    unnamed = {sheet.code for sheet in key.sheets if not sheet.student}
    filled_from = header.index("points") if "points" in header else len(WHO_COLUMNS)
    return header[:3] == WHO_COLUMNS and not any(
        any(row[filled_from:]) or (any(row[:2]) and (len(row) < 3 or not row[2] or row[2] in unnamed))
        for row in rows
    )
