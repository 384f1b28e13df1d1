"""The drawings that open a solution, one above another and to one scale."""

from collections.abc import Sequence

from gradekit.beams.extremes import largest
from gradekit.beams.quantities import searched_curve
from gradekit.documents.amounts import unit_on
from gradekit.documents.description import describe
from gradekit.documents.drawing import (
    Drawing,
    stacked,
)
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.figures.diagrams import diagram, elastic_curve, with_guides
from gradekit.documents.figures.tangents import Tangent
from gradekit.documents.formulas import Name
from gradekit.documents.printing import unit_notation
from gradekit.documents.text import Text
from gradekit.methods.task import Task
from gradekit.methods.terms import show
from gradekit.values.exact import Exact
from gradekit.values.units import FORCE, MOMENT, Dimension

_GAP = 5.0


def stack(task: Task, *lower: Drawing) -> Drawing:
    """The beam with its reactions, its shear and moment, then the M/EI diagram and any others."""
    axis, real = task.axis, task.analysis.real

    def title(word: str, letter: str, dimension: Dimension) -> Sequence[Text]:
        unit = unit_on(task.beam, dimension)
        return word, (Name(letter), " (", unit_notation(unit), ")") if unit else Name(letter)

    beam = beam_canvas(axis, real).drawing(describe(task.beam, task.letters))
    diagrams = [
        diagram(axis, real.shear, title("Shear", "V", FORCE), 30, show),
        diagram(axis, real.moment, title("Moment", "M", MOMENT), 34, show),
        *lower[:1],
    ]
    return stacked([beam, with_guides(axis, stacked(diagrams, gap=_GAP)), *lower[1:]], gap=_GAP)


def bent_beam(task: Task, tangents: Sequence[Tangent] = ()) -> Drawing:
    """The elastic curve, marked with what the questions ask for."""
    marks: dict[Exact | float, Text] = {}
    slopes = []
    for ask in dict.fromkeys(question.ask for question in task.questions):
        if ask.at is None:
            peak = largest(task.axis.in_numbers(searched_curve(task.analysis, ask)))
            marks.setdefault(float(peak.at), Name("y", "max"))
        elif ask.quantity == "deflection":
            marks[task.axis.number(ask.at)] = task.name(ask)
        elif ask.quantity == "slope":
            slopes.append(Tangent(ask.at, ask.side or "right", task.name(ask)))
    return elastic_curve(task.axis, task.analysis, list(marks.items()), [*tangents, *slopes])
