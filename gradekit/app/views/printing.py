"""The class and its sheets. Only “Apply the changes” lets a draft reach the sheets that are issued."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flask import Blueprint, request

from gradekit.app.acting import asks_first
from gradekit.app.jobs import Finished
from gradekit.app.views import class_list, handouts
from gradekit.app.web import Json, built_exam, exam, exam_source, page, started, state, whole_number
from gradekit.errors import GradekitError, Missing, Notice
from gradekit.exams.exam_changes import ExamChange
from gradekit.exams.key.model import Student
from gradekit.grading.changes import GradeChange
from gradekit.progress import Progress
from gradekit.reports.building import build_lines
from gradekit.reports.changes import loss_lines
from gradekit.services.build import BuildRequest, build
from gradekit.services.exam_pages import PageChoices, file_stem
from gradekit.services.grading.last_grading import RESULTS_FOLDER
from gradekit.services.issued import last_build
from gradekit.services.workspace.class_list import class_changes, class_of, with_late_student
from gradekit.services.workspace.drafts import draft_of
from gradekit.services.workspace.exams import exams_under, seed_warnings
from gradekit.services.workspace.made import keep_made, made_in
from gradekit.typeset.engines import ENGINES

pages = Blueprint("printing", __name__, url_prefix="/print")
pages.register_blueprint(class_list.pages)
pages.register_blueprint(handouts.pages)
# The page itself tells of a seed in use and of who has left, and the grid needs no blank table.
_NO_NEWS = ("seed_in_use", "left_the_roster", "table_kept")


@pages.get("")
def overview() -> str:
    files, students, fault, changes = exam(), [], None, None
    try:
        students = list(class_of(files).students)
        changes = class_changes(files, students) if files.is_built else None
    except GradekitError as error:
        fault = error.notice
    return page(
        "printing.html",
        students=students,
        fault=fault,
        changes=changes,
        warnings=_seed_warnings(),
        draft=draft_of(files),
        spares=_spares(),
        engines=ENGINES[:-1],
        engine=last_build(files.folder).engine,
        exports=handouts.EXPORTS,
        made=[each for each in made_in(files.folder) if not each.files[0].startswith(f"{RESULTS_FOLDER}/")],
    )


@pages.post("/build")
def build_sheets() -> Json:
    """Make a sheet for everyone in the class list who lacks one. Fewer spares withdraws the others."""
    form, (students, roster) = request.form, class_of(exam())
    wanted = BuildRequest(
        exam_source(),
        roster,
        spares=whole_number("unnamed"),
        out=exam().folder,
        pages=PageChoices(form.get("engine", "auto"), "solutions" in form, "split" in form),
        force="force" in form,
        students=students,
        as_issued="issued" in form,
        withdraw="force" in form,
    )
    if wanted.as_issued and wanted.spares < _spares():
        staying = [*students, *class_changes(exam(), students).gone]
        wanted = replace(wanted, roster=None, students=staying, withdraw=True)
    if not exam().is_built and asks_first() and (warnings := _seed_warnings()):
        return started(lambda _: Finished(ask=warnings))
    return _built(wanted)


@pages.post("/apply")
def apply_changes() -> Json:
    if not (draft := draft_of(built_exam())):
        raise Missing("the sheets have all the changes already.", mend="changed_elsewhere")
    is_grave = draft.change is not None and draft.change > ExamChange.WORDING
    return _built(_as_before(as_issued=False, force=is_grave), [draft.cost] if is_grave else ())


@pages.post("/withdraw")
def withdraw() -> Json:
    gone = class_changes(built_exam(), class_of(exam()).students).gone
    if not (staying := [student for student in exam().students if student not in gone]) and not _spares():
        raise Missing("that would leave no sheet. Make the sheets for the new class first.")
    return _built(_as_before(students=staying, withdraw=True))


@pages.post("/late")
def late_student() -> Json:
    id_, name, email = (request.form.get(field, "").strip() for field in ("id", "name", "email"))
    student, files = with_late_student(built_exam(), Student(id_, name, email))
    return _built(_as_before(students=[*exam().students, student], files=files, print_new=True))


@pages.post("/reroll")
def reroll() -> Json:
    return _built(_as_before(reroll=[handouts.chosen_sheet().code], print_new=True))


def _seed_warnings() -> list[Notice]:
    source = exam().source
    return seed_warnings(exam().seed, source, exams_under(state().root)) if source else []


def _spares() -> int:
    return exam().key.unnamed_count if exam().is_built else 0


def _as_before(**changes: Any) -> BuildRequest:
    """A build that changes only what it is told to. It would remove any pages that it did not make again."""
    files = built_exam()
    has_solutions, is_split = (files.folder / "solutions.pdf").exists(), (files.folder / "sheets").is_dir()
    same = BuildRequest(
        exam_source(),
        spares=_spares(),
        out=files.folder,
        pages=PageChoices(handouts.usual_engine(), has_solutions, is_split),
        students=files.students,
        as_issued=True,
    )
    return replace(same, **changes)


class _Question(Exception):
    """A question that stops a build until a person has read its lines."""


def _built(wanted: BuildRequest, cost: Sequence[str] = ()) -> Json:
    folder = exam().folder

    def ask_about(changes: Sequence[GradeChange], notices: Sequence[Notice]) -> None:
        if lines := [*cost, *notices, *loss_lines(changes)]:
            raise _Question(*lines)

    wanted = replace(wanted, approve=ask_about) if asks_first() else wanted

    def work(progress: Progress) -> Finished:
        try:
            built = build(wanted, progress)
        except _Question as question:
            return Finished(ask=question.args)
        warnings = [each for each in built.written.warnings if each.code not in _NO_NEWS]
        built = built._replace(notes=[note for note in built.notes if note.code != "roster"])
        if not wanted.print_new:
            return Finished(build_lines(built), warnings, handouts.pdfs(built.written.files)[:1])
        own = {folder / f"sheet_{file_stem(sheet)}.pdf": sheet for sheet in built.key.sheets}
        files = [path for path in built.written.files if path in own]
        for path in files:
            title = f"The sheet of {own[path].student or own[path].code}"
            keep_made(folder, built.key, title, [path], ["Print this for them."], own[path].code)
        return Finished([*build_lines(built), "Only this needs printing:"], warnings, files)

    return started(work)
