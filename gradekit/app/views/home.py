"""The first screen, and following work that goes on in the background."""

from flask import Blueprint, abort, request, url_for

from gradekit.app.jobs import Finished
from gradekit.app.web import Json, fault, inside, page, said, started, state
from gradekit.progress import Progress
from gradekit.services.demo import demonstrate
from gradekit.services.workspace.exams import exams_under, templates_under
from gradekit.services.workspace.settings_files import free_name, new_exam

pages = Blueprint("home", __name__)


@pages.get("/")
def start() -> str:
    root = state().root
    return page("home.html", root=root, exams=exams_under(root), templates=templates_under(root))


@pages.post("/new")
def new() -> Json:
    path = new_exam(state().root, request.form.get("title", "").strip() or "Exam")
    return {"to": url_for("compose.form", exam=inside(path))}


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
