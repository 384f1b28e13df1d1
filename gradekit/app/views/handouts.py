"""What is made from a built exam besides its sheets: large print, exports and worksheets."""

import secrets
from collections.abc import Sequence
from pathlib import Path

from flask import Blueprint, request

from gradekit.app.jobs import Finished
from gradekit.app.web import Json, built_exam, in_field, started, whole_number
from gradekit.errors import Conflict, Missing, listed
from gradekit.exams.key.model import Sheet
from gradekit.exams.key.options import read_font_size
from gradekit.exams.roster_changes import by_owner, owner_named
from gradekit.lms.students.identities import compared
from gradekit.progress import Progress
from gradekit.reports.exporting import export_lines, folder_lines
from gradekit.services.build import print_again
from gradekit.services.exam_pages import PageChoices
from gradekit.services.export import export, usual_name
from gradekit.services.export_folders import FOLDER_FORMATS, export_folder
from gradekit.services.issued import last_build
from gradekit.services.worksheet import WorksheetRequest, make_worksheet
from gradekit.services.workspace.made import keep_made
from gradekit.services.workspace.settings_files import free_name

pages = Blueprint("handouts", __name__)
EXPORTS = {
    "moodle": "Moodle",
    "canvas": "Canvas",
    "blackboard": "Blackboard",
    "qti21": "Brightspace, QTI 2.1",
    "latex": "My LaTeX document",
    "pictures": "My word processor",
}


@pages.post("/one")
def print_one() -> Json:
    exam, sheet = built_exam(), chosen_sheet()
    with in_field("size"):
        size = read_font_size(given, "it") if (given := whole_number("size")) else None
    choices = PageChoices(usual_engine(), students=[sheet.code], font_size=size)

    def work(progress: Progress) -> Finished:
        written = print_again(exam.key_file, None, choices, progress)
        steps, files = ["Print this in place of their usual sheet."], pdfs(written.files)
        whose = sheet.student or sheet.code
        title = f"{size} pt for {whose}" if size else f"The sheet of {whose}"
        keep_made(exam.folder, exam.key, title, files, steps, sheet.code)
        return Finished(steps, written.warnings, files)

    return started(work)


@pages.post("/export")
def export_questions() -> Json:
    exam, system = built_exam(), request.form["system"]
    variants, boxes = whole_number("variants") or None, request.form.get("what") == "boxes"
    out = free_name(exam.folder / (system if system in FOLDER_FORMATS else usual_name(system, boxes)))

    def work(progress: Progress) -> Finished:
        if system in FOLDER_FORMATS:
            written, sheets = export_folder(exam.key_file, system, variants, out, progress)
            steps = list(folder_lines(system, sheets))
        else:
            written, _, quiz = export(exam.key_file, system, boxes, variants, out, progress)
            steps = list(export_lines(system, quiz))
        title = f"{'Answer boxes' if boxes else 'Questions'}: {EXPORTS.get(system, system)}"
        keep_made(exam.folder, exam.key, title, written.files, steps)
        return Finished(steps, written.warnings, written.files)

    return started(work)


@pages.post("/worksheet")
def worksheet() -> Json:
    exam = built_exam()
    path = free_name(exam.folder / "worksheet" / "worksheet.pdf")
    wanted = WorksheetRequest(
        [str(exam.key_file)],
        whole_number("count", len(exam.key.templates)),
        secrets.token_hex(3),
        path.parent,
        usual_engine(),
        "solutions" in request.form,
        file_name=path.stem,
    )

    def work(progress: Progress) -> Finished:
        written = make_worksheet(wanted)
        steps = [
            "Hand this out for practice. No student has its beams, and its answers are on the last page."
        ]
        keep_made(exam.folder, exam.key, "A worksheet", pdfs(written.files), steps)
        return Finished(steps, written.warnings, pdfs(written.files))

    return started(work)


def chosen_sheet() -> Sheet:
    """The sheet of the student whom the form names."""
    sheets, who = built_exam().key.sheets, request.form.get("student", "").strip()
    named = [sheet for sheet in sheets if sheet.student and compared(sheet.student.name) == compared(who)]
    with in_field("student"):
        if not who:
            raise Missing("Give a student's ID or a sheet's code first.")
        if named[1:]:
            raise Conflict(f"{listed(sheet.student for sheet in named)} have that name. Give the ID.")
        if named:
            return named[0]
        issued = by_owner(sheets)
        return issued[owner_named(who, issued)]


def usual_engine() -> str:
    """The typesetter that made the sheets, if they were made as a PDF."""
    engine = last_build(built_exam().folder).engine
    return "auto" if engine == "none" else engine


def pdfs(files: Sequence[Path]) -> list[Path]:
    return [path for path in files if path.suffix == ".pdf"]
