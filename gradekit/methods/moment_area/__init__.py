"""The moment-area method."""

from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Heading, Paragraph
from gradekit.documents.maths.formulas import EI, Name
from gradekit.language.messages import _, all_of, joined, ngettext
from gradekit.methods.common.areas.outline import Outline, areas_put_in, titled_step
from gradekit.methods.common.areas.support_conditions import moving_supports
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.wording import lead
from gradekit.methods.moment_area.tangents import Tangents
from gradekit.values.exact import Exact
from gradekit.working.areas.spans import Movement, loose_movements, spans_between
from gradekit.working.supports import held_movements

_THEOREMS = _(
    "From left to right, the slope changes by the area of the {curvature} diagram. The deviation {t} of a "
    "point {B} from the tangent at {A} is the first moment, about {B}, of the area between them; it is "
    "positive when {B} is above the tangent.",
    curvature=Name("M") / EI,
    t=Name("t", "B/A"),
    A=Name("A"),
    B=Name("B"),
)
_HINGES = _(
    "The slope jumps at a hinge, so each side of it is worked on its own; the two share its deflection."
)
_SPARE = _(
    "The supports set more than is needed to place the beam. That gives an equation for each redundant."
)


def work(task: Task) -> WrittenSolution:
    beam, middle = task.beam, _point_of_symmetry(task)
    spans = spans_between(beam, [*beam.hinges, *middle])
    loose = loose_movements(task.analysis, spans)
    outline = Outline(task, middle, "moment-area" if loose else "")
    known = held_movements(task.beam, outline.reactions) | dict.fromkeys(
        [*loose, *(Movement("slope", x) for x in middle)], ()
    )
    solver = Tangents(outline.bending, outline.areas, spans, known)
    if not outline.needs_areas:
        return outline.by_statics_alone(solver)
    blocks = [*outline.statics(), *outline.diagram(), Heading(_("Tangents")), _opening(task, middle)]
    blocks += moving_supports(solver)
    if outline.released.redundants:
        names = all_of(task.name(Ask(m.kind, m.at, m.side)) for m in loose)
        rigid = _("A rigid motion changes no force, so take {names} as zero.", names=names) if loose else ""
        lines, solver = outline.find_redundants(solver)
        blocks += [Heading(_("The redundants")), lead(_SPARE, rigid), *lines]
    later = outline.prepare(solver)
    later = titled_step(_("Reference tangents"), later) if outline.sizes else later
    answers, results, *__ = outline.answers(solver, with_rigidity=not any(known.values()))
    return outline.page([*blocks, *areas_put_in(solver), *later, *answers], results)


def _point_of_symmetry(task: Task) -> list[Exact]:
    """Return the middle, if it is lettered and its tangent is sure to be level."""
    beam, middle = task.beam, task.beam.length / 2
    plain = middle in task.letters and middle not in beam.hinges and not beam.support_at(middle)
    return [middle] if plain and not beam.redundants and task.bends_symmetrically else []


def _opening(task: Task, middle: list[Exact]) -> Paragraph:
    level = [_("By symmetry, the tangent at {point} is level.", point=task.letter(x)) for x in middle]
    held = [task.letter(s.at) for s in task.beam.supports if s.gives_moment and not s.turns]
    keep = ngettext(
        "The support at {points} keeps the tangent level.",
        "The supports at {points} keep the tangent level.",
        len(held),
    )
    return Paragraph(
        joined([_THEOREMS, task.beam.hinges and _HINGES, *level, held and keep(points=all_of(held))])
    )
