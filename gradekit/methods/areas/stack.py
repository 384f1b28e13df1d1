"""The drawings that open a solution, one above another and to one scale."""

from collections.abc import Sequence

from gradekit.documents.amounts import unit_on
from gradekit.documents.drawing import (
    Drawing,
    stacked,
)
from gradekit.documents.figures.diagrams import diagram, with_guides
from gradekit.documents.formulas import Name
from gradekit.documents.printing import unit_notation
from gradekit.documents.text import Text
from gradekit.methods.figures import real_beam
from gradekit.methods.task import Task
from gradekit.methods.terms import show
from gradekit.values.units import FORCE, MOMENT, Dimension

_GAP = 5.0


def stack(task: Task, *lower: Drawing) -> Drawing:
    """The beam with its reactions, its shear and moment, then the M/EI diagram and any others."""
    axis, real = task.axis, task.analysis.real

    def title(word: str, letter: str, dimension: Dimension) -> Sequence[Text]:
        unit = unit_on(task.beam, dimension)
        return word, (Name(letter), " (", unit_notation(unit), ")") if unit else Name(letter)

    diagrams = [
        diagram(axis, real.shear, title("Shear", "V", FORCE), 30, show),
        diagram(axis, real.moment, title("Moment", "M", MOMENT), 34, show),
        *lower[:1],
    ]
    return stacked([real_beam(task), with_guides(axis, stacked(diagrams, gap=_GAP)), *lower[1:]], gap=_GAP)
