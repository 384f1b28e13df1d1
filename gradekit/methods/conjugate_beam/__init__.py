"""The conjugate-beam method."""

from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.formulas import EI, Name
from gradekit.documents.givens import equal
from gradekit.methods.answers import rigidity
from gradekit.methods.areas.curves import bent_beam
from gradekit.methods.areas.figures import numbered_areas, stack
from gradekit.methods.areas.solver import Solver
from gradekit.methods.areas.spans import spans_between
from gradekit.methods.areas.steps import Groundwork, areas_put_in, titled_step
from gradekit.methods.conjugate_beam.equilibrium import ConjugateStatics
from gradekit.methods.conjugate_beam.figure import conjugate_figure
from gradekit.methods.conjugate_beam.neutral import loose_movements, settle, trial_position
from gradekit.methods.conjugate_beam.supports import explained
from gradekit.methods.task import Task, Working

_ANALOGY = (
    "Load a beam of the same length with these areas, upward where they are positive. Its shear is the real "
    "slope and its bending moment the real deflection. With 1/",
    EI,
    " set aside, ",
    equal(Name("V", primed=True), EI * Name("θ")),
    " and ",
    equal(Name("M", primed=True), EI * Name("y")),
    ". Its supports must match what the real ones allow:",
)
_APART = (
    "Take the conjugate beam apart at its hinges. A positive shear ",
    Name("V", primed=True),
    " acts upward on a piece’s left end and downward on its right end.",
)
_BALANCE = "The conjugate beam has too few supports, yet it must be in balance. That gives an equation for each redundant."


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
        *([*rigidity(task), Paragraph("The supports that move impose", leads=True), *moved] if moved else []),
        *([trial_position(solver, loose)] if loose else []),
    ]
    apart: list[Block] = [Paragraph(_APART, leads=True)] if len(spans) > 1 else []
    if ground.released.redundants:
        lines, solver = ground.find_redundants(solver)
        blocks += [Heading("The redundants"), Paragraph(_BALANCE, leads=True), *apart, *lines]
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
