"""An issued sheet in the exam's present words and points, on the beams that it has."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, zip_longest

from gradekit.errors import GradekitError, within
from gradekit.problems.answers import KeyAnswer
from gradekit.problems.assignments import Assignment
from gradekit.problems.dealing import Seat, draw_label
from gradekit.problems.instances import SMALL_POOL, instance_of, throws_of, unmet_requirements, values_of
from gradekit.problems.key import Problem, Sheet
from gradekit.problems.pools import draw_layout
from gradekit.problems.seating import Owner, owners_once
from gradekit.problems.seeds import Dice
from gradekit.problems.wording import Wording, needs_values


def reworded(owner: Owner, sheet: Sheet, assignments: Sequence[Assignment], seed: str) -> Sheet:
    problems = []
    for assignment, problem in zip(assignments, sheet.problems, strict=True):
        wording = Wording(problem.beam, problem.asks, {}, mirrored=False)
        with within(f"problem {problem.number}"):
            if any(map(needs_values, assignment.own_words)):
                seats = [Seat(once, sheet.rerolls) for once in owners_once(owner, sheet)]
                wording = _drawn_again(problem, assignment, seed, seats)
            answers = [KeyAnswer(part.unit, part.exact, part.value) for part in problem.parts]
            problems.append(assignment.problem(wording, answers))
    return replace(sheet, problems=tuple(problems))


def _drawn_again(problem: Problem, assignment: Assignment, seed: str, seats: Sequence[Seat]) -> Wording:
    """A key does not hold the values of [vary], so throw the same dice until they give this beam."""
    template = assignment.template
    layout = draw_layout(template, Dice(seed, "layout", problem.number))
    labels = [draw_label(seed, problem.number, seat) for seat in seats]
    dice = [*(Dice(*label, *more) for label in labels for more in ((), ("again",))), Dice("survey")]
    in_turn = zip_longest(*(islice(throws_of(template, each), SMALL_POOL) for each in dice))
    for choices in filter(None, chain.from_iterable(in_turn)):
        with suppress(GradekitError):
            values, mirrored = values_of(template, choices), bool(choices[-1])
            if not unmet_requirements(template, values):
                instance = instance_of(template, layout, values, mirrored)
                if (instance.analysis.beam, instance.asks) == (problem.beam, problem.asks):
                    return Wording(problem.beam, problem.asks, values, mirrored)
    raise GradekitError(
        "an issued beam is not one that its template gives, so the values in its text cannot be filled in "
        "again. Undo the change, or take {=...} and {at: ...} out of the text."
    )
