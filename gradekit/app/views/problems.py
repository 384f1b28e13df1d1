"""Making a template of one's own."""

from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, request, url_for

from gradekit import limits
from gradekit.app.form_words import in_form_words
from gradekit.app.forms import address_of
from gradekit.app.jobs import Finished
from gradekit.app.sent import sent
from gradekit.app.uploads import stored, uploads
from gradekit.app.views.editing import Change, changed, draw_wanted, edited, form_of, previewed, saved_as
from gradekit.app.views.gallery import name_from
from gradekit.app.web import Json, exam, exam_source, inside, page, path_named, said, started, state
from gradekit.beams.model import SUPPORT_KINDS
from gradekit.beams.quantity_table import OF_SPAN_ENDS, QUANTITIES, askable
from gradekit.beams.questions import Ask
from gradekit.beams.reading import rolled_shapes
from gradekit.beams.sections import SHAPES
from gradekit.documents.drawing import Drawing, stacked
from gradekit.documents.figures.pictures import read_picture
from gradekit.errors import GradekitError
from gradekit.exams.templates.library import is_file_name
from gradekit.exams.templates.model import DIFFICULTIES, FAMILIES, read_template
from gradekit.exams.templates.sources import source_in
from gradekit.exams.variants.template_check import check_template
from gradekit.files.output import safe_name
from gradekit.files.toml_editing import value_at
from gradekit.pages.verdicts import book_signs
from gradekit.parts.asks import MOVABLE, WITH_LINES
from gradekit.parts.kinds.choice import SORTS
from gradekit.parts.subjects import SUBJECTS
from gradekit.progress import Progress
from gradekit.reports.templates import layout_lines
from gradekit.services.preview import preview_template
from gradekit.services.templates import check_warnings, fault_in, fault_in_file
from gradekit.services.workspace import template_edits
from gradekit.services.workspace.drafts import before_changing, note_issued
from gradekit.services.workspace.exams import OWN_PROBLEMS
from gradekit.services.workspace.own_problems import text_to_copy, use_in_exam
from gradekit.services.workspace.settings_files import NEW_OWN_QUESTION, NEW_TEMPLATE, free_name, opened
from gradekit.typeset.svg import svg
from gradekit.values import units

pages = Blueprint("problems", __name__, url_prefix="/problem")
_CLASS_SIZE = 300
_DIMENSIONS = {
    "length": units.LENGTH,
    "force": units.FORCE,
    "moment": units.MOMENT,
    "spread": units.FORCE_PER_LENGTH,
    "stress": units.STRESS,
    "inertia": units.INERTIA,
    "rigidity": units.RIGIDITY,
}


def _file(name: str = "") -> Path | None:
    name = name or request.args.get("file", "")
    if name and not is_file_name(name):
        raise GradekitError("a template's name ends in .toml.")
    return path_named(name) if name else None


def _folder() -> Path:
    """Where the template's file is, or will be. Its picture lies there too."""
    return path.parent if (path := _file()) else state().root / OWN_PROBLEMS


def _errand() -> dict[str, Any]:
    """The template that the page began as a `copy` of, and the exam's problem to `use` it for."""
    return {name: request.args[name] for name in ("copy", "use") if name in request.args}


@pages.get("")
def form() -> str:
    start, copy = NEW_OWN_QUESTION if "own" in request.args else NEW_TEMPLATE, request.args.get("copy", "")
    if copy and "file" not in request.args:
        source = exam_source() if "exam" in request.args else None
        start = text_to_copy(str(path_named(copy)) if is_file_name(copy) else copy, source, _folder())
    text, version = opened(path, start) if (path := _file()) else (start, "")
    return page("problem.html", text=text, version=version, errand=_errand(), **_form_values(text))


@pages.post("/edit")
def edit() -> Json:
    made = edited(_changed)
    values, shown = _form_values(made.text), preview_template(made.text, draw_wanted(), _folder())
    data, hint, fault = values["data"], "", shown.fault
    if data and "beam" not in data:
        hint, fault = (
            ("", fault) if value_at(data, ["ask"]) else ("Write the problem, and add a question.", None)
        )
    elif data and not value_at(data, ["beam", "supports"]) and shown.figures:
        hint, fault = "Start with the supports. Then add loads, and a question.", None
    elif shown.figures[1:] and not value_at(data, ["ask"]):
        hint, fault = "The beam stands. Now add a question.", None
    # In one drawing they line up under the beam.
    words = " ".join(figure.description for figure in shown.figures)
    pictures = (
        [(words, "image/svg+xml", partial(_svg, stacked(shown.figures, gap=14)))] if shown.figures else []
    )
    values["form"].shows("hint", hint)
    return {
        "preview": previewed(pictures, shown.problem),
        "warnings": list(map(said, shown.warnings)),
        **made.reply("problem_form.html", values, fault),
    }


