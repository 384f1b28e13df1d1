"""Working out a fixed-end moment or a distribution factor that is asked for by itself."""

from gradekit.beams.quantities import coefficient
from gradekit.beams.spans import is_pinned
from gradekit.documents.blocks import Block, Equation, Heading
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import last_steps, rigidity
from gradekit.methods.common.heat import heat_lines
from gradekit.methods.common.indeterminate.compatibility import converted_movements
from gradekit.methods.common.spans.fixed_ends import fixed_end_rules, hogging_at, joint_lines, stiffness_rule
from gradekit.methods.common.spans.lookup import span_givens
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.wording import lead, unlike
from gradekit.values.units import MOMENT
from gradekit.working.continuous import Column, why_not_by_table


class SpanEnds:
    """This works the questions on the ends of spans, and shows each joint's factors once."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._shown: list[Block] = []

    def answered(self, question: Question) -> list[Block]:
        task, ask = self._task, question.ask
        value = ask.sense(False).factor * coefficient(task.analysis, ask)
        if why_not_by_table(task.beam):
            steps: list[Block] = [
                lead(_("The table has no stepped span, so solve each span as a beam of its own."))
            ]
        else:
            steps = (
                self._factor(question) if ask.quantity == "distribution_factor" else self._moment(question)
            )
        steps = [step for step in steps if step not in self._shown]
        self._shown += steps
        heading = Heading(ask.row.alone(where=task.where(ask.end.near)))
        return [heading, *steps, *last_steps(task, question._replace(is_reversed=False), value)]

    def _factor(self, question: Question) -> list[Block]:
        ask = question.ask
        lines = joint_lines(self._task, ask.end.near, ask.is_reduced)[0]
        others = _("The factor is 0 at a wall and on an overhang, and 1 where one span ends on a pin.")
        return [lead(stiffness_rule(ask.is_reduced) if lines else others), *lines]

    def _moment(self, question: Question) -> list[Block]:
        task, ask, end = self._task, question.ask, question.ask.end
        if ask.is_reduced and is_pinned(task.beam, end.near):
            return [lead(_("A pinned end takes no moment from its span."))]
        column: Column = "reduced" if ask.is_reduced and is_pinned(task.beam, end.far) else "fixed"
        working, value = hogging_at(task, end, column, True, -ask.sense(False).factor)
        givens = [*rigidity(task), *converted_movements(task), *heat_lines(task)] if ask.has_movements else []
        line = Equation(unlike(task.name(ask, value), working, task.amount(value, MOMENT)))
        return [*givens, lead(fixed_end_rules(task, [end], column, True)), *span_givens(task, [end]), line]
