"""The two drawings that every method uses."""

from collections.abc import Sequence

from gradekit.beams.extremes import largest
from gradekit.beams.quantities import coefficient, searched_curve
from gradekit.documents.description import describe
from gradekit.documents.drawing import (
    Drawing,
)
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.figures.diagrams import elastic_curve
from gradekit.documents.figures.tangents import Tangent
from gradekit.documents.formulas import Name
from gradekit.documents.text import Text
from gradekit.methods.task import Task
from gradekit.values.exact import Exact


def real_beam(task: Task) -> Drawing:
    """With its loads, reactions and dimensions."""
    return beam_canvas(task.axis, task.analysis.real).drawing(describe(task.beam, task.letters))


def bent_beam(task: Task, tangents: Sequence[Tangent] = ()) -> Drawing:
    """The elastic curve, marked with what the questions ask for. A deflection of nought has no mark."""
    marks: dict[Exact | float, Text] = {}
    slopes = []
    for ask in dict.fromkeys(question.ask for question in task.questions):
        if ask.at is None:
            peak = largest(task.axis.in_numbers(searched_curve(task.analysis, ask)))
            marks.setdefault(float(peak.at), Name("y", "max"))
        elif ask.quantity == "deflection" and coefficient(task.analysis, ask):
            marks[task.axis.number(ask.at)] = task.name(ask)
        elif ask.quantity == "slope":
            slopes.append(Tangent(ask.at, ask.side or "right", task.name(ask)))
    return elastic_curve(task.axis, task.analysis, list(marks.items()), [*tangents, *slopes])
