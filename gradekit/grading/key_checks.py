"""Parts that cannot be marked fairly, found before a student pays for it."""

from collections.abc import Iterator, Sequence

from gradekit.beams.reading.varying import functions_of_x
from gradekit.errors import Notice, counted, listed, quoted
from gradekit.exams.key.model import Key, Problem
from gradekit.grading.marking import mark_problem
from gradekit.grading.submissions import Answer
from gradekit.parts.model import Part
from gradekit.parts.rules import Rulebook, Rules
from gradekit.values.units import find_unit

# What spoils a part is in its template or its rules, so a few sheets show it.
_TRIED = 5


def key_warnings(key: Key, rulebook: Rulebook) -> list[Notice]:
    by_problem = zip(*(sheet.problems for sheet in key.sheets), strict=True)
    return [warning for draws in by_problem for warning in problem_warnings(draws, rulebook)]


def problem_warnings(draws: Sequence[Problem], rulebook: Rulebook) -> Iterator[Notice]:
    """Yield a warning for each such part of one problem, given every sheet's draw of it."""
    counting = [p.id for p in draws[0].parts if p.id not in rulebook.ruled_on]
    if units := [name for name in sorted(draws[0].beam.symbols) if len(name) > 1 and find_unit(name)]:
        yield Notice(
            "unit_as_symbol",
            f"problem {draws[0].number} has {listed(map(quoted, units))} as a symbol, so its answers "
            'are formulas. If you meant the unit, put it last, after a space and with no *: "200 '
            f'{units[0]}".',
        )
    for place, hint in functions_of_x(draws[0].beam) if "x" not in draws[0].unknowns else ():
        cause = f"problem {draws[0].number} has x in {place}, and takes it as a constant."
        yield Notice("load_in_x", f"{cause} {hint}")
    unmatched = {part: why for problem in draws[:_TRIED] for part, why in _unmatched(problem, rulebook)}
    for index, first in enumerate(draws[0].parts):
        if first.id not in counting:
            continue
        yield from (Notice("doubtful_part", f"part {first.id}: {doubt}") for doubt in first.doubts)
        if first.id in unmatched:
            yield Notice("unmarkable_part", f"part {first.id}: {unmatched[first.id]}")
        rules = rulebook[first.id]
        if count := sum(_takes_in_zero(problem.parts[index], rules) for problem in draws):
            yield Notice(
                "zero_passes",
                f"part {first.id}: 0 would earn full marks on {counted(count, 'sheet')}, since the "
                f'answer need only be right {rules.tolerance}. Narrow it, or use a share such as "1%".',
            )


def _unmatched(problem: Problem, rulebook: Rulebook) -> Iterator[tuple[str, str]]:
    """Hand in the key's own answers, and yield each part that does not get its points, with the cause."""
    answers = {part.id: Answer(part.right_answer(rulebook[part.id])) for part in problem.parts}
    for mark in mark_problem(problem, answers, rulebook):
        if mark.points < mark.part.points and mark.part.marker != "person":
            mend = "Widen the tolerance." if mark.part.value is not None else "Use plain letters, and fewer."
            yield mark.part.id, f"even {quoted(mark.typed)} would not earn full marks. {mark.reason} {mend}"


def _takes_in_zero(part: Part, rules: Rules) -> bool:
    value, tolerance = part.value, part.closeness(rules.tolerance)
    return bool(value and tolerance and tolerance.margin(value, part.unit, value) >= abs(value))
