"""Worked solutions as pages."""

from collections.abc import Iterator, Sequence

from gradekit.beams.analysis import analyse
from gradekit.beams.model import Beam
from gradekit.beams.quantities import Ask, closed_form
from gradekit.documents.authored import authored
from gradekit.documents.blocks import Block, Document, Heading, PageBreak, Paragraph
from gradekit.documents.questions import METHOD_NAMES, SIGNS, asked_for, given_values
from gradekit.documents.text import joined
from gradekit.errors import GradekitError
from gradekit.methods.solutions import solution_of, worked_solution
from gradekit.methods.task import Question
from gradekit.pages.statements import owner, problem_heading, statement
from gradekit.problems.answers import is_symbolic
from gradekit.problems.key import Problem, Sheet
from gradekit.values.exact import Exact


def worked_problems(problems: Sequence[Problem]) -> list[Block]:
    """Each starts a page, since its stack of figures takes most of one."""
    blocks: list[Block] = []
    for problem in problems:
        blocks += [PageBreak()] if blocks else []
        blocks += [problem_heading(problem), *statement(problem, figure=False), *solution_of(problem)]
    return blocks


def sheet_solutions(title: str, sheet: Sheet) -> Document:
    head: list[Block] = [
        Heading((authored(title), ": worked solutions"), 1),
        Paragraph(SIGNS, leads=True, small=True),
    ]
    return Document([*head, *worked_problems(sheet.problems)], owner(sheet), authored(title))


def beam_solution(beam: Beam, positions: Sequence[Exact], method: str) -> list[Block]:
    """The slope and deflection at each position; with none, what a textbook would ask of the beam."""
    asks = [ask for x in dict.fromkeys(positions) for ask in _asks_at(beam, x)] or list(_usual_asks(beam))
    in_numbers = beam.rigidity is not None and not is_symbolic(beam)
    small = beam.units.small_length if in_numbers else ""
    questions = [Question(ask, small if ask.quantity.endswith("deflection") else "") for ask in asks]
    letters = beam.letters(*positions)
    task = ("Find ", joined([asked_for(ask, letters) for ask in asks]), f". Use {METHOD_NAMES[method]}.")
    return [
        Heading("Worked solution", 1),
        Paragraph((given_values(beam, letters), " ", task), leads=True),
        Paragraph(SIGNS, leads=True, small=True),
        *worked_solution(beam, questions, method),
    ]


def _asks_at(beam: Beam, x: Exact) -> list[Ask]:
    slopes = [Ask("slope", x, "left"), Ask("slope", x, "right")] if x in beam.hinges else [Ask("slope", x)]
    return [*slopes, Ask("deflection", x)]


def _usual_asks(beam: Beam) -> Iterator[Ask]:
    """Whatever is unknown at the ends and hinges, and the largest deflection if one formula gives it."""
    points = (beam.key_points[0], *beam.hinges, beam.length)
    for x in points:
        support = beam.support_at(x)
        held = {"slope": support and support.gives_moment, "deflection": support and support.gives_force}
        yield from (ask for ask in _asks_at(beam, x) if not held[ask.quantity])
    try:
        place, _ = closed_form(analyse(beam).conjugate.moment)
    except GradekitError:
        yield from (
            Ask("deflection", x) for x in beam.key_points if x not in points and not beam.support_at(x)
        )
        return
    if str(place) not in [str(x) for x in points if not beam.support_at(x)]:
        yield Ask("max_deflection")
