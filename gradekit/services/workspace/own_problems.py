"""An instructor's own template on its way from a copy into an exam."""

from contextlib import suppress
from pathlib import Path

from gradekit.errors import GradekitError, within
from gradekit.exams.exam import read_exam, templates_of
from gradekit.exams.templates.library import built_in, is_file_name
from gradekit.files.text import read_text
from gradekit.files.toml_editing import data_in, value_at, with_value
from gradekit.services.workspace.exam_edits import with_template, with_templates_kept
from gradekit.services.workspace.settings_files import opened, save


def text_to_copy(name: str, source: Path | None) -> str:
    """A template's text. A built-in one is in the exam's units, since one's own is never converted."""
    if is_file_name(name):
        text = read_text(Path(name))
        with suppress(GradekitError):
            title = value_at(data_in(text), ["title"]) or Path(name).stem
            return with_value(text, ["title"], f"{title} (copy)")
        return text
    with suppress(GradekitError):
        for assignment in read_exam(source).assignments if source else ():
            if assignment.template.name == name:
                return assignment.template.text
    return built_in(name).text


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
