"""A file of rules: a [grading] table alone, or a whole exam file."""

from collections.abc import Mapping
from pathlib import Path

from gradekit.errors import Misplaced, Missing, within
from gradekit.exams.exam import exam_from_text
from gradekit.files.text import parse_settings, read_text
from gradekit.parts.rules import Rulebook
from gradekit.values import settings


def overruled(rulebook: Rulebook, path: Path, text: str | None = None) -> Rulebook:
    """Apply a file's rules, or this `text` in its place. What it does not mention stays as it was."""
    text = read_text(path) if text is None else text
    with within(path):
        data = {settings.folded(name): value for name, value in parse_settings(text).items()}
    # Reading a whole exam needs its template files, so that is done only if a problem has rules of its own.
    if _has_rules(data.get("problems")):
        data["grading"] = exam_from_text(text, path).grading
    with within(path):
        if not data.keys() & {"problems", "seed", "title"}:
            for name in data.keys() - {"grading"}:
                raise Misplaced(f'"{name}" must stand under a line that says [grading].')
        if "grading" not in data:
            raise Missing('it has no rules. Add a [grading] table with a line such as tolerance = "2%".')
        return rulebook.overruled_by(data["grading"])


def _has_rules(value: object) -> bool:
    if isinstance(value, Mapping):
        return "grading" in map(settings.folded, value) or _has_rules(list(value.values()))
    return isinstance(value, list) and any(map(_has_rules, value))
