"""The conjugate-beam method."""

from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.formulas import EI, Name
from gradekit.documents.givens import equal
from gradekit.methods.answers import rigidity
from gradekit.methods.areas.curves import bent_beam
from gradekit.methods.areas.figures import numbered_areas, stack
from gradekit.methods.areas.solver import Solver
from gradekit.methods.areas.spans import loose_movements, spans_between
from gradekit.methods.areas.steps import Groundwork, areas_put_in, titled_step
from gradekit.methods.conjugate_beam.equilibrium import ConjugateStatics
from gradekit.methods.conjugate_beam.figure import conjugate_figure
from gradekit.methods.conjugate_beam.neutral import settle, trial_position
from gradekit.methods.conjugate_beam.supports import explained
from gradekit.methods.task import Task, Working

_ANALOGY = (
    "It carries the areas as its load, upward where they are positive. Its shear gives the real slope, ",
    equal(Name("V", primed=True), EI * Name("θ")),
    ", and its bending moment the real deflection, ",
    equal(Name("M", primed=True), EI * Name("y")),
    ". So its supports must change to suit:",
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
    ground = Groundwork(task, task.questions, task.beam.key_points if loose else ())
    solver: Solver = ConjugateStatics(
        ground.bending, ground.areas, spans, ground.held() | dict.fromkeys(loose, ())
    )
    if not ground.bends:
        return ground.by_statics_alone(solver)
    moved = ground.moved(solver)
    blocks = [
        *ground.statics(),
        *ground.diagram(),
        Heading("The conjugate beam"),
        Paragraph(_ANALOGY, leads=True),
        explained(task),
        *moved,
        *([Paragraph(_IMPOSED)] if any(v for m, v in solver.known.items() if m.kind == "deflection") else []),
        *([trial_position(solver, loose)] if loose else []),
    ]
    how = _APART if len(spans) > 1 else _WHOLE
    apart: list[Block] = [Paragraph(how, leads=True)]
    if ground.released.redundants:
        lines, solver = ground.find_redundants(solver)
        blocks += [Heading("The redundants"), Paragraph((_BALANCE, how), leads=True), *lines]
        apart = []
    later: list[Block] = []
    if loose and ground.wanted:
        lines, solver = settle(solver, loose)
        later += [Heading("The position of the beam"), *apart, *lines]
        apart = []
    for movement in ground.wanted:
        solver.prepare(movement)
    lines = solver.take()
    later += titled_step("Reactions of the conjugate beam", [*apart, *lines] if lines else [])
    answers, results = ground.answers(solver)
    later += titled_step("Answers", [*([] if moved else rigidity(task)), *answers])
    figure = stack(
        task, numbered_areas(ground.bending, ground.areas), conjugate_figure(task), bent_beam(task)
    )
    return Working([figure, *blocks, *areas_put_in(solver), *later], results)
