"""Working out a section's centroid and I as answers, and the largest tension or compression in a beam."""

from contextlib import suppress
from itertools import groupby, pairwise
from typing import Any

from gradekit.beams.fibres import fibre_modulus, section_at
from gradekit.beams.maths.extremes import largest
from gradekit.beams.quantities import coefficient, searched_curve, searched_formula
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, BoxedAnswer, Equation, Heading
from gradekit.errors import GradekitError
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import last_steps
from gradekit.methods.common.answers.cross_sections import section_working, stress_lines
from gradekit.methods.common.answers.diagram_values import Summit
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.wording import lead, unlike
from gradekit.methods.double_integration.brackets import at_point
from gradekit.methods.double_integration.statics_alone import static_terms
from gradekit.values.exact import to_sympy
from gradekit.values.given import read_given
from gradekit.values.rational import ZERO, Q
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import MOMENT


class Sections:
    """This works the questions on sections, and finds each peak of the bending moment once."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._opening = section_working(task)
        self._located: list[list[Block]] = []

    def answered(self, question: Question) -> list[Block]:
        task, ask = self._task, question.ask
        blocks, self._opening = self._opening, []
        if not ask.searches:
            value, section = coefficient(task.analysis, ask), section_at(task.beam, ask.at, ask.side)
            if ask.quantity == "centroid" and not section.layers:
                blocks.append(lead(_("The section is symmetric, so its centroid is at half its depth.")))
            return [*blocks, *last_steps(task, question, value)[-1:]]
        value = _exact((searched_formula if task.beam.is_symbolic else coefficient)(task.analysis, ask))
        is_tension = ask.quantity == "max_tensile_stress"
        rule = _(
            "Sagging stretches the bottom and squeezes the top, and hogging does the opposite. "
            "So compare the two."
        )
        blocks += [
            Heading(_("The largest tension") if is_tension else _("The largest compression")),
            lead(rule),
        ]
        for number, summit in enumerate(self._summits(ask), 1):
            blocks += self._at(summit, question, (summit.sign > 0) == is_tension, str(number))
        return [*blocks, *last_steps(task, question, value)[-1:]]

    def _summits(self, ask: Ask) -> list[Summit]:
        """List the greatest sagging and the greatest hogging moment in each stretch of one section."""
        task, found = self._task, []
        moment = searched_curve(task.analysis, Ask("max_moment", between=ask.between))
        for section, run in groupby(
            pairwise(moment.points), key=lambda ends: task.beam.section_after(ends[0])
        ):
            ends = [x for stretch in run for x in stretch]
            numbers = task.axis.in_numbers(moment.between(ends[0], ends[-1]))
            between = None if (ends[0], ends[-1]) == (ZERO, task.beam.length) else (ends[0], ends[-1])
            senses = (sense for sense in (1, -1) if section and sense * largest(numbers, sense).value > 0)
            found += [Summit(task, Ask("max_moment", between=between), sense) for sense in senses]
        return found

    def _at(self, summit: Summit, question: Question, at_bottom: bool, index: str) -> list[Block]:
        task, moment = self._task, _exact(summit.force())
        located = summit.located()
        if summit.point:
            x = summit.point.points[0]
            summed = at_point(static_terms(task, "moment").acting(x, summit.point.side == "right"), x, ())
            located.append(
                Equation(unlike(task.name(summit.point, moment), summed, task.amount(moment, MOMENT)))
            )
        blocks = [] if located in self._located else located
        self._located.append(located)
        section = task.beam.section_after(summit.start)
        assert section is not None
        per_moment = summit.sign / fibre_modulus(task.beam, section, at_bottom)
        stress = moment * (per_moment if isinstance(moment, Q | Symbolic) else to_sympy(per_moment))
        last = last_steps(task, question, stress)[-1]
        assert isinstance(last, Equation | BoxedAnswer)
        words = _("There the stress at the bottom is") if at_bottom else _("There the stress at the top is")
        lines = stress_lines(
            task, "stress", summit.start, summit.sign * moment, last.sides[-1], index, at_bottom
        )
        return [*blocks, lead(words), *lines]


def _exact(value: Any) -> Any:
    """Take a formula back from SymPy unless it has a root in it, so that it is written as the working is."""
    with suppress(GradekitError):
        return read_given(value).amount
    return value
