"""The blank answers.csv. One that the instructor has begun to fill in is never replaced."""

import csv
import io
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from gradekit import limits
from gradekit.errors import GradekitError, Notice
from gradekit.exams.key.model import Key, Student
from gradekit.files.output import Output
from gradekit.files.spreadsheets import csv_bytes
from gradekit.files.text import read_text

_NAME = "answers.csv"
_WHO = ["id", "name", "sheet"]


def write_answer_table(key: Key, earlier: Key | None, output: Output) -> list[Notice]:
    """Write the table, and return any warnings."""
    content = csv_bytes([*_WHO, *key.part_ids], _rows(key))
    name = next(n for n in _names() if _is_blank(output.folder / n, earlier or key))
    if name == _NAME:
        output.write(name, content)
        return []
    if earlier and _rows(earlier) == _rows(key):
        return []
    output.write(name, content)
    return [
        Notice(
            "table_kept",
            f"{output.folder / _NAME} has been filled in, so it was kept. The new blank table is {name}.",
        )
    ]


def _rows(key: Key) -> list[list[str]]:
    people, blanks = (
        ((sheet.student or Student(""), sheet.code) for sheet in key.sheets),
        [""] * len(key.part_ids),
    )
    return [[student.id, student.name, code, *blanks] for student, code in people]


def _names() -> Iterator[str]:
    yield _NAME
    for number in count(1):
        yield f"answers_blank_{number}.csv"


def _is_blank(path: Path, key: Key) -> bool:
    """Whether it is absent, or holds nothing that the key does not."""
    if not path.exists():
        return True
    try:
        header, *rows = csv.reader(io.StringIO(read_text(path, limits.TABLE_FILE_BYTES)))
    except (GradekitError, csv.Error, ValueError):
        return False
    unnamed = {sheet.code for sheet in key.sheets if not sheet.student}
    return header[:3] == _WHO and not any(
        any(row[3:]) or (any(row[:2]) and (len(row) < 3 or not row[2] or row[2] in unnamed)) for row in rows
    )
