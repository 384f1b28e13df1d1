"""The marks: those of the class, and each student's own."""

import re
from dataclasses import fields

from flask import Blueprint, Response, abort, request

from gradekit.app import marks
from gradekit.app.guard import DOCUMENTS
from gradekit.app.views import handing_back, rules
from gradekit.app.web import built_exam, document, page
from gradekit.exams.exam_changes import ExamChange
from gradekit.grading.applying import about_now
from gradekit.grading.decisions import DecisionKind, Decisions
from gradekit.grading.results import StudentResult, percent_text
from gradekit.grading.selections import Selection, band_words
from gradekit.pages.report import report_html, rules_in_words
from gradekit.pages.verdicts import VERDICT_NAMES, book_signs
from gradekit.services.grading.earlier_results import PACKED
from gradekit.services.grading.feedback import feedback_page
from gradekit.services.grading.grade import Graded
from gradekit.services.grading.last_grading import RESULTS_FOLDER
from gradekit.services.review.queue import owner_in
from gradekit.services.scanning.answer_table import ANSWERS_NAME, read_rows
from gradekit.services.scanning.pictures import SCANNED_FOLDER, is_our_picture
from gradekit.services.workspace.drafts import draft_of
from gradekit.services.workspace.made import made_in

pages = Blueprint("results", __name__, url_prefix="/results")
pages.register_blueprint(handing_back.pages)
pages.register_blueprint(rules.pages)
_WEAKEST = 5


def _selection() -> Selection:
    return Selection(**{each.name: request.args.get(each.name, "") for each in fields(Selection)})


def _asked_for(selection: Selection) -> dict[str, str]:
    return {name: value for name, value in vars(selection).items() if value}


@pages.get("")
def overview() -> str:
    grading = marks.current_grading()
    if not (graded := grading.graded):
        return page("waiting.html", grading=grading)
    outcome, selection, draft = graded.outcome, _selection(), draft_of(built_exam())
    names = ("grades.csv", "marks.csv", "origins.csv", "feedback", *PACKED)
    paths = (*map(graded.folder.joinpath, names), *sorted(graded.folder.glob("upload.*")))
    parts = outcome.statistics.parts if outcome.statistics else ()
    missed = [
        each for each in parts if not each.ruling and each.difficulty is not None and each.difficulty < 1
    ]
    return page(
        "results.html",
        graded=graded,
        percent=percent_text,
        band_words=band_words,
        weakest=sorted(missed, key=lambda each: each.difficulty or 0)[:_WEAKEST],
        selection=selection,
        asked=_asked_for(selection),
        rules=rules_in_words(outcome.rulebook, outcome.key.part_ids),
        is_unapplied=draft and draft.change != ExamChange.WORDING,
        written=[path for path in paths if path.exists()],
        made=[
            each for each in made_in(built_exam().folder) if each.files[0].startswith(f"{RESULTS_FOLDER}/")
        ],
    )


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
        neighbours=_selection().neighbours(result, graded.outcome),
        asked=_asked_for(_selection()),
        outcome=graded.outcome,
        decisions=graded.record.decisions.get(place, Decisions()),
        about=lambda kind, part: about_now(person, result, DecisionKind(kind), part),
        owner=owner_in(scanned) if scanned else None,
        students=exam.key.students if scanned else [],
        verdicts=VERDICT_NAMES,
        signs=book_signs,
        is_picture=is_our_picture,
    )


@pages.get("/feedback")
def feedback() -> Response:
    graded = marks.graded_now()
    return document(feedback_page(_student(graded), graded.outcome, [built_exam().folder / SCANNED_FOLDER]))
