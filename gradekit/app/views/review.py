"""The queue of answers that need a person."""

from collections.abc import Iterator
from dataclasses import fields

from flask import Blueprint, Response, abort, request, url_for

from gradekit.app import acting, marks
from gradekit.app.sent import fits, refuse, sent
from gradekit.app.web import Json, built_exam, document, file_url, page
from gradekit.errors import Conflict, Missing, UnknownName
from gradekit.services.preview import model_answer_page
from gradekit.services.record.history import add_step, decision_from_cells, last_step
from gradekit.services.record.remembered import about_in
from gradekit.services.review.comment_keys import comment_keys, keep_comment_keys
from gradekit.services.review.queue import ReviewItem, review_items
from gradekit.services.scanning.pictures import PICTURES_FOLDER, SCANNED_FOLDER
from gradekit.services.scanning.review import REVIEW_NAME
from gradekit.services.scanning.scan import scan_state
from gradekit.services.scanning.sorting import Paper

pages = Blueprint("review", __name__, url_prefix="/review")


@pages.get("")
def queue() -> str:
    exam, grading = built_exam(), marks.current_grading()
    if not (graded := grading.graded):
        return page("waiting.html", grading=grading)
    key, scans = exam.key, scan_state(exam.key, exam.folder)
    items = review_items(graded, scans)
    wanted = {item.sheet for item in items}
    missing = [result.student for result in graded.outcome.results if result.student and not result.scores]
    others = [result.student for result in graded.outcome.graded if result.student]
    sheets = {sheet.outline: sheet for sheet in (*key.withdrawn, key.sheets[0])}
    return page(
        "review.html",
        students=[*missing, *others],
        strays=len(scans.pages.strays) if scans else 0,
        scans_page=file_url(exam.folder / SCANNED_FOLDER / REVIEW_NAME),
        queue={
            "items": list(map(_as_sent, items)),
            "parts": {
                part.id: {"topic": part.topic, "hasModel": part.box != "short"}
                for sheet in (*sheets.values(), key.sheets[0])
                for part in sheet.parts
            },
            "missing": [(student.id, str(student)) for student in missing],
            "answered": [student.id for student in others],
            "comments": comment_keys(exam.folder),
            "pages": {
                paper.sheet.code: list(_page_links(paper))
                for paper in (scans.pages.papers if scans else ())
                if paper.sheet.code in wanted
            },
            "scanned": file_url(exam.folder / SCANNED_FOLDER),
            "model": url_for(".model"),
            "decide": url_for(".decisions"),
            "undo": url_for(".undo"),
            "left": url_for(".left"),
        },
    )


def _as_sent(item: ReviewItem) -> Json:
    """Turn an item into JSON. `asdict` would copy every value, and take ten times as long."""
    return {field.name: getattr(item, field.name) for field in fields(item)} | {
        "papers": list(map(_as_sent, item.papers))
    }


@pages.get("/left")
def left() -> Json:
    """Count what is left to review, afresh from the files, since one decision can raise another question."""
    items = review_items(marks.graded_now(), scan_state(built_exam().key, built_exam().folder))
    return {"left": sum(not item.is_done for item in items)}


def _page_links(paper: Paper) -> Iterator[tuple[str, str]]:
    for number, scans in sorted(paper.pages.items()):
        for count, seen in enumerate(scans, 1):
            name = f"page {number} (scan {count})" if scans[1:] else f"page {number}"
            yield name, f"{PICTURES_FOLDER}/{seen.reading.picture}"
    for number, back in paper.backs:
        yield f"back of {number}", f"{PICTURES_FOLDER}/{back.reading.picture}"


@pages.get("/model")
def model() -> Response:
    key, code, wanted = built_exam().key, request.args.get("sheet"), request.args.get("part")
    sheet = next((sheet for sheet in (*key.sheets, *key.withdrawn) if sheet.code == code), None) or abort(404)
    found = ((problem, part) for problem in sheet.problems for part in problem.parts if part.id == wanted)
    with key.heading.in_use():
        return document(model_answer_page(*next(found, None) or abort(404)))


@pages.post("")
def decisions() -> Json:
    shape = {"kind": str, "who": str, "part": str, "was": [str], "now": [str]}
    body = sent(decisions=[shape], undoes=bool | None)
    abouts, keys = [each.get("about") for each in body["decisions"]], body.get("comments")
    if not fits(list(filter(None, abouts)), [(str, str, str | None, bool, str, str)]) or not fits(
        keys or [], [(str, str, str)]
    ):
        refuse()
    made = [
        decision_from_cells(
            each["kind"],
            each["who"],
            each["part"],
            each["was"],
            each["now"],
            about_in(about) if about else None,
        )
        for each, about in zip(body["decisions"], abouts, strict=True)
    ]
    if question := acting.question_about(made):
        return question
    saved = acting.saved(made, bool(body.get("undoes")))
    if keys:
        keep_comment_keys(built_exam().folder, keys)
    return {
        "saved": [
            {name: value for name, value in each._asdict().items() if value is not None} for each in saved
        ]
    }


@pages.post("/undo")
def undo() -> Json:
    """Undo the step that the page showed."""
    folder = built_exam().folder
    if not (step := last_step(folder)):
        raise Missing("there is nothing more to undo.")
    if "step" in request.form and request.form["step"] != acting.step_to_undo():
        raise Conflict("that is no longer the last thing that was done.", mend="changed_elsewhere")
    undone = [each.undone for each in reversed(step)]
    try:
        return acting.acted(undone, undoes=True)
    except (Conflict, Missing, UnknownName) as error:
        # Otherwise it would bar the way to the steps before it for ever.
        add_step(folder, undone, undoes=True)
        raise Conflict(
            f"that can no longer be undone: {error.notice.text}", mend="changed_elsewhere"
        ) from None
