"""The problems that an exam can be given, each with a picture."""

import os
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, Response, request

from gradekit.app.web import inside, path_named, state
from gradekit.documents.drawing import Box, Drawing
from gradekit.exams.templates.library import find_template, is_file_name, library
from gradekit.exams.templates.model import Template, read_template
from gradekit.exams.templates.sources import TemplateSource
from gradekit.pages.statements import problem_figure
from gradekit.parts.model import kind_names
from gradekit.services.preview import sample_of
from gradekit.services.templates import fault_in_file
from gradekit.services.workspace.exams import template_title, templates_under
from gradekit.typeset.svg import svg

pages = Blueprint("gallery", __name__)
KINDS = {
    name: {"manual": "Sketch or explanation", "own": "Own formula"}.get(name, name.capitalize())
    for name in kind_names()
}


class Entry(NamedTuple):
    """A template in the gallery.

    `file` is the place of an instructor's own, which has no `template` while it has a fault.
    """

    title: str
    template: Template | None
    file: str = ""


def entries_for(source: Path) -> list[Entry]:
    own = [
        Entry(
            template_title(path),
            None if fault_in_file(path) else find_template(name_from(source, path), source.parent),
            inside(path),
        )
        for path in templates_under(state().root)
    ]
    return [*own, *(Entry(template.title, template) for template in library())]


def name_from(source: Path, template: Path) -> str:
    """What an exam's file calls a template's."""
    return Path(os.path.relpath(template, source.parent)).as_posix()


@pages.get("/figure")
def figure() -> Response:
    name = request.args.get("template", "")
    template = find_template(str(path_named(name)) if is_file_name(name) else name)
    headers = {} if is_file_name(name) else {"Cache-Control": "private, max-age=86400"}
    return Response(_figure(template.source), mimetype="image/svg+xml", headers=headers)


@lru_cache(maxsize=256)
def _figure(source: TemplateSource) -> str:
    figure = problem_figure(sample_of(read_template(*source)))
    return svg(figure or Drawing((), Box(0, 0, 1, 1), "This problem has no figure."))