@pages.post("/check")
def check() -> Json:
    template = read_template(*source_in(_folder(), "", sent(text=str)["text"]))

    def work(progress: Progress) -> Finished:
        checks = check_template(template, _CLASS_SIZE, progress)
        lines = [in_form_words(line) for found in checks for line in layout_lines(found)]
        return Finished(lines, check_warnings(checks))

    return started(work)


@pages.post("/picture")
def drop_picture() -> Json:
    (file,) = uploads(limits.PICTURE_BYTES + limits.MB)[:1]
    read_picture(file.read())  # Refuses any other file before it is stored.
    file.seek(0)
    return {"name": stored([file], _folder())[0].name}


@pages.post("/save")
def save_template() -> Json:
    title = str(value_at(form_of(sent(text=str)["text"])["data"], ["title"]) or "problem")
    stem = safe_name(title.lower())
    # A file named exam.toml would be taken for an exam.
    path = _file() or free_name(state().root / OWN_PROBLEMS / f"{'problem' if stem == 'exam' else stem}.toml")
    before_changing(path, state().root)
    reply = saved_as(path, partial(fault_in, folder=path.parent))
    return reply | {
        "file": inside(path),
        "address": url_for(".form", file=inside(path), **_errand()),
        "saves": url_for(".save_template", file=inside(path), **_errand()),
    }


@pages.post("/use")
def use() -> Json:
    """Put a saved template into the exam, in place of the problem that it was copied from."""
    path, place = _file(sent(file=str)["file"]) or Path(), request.args.get("use", "")
    if fault := fault_in_file(path):
        raise GradekitError(f"it is saved, but the exam cannot use it yet. {said(fault)}")
    note_issued(exam())
    index = int(place) if place.isdecimal() and len(place) < 7 else None
    use_in_exam(exam_source(), name_from(exam_source(), path), index, request.args.get("copy", ""))
    return {"to": url_for("compose.form")}


def _changed(text: str, change: Change) -> str:
    match change:
        case {"do": "beam", "value": bool(is_wanted)}:
            return template_edits.with_beam(text, is_wanted)
        case {"do": "put", "name": str(name), "value": None} if name.rpartition("/")[0] == "vary":
            return template_edits.without_range(text, name.removeprefix("vary/"))
        case {"do": "design"}:
            return template_edits.with_design(text)
        case {"do": "set", "kind": "section", "value": str(shape)}:
            return template_edits.with_section(text, shape)
        case {"do": "set", "name": str(name), "value": str(chosen)}:
            return template_edits.without_hidden_keys(changed(text, change), address_of(name), chosen)
    return changed(text, change)


def _svg(figure: Drawing) -> bytes:
    return svg(figure).encode()


def _form_values(text: str) -> dict[str, Any]:
    values = form_of(text)
    system, length = (
        template_edits.units_in(values["data"]),
        value_at(values["data"], ["beam", "length"]) or 1,
    )
    dimensions = _DIMENSIONS | {name: Ask(name).dimension for name in QUANTITIES}
    return values | {
        "unit": {name: book_signs(system.spell(dimension)) for name, dimension in dimensions.items()},
        "file": (path := _file()) and inside(path),
        "length": length,
        "middle": template_edits.middle_of(length),
        "shape": template_edits.shape_in(values["data"]),
        "shapes": SHAPES,
        "rolled": list(rolled_shapes.table()),
        "families": FAMILIES,
        "difficulties": DIFFICULTIES,
        "systems": list(units.SYSTEMS),
        "supports": list(SUPPORT_KINDS),
        "quantities": askable(),
        "limited": [
            name
            for name in askable()
            if not (
                Ask(name).wants_place or Ask(name).is_derived or (Ask(name).topic and not Ask(name).searches)
            )
        ],
        "searched": template_edits.SEARCHED,
        "span_ends": OF_SPAN_ENDS,
        "with_lines": WITH_LINES,
        "movable": MOVABLE,
        "degrees": system.degrees,
        "usual": template_edits.usual_sizes(system),
        "sorts": list(SORTS),
        "subjects": list(SUBJECTS),
    }
