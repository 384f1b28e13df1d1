"""Making a template of one's own."""

from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, request, url_for

from gradekit.app.jobs import Finished
from gradekit.app.sent import sent
from gradekit.app.views.editing import (
    SEARCHED,
    draw_wanted,
    edited,
    form_data,
    previewed,
    saved_as,
    with_form,
)
from gradekit.app.web import Json, fault, inside, page, path_named, said, started, state
from gradekit.beams.model import SUPPORT_KINDS
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.documents.drawing import Drawing, stacked
from gradekit.errors import GradekitError, Notice
from gradekit.exams.templates.library import built_in, is_file_name
from gradekit.exams.templates.model import DIFFICULTIES, FAMILIES, read_template
from gradekit.exams.variants.template_check import check_template
from gradekit.files.output import safe_name
from gradekit.files.toml_editing import value_at
from gradekit.parts.kinds.choice import SORTS
from gradekit.parts.subjects import SUBJECTS
from gradekit.progress import Progress
from gradekit.reports.templates import layout_lines
from gradekit.services.preview import preview_template
from gradekit.services.templates import check_warnings
from gradekit.services.workspace.settings_files import NEW_TEMPLATE, free_name, opened
from gradekit.typeset.svg import svg
from gradekit.values.units import SYSTEMS

pages = Blueprint("problems", __name__, url_prefix="/problem")
_CLASS_SIZE = 300


def _file() -> Path | None:
    name = request.args.get("file", "")
    if name and not is_file_name(name):
        raise GradekitError("a template's name ends in .toml.")
    return path_named(name) if name else None


@pages.get("")
def form() -> str:
    start = built_in(request.args["copy"]).text if "copy" in request.args else NEW_TEMPLATE
    text, version = opened(path, start) if (path := _file()) else (start, "")
    return page("problem.html", text=text, version=version, file=path and inside(path), **_form_values(text))


@pages.post("/edit")
def edit() -> Json:
    text, refusal = edited()
    shown = preview_template(text, draw_wanted())
    if shown.figures[1:] and not value_at(form_data(text), ["ask"]):
        shown = shown._replace(fault=Notice("missing", "The beam stands. Now add a question.", at="ask"))
    # In one drawing they line up under the beam.
    words = " ".join(figure.description for figure in shown.figures)
    pictures = (
        [(words, "image/svg+xml", partial(_svg, stacked(shown.figures, gap=14)))] if shown.figures else []
    )
    return {
        **with_form(text, "problem_form.html", partial(_form_values, text)),
        "preview": previewed(pictures, shown.problem),
        "warnings": list(map(said, shown.problem.warnings)) if shown.problem else [],
        **(refusal or (fault(shown.fault) if shown.fault else {})),
    }


@pages.post("/check")
def check() -> Json:
    template = read_template("", sent(text=str)["text"])

    def work(progress: Progress) -> Finished:
        checks = check_template(template, _CLASS_SIZE, progress)
        return Finished([line for found in checks for line in layout_lines(found)], check_warnings(checks))

    return started(work)


@pages.post("/save")
def save_template() -> Json:
    title = str((form_data(sent(text=str)["text"]) or {}).get("title", "problem"))
    path = _file() or free_name(state().root / "problems" / f"{safe_name(title.lower())}.toml")
    return {
        "version": saved_as(path),
        "file": inside(path),
        "address": url_for(".form", file=inside(path)),
        "saves": url_for(".save_template", file=inside(path)),
    }


def _svg(figure: Drawing) -> bytes:
    return svg(figure).encode()


def _form_values(text: str) -> dict[str, Any]:
    return {
        "data": form_data(text),
        "families": FAMILIES,
        "difficulties": DIFFICULTIES,
        "systems": list(SYSTEMS),
        "supports": SUPPORT_KINDS,
        "quantities": list(QUANTITIES),
        "searched": SEARCHED,
        "sorts": list(SORTS),
        "subjects": list(SUBJECTS),
    }
