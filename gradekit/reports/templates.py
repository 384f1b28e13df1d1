"""What `gradekit templates` prints: the library, and the report on one template."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from gradekit.errors import counted
from gradekit.exams.templates.library import library
from gradekit.exams.variants.template_check import Check
from gradekit.parts.model import USUAL_KIND, Part
from gradekit.reports.lines import aligned, engine_lines
from gradekit.values.rational import Q, decimal, round_to_figures

if TYPE_CHECKING:
    from gradekit.services.templates import Checked


def library_table() -> str:
    rows = [("name", "difficulty", "units", "tags", "kinds")]
    rows += [(t.name, t.difficulty, t.units.name, ", ".join(t.tags), ", ".join(t.kinds)) for t in library()]
    return "\n".join(aligned(rows))


def library_json() -> str:
    described = [
        {
            "name": template.name,
            "family": template.family,
            "title": template.title,
            "difficulty": template.difficulty,
            "tags": template.tags,
            "units": template.units.name,
            "kinds": template.kinds,
        }
        for template in library()
    ]
    return json.dumps(described, indent=2)


def check_lines(checked: "Checked") -> Iterator[str]:
    yield ": ".join(filter(None, (checked.template.name, checked.template.title)))
    for check in checked.checks:
        yield from ("", *layout_lines(check))
    yield from (
        "",
        *engine_lines(checked.written.engine),
        *(f"Wrote {path}" for path in checked.written.files),
    )


def layout_lines(check: Check) -> Iterator[str]:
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
    yield from aligned([(f"  {parts[0].id[-1]}", _asked(parts[0]), _range(parts)) for parts in columns])


def _asked(part: Part) -> str:
    return str(part.stored()["quantity"]) if part.kind == USUAL_KIND else part.topic


def _range(parts: Sequence[Part]) -> str:
    if parts[0].marker == "person":
        return "marked by a person"
    if picks := parts[0].picks():
        counts = Counter(part.exact for part in parts)
        return ", ".join(f"{pick} {counted(counts[pick], 'time')}" for pick in picks)
    values = [part.value for part in parts if part.value is not None]
    if len(values) < len(parts):
        formulas = list(dict.fromkeys(part.exact for part in parts if part.value is None))
        return f"{counted(len(formulas), 'formula')}, such as {formulas[0]}"
    sizes = list(map(abs, values))
    span = " to ".join(dict.fromkeys((decimal(min(sizes)), decimal(max(sizes)))))
    signs = {(True, True): ", either sign", (True, False): ", negative", (False, True): ", positive"}
    return f"{span} {parts[0].unit}".strip() + signs.get((min(values) < 0, max(values) > 0), "")
