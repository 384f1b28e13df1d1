"""What `gradekit templates` prints: the library, and the report on one template."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import counted
from gradekit.files.output import safe_name
from gradekit.problems.checking import SEED, Check, check_template
from gradekit.problems.key import Part
from gradekit.problems.library import find_template, library
from gradekit.problems.practice import numbered
from gradekit.problems.rules import Rulebook
from gradekit.progress import Progress, silently
from gradekit.values import settings
from gradekit.values.rational import Q, decimal, round_to_figures

# Of each layout.
_PREVIEWED = 3


class Checked(NamedTuple):
    report: str
    warnings: tuple[str, ...]


def library_table() -> str:
    rows = [("name", "difficulty", "units", "tags")]
    rows += [(t.name, t.difficulty, t.units.name, ", ".join(t.tags)) for t in library()]
    return "\n".join(_aligned(rows))


def library_json() -> str:
    described = [
        {
            "name": template.name,
            "family": template.family,
            "title": template.title,
            "difficulty": template.difficulty,
            "tags": template.tags,
            "units": template.units.name,
        }
        for template in library()
    ]
    return json.dumps(described, indent=2)


def check(name: str, seeds: int, out: Path | None, engine: str, progress: Progress = silently) -> Checked:
    from gradekit.workflows.worksheet import print_worksheet  # Slow to import, and listing does without it.

    settings.whole_number(seeds, 1, limits.STUDENTS, "--seeds")
    template = find_template(name)
    checks = check_template(template, seeds, progress)
    problems = numbered([problem for found in checks for problem in found.different[:_PREVIEWED]])
    folder = out or Path("output") / f"check-{safe_name(Path(template.name).stem)}"
    printed = print_worksheet(problems, f"Preview of {template.name}", SEED, folder, engine, name="preview")
    lines = [": ".join(filter(None, (template.name, template.title)))]
    for found in checks:
        lines += ["", *_report(found)]
    lines += ["", *printed.notes, *(f"Wrote {path}" for path in printed.files)]
    warnings = dict.fromkeys(f"{template.name}: {text}" for found in checks for text in _warnings(found))
    return Checked("\n".join(lines), (*warnings, *printed.warnings))


def _warnings(check: Check) -> Iterator[str]:
    from gradekit.grading.key_checks import problem_warnings  # Slow to import, like the worksheet.

    yield from check.warnings
    yield from problem_warnings(check.problems, Rulebook([part.id for part in check.problems[0].parts]))
    if check.sharing:
        yield (
            f"in a class of {len(check.problems):,}, {check.sharing:,} students would share their answers "
            "with a classmate. Give it more values under [vary], or more parts."
        )


def _report(check: Check) -> Iterator[str]:
    if check.layout:
        yield "Layout: " + ", ".join(
            f"{name} = {json.dumps(choice)}" for name, choice in check.layout.items()
        )
    size = counted(check.pool_size, "fair problem")
    if not check.exhaustive:
        size = "about " + counted(int(round_to_figures(Q(check.pool_size), 2)), "fair problem")
    yield f"Pool: {size}, from {counted(check.combinations, 'combination')}."
    if check.sharing is not None:
        yield f"In a class of {len(check.problems):,}, students who share their answers: {check.sharing:,}."
    yield f"Rejected: {check.rejections.total():,} of {counted(check.tried, 'draw')}."
    yield from (f"  {count:5,}  {cause}" for cause, count in check.rejections.most_common())
    yield "Answers:"
    columns = zip(*(problem.parts for problem in check.problems), strict=True)
    yield from _aligned([(f"  {parts[0].id[-1]}", parts[0].ask.quantity, _range(parts)) for parts in columns])


def _range(parts: Sequence[Part]) -> str:
    values = [part.value for part in parts if part.value is not None]
    if len(values) < len(parts):
        formulas = list(dict.fromkeys(part.exact for part in parts if part.value is None))
        return f"{counted(len(formulas), 'formula')}, such as {formulas[0]}"
    sizes = list(map(abs, values))
    span = " to ".join(dict.fromkeys((decimal(min(sizes)), decimal(max(sizes)))))
    signs = {(True, True): ", either sign", (True, False): ", negative", (False, True): ", positive"}
    return f"{span} {parts[0].unit}{signs.get((min(values) < 0, max(values) > 0), '')}"


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
