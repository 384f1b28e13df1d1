"""The marks, a change of rules, and the files to hand back."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path

from flask import Blueprint, Response, abort, request

from gradekit import limits
from gradekit.app import marks
from gradekit.app.guard import DOCUMENTS
from gradekit.app.jobs import Finished
from gradekit.app.sent import sent
from gradekit.app.uploads import stored, uploads
from gradekit.app.views.editing import edited, form_data, saved_as, with_form
from gradekit.app.web import Json, built_exam, document, fault, page, started
from gradekit.errors import Conflict, GradekitError, counted
from gradekit.exams.exam import read_exam
from gradekit.exams.exam_changes import ExamChange, compare_with_key
from gradekit.files.text import read_text
from gradekit.grading.applying import about_now
from gradekit.grading.decisions import Decisions
from gradekit.grading.results import StudentResult, percent_text
from gradekit.pages.feedback import CONTENTS, SOLUTIONS
from gradekit.pages.report import report_html, rules_in_words
from gradekit.pages.verdicts import VERDICT_NAMES, book_signs
from gradekit.progress import Progress
from gradekit.reports.changes import change_lines
from gradekit.reports.grading import class_lines
from gradekit.services.grading.feedback import feedback_page
from gradekit.services.grading.grade import Graded, GradeRequest, grade
from gradekit.services.grading.rule_files import overruled
from gradekit.services.record.effects import effect_of
from gradekit.services.record.history import Decision, add_step
from gradekit.services.record.source_edits import rules_to_edit
from gradekit.services.review.queue import owner_in
from gradekit.services.scanning.answer_table import ANSWERS_NAME, read_rows
from gradekit.services.scanning.pictures import SCANNED_FOLDER, is_our_picture
from gradekit.services.workspace.settings_files import NEW_RULES, opened
from gradekit.values import settings
from gradekit.values.given import read_number

pages = Blueprint("results", __name__, url_prefix="/results")


@pages.get("")
def overview() -> str:
    grading = marks.current_grading()
    if not (graded := grading.graded):
        return page("waiting.html", grading=grading)
    names = ("grades.csv", "marks.csv", "origins.csv", "feedback")
    return page(
        "results.html",
        graded=graded,
        percent=percent_text,
        rules=rules_in_words(graded.outcome.rulebook, graded.outcome.key.part_ids),
        is_unapplied=_is_unapplied(),
        written=[
            path
            for path in (*map(graded.folder.joinpath, names), *sorted(graded.folder.glob("upload.*")))
            if path.exists()
        ],
    )


def _is_unapplied() -> bool:
    """Whether the exam's file has points, rules or problems that its sheets do not."""
    exam = built_exam()
    try:
        return bool(
            exam.source and compare_with_key(read_exam(exam.source), exam.key)[0] > ExamChange.WORDING
        )
    except GradekitError:
        return True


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
    grading = marks.current_grading()
    if not (graded := grading.graded):
        return page("waiting.html", grading=grading)
    result, exam = _student(graded), built_exam()
    place = next(place for place, each in enumerate(graded.everyone) if each is result)
    person = graded.record.roll[place]
    is_scanned = any(answer.status for attempt in person.attempts for answer in attempt.answers.values())
    scanned = read_rows(exam.folder / SCANNED_FOLDER / ANSWERS_NAME) if is_scanned else []
    scanned = [row for row in scanned if row.place[0] == result.code]
    return page(
        "student.html",
        result=result,
        outcome=graded.outcome,
        decisions=graded.record.decisions.get(place, Decisions()),
        about=partial(about_now, person, result),
        owner=owner_in(scanned) if scanned else None,
        students=[sheet.student for sheet in exam.key.sheets if sheet.student] if scanned else [],
        verdicts=VERDICT_NAMES,
        signs=book_signs,
        is_picture=is_our_picture,
    )


@pages.get("/feedback")
def feedback() -> Response:
    graded = marks.graded_now()
    return document(feedback_page(_student(graded), graded.outcome, [built_exam().folder / SCANNED_FOLDER]))


@pages.post("/write")
def write() -> Json:
    content = settings.keyword(request.form.get("with", SOLUTIONS), CONTENTS, "kind of feedback")
    return _written(replace(_whole_request(), feedback=content if "feedback" in request.form else ""))


@pages.post("/gradebook")
def gradebook() -> Json:
    column, most = (request.form.get(name, "").strip() for name in ("column", "most"))
    if most and not 0 < read_number(most) <= limits.GRADEBOOK_MAXIMUM:
        raise GradekitError(f"“Maximum” must be more than 0, and at most {limits.GRADEBOOK_MAXIMUM:,}.")
    (path,) = stored(uploads(limits.TABLE_FILE_BYTES)[:1], built_exam().folder / "gradebooks")
    return _written(
        replace(
            _whole_request(),
            gradebook=path,
            gradebook_column=column,
            gradebook_max=read_number(most) if most else None,
        )
    )


def _whole_request() -> GradeRequest:
    if (missing := marks.sources().warnings) and "anyway" not in request.form:
        raise Conflict(missing[0].text, mend="bring_in")
    return replace(marks.whole_request(), anyway=True)


def _written(wanted: GradeRequest) -> Json:
    key, known = built_exam().key, marks.known_marks()

    def work(progress: Progress) -> Finished:
        graded = grade(wanted, progress, known, key)
        notes = [note for note in graded.notes if note.code not in ("layout", "mapping", "rules")]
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
    return rules_to_edit(marks.sources())


def _rules_in_force() -> str:
    return read_text(path) if (path := marks.sources().rules) else NEW_RULES


@pages.get("/rules")
def rules() -> str:
    text, version = opened(_rules_file(), _rules_in_force())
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
    before, known, wanted = marks.graded_now(), marks.known_marks(), marks.whole_request()
    decision = _new_rules(sent(text=str)["text"])

    def work(progress: Progress) -> Finished:
        after, changes = effect_of([decision], before, wanted, known, progress)
        means = [
            f"{when}: {next(class_lines(outcome))}"
            for when, outcome in (("Now", before.outcome), ("With these rules", after.outcome))
        ]
        return Finished(
            [*means, f"Marks would change for {counted(len(changes), 'student')}.", *change_lines(changes)]
        )

    return started(work)


@pages.post("/rules/save")
def save_rules() -> Json:
    overruled(built_exam().key.rulebook, _rules_file(), sent(text=str)["text"])
    decision = _new_rules(sent(text=str)["text"])
    version = saved_as(_rules_file())
    add_step(built_exam().folder, [decision])
    return {"version": version}


def _new_rules(text: str) -> Decision:
    return Decision("rules", _rules_file().name, "", (_rules_in_force(),), (text,))
