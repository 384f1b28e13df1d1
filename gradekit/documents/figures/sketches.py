"""The model answers for a sketch: a diagram or the elastic curve, with the points' letters."""

from collections.abc import Iterator
from itertools import pairwise
from typing import cast

from gradekit.beams.maths.extremes import roots
from gradekit.beams.maths.polynomials import trimmed, value_at
from gradekit.beams.model import Diagram
from gradekit.beams.quantities import DIMENSIONS, curve_of
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import diagram, with_letters
from gradekit.documents.figures.elastic_curves import elastic_curve
from gradekit.documents.maths.amounts import readable, rounded, titled_with_unit, unit_on
from gradekit.documents.maths.formulas import Name, with_unit
from gradekit.documents.text import Text
from gradekit.language.messages import _
from gradekit.values.rational import ZERO, Q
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
    beam, before = analysis.beam, 0
    moment = analysis.conjugate.load.distributed if beam.temperatures else analysis.real.moment
    for (start, __, exact), (low, high, piece) in zip(
        moment.stretches(), axis.in_numbers(moment).stretches(), strict=True
    ):
        length = cast(Q, high - low)
        cuts = [ZERO, *(x for x, __ in roots(piece, length) if 0 < x < length), length]
        for near, far in pairwise(cuts):
            # A third of the way along, since a parabola may touch its axis at the middle.
            value = value_at(piece, (2 * near + far) / 3) if beam.flexibility_after(start) else 0
            sense = (value > 0) - (value < 0)
            if sense * before < 0 and (near or start not in beam.hinges):
                label = _("inflection")
                if near and (not beam.symbols or len(trimmed(exact)) == 2):
                    distance = readable(-exact[0] / exact[1]) if beam.symbols else rounded(near)
                    label = _(
                        "inflection, {distance} from {point}",
                        distance=with_unit(distance, unit_on(beam, LENGTH)),
                        point=axis.letter(start),
                    )
                yield axis.number(low + near), label
            before = sense
