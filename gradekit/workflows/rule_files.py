"""The file of --rules: a [grading] table alone, or a whole exam file."""

from pathlib import Path

from gradekit.errors import GradekitError, within
from gradekit.files.text import read_settings
from gradekit.problems.exam import read_exam
from gradekit.problems.rules import Rulebook
from gradekit.values import settings


def overruled(rulebook: Rulebook, path: Path) -> Rulebook:
    """What the file does not mention stays as it was."""
    data = {settings.folded(name): value for name, value in read_settings(path).items()}
    # Reading a whole exam needs its template files, so that is done only if a problem has rules of its own.
    if "'grading'" in repr(data.get("problems")).lower():
        data["grading"] = read_exam(path).grading
    with within(path):
        if not data.keys() & {"problems", "seed", "title"}:
            for name in data.keys() - {"grading"}:
                raise GradekitError(f'"{name}" must stand under a line that says [grading].')
        if "grading" not in data:
            raise GradekitError(
                'it has no rules. Add a [grading] table with a line such as tolerance = "2%".'
            )
        return rulebook.overruled_by(data["grading"])
