"""How a built exam's file differs from the sheets that were issued, and going back to those."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import GradekitError, Missing, counted, listed, quoted
from gradekit.exams.assignments import Assignment
from gradekit.exams.exam import Exam, exam_as_issued, exam_from_text, templates_of
from gradekit.exams.exam_changes import ExamChange, compare_with_key, has_seed
from gradekit.exams.key.model import Key
from gradekit.exams.templates.library import is_file_name
from gradekit.exams.templates.sources import TemplateSource
from gradekit.files.output import write_file
from gradekit.files.text import parse_settings, read_text
from gradekit.files.toml_editing import data_in, value_at, with_value
from gradekit.grading.results import points_text
from gradekit.parts.rules import Rulebook
from gradekit.services.issued import ISSUED_NAME, issued_text, last_build
from gradekit.services.workspace.exams import ExamFiles, exams_under
from gradekit.services.workspace.own_problems import text_with_picture_in
from gradekit.services.workspace.settings_files import names_like
from gradekit.values.rational import Q

_HEADING = {
    **{name: f"The {name}" for name in ("title", "course", "date", "paper", "language", "versions")},
    "instructions": "The instructions",
    "files": "The logo or the layout",
    "signs": "The signs",
    "font_size": "The size of type",
    "compact": "Compact pages",
    "cover": "The cover page",
    "formulas": "The page of formulas",
    "scan": "The cells for scanning",
}
_PROBLEM = {
    "points": "its points",
    "working": "its points for the working",
    "method": "the method",
    "only": "its parts",
    "title": "its title",
    "intro": "its introduction",
    "texts": "its wording",
    "units": "the units of its answers",
}


class Draft(NamedTuple):
    """An exam's changes that its sheets lack. `change` is None while the exam has a fault."""

    change: ExamChange | None
    differences: Sequence[str]
    cost: str
    can_discard: bool


def draft_of(exam: ExamFiles, text: str | None = None) -> Draft | None:
    """What sets the exam's file, or this `text` for it, apart from its sheets, if anything does."""
    if not (exam.source and exam.is_built):
        return None
    key, as_issued = exam.key, issued_text(exam.folder, exam.key, exam.source)
    try:
        draft = exam_from_text(read_text(exam.source) if text is None else text, exam.source)
        change, assignments = compare_with_key(draft, key)
    except GradekitError:
        return Draft(None, ["It has a fault, and cannot be built as it is."], "", bool(as_issued))
    issued = exam_as_issued(as_issued, key, exam.source) if as_issued else None
    differences = list(_differences(draft, assignments, key, issued))
    if not differences and change > (ExamChange.WORDING if issued else ExamChange.NONE):
        differences = ["Something in the problems."]
    change = max(change, ExamChange.WORDING)
    return Draft(change, differences, _cost(change, key), bool(issued)) if differences else None


def note_issued(exam: ExamFiles) -> None:
    """Keep the text that an earlier release built from, before the exam's file is changed."""
    with suppress(GradekitError):
        note = last_build(exam.folder)
        is_missing = exam.is_built and note.fingerprint != exam.key.fingerprint
        if is_missing and (text := issued_text(exam.folder, exam.key, exam.source)):
            note = note._replace(fingerprint=exam.key.fingerprint, text=text)
            write_file(exam.folder / ISSUED_NAME, note.content())


def before_changing(template: Path, root: Path) -> list[ExamFiles]:
    """Note how each exam that uses a template's file was issued, and return those exams."""
    users = [exam for exam in exams_under(root) if template.resolve() in exam.template_files]
    for exam in users:
        note_issued(exam)
    return users


