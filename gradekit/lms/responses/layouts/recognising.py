"""Telling what kind of answer file each one is."""

import re
from dataclasses import replace
from itertools import product
from pathlib import Path

from gradekit.errors import GradekitError, Misplaced, within
from gradekit.lms import systems
from gradekit.lms.responses.columns.corrections import Corrections
from gradekit.lms.responses.columns.labels import LABEL
from gradekit.lms.responses.entries import AnswerRow, Download, failure, sentence
from gradekit.lms.responses.layouts import long, moodle, scorm, wide
from gradekit.lms.responses.layouts.file_names import FileNames
from gradekit.lms.responses.layouts.rows import Rows
from gradekit.lms.responses.layouts.student_files import STUDENT_FILES, document_text, read_student_file
from gradekit.lms.students.class_rows import check_headings
from gradekit.lms.students.identities import Who
from gradekit.lms.students.matching import Directory
from gradekit.tables.delimited import decoded_text
from gradekit.tables.headings import IDENTITY, find_header, role_of
from gradekit.tables.input_files import InputFile
from gradekit.tables.json_records import is_json
from gradekit.tables.reading import InputTable, table_in, table_of_sheets
from gradekit.tables.workbooks import is_workbook, read_workbook

_READERS = (
    long.scanned,
    scorm.interactions_report,
    wide.canvas_classic,
    wide.canvas_new,
    long.brightspace,
    moodle.responses_report,
    wide.numbered_table,
    long.long,
)
_REPORTS = {
    systems.CANVAS: "In the quiz, open Quiz Statistics (or Reports) and download the Student Analysis.",
    systems.MOODLE: moodle.MOODLE.mend,
    systems.WORKSHEET: 'In the assignment, choose "Download all submissions".',
    systems.BLACKBOARD: "In the Gradebook, open the test's menu and choose Download Results.",
    systems.BRIGHTSPACE: "In the quiz's menu, choose Grade, then Export to CSV.",
}


def downloads_in(
    path: Path, name: str, sources: list[InputFile], corrections: Corrections, names: FileNames
) -> list[Download]:
    """Read the downloads in a file, a folder or a zip.

    Each table, and then all the students' own files as one. Among many, a bad one goes to review.
    """
    tables, files, faults = [], [], []
    for source in sources:
        try:
            with within(path if source.name == name else source.name):
                found = _read_or_refuse(source, corrections, names.roster)
        except GradekitError as error:
            faults.append(error)
            found = AnswerRow(source.name, Who(), fault=sentence(error))
        if isinstance(found, Download):
            tables.append(replace(found, entries=_signed(found.entries, source, names)))
        elif not (found.fault and _is_receipt(source)):
            files += _signed([found], source, names)
    if len(faults) == len(sources):
        raise faults[0]
    return [*tables, Download(name, STUDENT_FILES, files)] if files else tables


def _read_or_refuse(source: InputFile, corrections: Corrections, roster: Directory) -> Download | AnswerRow:
    try:
        return _read(source, corrections, roster)
    except GradekitError:
        raise
    except Exception as error:
        raise failure(error) from error


def _read(source: InputFile, corrections: Corrections, roster: Directory) -> Download | AnswerRow:
    text = document_text(source.data)
    if text is not None:
        return _student_file(source, text)
    if is_workbook(source.data):
        sheets = read_workbook(source.data)
        table = table_of_sheets(source.name, sheets)
        text = "\n".join("\t".join(cells).strip() for rows in sheets.values() for cells in rows[:500])
    else:
        text = decoded_text(source.data)[0]
        try:
            table = table_in(source)
        except GradekitError:
            if not is_json(text) and (entry := read_student_file(source, text)):
                return entry
            raise
    if not _is_headed(table) and (entry := read_student_file(source, text)):
        return entry
    if len(table.header) < 2 or not (table.rows or _is_headed(table)):
        return _student_file(source, "")
    _check_report(table)
    check_headings(table, roster)
    _check_one_table(table)
    rows = Rows(table, corrections, roster)
    download = next(filter(None, (reader(rows) for reader in _READERS)), None) or wide.form_or_plain(rows)
    download.warnings.extend(table.warnings)
    return download


def _student_file(source: InputFile, text: str) -> AnswerRow:
    if entry := read_student_file(source, text):
        return entry
    raise Misplaced(
        'no answers were found. A student\'s file needs lines such as "1a: 40 kN", and a table needs a '
        'header such as "id,name,1a,1b".'
    )


def _is_headed(table: InputTable) -> bool:
    """Whether it is a table, and not a student's lines that happen to have commas in them."""
    if any(re.search(r"[:=] *\S", heading) and LABEL.match(heading) for heading in table.header[:1]):
        return False
    identifies = any(role_of(heading) in IDENTITY for heading in table.header)
    labels = sum(bool(LABEL.fullmatch(heading)) for heading in table.header)
    is_wide = len(table.header) > 5 and bool(wide.numbered_columns(table.header))
    return labels > 1 or is_wide or (identifies and find_header([table.header])[1][0] > 1)


def _check_report(table: InputTable) -> None:
    """Refuse the downloads that are easily taken for the one with the answers."""
    if moodle.is_grades_report(table):
        raise Misplaced(
            f"this is Moodle's Grades report, which has marks but no answers. {moodle.MOODLE.mend}"
        )
    if table.has("Question Id", "Question Title", "Answered Student Count"):
        raise Misplaced(f"this is Canvas's Item Analysis, which has no answers. {_REPORTS[systems.CANVAS]}")
    if table.has("points", "max_points", "percent"):
        raise Misplaced("this is a table of grades, which has no answers. Give the file that was graded.")
    answered = any(LABEL.fullmatch(heading) for heading in table.header) or table.column("Answer", "Answer 1")
    if (system := systems.gradebook_system(table)) and not answered:
        raise Misplaced(f"this is a {system}, which has no answers. {_REPORTS[system]}", mend="as_gradebook")


def _check_one_table(table: InputTable) -> None:
    """Rows under a second, different header would be graded under the first."""
    roles = [(column, role) for column, role in enumerate(map(role_of, table.header)) if role in IDENTITY]
    for (column, role), row in product(roles[:1], table.rows):
        if role_of(row[column]) == role and find_header([row.raw])[1][0] > 1:
            raise Misplaced(
                f"{row.place} starts a second table, with other headings. Save each table as a file of its "
                "own, and give them all."
            )


def _signed(entries: list[AnswerRow], source: InputFile, names: FileNames) -> list[AnswerRow]:
    """A file with one student's answers is also known by its name."""
    filled = [entry for entry in entries if entry.fault or any(response.text for response in entry.responses)]
    if len({entry.who for entry in filled}) != 1:
        return entries
    named, when = names.whose(source, filled[0].who)
    if not named:
        return entries
    return [replace(entry, who=named.completed_by(entry.who), when=entry.when or when) for entry in filled]


def _is_receipt(source: InputFile) -> bool:
    """What Blackboard and Brightspace add to a zip of submissions."""
    if re.search(r"_attempt_[\d-]{19}\.txt$", source.inner):
        return b"There is no student submission text" in source.data
    return source.inner.split("/")[1:] == ["index.html"] or source.inner == "index.html"
