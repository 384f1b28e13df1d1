"""The first screen, and following work that goes on in the background."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from flask import Blueprint, abort, request, url_for

from gradekit.app import marks
from gradekit.app.jobs import Finished
from gradekit.app.web import Json, exam, fault, inside, page, said, started, state
from gradekit.errors import GradekitError, counted
from gradekit.files.stamps import stamp_of
from gradekit.progress import Progress
from gradekit.services.demo import demonstrate
from gradekit.services.grading.earlier_results import FEEDBACK_FOLDER
from gradekit.services.grading.grade import Graded, grade
from gradekit.services.templates import fault_in_file
from gradekit.services.workspace.class_list import class_changes, class_of
from gradekit.services.workspace.deleting import deleted_under
from gradekit.services.workspace.drafts import draft_of
from gradekit.services.workspace.exams import (
    ExamFiles,
    exams_under,
    new_folder,
    seed_warnings,
    settings_of,
    template_title,
    templates_under,
)
from gradekit.services.workspace.settings_files import free_name, new_exam

pages = Blueprint("home", __name__)
# In seconds, and in bytes of its key. Beyond these, an exam's standing is fetched once the page is shown.
_PATIENCE, _LARGE_KEY = 1.0, 300_000


@pages.get("/")
def start() -> str:
    root, until = state().root, time.monotonic() + _PATIENCE
    exams = exams_under(root)
    standings = {
        each: standing_of(each)
        for each in exams
        if not each.is_built or (time.monotonic() < until and stamp_of(each.key_file)[2] < _LARGE_KEY)
    }
    return page(
        "home.html",
        root=root,
        exams=exams,
        standings=standings,
        same_seed=[each for each in exams if each.source and seed_warnings(each.seed, each.source, exams)],
        problems=[(path, template_title(path), fault_in_file(path)) for path in templates_under(root)],
        deleted=deleted_under(root),
    )


@pages.get("/standing")
def standing() -> Json:
    return {"html": page("standing.html", each=exam(), standing=standing_of(exam(), marks.graded_now))}


@pages.post("/new")
def new() -> Json:
    title = request.form.get("title", "").strip() or "Exam"
    return {"to": url_for("compose.form", exam=inside(new_exam(new_folder(state().root, title), title)))}


@pages.post("/demo")
def demo() -> Json:
    folder = free_name(state().root / "demo-class")
    to = url_for("review.queue", exam=inside(folder / "exam.toml"))

    def work(progress: Progress) -> Finished:
        demonstrate(folder, "typst", progress, to_work_on=True)
        words = "This class is made up. Its answers are simulated, and the handwriting is synthesised."
        return Finished([words], to=to)

    return started(work)


@pages.get("/jobs/<name>")
def job(name: str) -> Json:
    found = state().jobs.get(name) or abort(404)
    found.ended.wait(0.25)
    if found.fault:
        return fault(found.fault)
    if found.result:
        lines, warnings, _, to, ask = found.result
        if ask:
            return {"ask": list(map(said, ask))}
        return {
            "after": name,
            "to": to,
            "lines": list(map(said, lines)),
            "warnings": list(map(said, warnings)),
        }
    return {"stage": found.stage, "done": found.done, "total": found.total}


@pages.post("/jobs/<name>")
def cancel(name: str) -> Json:
    (state().jobs.get(name) or abort(404)).cancelling.set()
    return {}


@pages.post("/quit")
def quit_app() -> Json:
    state().quitting.set()
    return {"said": "gradekit has stopped. You can close this page."}


class Standing(NamedTuple):
    """Where an exam stands, and its next step.

    `screen` is where the `step` is taken. `tone` is "work", "wait", "done" or "bad".
    """

    words: str
    step: str
    screen: str
    tone: str = "work"
    remark: str = ""


def standing_of(exam: ExamFiles, graded: Callable[[], Graded] | None = None) -> Standing:
    """Work out where an exam stands.

    `graded` gives the marks in a way that keeps them for other pages, as a large class needs.
    """
    if not exam.is_built:
        if settings_of(exam.path).get("problems"):
            return Standing("To print", "Print it", "printing.overview")
        return Standing("Being written", "Go on writing", "compose.form")
    try:
        stamps, known = marks.stamps_of(exam), state().standings.get(exam.folder)
        if not known or known[0] != stamps:
            known = state().standings[exam.folder] = stamps, _of_marks(graded() if graded else _graded(exam))
        standing: Standing = known[1]
        if waiting := len(class_changes(exam, class_of(exam).students).new):
            remark = f"{counted(waiting, 'student has', 'students have')} no sheet yet."
            return Standing("To print", "Print it", "printing.overview", remark=remark)
        return (
            standing._replace(remark="It has changes that the sheets lack.") if draft_of(exam) else standing
        )
    except GradekitError:
        return Standing("A file has a fault", "See which", "answers.overview", "bad")


def _graded(exam: ExamFiles) -> Graded:
    """The marks of the exam that is being worked on stay in memory, and those of the others do not."""
    grading = state().gradings.get(exam.folder)
    if grading and grading.graded and grading.stamps == marks.stamps_of(exam):
        return grading.graded
    return grade(replace(marks.request_for(exam), dry_run=True), key=exam.key)


def _of_marks(graded: Graded) -> Standing:
    outcome = graded.outcome
    if not (outcome.graded or graded.record.handed_in.unmatched):
        return Standing("Waiting for answers", "Bring them in", "answers.overview", "wait")
    if outcome.to_review:
        return Standing(f"{outcome.to_review:,} to review", "Review them", "review.queue")
    if graded.is_current and (
        (graded.folder / FEEDBACK_FOLDER).is_dir() or any(graded.folder.glob("upload.*"))
    ):
        return Standing("Results written", "See the results", "results.overview", "done")
    return Standing("Ready to hand back", "Hand it back", "results.overview")
