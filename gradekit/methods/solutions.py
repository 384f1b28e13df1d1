"""Worked solutions, by any of the methods."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from gradekit.beams.model import Beam, Segment
from gradekit.beams.quantities import closed_form, coefficient, curve_of, searched_curve
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.documents.blocks import Block
from gradekit.documents.figures.diagrams import diagram
from gradekit.documents.formulas import Name
from gradekit.documents.questions import METHODS
from gradekit.exams.key.model import Problem
from gradekit.methods.common.answers import boxed
from gradekit.methods.common.numbers.in_fractions import as_suits
from gradekit.methods.common.numbers.precision import with_enough_figures
from gradekit.methods.common.task import Question, Task, Working
from gradekit.values import settings
from gradekit.values.exact import Exact, symbols_in, to_sympy
from gradekit.values.rational import ONE, Q
from gradekit.values.symbolic import Symbolic, symbol


def working(beam: Beam, questions: Sequence[Question], method: str) -> Working:
    """Work the questions by a method. A largest value that has no steps is read from its diagram, last."""
    module = settings.keyword(method, METHODS, "method").replace("-", "_")
    multiple = _multiple_of_ei(beam)
    by_hand, by_eye = ([q for q in questions if q.ask.has_steps == steps] for steps in (True, False))
    task = Task(beam if multiple == 1 else _in_terms_of_ei(beam, multiple), tuple(by_hand))
    blocks, results = import_module(f"gradekit.methods.{module}").work(task)
    found = dict(zip(by_hand, results, strict=True))
    for question in by_eye:
        ask, curve = question.ask, searched_curve(task.analysis, question.ask)
        found[question] = (
            closed_form(curve)[not ask.wants_place] if beam.symbols else coefficient(task.analysis, ask)
        )
        figure = diagram(
            task.axis, curve_of(task.analysis, ask.diagram), [Name(QUANTITIES[ask.diagram].letter)]
        )
        blocks = [*blocks, figure, *boxed(task, question, found[question])]
    results = [
        _scaled(found[q], multiple) if q.ask.is_elastic and multiple != 1 else found[q] for q in questions
    ]
    return Working(with_enough_figures(task, as_suits(beam, blocks)), results)


def worked_solution(beam: Beam, questions: Sequence[Question], method: str) -> list[Block]:
    """Return the page, which begins with the beam. The caller prints the heading and the questions."""
    return list(working(beam, questions, method).blocks)


def solution_of(problem: Problem) -> list[Block]:
    blocks = worked_solution(problem.beam, questions_of(problem), problem.method or METHODS[0])
    return blocks + [block for part in problem.parts for block in part.conclusion(problem.letters)]


def questions_of(problem: Problem) -> list[Question]:
    """A part with several values has its unit for its own answer, so those are left in the beam's units."""
    return [
        Question(ask, part.unit if len(part.asks) == 1 else "", f"({part.letter})")
        for part in problem.parts
        for ask in part.asks
    ]


def _multiple_of_ei(beam: Beam) -> Exact:
    """2 for a beam whose rigidity is given as 2EI, and 1 unless it is given in that way."""
    if beam.rigidity is None or "EI" not in symbols_in(beam.rigidity):
        return ONE
    return beam.rigidity / symbol("EI")


def _in_terms_of_ei(beam: Beam, multiple: Exact) -> Beam:
    """On the page EI can only mean one thing, so the multiple becomes a change of section."""
    segments = tuple(Segment(start, end, ratio * multiple) for start, end, ratio in beam.stiffness_steps)
    return replace(
        beam, segments=tuple(s for s in segments if s.ratio != 1), rigidity=None, stiffness_givens=()
    )


def _scaled(result: Any, multiple: Exact) -> Any:
    if result is None:
        return None
    return result * (multiple if isinstance(result, Q | Symbolic) else to_sympy(multiple))
