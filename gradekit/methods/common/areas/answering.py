"""Answering the questions one by one, once the areas are known."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Paragraph
from gradekit.documents.text import Text, bold
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import boxed, no_answer
from gradekit.methods.common.answers.largest import Largest, candidates, find_largest
from gradekit.methods.common.areas.peaks import Reach, along, simplest_reach
from gradekit.methods.common.areas.solver import Solver
from gradekit.methods.common.statics.cuts import static_answer
from gradekit.methods.common.task import Question, Task, WrittenSolution
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.working.areas.spans import Movement, asked
from gradekit.working.statics.reactions import Reactions


class _PlacesToCompare(NamedTuple):
    """Where to look for a largest deflection, and why."""

    reason: Paragraph
    reaches: list[Reach]
    points: list[Exact]


class Answering:
    """Answers the questions, which need the `wanted` movements. `stumped` names a method that has none."""

    def __init__(self, task: Task, stumped: str = "") -> None:
        self.task, self.stumped = task, stumped
        asks = [q.ask for q in task.questions if not q.ask.is_static and not stumped]
        self._searches = {ask.between: _search(task, ask) for ask in asks if ask.at is None}
        self._largest: dict[tuple[Exact, Exact] | None, Largest] = {}
        self.wanted = [movement for ask in asks for movement in self._movements(ask)]

    def answers(self, solver: Solver, real: Reactions, sizes: Sequence[Exact]) -> WrittenSolution:
        each = [self._answer(solver, real, sizes, question) for question in self.task.questions]
        return WrittenSolution(
            [block for blocks, __ in each for block in blocks], [value for __, value in each]
        )

    def _answer(
        self, solver: Solver, real: Reactions, sizes: Sequence[Exact], question: Question
    ) -> tuple[list[Block], Any]:
        task, ask = self.task, question.ask
        if ask.is_static:
            blocks, value = static_answer(task, question, real, sizes)
        elif self.stumped:
            return no_answer(question, self.stumped), None
        elif ask.at is None:
            blocks, found = self._find_largest(solver, ask)
            value = found.result(ask)
            blocks += boxed(task, question, value)
        else:
            value = solver.answer(asked(task.beam, ask))
            blocks = [*solver.take(), *boxed(task, question, value)]
        if type(first := blocks[0]) is Paragraph:
            topic = bold(f"{question.label} ".lstrip(), _topic(task, ask), ".")
            blocks[0] = lead(topic, first.text)
        return blocks, value

    def _find_largest(self, solver: Solver, ask: Ask) -> tuple[list[Block], Largest]:
        if ask.between in self._largest:
            return [], self._largest[ask.between]
        reason, reaches, points = self._searches[ask.between]
        deflections = {x: solver.answer(Movement("deflection", x)) for x in points}
        blocks, bends = [reason, *solver.take()], []
        for reach in reaches:
            lines, bent = along(solver, reach)
            blocks += lines
            bends.append(bent)
        found = self._largest[ask.between] = find_largest(self.task, bends, deflections)
        return blocks + found.blocks, found

    def _movements(self, ask: Ask) -> list[Movement]:
        if ask.at is not None:
            return [asked(self.task.beam, ask)]
        __, reaches, points = self._searches[ask.between]
        origins = [movement for reach in reaches for movement in reach.movements(self.task)]
        return [*(Movement("deflection", x) for x in points), *origins]


def _search(task: Task, ask: Ask) -> _PlacesToCompare:
    stretches, points, reason = candidates(task, ask)
    return _PlacesToCompare(reason, [simplest_reach(task, *ends) for ends in stretches], points)


def _topic(task: Task, ask: Ask) -> Text:
    if ask.between:
        return _("Largest deflection in {stretch}", stretch=task.stretch(*ask.between))
    return _("Largest deflection") if ask.at is None else task.title(ask)
