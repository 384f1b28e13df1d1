"""Worked solutions as pages. The methods are imported late, since most runs print no solutions."""

from collections.abc import Iterator, Sequence
from typing import Any, cast

from gradekit.beams.model import Beam
from gradekit.beams.quantities import closed_form
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.authored import authored
from gradekit.documents.blocks import Block, Document, Heading, PageBreak, Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.wording.description import given_values
from gradekit.documents.wording.questions import asked_for, signs_sentence
from gradekit.errors import GradekitError
from gradekit.exams.key.model import Problem, Sheet
from gradekit.language.messages import _, all_of, joined
from gradekit.pages.statements import owner, problem_heading, signs_for, statement, use_method, with_picture
from gradekit.values.exact import Exact, to_sympy
from gradekit.values.rational import Q

_ROUNDING = _("Numbers are rounded for print, so your last figure may differ.")


def worked_problems(problems: Sequence[Problem]) -> list[Block]:
    """Work each problem from a new page."""
    from gradekit.methods.solutions import solution_of

    blocks: list[Block] = []
    for problem in problems:
        blocks += [PageBreak()] if blocks else []
        steps = solution_of(problem)
        beam = cast(Drawing, steps.pop(0)) if problem.beam.exists else None
        figures = [figure] if (figure := with_picture(problem, beam)) else []
        blocks += [problem_heading(problem), *statement(problem, False, figures), *steps]
    return blocks


def sheet_solutions(title: str, sheet: Sheet) -> Document:
    head: list[Block] = [
        Heading(_("{title}: worked solutions", title=authored(title)), 1),
        Paragraph(joined([signs_for(sheet.problems), _ROUNDING]), leads=True, small=True),
    ]
    return Document([*head, *worked_problems(sheet.problems)], owner(sheet), authored(title))


def beam_solution(beam: Beam, positions: Sequence[Exact], method: str) -> list[Block]:
    """The slope and deflection at each position; with none, what a textbook would ask of the beam."""
    from gradekit.methods.common.task import Question
    from gradekit.methods.solutions import worked_solution

    asks = [ask for x in dict.fromkeys(positions) for ask in _asks_at(beam, x)] or list(_usual_asks(beam))
    in_numbers = beam.rigidity is not None and not beam.is_symbolic
    small = beam.units.small_length if in_numbers else ""
    questions = [Question(ask, small if ask.diagram == "deflection" else "") for ask in asks]
    letters = beam.letters(*positions)
    task = _("Find {what}.", what=all_of(asked_for(ask, letters) for ask in asks))
    return [
        Heading(_("Worked solution"), 1),
        Paragraph(joined([given_values(beam, letters), task, use_method(method)]), leads=True),
        Paragraph(joined([signs_sentence(), _ROUNDING]), leads=True, small=True),
        *worked_solution(beam, questions, method),
    ]


def _asks_at(beam: Beam, x: Exact) -> list[Ask]:
    slopes = [Ask("slope", x, "left"), Ask("slope", x, "right")] if x in beam.hinges else [Ask("slope", x)]
    return [*slopes, Ask("deflection", x)]


def _usual_asks(beam: Beam) -> Iterator[Ask]:
    """Whatever is unknown at the ends and hinges, and the largest deflection if one formula gives it."""
    points = (beam.key_points[0], *beam.hinges, beam.length)
    for x in points:
        yield from (ask for ask in _asks_at(beam, x) if not beam.holder(ask.diagram, x))
    try:
        place, __ = closed_form(analyse(beam).conjugate.moment)
    except GradekitError:
        yield from (
            Ask("deflection", x) for x in beam.key_points if x not in points and not beam.support_at(x)
        )
        return
    if not any(_is_at(place, x) for x in points if not beam.support_at(x)):
        yield Ask("max_deflection")


def _is_at(place: Any, x: Exact) -> bool:
    """Whether a closed form, which is a rational or a SymPy expression, is this point."""
    return place == x if isinstance(place, Q) else bool((place - to_sympy(x)).expand() == 0)
