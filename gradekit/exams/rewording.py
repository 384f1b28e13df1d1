"""An issued sheet in the exam's present words and points, on the beams that it has."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, zip_longest

from gradekit.errors import GradekitError, within
from gradekit.exams.assignments import Assignment
from gradekit.exams.key.model import Problem, Sheet
from gradekit.exams.roster_changes import Owner, owners_once
from gradekit.exams.templates.placeholders import Placeholders, needs_values
from gradekit.exams.variants.assign_variants import NewSheet, draw_label
from gradekit.exams.variants.instances import (
    SMALL_POOL,
    instance_of,
    throws_of,
    unmet_requirements,
    variable_values,
)
from gradekit.exams.variants.pools import draw_layout
from gradekit.exams.versions import version_sheet
from gradekit.values.dice import Dice


def reworded(owner: Owner, sheet: Sheet, assignments: Sequence[Assignment], seed: str) -> Sheet:
    problems = []
    for assignment, problem in zip(assignments, sheet.problems, strict=True):
        wording = Placeholders(problem.beam, problem.asks, {}, mirrored=False)
        with within(f"problem {problem.number}"):
            if any(map(needs_values, assignment.own_words)):
                new_sheets = [NewSheet(once, sheet.rerolls) for once in owners_once(owner, sheet)]
                new_sheets = [version_sheet(sheet.version)] if sheet.version else new_sheets
                wording = _drawn_again(problem, assignment, seed, new_sheets)
            problems.append(assignment.problem(wording, problem.parts))
    return replace(sheet, problems=tuple(problems))


def _drawn_again(
    problem: Problem, assignment: Assignment, seed: str, new_sheets: Sequence[NewSheet]
) -> Placeholders:
    """A key does not hold the values of [vary], so throw the same dice until they give this beam."""
    template = assignment.kept
    layout = draw_layout(template, Dice(seed, "layout", problem.number))
    labels = [draw_label(seed, problem.number, new_sheet) for new_sheet in new_sheets]
    dice = [*(Dice(*label, *more) for label in labels for more in ((), ("again",))), Dice("survey")]
    in_turn = zip_longest(*(islice(throws_of(template, each), SMALL_POOL) for each in dice))
    for choices in filter(None, chain.from_iterable(in_turn)):
        with suppress(GradekitError):
            values, mirrored = variable_values(template, choices), bool(choices[-1])
            if not unmet_requirements(template, values):
                instance = instance_of(template, layout, values, mirrored)
                if (instance.analysis.beam, instance.asks) == (problem.beam, problem.asks):
                    return Placeholders(problem.beam, problem.asks, values, mirrored, template.words(values))
    raise GradekitError(
        "an issued beam is not one that its template gives, so the values in its text cannot be filled in "
        "again. Undo the change, or take {=...} and {at: ...} out of the text."
    )
