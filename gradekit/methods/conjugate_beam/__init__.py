"""The conjugate-beam method."""

from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.formulas import EI, Name
from gradekit.documents.givens import equal
from gradekit.documents.text import Text
from gradekit.methods.areas.figures import numbered_areas
from gradekit.methods.areas.held import held_movements, moving_supports
from gradekit.methods.areas.solver import Solver
from gradekit.methods.areas.spans import loose_movements, spans_between
from gradekit.methods.areas.stack import stack
from gradekit.methods.areas.steps import Steps, areas_put_in, titled_step
from gradekit.methods.conjugate_beam.equilibrium import ConjugateStatics
from gradekit.methods.conjugate_beam.figure import conjugate_figure
from gradekit.methods.conjugate_beam.neutral import settle, trial_position
from gradekit.methods.conjugate_beam.supports import explained
from gradekit.methods.figures import bent_beam
from gradekit.methods.task import Task, Working

_ANALOGY = (
    "It carries the areas as its load, upward where they are positive. Its shear gives the real slope, ",
    equal(Name("V", primed=True), EI * Name("θ")),
    ", and its bending moment the real deflection, ",
    equal(Name("M", primed=True), EI * Name("y")),
    ". That decides its supports:",
)
_WHOLE = "Each area acts at its centroid, and each reaction is taken upward."
_APART = (
    "Each area acts at its centroid. Take the beam apart at its hinges, where the shear ",
    Name("V", primed=True),
    " acts upward on the piece to the right and downward on the piece to the left.",
)
_IMPOSED = (
    "On a left end, a positive ",
    Name("M", primed=True),
    " acts clockwise; on a right end, counterclockwise.",
)
_BALANCE = (
    "The conjugate beam lacks supports, yet it must balance. That gives an equation for each redundant. "
)


def work(task: Task) -> Working:
    spans = spans_between(task.beam, ())
    loose = loose_movements(task, spans)
    steps = Steps(task, task.beam.key_points if loose else ())
    known = held_movements(steps.bending) | dict.fromkeys(loose, ())
    solver: Solver = ConjugateStatics(steps.bending, steps.areas, spans, known)
    if not steps.needs_areas:
        return steps.by_statics_alone(solver)
    blocks = [*steps.statics(), *steps.diagram(), *_the_beam(solver)]
    blocks += [trial_position(solver, loose)] if loose else []
    # How the beam is taken apart is said once, before the first equation of its balance.
    how: list[Text] = [_APART if len(spans) > 1 else _WHOLE]

    def step(title: str, lines: list[Block], why: str = "") -> list[Block]:
        opening = [Paragraph((why, how.pop()), leads=True)] if lines and how else []
        return titled_step(title, [*opening, *lines])

    if steps.released.redundants:
        lines, solver = steps.find_redundants(solver)
        blocks += step("The redundants", lines, _BALANCE)
    later: list[Block] = []
    if loose and steps.wanted:
        lines, solver = settle(solver, loose)
        later += step("The position of the beam", lines)
    later += step("Reactions of the conjugate beam", steps.prepare(solver))
    answers, results = steps.answers(solver, with_rigidity=not any(known.values()))
    figure = stack(task, numbered_areas(steps.bending, steps.areas), conjugate_figure(task), bent_beam(task))
    return Working([figure, *blocks, *areas_put_in(solver), *later, *answers], results)


def _the_beam(solver: Solver) -> list[Block]:
    sinks = any(value for movement, value in solver.known.items() if movement.kind == "deflection")
    return [
        Heading("The conjugate beam"),
        Paragraph(_ANALOGY, leads=True),
        explained(solver.task),
        *moving_supports(solver),
        *([Paragraph(_IMPOSED)] if sinks else []),
    ]
