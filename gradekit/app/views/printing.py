"""The class, and all that is printed or exported for it."""

import secrets
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from flask import Blueprint, request, url_for

from gradekit import limits
from gradekit.app.acting import asks_first
from gradekit.app.jobs import Finished
from gradekit.app.uploads import stored, uploads
from gradekit.app.web import (
    Json,
    built_exam,
    exam,
    exam_source,
    inside,
    page,
    path_named,
    started,
    whole_number,
)
from gradekit.errors import GradekitError, Missing, Notice
from gradekit.exams.exam import read_exam
from gradekit.exams.key.model import Student
from gradekit.exams.key.options import read_font_size
from gradekit.exams.templates.library import is_file_name
from gradekit.grading.changes import GradeChange
from gradekit.lms.students.identities import compared
from gradekit.lms.students.rosters import Roster, class_table, column_roles, read_roster
from gradekit.progress import Progress
from gradekit.reports.building import build_lines
from gradekit.reports.changes import loss_lines
from gradekit.reports.exporting import export_lines, folder_lines
from gradekit.services.build import BuildRequest, build, print_again
from gradekit.services.exam_pages import PageChoices
from gradekit.services.export import export
from gradekit.services.export_folders import FOLDER_FORMATS, export_folder
from gradekit.services.worksheet import WorksheetRequest, make_worksheet
from gradekit.services.workspace.class_list import add_student, class_of, keep_class, roster_of
from gradekit.typeset.engines import ENGINES

pages = Blueprint("printing", __name__, url_prefix="/print")


@pages.get("")
def overview() -> str:
    students, fault, is_outdated = [], None, False
    try:
        students = list(class_of(exam()).students)
        if (source := exam().source) and exam().is_built:
            is_outdated = read_exam(source).fingerprint != exam().key.fingerprint
    except GradekitError as error:
        fault = error.notice
    sheets = exam().key.sheets if exam().is_built else ()
    return page(
        "printing.html",
        students=students,
        fault=fault,
        is_outdated=is_outdated,
        codes={sheet.student.id: sheet.code for sheet in sheets if sheet.student},
        unnamed=[sheet.code for sheet in sheets if not sheet.student],
        engines=ENGINES[:-1],
    )


@pages.post("/roster")
def drop_roster() -> Json:
    (path,) = stored(uploads(limits.TABLE_FILE_BYTES)[:1], exam().folder / "class_lists")
    return {"to": url_for(".columns", file=inside(path))}


def _named_columns() -> list[str]:
    """The columns whose meaning has been changed from the one that was found."""
    values = request.values
    chosen = {name.removeprefix("column"): role for name, role in values.items() if name.startswith("column")}
    return [
        f"{number}={role or 'ignore'}"
        for number, role in chosen.items()
        if role != values.get(f"found{number}")
    ]


@pages.get("/roster")
def columns() -> str:
    table = class_table(path := path_named(request.args["file"]))
    roster, fault, found = Roster(()), None, column_roles(table)
    roles = found
    try:
        roles = column_roles(table, _named_columns())
        roster = read_roster(path, _named_columns())
    except GradekitError as error:
        fault = error.notice
    return page("roster.html", table=table, found=found, roles=roles, roster=roster, fault=fault)


@pages.post("/roster/use")
def use_roster() -> Json:
    keep_class(exam(), read_roster(path_named(request.form["file"]), _named_columns()).students)
    return {"to": url_for(".overview")}


@pages.post("/build")
def build_sheets() -> Json:
    form = request.form
    choices = PageChoices(form.get("engine", "auto"), "solutions" in form, "split" in form)
    return _built(choices, whole_number("unnamed"), force="force" in form)


@pages.post("/late")
def late_student() -> Json:
    id_, name, email = (request.form.get(field, "").strip() for field in ("id", "name", "email"))
    student = Student(id_, name, email)
    exam_source()
    add_student(built_exam(), student)
    return _built(_as_before(), 0, then_print=student.id)


