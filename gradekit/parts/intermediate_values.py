"""The values that a marker looks for in a student's working."""

from gradekit.beams.analysis import Analysis
from gradekit.beams.curves import Curve
from gradekit.beams.quantities import DIMENSIONS, Ask, curve_of
from gradekit.documents.amounts import rounded, titled_with_unit
from gradekit.documents.blocks import Table
from gradekit.documents.figures.axis import Axis
from gradekit.documents.formulas import EI, Name
from gradekit.documents.questions import drawn_letter
from gradekit.documents.text import Text
from gradekit.language.signs import current_signs
from gradekit.values.exact import Exact
from gradekit.values.rational import Q
from gradekit.values.units import FORCE, MOMENT, times_rigidity


def values_on_the_way(axis: Axis, analysis: Analysis) -> Table:
    """The reactions, and each diagram at every lettered point. Where one jumps, both sides are given."""
    beam, real, rows = axis.beam, analysis.real, list[list[Text]]()
    for name, dimension, sizes in (
        (Name("R"), FORCE, real.reactions),
        (Name("M", "R"), MOMENT, real.reaction_moments),
    ):
        cells = [rounded(sizes[x]) if x in sizes else "" for x in axis.points]
        rows += [[titled_with_unit(name, beam, dimension), *cells]] if sizes else []
    for diagram, dimension in DIMENSIONS.items():
        ask, letter = Ask(diagram), Name(drawn_letter(diagram))
        curve = curve_of(analysis, diagram).scaled(Q(-1 if ask.is_reversed_by(current_signs()) else 1))
        title = titled_with_unit(
            *(EI * letter, beam, times_rigidity(dimension)) if ask.is_elastic else (letter, beam, dimension)
        )
        rows.append([title, *(_at(curve, x) for x in axis.points)])
    return Table(["", *map(axis.letter, axis.points)], rows, "l" + "r" * len(axis.points), small=True)


def _at(curve: Curve, x: Exact) -> Text:
    right = rounded(curve.at(x, "right"))
    return (rounded(curve.at(x, "left")), " | ", right) if curve.jumps_at(x) else right
