"""The marks, a change of rules, and the files to hand back."""

import re
from dataclasses import replace
from pathlib import Path

from flask import Blueprint, Response, abort, request

from gradekit import limits
from gradekit.app import marks
from gradekit.app.guard import DOCUMENTS
from gradekit.app.jobs import Finished
from gradekit.app.sent import sent
from gradekit.app.uploads import stored, uploads
from gradekit.app.views.editing import edited, form_data, saved_as, with_form
from gradekit.app.web import Json, built_exam, document, fault, page, started, state
from gradekit.errors import Conflict, GradekitError, counted
from gradekit.grading.changes import changes_between, snapshot_of
from gradekit.grading.results import StudentResult, percent_text
from gradekit.pages.report import report_html
from gradekit.pages.verdicts import VERDICT_NAMES, book_signs
from gradekit.progress import Progress
from gradekit.reports.grading import change_lines, class_lines
from gradekit.services.grading.feedback import feedback_page
from gradekit.services.grading.grade import Graded, GradeRequest, grade
from gradekit.services.grading.rule_files import overruled
from gradekit.services.scanning.pictures import SCANNED_FOLDER, is_our_picture
from gradekit.services.workspace.answers import RULES_NAME
from gradekit.services.workspace.settings_files import NEW_RULES, opened
from gradekit.values.given import read_number

pages = Blueprint("results", __name__, url_prefix="/results")


@pages.get("")
def overview() -> str:
    inputs = marks.inputs()
    grading = marks.current_grading(inputs) if inputs.request.answers else None
    if not (grading and grading.graded):
        return page("waiting.html", grading=grading)
    return page("results.html", graded=grading.graded, inputs=inputs, percent=percent_text)


@pages.get("/report")
def report() -> Response:
    graded = marks.graded_now()
    html = report_html(graded.outcome, graded.provenance)
    script = re.findall(r"script-src 'sha256-[^']+'", html)[0].replace("&#43;", "+")
    return document(html, f"{DOCUMENTS}; {script}")


def _student(graded: Graded) -> StudentResult:
    return next((r for r in graded.outcome.results if r.label == request.args.get("who")), None) or abort(404)


@pages.get("/student")
def student() -> str:
    grading = marks.current_grading(marks.inputs())
    if not grading.graded:
        return page("waiting.html", grading=grading)
    values = {"verdicts": VERDICT_NAMES, "signs": book_signs, "is_picture": is_our_picture}
    return page("student.html", result=_student(grading.graded), outcome=grading.graded.outcome, **values)


@pages.get("/feedback")
def feedback() -> Response:
    graded = marks.graded_now()
    return document(feedback_page(_student(graded), graded.outcome, [built_exam().folder / SCANNED_FOLDER]))


@pages.post("/write")
def write() -> Json:
    return _written(replace(_whole_request(), feedback="feedback" in request.form))


@pages.post("/gradebook")
def gradebook() -> Json:
    (path,) = stored(uploads(limits.TABLE_FILE_BYTES)[:1], built_exam().folder / "gradebooks")
    column, most = (request.form.get(name, "").strip() for name in ("column", "most"))
    return _written(
        replace(
            _whole_request(),
            gradebook=path,
            gradebook_column=column,
            gradebook_max=read_number(most) if most else None,
        )
    )


def _whole_request() -> GradeRequest:
    inputs = marks.inputs()
    if inputs.elsewhere and "anyway" not in request.form:
        raise Conflict(inputs.warnings[0].text, mend="bring_in")
    return inputs.request


def _written(wanted: GradeRequest) -> Json:
    shown, known = state().gradings.get(built_exam().folder), marks.known_marks()

    def work(progress: Progress) -> Finished:
        graded = grade(wanted, progress, known)
        if shown and shown.graded:
            # The files now agree with the marks on show, which need not be worked out again to say so.
            shown.graded.changes = []
        notes = [note for note in graded.notes if note.code not in ("layout", "mapping")]
        names = [name for name in graded.written if name.startswith(("upload", "feedback", "grades"))]
        names = [name for name in names if name.startswith("upload")] or names
        steps = ["Import this into your LMS's gradebook:"] if wanted.gradebook else []
        return Finished(
            [*class_lines(graded.outcome), *notes, *steps],
            graded.warnings,
            [graded.folder / name for name in names],
        )

    return started(work)


def _rules_file() -> Path:
    return marks.inputs().request.rules or built_exam().folder / RULES_NAME


@pages.get("/rules")
def rules() -> str:
    text, version = opened(_rules_file(), NEW_RULES)
    return page("rules.html", text=text, version=version, data=form_data(text), key=built_exam().key)


@pages.post("/rules/edit")
def edit_rules() -> Json:
    text, refusal = edited()
    key = built_exam().key
    answer = with_form(text, "rules_form.html", lambda: {"data": form_data(text), "key": key})
    try:
        overruled(key.rulebook, _rules_file(), text)
    except GradekitError as error:
        return answer | (refusal or fault(error.notice))
    return answer | refusal


@pages.post("/rules/effect")
def effect() -> Json:
    now, known = marks.graded_now().outcome, marks.known_marks()
    wanted = replace(
        marks.inputs().request, rules=_rules_file(), rules_text=sent(text=str)["text"], dry_run=True
    )

    def work(progress: Progress) -> Finished:
        then = grade(wanted, progress, known).outcome
        before, after = (snapshot_of(o.results, o.rulebook, o.key.part_ids) for o in (now, then))
        changes = changes_between(before, after)
        means = [
            f"{when}: {next(class_lines(outcome))}"
            for when, outcome in (("Now", now), ("With these rules", then))
        ]
        return Finished(
            [*means, f"Marks would change for {counted(len(changes), 'student')}.", *change_lines(changes)]
        )

    return started(work)


@pages.post("/rules/save")
def save_rules() -> Json:
    overruled(built_exam().key.rulebook, _rules_file(), sent(text=str)["text"])
    return {"version": saved_as(_rules_file())}