def without_changes(exam: ExamFiles, source: Path) -> str:
    """The exam's text as it was issued.

    Other exams may share a template's file, so one that has changed is left alone. The issued one is written
    beside the exam instead.
    """
    if not (text := issued_text(exam.folder, exam.key, source)):
        raise Missing("the folder has no copy of the exam as it was issued, so change it back by hand.")
    present = templates_of(parse_settings(text), source.parent)
    for index, (issued, now) in enumerate(zip(exam.key.templates, present, strict=True)):
        if is_file_name(issued.name) and not (now and _are_alike(now.source, issued)):
            own = text_with_picture_in(source.parent, issued)
            wanted = source.with_name(f"{Path(issued.name).stem}-as-issued.toml")
            path = next(p for p in names_like(wanted) if not p.exists() or read_text(p) == own)
            write_file(path, own)
            text = with_value(text, ["problems", index, "template"], path.name)
    with suppress(GradekitError):
        text = with_value(text, ["name"], value_at(data_in(read_text(source)), ["name"]))
    return text


def _differences(
    draft: Exam, assignments: Sequence[Assignment], key: Key, issued: Exam | None
) -> Iterator[str]:
    if not (draft.seed == issued.seed if issued else has_seed(key, draft.seed)):
        yield "The seed."
    for name, words in _HEADING.items():
        if (now := getattr(draft.heading, name)) != (then := getattr(key.heading, name)):
            yield f"{words}{_from_to(then, now)}."
    olds = issued.assignments if issued else ()
    for old, new in zip(olds, assignments, strict=False):
        if old.template.name != new.template.name and old.template.text != new.template.text:
            titles = (each.template.title or each.template.name for each in (old, new))
            yield f"Problem {new.number} is another{_from_to(*titles)}."
            continue
        changes = [
            words + _from_to(getattr(old, name), getattr(new, name))
            for name, words in _PROBLEM.items()
            if _filled(getattr(old, name)) != _filled(getattr(new, name))
        ]
        if not _are_alike(old.template.source, new.template.source):
            changes.append(
                f"its own file, {new.template.name}" if is_file_name(new.template.name) else "its units"
            )
        if changes:
            yield f"Problem {new.number}: {'; '.join(changes)}."
    before, after = len(key.sheets[0].problems), len(assignments)
    if numbers := range(min(before, after) + 1, max(before, after) + 1):
        subject = f"Problems {listed(numbers)} are" if numbers[1:] else f"Problem {numbers[0]} is"
        yield f"{subject} {'new' if after > before else 'gone'}."
    labels = list(dict.fromkeys([*key.labels, *(label for a in assignments for label in a.part_ids)]))
    if not Rulebook(labels, draft.grading).marks_like(Rulebook(labels, key.grading)):
        yield "The rules of marking."


def _are_alike(first: TemplateSource, second: TemplateSource) -> bool:
    """Whether two templates differ at most in their comments, their spacing and their pictures' names."""
    tables = (parse_settings(each.text) | {"picture": each.picture} for each in (first, second))
    return first[1:] == second[1:] or next(tables) == next(tables)


def _filled(value: object) -> object:
    return {name: text for name, text in value.items() if text} if isinstance(value, dict) else value


def _from_to(then: object, now: object) -> str:
    """Word a setting's change, if its values are short enough to read at a glance."""
    if isinstance(now, bool):
        return f", now {'on' if now else 'off'}"
    if not isinstance(now, str | int | Q) or max(len(str(then)), len(str(now))) > 60:
        return ""
    words = (points_text(v) if isinstance(v, Q) else quoted(v) if v else "none" for v in (then, now))
    return ", from {} to {}".format(*words)


def _cost(change: ExamChange, key: Key) -> str:
    sheets = counted(len(key.sheets), "sheet")
    if change == ExamChange.ANSWERS:
        return (
            f"Applying this draws the exam anew: up to {sheets} get other beams or codes, and must be "
            "printed again. Answers that have been handed in stay with their old sheets."
        )
    marks = "Marks are worked out again." if change == ExamChange.MARKING else "No mark changes."
    return f"Applying this makes the pages of {sheets} again, on the same beams and codes. {marks}"
