"""Starting a new term from an exam: its file with a fresh seed, and the files that it names."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from string import ascii_lowercase
from typing import Any, NamedTuple

from gradekit.errors import Conflict, Missing, Notice, listed, quoted, within
from gradekit.exams.assignments import Assignment
from gradekit.exams.exam import exam_from_text
from gradekit.exams.key.file import KEY_NAME
from gradekit.exams.key.model import Key, Masthead, Problem
from gradekit.exams.practice import issued_templates, own_units
from gradekit.exams.templates.library import is_file_name
from gradekit.exams.templates.model import Template
from gradekit.exams.templates.sources import TemplateSource
from gradekit.files.output import writing_to
from gradekit.files.text import path_from, read_text
from gradekit.files.toml_editing import data_in, editable, text_of, value_at, with_value
from gradekit.services.init import fresh_seed
from gradekit.services.issued import issued_text
from gradekit.services.workspace.exam_edits import with_templates_kept
from gradekit.services.workspace.exams import USUAL_NAME, ExamFiles, exams_in, exams_under
from gradekit.services.workspace.own_problems import picture_file_name
from gradekit.services.workspace.settings_files import names_like
from gradekit.services.written import Written
from gradekit.values import settings

_LAYOUT_FOLDER = "layout"


class _Original(NamedTuple):
    """An exam's text, and the content of what it names. `templates` has each problem's source."""

    text: str
    heading: Masthead
    templates: tuple[TemplateSource, ...]
    warnings: tuple[Notice, ...] = ()


def exam_in(place: Path) -> ExamFiles:
    """The exam that a command means by a folder, an exam file or a key."""
    if place.is_file() and place.name != KEY_NAME:
        return ExamFiles(place, place.parent)
    folder = place.parent if place.is_file() else place
    found = exams_in(folder)
    usual = [exam for exam in found if exam.path.name == USUAL_NAME]
    if len(usual or found) > 1:
        raise Conflict(f"it holds {listed(exam.path.name for exam in found)}. Name one of them.", at=place)
    if found:
        return (usual or found)[0]
    if not (built := ExamFiles(None, folder)).is_built:
        raise Missing(f"there is no exam file or {KEY_NAME} here.", at=place)
    if issued_text(folder, built.key, None):
        return built
    return next((each for each in exams_under(Path.cwd()) if each.folder == folder.resolve()), built)


def copy_exam(exam: ExamFiles, folder: Path, title: str = "", shared: Path | None = None) -> Written:
    """Write the copy into `folder`. A template under `shared` stays where it is, for both exams to use."""
    if taken := [name for name in (USUAL_NAME, KEY_NAME) if os.path.lexists(folder / name)]:
        raise Conflict(f"it holds {listed(taken)} already, and a copy never overwrites.", at=folder)
    original = _from_file(exam.source) if exam.source else _from_key(exam)
    text = editable(original.text)
    with within(exam.path):
        copy = with_value(with_value(text, ["seed"], fresh_seed()), ["name"], None)
        copy = with_value(copy, ["title"], title) if title else copy
        copy = with_templates_kept(text, copy, exam.path.parent)
        copy, files = _with_own_files(copy, original, exam, folder, shared)
        warnings = [*original.warnings, *_last_terms(data_in(copy))]
        copy = with_value(copy, ["grading", "due"], None)
    with writing_to(folder) as output:
        for name, content in files.items():
            if os.path.lexists(folder / Path(name).parts[0]):
                raise Conflict("it is there already, and a copy never overwrites.", at=folder / name)
            place = output.path(Path(name).parts[0]).joinpath(*Path(name).parts[1:])
            place.parent.mkdir(exist_ok=True)
            place.write_bytes(content)
        output.write(USUAL_NAME, copy)
    return Written(output.files, None, warnings)


def _from_file(source: Path) -> _Original:
    exam = exam_from_text(text := read_text(source), source)
    return _Original(text, exam.heading, tuple(each.template.source for each in exam.assignments))


def _from_key(exam: ExamFiles) -> _Original:
    key = exam.key
    if text := issued_text(exam.folder, key, None):
        return _Original(text, key.heading, key.templates)
    heading = {name: value for name, value in key.heading.stored().items() if value and name != "files"}
    has_layout = any(name.endswith(".j2") for name in key.heading.files)
    problems = [_entry(key, *pair) for pair in issued_templates(key)]
    data = {
        **heading,
        "seed": "",
        **settings.present(layout=has_layout and _LAYOUT_FOLDER, grading=key.grading),
    }
    cause = "the exam's own file was not found, so the copy has the templates' wording in place of your own."
    warning = Notice("wording_lost", cause, at=exam.key_file)
    return _Original(text_of(data | {"problems": problems}), key.heading, key.templates, (warning,))


def _entry(key: Key, template: Template, problem: Problem) -> dict[str, Any]:
    """A [[problems]] table that sets a problem as the key has it."""
    assignment = Assignment(template, only=problem.only, signs=key.heading.signs)
    asked, working = (problem.parts[: len(assignment.part_ids)], problem.parts[len(assignment.part_ids) :])
    return {
        "template": template.name,
        "units": "SI" if template.units.is_si else "US",
        "points": round(float(sum(part.points for part in asked)), 4),
        **settings.present(
            working=working and float(working[0].points),
            title=problem.title != template.title and problem.title,
            method=problem.method,
            only=[letter for letter in ascii_lowercase if letter in problem.only],
            parts={letter: {"unit": unit} for letter, unit in own_units(assignment, problem).items()},
        ),
    }


def _with_own_files(
    text: str, original: _Original, exam: ExamFiles, folder: Path, shared: Path | None
) -> tuple[str, dict[str, bytes]]:
    """The text with the paths that hold in the new folder, and the files for those."""
    heading, data = original.heading, data_in(text)
    files = {name: content for name, content in heading.files.items() if name.endswith(".po")}
    if heading.logo:
        files[heading.logo] = heading.files[heading.logo]
        text = with_value(text, ["logo"], heading.logo)
    if value_at(data, ["layout"]):
        layouts = (name for name in heading.files if not name.endswith(".po"))
        files |= {f"{_LAYOUT_FOLDER}/{name}": heading.files[name] for name in layouts}
        text = with_value(text, ["layout"], _LAYOUT_FOLDER)

    def added(wanted: str, content: bytes) -> str:
        names = (each.name for each in names_like(Path(wanted)))
        name = next(n for n in names if n != USUAL_NAME and files.get(n, content) == content)
        files[name] = content
        return name

    for index, source in enumerate(original.templates):
        if not is_file_name(source.name):
            continue
        path, own = path_from(exam.path.parent, source.name).resolve(), source.text
        if exam.source and shared and path.is_relative_to(shared):
            name = Path(os.path.relpath(path, folder)).as_posix()
        else:
            if source.picture:
                own = with_value(own, ["picture"], added(picture_file_name(source), source.picture))
            name = added(path.name, own.encode())
        text = with_value(text, ["problems", index, "template"], name)
    return text, files


def _last_terms(data: Mapping[str, Any]) -> Iterator[Notice]:
    if due := value_at(data, ["grading", "due"]):
        yield Notice(
            "due_removed", f"the copy is not due at {due}, which would make everyone late. Set a new time."
        )
    for rule, effect in {"drop": "counts for nobody", "give": "earns everybody its points"}.items():
        if labels := value_at(data, ["grading", rule]):
            parts = listed(labels if isinstance(labels, list) else [labels])
            yield Notice("ruling_kept", f'the copy still has "{rule}" for {parts}, which {effect}.')
    if date := value_at(data, ["date"]):
        yield Notice("date_kept", f"the copy still has the date {quoted(date)}.")
