"""Worked solutions, by any of the methods."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from gradekit.beams.model import Beam, Segment
from gradekit.documents.blocks import Block
from gradekit.documents.givens import stiffness_steps
from gradekit.methods.in_fractions import as_suits
from gradekit.methods.precision import with_enough_figures
from gradekit.methods.task import Question, Task, Working
from gradekit.problems.key import METHODS, Problem
from gradekit.values import settings
from gradekit.values.exact import Exact, symbols_in, to_sympy
from gradekit.values.rational import ONE, Q
from gradekit.values.symbolic import Symbolic, symbol


def working(beam: Beam, questions: Sequence[Question], method: str) -> Working:
    module = settings.keyword(method, METHODS, "method").replace("-", "_")
    multiple = _multiple_of_ei(beam)
    task = Task(beam if multiple == 1 else _in_terms_of_ei(beam, multiple), tuple(questions))
    blocks, results = import_module(f"gradekit.methods.{module}").work(task)
    if multiple != 1:
        results = [
            _scaled(found, multiple) if q.ask.is_elastic else found
            for q, found in zip(questions, results, strict=True)
        ]
    return Working(with_enough_figures(task, as_suits(beam, blocks)), results)


def worked_solution(beam: Beam, questions: Sequence[Question], method: str) -> list[Block]:
    """It begins with the figure of the beam. The caller prints the heading and the questions."""
    return list(working(beam, questions, method).blocks)


def solution_of(problem: Problem) -> list[Block]:
    return worked_solution(problem.beam, questions_of(problem), problem.method or METHODS[0])


def questions_of(problem: Problem) -> list[Question]:
    return [Question(part.ask, part.unit, f"({part.id.lstrip('0123456789')})") for part in problem.parts]


def _multiple_of_ei(beam: Beam) -> Exact:
    """2 for a beam whose rigidity is given as 2EI, and 1 unless it is given in that way."""
    if beam.rigidity is None or "EI" not in symbols_in(beam.rigidity):
        return ONE
    return beam.rigidity / symbol("EI")


def _in_terms_of_ei(beam: Beam, multiple: Exact) -> Beam:
    """On the page EI can only mean one thing, so the multiple becomes a change of section."""
    segments = tuple(Segment(start, end, ratio * multiple) for start, end, ratio in stiffness_steps(beam))
    return replace(
        beam, segments=tuple(s for s in segments if s.ratio != 1), rigidity=None, stiffness_givens=()
    )


def _scaled(result: Any, multiple: Exact) -> Any:
    if result is None:
        return None
    return result * (multiple if isinstance(result, Q | Symbolic) else to_sympy(multiple))