@pages.post("/reroll")
def reroll() -> Json:
    return _built(_as_before(), 0, reroll=_chosen_student(), then_print=_chosen_student())


@pages.post("/one")
def print_one() -> Json:
    key_file, size = built_exam().key_file, whole_number("size")
    choices = PageChoices(
        students=[_chosen_student()], font_size=read_font_size(size, "the size of type") if size else None
    )

    def work(progress: Progress) -> Finished:
        written = print_again(key_file, None, choices, progress)
        return Finished(["Print this in place of their usual sheet."], written.warnings, _pdfs(written.files))

    return started(work)


@pages.post("/export")
def export_questions() -> Json:
    key_file, system = built_exam().key_file, request.form["system"]
    variants, boxes = whole_number("variants") or None, request.form.get("what") == "boxes"

    def work(progress: Progress) -> Finished:
        if system in FOLDER_FORMATS:
            written, sheets = export_folder(key_file, system, variants, None, progress)
            return Finished(list(folder_lines(system, sheets)), written.warnings, written.files)
        written, _, quiz = export(key_file, system, boxes, variants, None, progress)
        return Finished(list(export_lines(system, quiz)), written.warnings, written.files)

    return started(work)


@pages.post("/worksheet")
def worksheet() -> Json:
    source = read_exam(exam_source())
    names = [assignment.template.name for assignment in source.assignments]
    wanted = WorksheetRequest(
        [str(source.source.parent / name) if is_file_name(name) else name for name in names],
        whole_number("count", len(names)),
        secrets.token_hex(3),
        exam().folder / "worksheet",
        solutions="solutions" in request.form,
        paper=source.heading.paper,
        language=source.heading.language,
        units="SI" if source.assignments[0].template.units.is_si else "US",
    )

    def work(progress: Progress) -> Finished:
        written = make_worksheet(wanted)
        return Finished(
            ["Hand this out for practice. Its answers are on the last page."],
            written.warnings,
            _pdfs(written.files),
        )

    return started(work)


def _chosen_student() -> str:
    if not (who := request.form.get("student", "").strip()):
        raise Missing("Give a student's ID or a sheet's code first.")
    named = [
        sheet.code
        for sheet in built_exam().key.sheets
        if sheet.student and compared(sheet.student.name) == compared(who)
    ]
    return named[0] if len(named) == 1 else who


def _as_before() -> PageChoices:
    """A build removes the pages that it does not make again."""
    folder = built_exam().folder
    return PageChoices("auto", (folder / "solutions.pdf").exists(), (folder / "sheets").is_dir())


class _Question(Exception):
    """It stops a build until a person has read its lines."""


def _ask_about(changes: Sequence[GradeChange], notices: Sequence[Notice]) -> None:
    if lines := [*notices, *loss_lines(changes)]:
        raise _Question(*lines)


def _built(
    choices: PageChoices, unnamed: int, force: bool = False, reroll: str = "", then_print: str = ""
) -> Json:
    files, roster = exam(), roster_of(exam())
    unnamed = unnamed or (sum(not sheet.student for sheet in files.key.sheets) if then_print else 0)
    wanted = BuildRequest(
        exam_source(), roster, None, unnamed, files.folder, choices, [reroll] if reroll else (), force
    )
    wanted = replace(wanted, approve=_ask_about) if asks_first() else wanted

    def work(progress: Progress) -> Finished:
        try:
            built = build(wanted, progress)
        except _Question as question:
            return Finished(ask=question.args)
        if not then_print:
            return Finished(build_lines(built), built.written.warnings, _pdfs(built.written.files)[:1])
        new = {sheet.code for sheet in built.key.sheets} - {
            sheet.code for sheet in (built.earlier or built.key).sheets
        }
        own = print_again(files.key_file, None, PageChoices(students=sorted(new) or [then_print]), progress)
        return Finished(
            [*build_lines(built), "Only this needs printing:"], built.written.warnings, _pdfs(own.files)
        )

    return started(work)


def _pdfs(files: Sequence[Path]) -> list[Path]:
    return [path for path in files if path.suffix == ".pdf"]
