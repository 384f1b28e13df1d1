"""The queue of answers that need a person."""

from collections.abc import Iterator
from dataclasses import asdict

from flask import Blueprint, Response, abort, request, url_for

from gradekit.app import marks
from gradekit.app.sent import sent
from gradekit.app.web import Json, built_exam, document, file_url, page
from gradekit.documents.authored import authored
from gradekit.documents.text import plain_text
from gradekit.services.preview import model_answer_page
from gradekit.services.review.decisions import Decision, decide
from gradekit.services.review.queue import review_items
from gradekit.services.scanning.pictures import PICTURES_FOLDER, SCANNED_FOLDER
from gradekit.services.scanning.review import REVIEW_NAME
from gradekit.services.scanning.scan import overtaken_warnings, scan_state
from gradekit.services.scanning.sorting import Paper

pages = Blueprint("review", __name__, url_prefix="/review")


@pages.get("")
def queue() -> str:
    exam, inputs = built_exam(), marks.inputs()
    grading = marks.current_grading(inputs) if inputs.request.answers else None
    if not (grading and grading.graded):
        return page("waiting.html", grading=grading)
    key, scans = exam.key, scan_state(exam.key, exam.folder)
    items = review_items(grading.graded.outcome, scans, exam.folder)
    wanted = {item.sheet for item in items}
    return page(
        "review.html",
        students=[sheet.student for sheet in key.sheets if sheet.student],
        overtaken=list(overtaken_warnings(scans)) if scans else [],
        strays=len(scans.pages.strays) if scans else 0,
        scans_page=file_url(exam.folder / SCANNED_FOLDER / REVIEW_NAME),
        queue={
            "items": [asdict(item) for item in items],
            "parts": {
                part.id: {
                    "topic": part.topic,
                    "hasModel": part.box != "short",
                    "problem": plain_text(authored(problem.title)),
                }
                for problem in key.sheets[0].problems
                for part in problem.parts
            },
            "pages": {
                paper.sheet.code: list(_page_links(paper))
                for paper in (scans.pages.papers if scans else ())
                if paper.sheet.code in wanted
            },
            "scanned": file_url(exam.folder / SCANNED_FOLDER),
            "model": url_for(".model"),
            "decide": url_for(".decisions"),
        },
    )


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
    exam = built_exam()
    shape = {"kind": str, "who": str, "part": str, "was": [str], "now": [str]}
    made = [Decision(*(each[name] for name in shape)) for each in sent(decisions=[shape])["decisions"]]
    roll = marks.graded_lately().roll if any(each.kind in ("points", "comment") for each in made) else ()
    return {"saved": [each._asdict() for each in decide(exam.folder, exam.key, roll, made)]}
