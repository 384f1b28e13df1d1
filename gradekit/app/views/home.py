"""The first screen, and following work that goes on in the background."""

import time

from flask import Blueprint, abort, request, url_for

from gradekit.app import marks
from gradekit.app.jobs import Finished
from gradekit.app.standings import standing_of
from gradekit.app.web import Json, exam, fault, inside, page, said, started, state
from gradekit.files.stamps import stamp_of
from gradekit.progress import Progress
from gradekit.services.demo import demonstrate
from gradekit.services.templates import fault_in_file
from gradekit.services.workspace.deleting import deleted_under
from gradekit.services.workspace.exams import (
    exams_under,
    new_folder,
    seed_warnings,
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
