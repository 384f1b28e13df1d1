"""The drawings that every method uses: the beam and its elastic curve."""

from gradekit.beams.maths.extremes import largest
from gradekit.beams.quantities import coefficient, searched_curve
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.beams import beam_canvas, with_moving_load
from gradekit.documents.figures.diagrams import with_letters
from gradekit.documents.figures.elastic_curves import Tangent, elastic_curve
from gradekit.documents.maths.formulas import Name
from gradekit.documents.text import Text
from gradekit.documents.wording.description import describe
from gradekit.methods.common.task import Task
from gradekit.values.exact import Exact


def real_beam(task: Task) -> Drawing:
    """Draw the beam as it is given."""
    return with_moving_load(beam_canvas(task.axis).drawing(describe(task.beam, task.letters)), task.beam)


def bent_beam(task: Task) -> Drawing:
    """Draw the elastic curve, marked with what is asked. A deflection of nought has no mark."""
    marks: dict[Exact | float, Text] = {}
    slopes = []
    for ask in dict.fromkeys(question.ask for question in task.questions):
        if ask.at is None:
            peak = largest(task.axis.in_numbers(searched_curve(task.analysis, ask)))
            marks.setdefault(float(peak.at), Name("y", "max"))
        elif ask.diagram == "deflection" and coefficient(task.analysis, ask):
            marks[task.axis.number(ask.at)] = task.name(ask)
        elif ask.diagram == "slope":
            slopes.append(Tangent(ask.at, ask.side or "right", task.name(ask)))
    return with_letters(task.axis, elastic_curve(task.axis, task.analysis, list(marks.items()), slopes))
