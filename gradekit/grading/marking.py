"""Marking the parts of one problem, in order, so that an error can be carried forward."""

from collections.abc import Mapping

from gradekit.exams.key.model import Problem
from gradekit.grading.submissions import ACCEPTED, CONFIRMED, Answer
from gradekit.language.messages import _
from gradekit.parts.marks import Mark
from gradekit.parts.rules import Rulebook
from gradekit.parts.samples import Marking
from gradekit.typed.model import Unreadable
from gradekit.values.rational import ZERO


def mark_problem(problem: Problem, answers: Mapping[str, Answer], rulebook: Rulebook) -> list[Mark]:
    """Return a mark for each part. A part that is absent from `answers` is blank."""
    marking, marks = Marking(problem.beam, problem.parts, problem.method), []
    for part in problem.parts:
        answer = answers.get(part.id, Answer(""))
        try:
            if answer.doubt:
                raise Unreadable(answer.doubt)
            marks.append(part.mark(answer.text, rulebook[part.id], marking))
        except Unreadable as cause:
            marks.append(Mark(part, answer.text, "review", ZERO, cause.args[0]))
    for reconsidered in dict.fromkeys(part.reconsidered for part in problem.parts):
        marks = reconsidered(marks, marking)
    return [_held_back(mark, answers.get(mark.part.id)) for mark in marks]


def _held_back(mark: Mark, answer: Answer | None) -> Mark:
    """A reading that no person has seen counts only for full marks, so a misreading can cost nothing."""
    if not answer or answer.status in ("", CONFIRMED) or mark.verdict == "review":
        return mark
    if answer.status == ACCEPTED and mark.is_full:
        return mark
    return Mark(
        mark.part,
        mark.typed,
        "review",
        ZERO,
        _("This was read from a scan, and a person has yet to confirm it."),
    )
