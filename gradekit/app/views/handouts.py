"""What is made from a built exam besides its sheets: large print, exports and worksheets."""

import secrets
from collections.abc import Callable, Sequence
from pathlib import Path

from flask import Blueprint, request

from gradekit.app.jobs import Finished
from gradekit.app.web import Json, built_exam, in_field, started, whole_number
from gradekit.errors import Conflict, Missing, listed
from gradekit.exams.key.model import Sheet
from gradekit.exams.key.options import read_font_size
from gradekit.exams.roster_changes import by_owner, owner_named
from gradekit.lms.students.identities import compared
from gradekit.parts.lateness import read_due
from gradekit.progress import Progress
from gradekit.reports.exporting import export_lines, folder_lines, homework_lines, practice_lines
from gradekit.services.build import print_again
from gradekit.services.exam_pages import PageChoices
from gradekit.services.export import export, usual_name
from gradekit.services.export_folders import FOLDER_FORMATS, export_folder
from gradekit.services.issued import last_build
from gradekit.services.practice_draws import PracticeRequest
from gradekit.services.student_pages import (
    HOMEWORK_NAME,
    PRACTICE_NAME,
    USUAL_TERMS,
    export_homework,
    homework_terms,
    make_practice,
)
from gradekit.services.worksheet import make_worksheet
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
    wanted, engine, solutions = _practice_request(), usual_engine(), "solutions" in request.form

    def work(progress: Progress) -> Finished:
        written = make_worksheet(wanted, path.parent, engine, solutions, file_name=path.stem)
        steps = [
            "Hand this out for practice. No student has its beams, and its answers are on the last page."
        ]
        keep_made(exam.folder, exam.key, "A worksheet", pdfs(written.files), steps)
        return Finished(steps, written.warnings, pdfs(written.files))

    return started(work)


@pages.post("/practice")
def practice_page() -> Json:
    exam, wanted = built_exam(), _practice_request()
    out = free_name(exam.folder / "practice" / PRACTICE_NAME)

    def work(progress: Progress) -> Finished:
        said = list[str]()
        written, content = make_practice(wanted, out, None, _saying(said, progress), progress)
        steps = list(practice_lines(content))
        keep_made(exam.folder, exam.key, "A practice page", written.files, steps, uses=["rules"])
        return Finished([*said, *steps], written.warnings, written.files)

    return started(work)


@pages.post("/homework")
def homework() -> Json:
    exam = built_exam()
    is_timed = "time" in (request.form.get("hints"), request.form.get("solutions"))
    with in_field("time"):
        if request.form.get("time", "").strip() and not is_timed:
            raise Conflict("Choose “After a time” for the hints or the solutions, or leave this empty.")
    terms = homework_terms(whole_number("tries", USUAL_TERMS.tries), _opening("hints"), _opening("solutions"))
    out = free_name(exam.folder / HOMEWORK_NAME)

    def work(progress: Progress) -> Finished:
        said = list[str]()
        written, content = export_homework(exam.key_file, terms, out, None, _saying(said, progress), progress)
        steps = list(homework_lines(content))
        keep_made(exam.folder, exam.key, "Homework for an LMS", written.files, steps, uses=["class", "rules"])
        return Finished([*said, *steps], written.warnings, written.files)

    return started(work)


def _practice_request() -> PracticeRequest:
    exam = built_exam()
    count = whole_number("count", len(exam.key.templates))
    return PracticeRequest([str(exam.key_file)], count, secrets.token_hex(3))


def _opening(name: str) -> str:
    """Read when hints or solutions open, which may be at the time that the form gives."""
    if (chosen := request.form.get(name, "")) != "time":
        return chosen
    with in_field("time"):
        if not (time := request.form.get("time", "").strip()):
            raise Missing("Give the time, as in 2027-03-01 23:59.")
        read_due(time)
    return time


def _saying(said: list[str], progress: Progress) -> Callable[[str], None]:
    """Return a way to say something both while a job runs and at its end."""

    def say(words: str) -> None:
        said.append(words)
        progress(words, 0, 0)

    return say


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
