"""The moment-area method."""

from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Heading, Paragraph
from gradekit.documents.formulas import EI, Name
from gradekit.documents.questions import METHOD_NAMES
from gradekit.documents.text import Text, joined
from gradekit.methods.areas.figures import numbered_areas
from gradekit.methods.areas.held import held_movements, moving_supports
from gradekit.methods.areas.spans import Movement, loose_movements, spans_between
from gradekit.methods.areas.stack import stack
from gradekit.methods.areas.steps import Steps, areas_put_in, titled_step
from gradekit.methods.figures import bent_beam
from gradekit.methods.moment_area.tangents import Tangents
from gradekit.methods.task import Task, Working
from gradekit.values.exact import Exact

_THEOREMS = (
    "From left to right, the slope changes by the area of the ",
    Name("M") / EI,
    " diagram. The deviation ",
    Name("t", "B/A"),
    " of a point ",
    Name("B"),
    " from the tangent at ",
    Name("A"),
    " is the first moment, about ",
    Name("B"),
    ", of the area between them; it is positive when ",
    Name("B"),
    " is above the tangent.",
)
_HINGES = "The slope jumps at a hinge, so each side of it is worked on its own; the two share its deflection."
_SPARE = "The supports set more than is needed to place the beam. That gives an equation for each redundant."
# More would crowd the elastic curve.
_MOST_DRAWN = 3


def work(task: Task) -> Working:
    beam, middle = task.beam, _point_of_symmetry(task)
    spans = spans_between(beam, [*beam.hinges, *middle])
    loose = loose_movements(task, spans)
    steps = Steps(task, middle, METHOD_NAMES["moment-area"] if loose else "")
    known = held_movements(steps.bending) | dict.fromkeys(
        [*loose, *(Movement("slope", x) for x in middle)], ()
    )
    solver = Tangents(steps.bending, steps.areas, spans, known)
    if not steps.needs_areas:
        return steps.by_statics_alone(solver)
    blocks = [*steps.statics(), *steps.diagram(), Heading("Tangents"), _opening(task, middle)]
    blocks += moving_supports(solver)
    if steps.released.redundants:
        names = joined([task.name(Ask(m.kind, m.at, m.side)) for m in loose])
        rigid: Text = (" A rigid motion changes no force, so take ", names, " as zero.") if loose else ""
        lines, solver = steps.find_redundants(solver)
        blocks += [Heading("The redundants"), Paragraph((_SPARE, rigid), leads=True), *lines]
    later = steps.prepare(solver)
    later = titled_step("Reference tangents", later) if steps.sizes else later
    answers, results = steps.answers(solver, with_rigidity=not any(known.values()))
    curve = [] if loose else [bent_beam(task, list(dict.fromkeys(solver.drawn))[:_MOST_DRAWN])]
    figure = stack(task, numbered_areas(steps.bending, steps.areas), *curve)
    return Working([figure, *blocks, *areas_put_in(solver), *later, *answers], results)


def _point_of_symmetry(task: Task) -> list[Exact]:
    """The middle, if it is lettered and its tangent is sure to be level."""
    beam, middle = task.beam, task.beam.length / 2
    plain = middle in task.letters and middle not in beam.hinges and not beam.support_at(middle)
    return [middle] if plain and not beam.redundants and task.bends_symmetrically else []


def _opening(task: Task, middle: list[Exact]) -> Paragraph:
    sentences: list[Text] = [_THEOREMS, *([_HINGES] if task.beam.hinges else [])]
    sentences += [("By symmetry, the tangent at ", task.letter(x), " is level.") for x in middle]
    held = [task.letter(s.at) for s in task.beam.supports if s.gives_moment and not s.rotation]
    if held:
        subject = ("The support at ", " keeps") if len(held) == 1 else ("The supports at ", " keep")
        sentences.append((subject[0], joined(held), subject[1], " the tangent level."))
    return Paragraph(joined(sentences, " ", " "))
