"""The conjugate-beam method."""

from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.figures.conjugate import conjugate_figure
from gradekit.documents.maths.formulas import EI, Name
from gradekit.documents.text import Text
from gradekit.documents.wording.conjugate_supports import explained
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Message, _
from gradekit.methods.common.areas.outline import Outline, areas_put_in, titled_step
from gradekit.methods.common.areas.solver import Solver
from gradekit.methods.common.areas.support_conditions import moving_supports
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.wording import lead
from gradekit.methods.conjugate_beam.equilibrium import ConjugateStatics
from gradekit.methods.conjugate_beam.neutral import settle, trial_position
from gradekit.working.areas.spans import loose_movements, spans_between
from gradekit.working.supports import held_movements

_ANALOGY = _(
    "It carries the areas as its load, upward where they are positive. Its shear gives the real slope, "
    "{slope}, and its bending moment the real deflection, {deflection}. That decides its supports:",
    slope=equal(Name("V", primed=True), EI * Name("θ")),
    deflection=equal(Name("M", primed=True), EI * Name("y")),
)
_WHOLE = _("Each area acts at its centroid, and each reaction is taken upward.")
_APART = _(
    "Each area acts at its centroid. Take the beam apart at its hinges, where the shear {V} acts upward on "
    "the piece to the right and downward on the piece to the left.",
    V=Name("V", primed=True),
)
_IMPOSED = _(
    "On a left end, a positive {M} acts clockwise; on a right end, counterclockwise.",
    M=Name("M", primed=True),
)
_BALANCE = _(
    "The conjugate beam lacks supports, yet it must balance. That gives an equation for each redundant."
)


def work(task: Task) -> WrittenSolution:
    spans = spans_between(task.beam, ())
    loose = loose_movements(task.analysis, spans)
    outline = Outline(task, task.beam.key_points if loose else ())
    known = held_movements(task.beam, outline.reactions) | dict.fromkeys(loose, ())
    solver: Solver = ConjugateStatics(outline.bending, outline.areas, spans, known)
    if not outline.needs_areas:
        return outline.by_statics_alone(solver)
    blocks = [*outline.statics(), *outline.diagram(), *_the_beam(solver)]
    blocks += [trial_position(solver, loose)] if loose else []
    # How the beam is taken apart is said once, before the first equation of its balance.
    how: list[Text] = [_APART if len(spans) > 1 else _WHOLE]

    def step(title: Message, lines: list[Block], why: Text = "") -> list[Block]:
        opening = [lead(why, how.pop())] if lines and how else []
        return titled_step(title, [*opening, *lines])

    if outline.released.redundants:
        lines, solver = outline.find_redundants(solver)
        blocks += step(_("The redundants"), lines, _BALANCE)
    later: list[Block] = []
    if loose and outline.wanted:
        lines, solver = settle(solver, loose)
        later += step(_("The position of the beam"), lines)
    later += step(_("Reactions of the conjugate beam"), outline.prepare(solver))
    answers, results, *__ = outline.answers(solver, with_rigidity=not any(known.values()))
    return outline.page([*blocks, *areas_put_in(solver), *later, *answers], results)


def _the_beam(solver: Solver) -> list[Block]:
    sinks = any(value for movement, value in solver.known.items() if movement.kind == "deflection")
    return [
        Heading(_("The conjugate beam")),
        Paragraph(_ANALOGY, leads=True),
        conjugate_figure(solver.task.axis, solver.task.analysis.conjugate.load.distributed),
        explained(solver.task.axis),
        *moving_supports(solver),
        *([Paragraph(_IMPOSED)] if sinks else []),
    ]
