"""The line that ends a solution: a check that a student can make alone."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, cast

from gradekit.beams.maths.extremes import largest
from gradekit.beams.model import Beam
from gradekit.beams.quantities import searched_curve
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.maths.formulas import NOUGHT, Name, Shown, with_unit
from gradekit.documents.wording.givens import equal
from gradekit.documents.wording.questions import name_of
from gradekit.language.messages import _, all_of
from gradekit.methods.common.numbers.terms import show
from gradekit.methods.common.statics.free_bodies import body_of
from gradekit.methods.common.statics.sums import written
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.wording import unlike
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q
from gradekit.values.units import FORCE, LENGTH, MOMENT
from gradekit.working.linear import value_of
from gradekit.working.model import Step
from gradekit.working.statics.free_bodies import loaded_beam
from gradekit.working.statics.reactions import find_reactions
from gradekit.working.statics.redundants import choose_redundants

# Skip the deflection check when span / deflection is below this.
_STIFF_ENOUGH = 100


def closing_check(task: Task, steps: Sequence[Block], found: Mapping[Question, Any]) -> list[Block]:
    """Check the reactions by equilibrium, or a deflection against its span, as suits the solution."""
    real, answers = task.analysis.real, {q: value for q, value in found.items() if q.role == "answer"}
    results = {(line.then or line.sides)[-1] for line in steps if isinstance(line, Equation)}
    sizes = (
        (size, unit)
        for unit, sizes in ((FORCE, real.reactions), (MOMENT, real.reaction_moments))
        for size in sizes.values()
    )
    are_worked = all(task.amount(size, unit) in results for size, unit in sizes if size)
    if not (are_worked and any(question.ask.is_static for question in answers)):
        for question, value in answers.items():
            if line := _against_span(task, question, value):
                return [line]
    step = _unused_balance(task)
    drawn = (
        [] if are_worked or not step.actions else [body_of(task, step, (ZERO, task.beam.length)).drawing()]
    )
    return [*drawn, _equilibrium(task, step, bool(drawn))]


def _against_span(task: Task, question: Question, value: Any) -> Equation | None:
    beam, ask = task.beam, question.ask
    if (
        ask.diagram != "deflection"
        or ask.wants_place
        or beam.is_symbolic
        or not isinstance(beam.rigidity, Q)
        or not value
    ):
        return None
    at = largest(searched_curve(task.analysis, ask)).at if ask.at is None else ask.at
    ends = sorted({ZERO, beam.length, *(support.at for support in beam.supports)})
    start, end = next((start, end) for start, end in pairwise(ends) if at <= end)
    size, unit = abs(value) / beam.rigidity, question.unit or beam.units.length
    if end - start < _STIFF_ENOUGH * size:
        return None
    deflection = with_unit(show(size * beam.units.scale_to(unit, LENGTH)), unit)
    sides = task.amount(end - start, LENGTH) / deflection, show((end - start) / size)
    label = _(
        "Check {name} against the span {stretch}:", name=task.name(ask), stretch=task.stretch(start, end)
    )
    return Equation(sides, label, note=_("(a real beam gives 100 or more)"))


def _unused_balance(task: Task) -> Step:
    """Take moments of the whole beam about a point that finding the reactions does not use."""
    real = task.analysis.real
    sizes = ({x: (size,) for x, size in found.items()} for found in (real.reactions, real.reaction_moments))
    actions = loaded_beam(task.beam, *sizes).resultants(ZERO, task.beam.length)
    released, redundants = choose_redundants(task.beam, task.named)
    used = {
        step.about
        for steps in find_reactions(released, redundants, task.axis.number).steps.values()
        for step in steps
    }

    def fitness(at: Exact) -> tuple[bool, bool, bool]:
        return (
            at not in used,
            sum(action.is_couple or action.at != at for action in actions) > 1,
            at in (0, task.beam.length),
        )

    return Step(actions, max(task.letters, key=fitness))


def _equilibrium(task: Task, step: Step, drawn: bool) -> Equation:
    label = _("Check by moments about {point}:", point=task.letter(cast(Exact, step.about)))
    if (summed := written(step, None, drawn=drawn)) == NOUGHT:
        return Equation((Shown(("Σ", Name("M")), ZERO), NOUGHT), label, note=_("(nothing has a lever arm)"))
    turning = (value_of(Step([action], step.about).value, ()) for action in step.actions)
    one_way = [] if task.beam.symbols else [sum((moment for moment in turning if moment > 0), ZERO)]
    return Equation(unlike(summed, *(show(size) - show(size) for size in one_way), NOUGHT), label)


def known_zeros(beam: Beam, letters: Mapping[Exact, str]) -> Paragraph:
    """Write the check for a problem in which nothing is worked out: the values that must be zero."""
    zeros = [
        equal(name_of(Ask(diagram, support.at), letters), NOUGHT)
        for support in beam.supports
        for diagram, holds in (
            ("deflection", support.gives_force and not (support.settlement or support.stiffness)),
            ("slope", support.gives_moment and not support.turns),
        )
        if holds
    ]
    zeros += [equal(name_of(Ask("moment", x), letters), NOUGHT) for x in beam.hinges]
    words = _("Check your answers against what is known to be zero: {zeros}.", zeros=all_of(zeros))
    return Paragraph(words if zeros else _("Check that your answers follow the supports."))
