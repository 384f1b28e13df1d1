"""An instructor's own template on its way from a copy into an exam."""

import os
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from gradekit import limits
from gradekit.documents.figures.pictures import read_picture
from gradekit.errors import GradekitError, within
from gradekit.exams.exam import read_exam, templates_of
from gradekit.exams.templates.library import built_in, is_file_name
from gradekit.exams.templates.sources import TemplateSource, picture_named, source_in
from gradekit.files.output import safe_name, write_file
from gradekit.files.text import read_bytes, read_text
from gradekit.files.toml_editing import data_in, value_at, with_value
from gradekit.services.workspace.exam_edits import with_template, with_templates_kept
from gradekit.services.workspace.settings_files import names_like, opened, save


def text_to_copy(name: str, source: Path | None, folder: Path) -> str:
    """A template's text, for a copy in the folder. A built-in one is in the exam's units."""
    if is_file_name(name):
        text = read_text(Path(name))
        with suppress(GradekitError):
            text = text_with_picture_in(folder, source_in(Path(name).parent, name, text))
        with suppress(GradekitError):
            title = value_at(data_in(text), ["title"]) or Path(name).stem
            return with_value(text, ["title"], f"{title} (copy)")
        return text
    with suppress(GradekitError):
        for assignment in read_exam(source).assignments if source else ():
            if assignment.template.name == name:
                return text_with_picture_in(folder, assignment.template.source)
    return text_with_picture_in(folder, built_in(name).source)


def text_with_picture_in(folder: Path, template: TemplateSource) -> str:
    """Put a template's picture in a folder, replacing no other file. Return the text that names it there."""
    if not template.picture:
        return template.text
    for path in names_like(folder / picture_file_name(template)):
        if not os.path.lexists(path):
            write_file(path, template.picture)
        with suppress(GradekitError):
            if read_picture(read_bytes(path, limits.PICTURE_BYTES)).content == template.picture:
                break
    return with_value(template.text, ["picture"], path.name)


def picture_file_name(template: TemplateSource) -> str:
    stem = PureWindowsPath(picture_named(template.text)).stem
    return f"{safe_name(stem)}.{read_picture(template.picture).kind}"


def use_in_exam(source: Path, name: str, index: int | None, copied_from: str) -> None:
    """Put a template in place of the one at `index`, if that is still the one copied, and otherwise last."""
    before, version = opened(source)
    with within(source):
        present = [
            template.name if template else "" for template in templates_of(data_in(before), source.parent)
        ]
        if name in present:
            return
        if index is not None and value_at(present, [index]) == copied_from:
            text = with_template(before, index, name)
        else:
            text = with_value(before, ["problems", len(present)], {"template": name, "points": 10})
        save(source, with_templates_kept(before, text, source.parent, range(len(present))), version)
