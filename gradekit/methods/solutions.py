"""Worked solutions, by any of the methods."""

from collections.abc import Sequence
from importlib import import_module

from gradekit.beams.model import Beam
from gradekit.documents.blocks import Block
from gradekit.methods.precision import with_enough_figures
from gradekit.methods.task import Question, Task, Working
from gradekit.problems.key import METHODS, Problem
from gradekit.values import settings


def working(beam: Beam, questions: Sequence[Question], method: str) -> Working:
    module = settings.keyword(method, METHODS, "method").replace("-", "_")
    task = Task(beam, tuple(questions))
    blocks, results = import_module(f"gradekit.methods.{module}").work(task)
    return Working(with_enough_figures(task, blocks), results)


def worked_solution(beam: Beam, questions: Sequence[Question], method: str) -> list[Block]:
    """It begins with the figure of the beam. The caller prints the heading and the questions."""
    return list(working(beam, questions, method).blocks)


def solution_of(problem: Problem) -> list[Block]:
    return worked_solution(problem.beam, questions_of(problem), problem.method or METHODS[0])


def questions_of(problem: Problem) -> list[Question]:
    return [Question(part.ask, part.unit, f"({part.id.lstrip('0123456789')})") for part in problem.parts]
