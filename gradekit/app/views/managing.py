"""Copying, renaming, deleting and restoring exams and problems, from the first screen."""

from pathlib import Path

from flask import Blueprint, request, url_for

from gradekit.app.acting import asks_first
from gradekit.app.jobs import Finished
from gradekit.app.web import Json, exam, exam_source, inside, path_named, started, state, told
from gradekit.errors import Missing, listed
from gradekit.services.workspace import deleting
from gradekit.services.workspace.copying import copy_exam
from gradekit.services.workspace.drafts import before_changing
from gradekit.services.workspace.exams import (
    OWN_PROBLEMS,
    new_folder,
    template_title,
    templates_under,
)
from gradekit.services.workspace.settings_files import change_setting

pages = Blueprint("managing", __name__)


def _title() -> str:
    if not (title := " ".join(request.form.get("title", "").split())):
        raise Missing("give it a name.", field="title")
    return title


def _problem() -> Path:
    if (path := path_named(request.args.get("file", ""))) not in templates_under(state().root):
        raise Missing("there is no such problem here.", mend="changed_elsewhere")
    return path


@pages.post("/exam/copy")
def copy() -> Json:
    root, title = state().root, _title()
    written = copy_exam(exam(), new_folder(root, title), title, root / OWN_PROBLEMS)
    to = url_for("compose.form", exam=inside(written.files[-1]))
    words = "This copy has a fresh seed, and so other beams. It has no students, sheets or marks."
    return started(lambda _: Finished([words], written.warnings, to=to))


@pages.post("/exam/rename")
def rename() -> Json:
    source, is_built = exam_source(), exam().is_built
    change_setting(source, "name" if is_built else "title", _title())
    if not is_built:
        change_setting(source, "name", None)
    return told("Renamed. The title on its sheets is as it was." if is_built else "Renamed.")


@pages.post("/exam/delete")
def delete() -> Json:
    return _deleted(exam().title, deleting.paths_of(exam(), state().root))


@pages.post("/problem/rename")
def rename_problem() -> Json:
    before_changing(path := _problem(), state().root)
    change_setting(path, "title", _title())
    return told("Renamed.")


@pages.post("/problem/delete")
def delete_problem() -> Json:
    users = before_changing(path := _problem(), state().root)
    if users and asks_first():
        titles = listed(f"“{each.title}”" for each in users)
        return {
            "ask": [
                f"This problem is in {titles}.",
                "Sheets that were issued keep it, but no exam can be built with it until you restore it.",
            ]
        }
    return _deleted(template_title(path), [path])


def _deleted(title: str, paths: list[Path]) -> Json:
    deleting.delete(state().root, title, paths)
    return told(f"Deleted “{title}”. You can restore it under “Deleted”, below.")


@pages.post("/restore")
def restore() -> Json:
    deleted, paths = deleting.restore(state().root, request.form.get("name", ""))
    return told(f"Restored “{deleted.title}”, as {listed(map(inside, paths))}.")
