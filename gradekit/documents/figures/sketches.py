"""The model answers for a sketch: a diagram or the elastic curve, with the points' letters."""

from collections.abc import Iterator

from gradekit.beams.maths.extremes import crossings
from gradekit.beams.maths.polynomials import trimmed
from gradekit.beams.model import Diagram
from gradekit.beams.quantities import curve_of
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.beams.questions import DIMENSIONS
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import diagram, with_letters
from gradekit.documents.figures.elastic_curves import elastic_curve
from gradekit.documents.maths.amounts import readable, rounded, titled_with_unit, unit_on
from gradekit.documents.maths.formulas import Name, with_unit
from gradekit.documents.text import Text
from gradekit.language.messages import _
from gradekit.values.units import LENGTH


def sketch(name: Diagram, axis: Axis, analysis: Analysis) -> Drawing:
    """Draw the "shear", the "moment" or the "deflection".

    The last two mark every point of inflection, since an author may ask for those in any words.
    """
    marks = [] if name == "shear" else list(inflections(axis, analysis))
    if name == "deflection":
        return with_letters(axis, elastic_curve(axis, analysis, inflections=marks))
    title = titled_with_unit(Name(QUANTITIES[name].letter), axis.beam, DIMENSIONS[name])
    return with_letters(
        axis, diagram(axis, curve_of(analysis, name), [title], is_moment=name == "moment", marks=marks)
    )


def inflections(axis: Axis, analysis: Analysis) -> Iterator[tuple[float, Text]]:
    """Yield each place where the beam turns from sagging to hogging or back, with its label.

    A hinge is a kink instead, and a straight stretch between two bends has no one such point.
    """
    beam, curvature = analysis.beam, analysis.conjugate.load.distributed
    for run in crossings(axis.in_numbers(curvature)):
        index, near = run.stretch, run.along
        start, exact, label = curvature.points[index], trimmed(curvature.pieces[index]), _("inflection")
        if near and (not beam.symbols or len(exact) == 2):
            distance = readable(-exact[0] / exact[1]) if beam.symbols else rounded(near)
            words = _("inflection, {distance} from {point}", point=axis.letter(start))
            label = words(distance=with_unit(distance, unit_on(beam, LENGTH)))
        if near or start not in beam.hinges:
            yield axis.number(run.start), label
