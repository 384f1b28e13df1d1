"""Trying a template for its author, with a preview."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import GradekitError, Notice
from gradekit.exams.practice import numbered
from gradekit.exams.templates.library import find_template
from gradekit.exams.templates.model import Template, read_template
from gradekit.exams.templates.sources import TemplateSource, source_in
from gradekit.exams.variants.template_check import SEED, Check, check_template
from gradekit.files.output import safe_name
from gradekit.files.text import read_text
from gradekit.grading.key_checks import problem_warnings
from gradekit.parts.rules import Rulebook
from gradekit.progress import Progress, silently
from gradekit.services.preview import sample_of
from gradekit.services.worksheet import print_worksheet
from gradekit.services.written import Written
from gradekit.values import settings

# Of each layout.
_PREVIEWED = 3


class Checked(NamedTuple):
    template: Template
    checks: Sequence[Check]
    written: Written


def check(name: str, seeds: int, out: Path | None, engine: str, progress: Progress = silently) -> Checked:
    settings.whole_number(seeds, 1, limits.STUDENTS, "the number of seeds")
    template = find_template(name)
    checks = check_template(template, seeds, progress)
    problems = numbered([problem for found in checks for problem in found.different[:_PREVIEWED]])
    folder = out or Path("output") / f"check-{safe_name(Path(template.name).stem)}"
    printed = print_worksheet(problems, f"Preview of {template.name}", SEED, folder, engine, name="preview")
    warnings = [each.inside(template.name) for each in check_warnings(checks)]
    return Checked(template, checks, printed._replace(warnings=[*warnings, *printed.warnings]))


def fault_in(text: str, folder: Path = Path()) -> Notice | None:
    """What keeps a template in this folder from giving even one problem."""
    try:
        return _fault_in(source_in(folder, "", text))
    except GradekitError as error:
        return error.notice


@lru_cache(maxsize=256)
def _fault_in(source: TemplateSource) -> Notice | None:
    try:
        sample_of(read_template(*source))
    except GradekitError as error:
        return error.notice
    return None


def fault_in_file(path: Path) -> Notice | None:
    try:
        return fault_in(read_text(path), path.parent)
    except GradekitError as error:
        return error.notice


def check_warnings(checks: Sequence[Check]) -> list[Notice]:
    return list({str(each): each for found in checks for each in _warnings(found)}.values())


def _warnings(check: Check) -> Iterator[Notice]:
    yield from check.warnings
    yield from problem_warnings(check.problems, Rulebook([part.id for part in check.problems[0].parts]))
    if check.sharing:
        yield Notice(
            "shared_answers",
            f"in a class of {len(check.problems):,}, {check.sharing:,} students would share their "
            "answers with a classmate. Give it more values under [vary], or more parts.",
        )
