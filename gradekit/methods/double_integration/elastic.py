"""The equation of the elastic curve, and the slopes and deflections that are read from it."""

from collections.abc import Sequence

from gradekit.beams.model import Diagram
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Heading
from gradekit.documents.maths.formulas import EI, total
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import boxed, no_answer, times_ei
from gradekit.methods.common.answers.largest import Bent, Largest, candidates, find_largest
from gradekit.methods.common.figures import bent_beam
from gradekit.methods.common.numbers.terms import distinct, over_ei, show
from gradekit.methods.common.statics.cuts import Answered
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.wording import lead
from gradekit.methods.double_integration.brackets import at_point
from gradekit.methods.double_integration.integrating import (
    equation_lines_of,
    function,
    multiplied_out,
    point_and_x,
)
from gradekit.methods.double_integration.setting_up import Equations
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.rational import ZERO
from gradekit.working.brackets import Stretch, expression_at
from gradekit.working.linear import value_of


class ElasticCurve:
    def __init__(self, task: Task, equations: Equations, values: Sequence[Exact]) -> None:
        self._task, self._equations = task, equations
        self._parts = [
            Stretch(part.start, part.end, part.slope.knowing(values), part.deflection.knowing(values))
            for part in equations.parts
        ]
        self._searched: dict[tuple[Exact, Exact] | None, Largest] = {}
        self._worked: set[Ask] = set()

    def stated(self) -> list[Block]:
        task, units = self._task, self._task.beam.units
        given = _("With the constants put in")
        if not task.beam.symbols:
            given = _("With the constants put in (forces in {force}, lengths in {length})", **vars(units))
        words = _("{given}, these give the beam’s shape but not its position:", given=given)
        blocks: list[Block] = [
            Heading(_("Equation of the elastic curve")),
            lead(words if self._equations.motions else (given, ":")),
        ]
        figure = [] if self._equations.motions else [bent_beam(task)]
        slopes = (
            task.integrates
            or not task.questions
            or any(q.ask.diagram == "slope" or q.ask.at is None for q in task.questions)
        )
        blocks += equation_lines_of(task, self._parts, (), slopes)
        for ask in (ask for ask in task.stretches if ask.is_elastic):
            blocks += self._multiplied_out(ask.diagram, *ask.between or (ZERO, task.beam.length))
        return [*blocks, *figure]

    def answer(self, question: Question) -> Answered:
        ask = question.ask
        if self._moves_freely(ask):
            return Answered(no_answer(question, "double-integration"), None)
        if ask.at is not None:
            blocks, value = self._at(ask, ask.at)
        else:
            blocks = [] if ask.between in self._searched else self._search(ask)
            value = self._searched[ask.between].result(ask)
        return Answered([*blocks, *boxed(self._task, question, value)], value)

    def _moves_freely(self, ask: Ask) -> bool:
        if ask.at is None:
            return bool(self._equations.motions)
        shares = expression_at(self._equations.parts, ask.diagram, ask.at, ask.side).at(ask.at)
        return any(value_of((ZERO, *shares[1:]), motion) for motion in self._equations.motions)

    def _at(self, ask: Ask, x: Exact) -> tuple[list[Block], Exact]:
        task = self._task
        expression = expression_at(self._parts, ask.diagram, x, ask.side)
        value = value_of(expression.at(x), ())
        if ask in self._worked:
            return [], value
        self._worked.add(ask)
        # With lengths in several symbols, the terms worked out would only repeat the terms as they stand.
        shares = [show(share[0]) for share in expression.terms_at(x) if len(symbols_in(task.beam.length)) < 2]
        steps = distinct(show(value), at_point(expression, x, ()), *([total(shares)] if shares[1:] else []))
        sides = (EI * over_ei(task.name(ask, value)), *steps[1:], times_ei(task, ask, value))
        labels = {
            None: _("At {place}:"),
            "left": _("Just left of {place}:"),
            "right": _("Just right of {place}:"),
        }
        return [Equation(sides, labels[ask.side](place=point_and_x(task, x)))], value

    def _search(self, ask: Ask) -> list[Block]:
        where = candidates(self._task, ask)
        blocks: list[Block] = [where.reason]
        deflections, bends = {}, []
        for x in where.points:
            lines, deflections[x] = self._at(Ask("deflection", x), x)
            blocks += lines
        for start, end in where.stretches:
            deflection = expression_at(self._parts, "deflection", end).expanded()
            bends.append(Bent(start, end, deflection, ZERO))
            blocks += (
                line for name in ("slope", "deflection") for line in self._multiplied_out(name, start, end)
            )
        self._searched[ask.between] = find_largest(self._task, bends, deflections)
        return blocks + self._searched[ask.between].blocks

    def _multiplied_out(self, diagram: Diagram, start: Exact, end: Exact) -> list[Block]:
        blocks: list[Block] = []
        for part in (part for part in self._parts if start < part.end and part.start < end):
            ends, terms = (
                (max(start, part.start), min(end, part.end)),
                part.slope if diagram == "slope" else part.deflection,
            )
            blocks += multiplied_out(self._task, function(self._task, diagram, *ends, terms, ()), terms, ends)
        return blocks
