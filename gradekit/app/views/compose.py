"""Writing an exam: its form, its gallery of problems, and its preview."""

import os
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from string import ascii_lowercase
from typing import Any, NamedTuple

from babel import Locale
from flask import Blueprint, Response, request

from gradekit.app.views.editing import draw_wanted, edited, form_data, previewed, saved_as, with_form
from gradekit.app.web import Json, exam_source, fault, inside, page, path_named, said, state
from gradekit.documents.authored import authored
from gradekit.documents.questions import METHODS
from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError
from gradekit.exams.exam import exam_from_text
from gradekit.exams.templates.library import find_template, is_file_name, known_tags, library
from gradekit.exams.templates.model import DIFFICULTIES, FAMILIES, Template, read_template
from gradekit.files.toml_editing import value_at
from gradekit.language.catalogues import languages
from gradekit.pages.statements import problem_figure
from gradekit.parts.model import kind_names
from gradekit.scanning.page_pictures import page_png
from gradekit.services.preview import preview, sample_of
from gradekit.services.workspace.exams import templates_under
from gradekit.services.workspace.settings_files import kept_letters, opened
from gradekit.typeset.joining import pages_in
from gradekit.typeset.svg import svg

pages = Blueprint("compose", __name__, url_prefix="/compose")
_PAGE_SCALE = 1.6


class PartChoice(NamedTuple):
    """One of a template's parts, and the letter that it has on the sheet if it is kept."""

    letter: str
    topic: str
    kept_as: str


@pages.get("")
def form() -> str:
    text, version = opened(source := exam_source())
    own = []
    for path in templates_under(state().root):
        with suppress(GradekitError):
            name = Path(os.path.relpath(path, source.parent)).as_posix()
            own.append((find_template(name, source.parent), inside(path)))
    gallery = [*own, *((template, template.name) for template in library())]
    return page("compose.html", text=text, version=version, gallery=gallery, **_form_values(text))


@pages.post("/edit")
def edit() -> Json:
    text, refusal = edited()
    answer = with_form(text, "compose_form.html", partial(_form_values, text))
    try:
        shown = preview(text, exam_source(), draw_wanted())
        pdf = shown.sheet_pdf()
    except GradekitError as error:
        is_empty = not value_at(form_data(text) or {"problems": [1]}, ["problems"])
        return answer | (refusal or ({"preview": previewed([], None)} if is_empty else fault(error.notice)))
    pictures = [
        (f"Page {index + 1} of a sheet", "image/png", partial(page_png, pdf, index, _PAGE_SCALE))
        for index in range(len(pages_in(pdf)))
    ]
    return (
        answer
        | refusal
        | {"preview": previewed(pictures, shown), "warnings": list(map(said, shown.warnings))}
    )


@pages.post("/save")
def save_exam() -> Json:
    return {"version": saved_as(exam_source())}


@pages.get("/figure")
def figure() -> Response:
    name = request.args.get("template", "")
    template = find_template(str(path_named(name)) if is_file_name(name) else name)
    headers = {} if is_file_name(name) else {"Cache-Control": "private, max-age=86400"}
    return Response(_figure(template.text), mimetype="image/svg+xml", headers=headers)


@lru_cache(maxsize=256)
def _figure(text: str) -> str:
    return svg(problem_figure(sample_of(read_template("", text))))


def _form_values(text: str) -> dict[str, Any]:
    data = form_data(text)
    entries = value_at(data, ["problems"])
    entries = entries if isinstance(entries, list) else []
    chosen: list[Template | None] = [None] * len(entries)
    with suppress(GradekitError):
        chosen = [assignment.template for assignment in exam_from_text(text, exam_source()).assignments]
    templates = [template or _named(entry) for template, entry in zip(chosen, entries, strict=False)]
    return {
        "data": data,
        "problems": [
            (t, _parts(t, entry) if t else []) for t, entry in zip(templates, entries, strict=False)
        ],
        "families": FAMILIES,
        "difficulties": DIFFICULTIES,
        "kinds": kind_names(),
        "tags": known_tags(),
        "methods": METHODS,
        "languages": {code: str(Locale.parse(code).display_name).capitalize() for code in languages()},
    }


def _named(entry: Mapping[str, Any]) -> Template | None:
    with suppress(GradekitError):
        return find_template(str(value_at(entry, ["template"])), exam_source().parent)
    return None


def _parts(template: Template, entry: Mapping[str, Any]) -> list[PartChoice]:
    every = ascii_lowercase[: len(template.asks)]
    kept = kept_letters(entry, every)
    return [
        PartChoice(letter, topic, ascii_lowercase[kept.index(letter)] if letter in kept else "")
        for letter, topic in zip(every, _topics(template.text), strict=True)
    ]


@lru_cache(maxsize=256)
def _topics(text: str) -> list[str]:
    """What each of a template's parts is about, with the start of any wording of its own."""
    template = read_template("", text)
    try:
        parts = sample_of(template).parts
    except GradekitError:
        return ["a question"] * len(template.asks)
    return [": ".join(filter(None, (part.topic, plain_text(authored(part.text))[:40]))) for part in parts]
