"""What a solution must find, in the order of the parts, and which of that is left to the method."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import last_steps, no_answer
from gradekit.methods.common.answers.diagram_values import Peak
from gradekit.methods.common.indeterminate.gaps import gap_questions
from gradekit.methods.common.indeterminate.symmetry import Half
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.turns import OPENING, rank
from gradekit.methods.common.wording import lead


class Agenda:
    """The order of the work: `questions` have steps by hand, and `peaks` are then read off diagrams.

    Each bears the label of the first part that needs it. So do the diagrams' equations, in `curves_label`.
    """

    def __init__(self, task: Task, equations: Sequence[Question]) -> None:
        self.peaks = {q: Peak(task, q.ask) for q in _in_order(task.questions) if not q.ask.has_steps}
        curves = [(q.label, q.ask.diagram) for q in equations]
        curves += [(q.label, peak.source) for q, peak in self.peaks.items() if peak.needs_equation]
        self.integrates = any(diagram in ("slope", "deflection") for __, diagram in curves)
        self.curves_label = min((label for label, __ in curves), key=rank, default=OPENING)
        self.last_label = max((q.label for q in (*task.questions, *equations)), key=rank, default=OPENING)
        questions = [q for q in task.questions if q.ask.has_steps]
        questions += [
            Question(ask, "", q.label, "step") for q, peak in self.peaks.items() for ask in peak.points
        ]
        questions += [q._replace(label=self.last_label) for q in gap_questions(task.beam)]
        if curves and not self.integrates:
            unasked = [ask for ask in _reactions(task.beam) if all(ask != q.ask for q in questions)]
            questions += [Question(ask, "", self.curves_label, "silent") for ask in unasked]
        self.questions = _in_order(questions)

    def for_the_method(self, half: Half | None) -> tuple[Question, ...]:
        """List each value once, in the turn that first needs it. On a `half`, some stand for images."""
        first: dict[Ask, Question] = {}
        for question in self.questions:
            source = half.source(question.ask) if half else question.ask
            stand_in = Question(source, question.unit, question.label, "step")
            first.setdefault(source, stand_in if half and not half.answers_itself(question.ask) else question)
        return tuple(first.values())

    def followers(
        self, task: Task, half: Half | None, found: Mapping[Ask, Any], method: str
    ) -> Iterator[tuple[Question, list[Block], Any]]:
        """Yield the lines and the value for each question that follows from what the method `found`."""
        worked = {question.ask: question for question in self.for_the_method(half)}
        for question in self.questions:
            if half and not half.answers_itself(question.ask):
                lines, value = half.carried_over(question.ask, found)
            elif question == worked[question.ask]:
                continue
            else:
                earlier, value = worked[question.ask].label, found[question.ask]
                lines = [lead(_("This was found on the way to {part}.", part=earlier))] if earlier else []
            stated = question._replace(role="step") if question.role == "silent" else question
            lines += no_answer(question, method)[:1] if value is None else last_steps(task, stated, value)
            yield question, lines, value


def _in_order(questions: Sequence[Question]) -> list[Question]:
    """Sort by part, and drop each step whose value is known by then."""
    kept: list[Question] = []
    for question in sorted(questions, key=lambda q: (rank(q.label), q.role != "answer")):
        if question.role == "answer" or all(question.ask != other.ask for other in kept):
            kept.append(question)
    return kept


def _reactions(beam: Beam) -> Iterator[Ask]:
    for support in beam.supports:
        yield from [Ask("reaction", support.at)] * support.gives_force
        yield from [Ask("reaction_moment", support.at)] * support.gives_moment
