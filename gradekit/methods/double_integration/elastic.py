"""The equation of the elastic curve, and the slopes and deflections that are read from it."""

from collections.abc import Sequence

from gradekit.beams.polynomials import derivative
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Block, Equation, Heading, Paragraph
from gradekit.documents.formulas import EI, Shown, total
from gradekit.documents.text import Text
from gradekit.methods.answers import boxed, no_answer, times_ei
from gradekit.methods.candidates import candidates
from gradekit.methods.double_integration.integrating import equations_of, function
from gradekit.methods.double_integration.setting_up import Equations, Part, expression_at
from gradekit.methods.figures import bent_beam
from gradekit.methods.largest import Bent, Largest, largest
from gradekit.methods.sections import Answered
from gradekit.methods.task import Question, Task
from gradekit.methods.terms import distinct, over_ei, polynomial, show
from gradekit.methods.unknowns import value_of
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.rational import ZERO


class ElasticCurve:
    def __init__(self, task: Task, equations: Equations, values: Sequence[Exact]) -> None:
        self._task, self._equations = task, equations
        self._parts = [
            Part(part.start, part.end, part.slope.knowing(values), part.deflection.knowing(values))
            for part in equations.parts
        ]
        self._searched: dict[tuple[Exact, Exact] | None, Largest] = {}
        self._worked: set[Ask] = set()

    def stated(self) -> list[Block]:
        task, units = self._task, self._task.beam.units
        words = "With the constants put in"
        words += "" if task.beam.symbols else f" (forces in {units.force}, lengths in {units.length})"
        words += ", these give the beam’s shape but not its position:" if self._equations.motions else ":"
        blocks: list[Block] = [Heading("Equation of the elastic curve"), Paragraph(words, leads=True)]
        figure = [] if self._equations.motions else [bent_beam(task)]
        slopes = not task.questions or any(
            q.ask.quantity == "slope" or q.ask.at is None for q in task.questions
        )
        return [*blocks, *equations_of(task, self._parts, (), slopes), *figure]

    def answer(self, question: Question) -> Answered:
        ask = question.ask
        if self._moves_freely(ask):
            return Answered([no_answer(question, "double integration")], None)
        if ask.at is not None:
            blocks, value = self._at(ask, ask.at)
        else:
            blocks = [] if ask.between in self._searched else self._search(ask)
            value = self._searched[ask.between].result(ask)
        return Answered([*blocks, *boxed(self._task, question, value)], value)

    def _moves_freely(self, ask: Ask) -> bool:
        if ask.at is None:
            return bool(self._equations.motions)
        shares = expression_at(self._equations.parts, ask.quantity, ask.at, ask.side).at(ask.at)
        return any(value_of((ZERO, *shares[1:]), motion) for motion in self._equations.motions)

    def _at(self, ask: Ask, x: Exact) -> tuple[list[Block], Exact]:
        task = self._task
        expression = expression_at(self._parts, ask.quantity, x, ask.side)
        value = value_of(expression.at(x), ())
        if ask in self._worked:
            return [], value
        self._worked.add(ask)
        # With lengths in several symbols, the terms worked out would only repeat the terms as they stand.
        shares = [
            show(share[0]) for share in expression.shares_at(x) if len(symbols_in(task.beam.length)) < 2
        ]
        steps = distinct(show(value), expression.written_at(x, ()), *([total(shares)] if shares[1:] else []))
        sides = (EI * over_ei(task.name(ask, value)), *steps[1:], times_ei(task, ask, value))
        place = Shown((task.x, "=", show(x)))
        label: Text = (f"Just {ask.side} of " if ask.side else "At ", task.letter(x), " (", place, "):")
        return [Equation(sides, label)], value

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
            blocks += self._multiplied_out(bends[-1])
        self._searched[ask.between] = largest(self._task, bends, deflections)
        return blocks + self._searched[ask.between].blocks

    def _multiplied_out(self, bent: Bent) -> list[Block]:
        task = self._task
        blocks: list[Block] = []
        for quantity, powers in (("slope", derivative(bent.deflection)), ("deflection", bent.deflection)):
            acting = expression_at(self._parts, quantity, bent.end)
            name = function(task, quantity, bent.start, bent.end, acting, ())
            sides = distinct(name, acting.written(task.x, (), fences=False), polynomial(powers, task.x))
            blocks.append(Equation(sides, ("In ", task.stretch(bent.start, bent.end), ":")))
        return blocks
