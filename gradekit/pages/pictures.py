"""Figures on their own, as SVG: for notebooks and the gallery."""

from gradekit.beams.model import Beam
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.drawing import stacked
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_canvas, beam_figure
from gradekit.documents.figures.diagrams import diagram
from gradekit.documents.figures.elastic_curves import elastic_curve
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import Name
from gradekit.documents.maths.printing import unit_notation
from gradekit.documents.wording.description import describe
from gradekit.typeset.svg import svg
from gradekit.values.units import FORCE, MOMENT


def beam_svg(beam: Beam) -> str:
    return svg(beam_figure(beam))


def solution_svg(analysis: Analysis) -> str:
    """The beam with its reactions, its shear and moment, and its elastic curve."""
    beam, real = analysis.beam, analysis.real
    axis = Axis(beam)
    panels = [beam_canvas(axis, real).drawing(describe(beam, axis.letters))]
    for letter, curve, dimension in (("V", real.shear, FORCE), ("M", real.moment, MOMENT)):
        unit = unit_on(beam, dimension)
        panels.append(
            diagram(axis, curve, [Name(letter), *([("(", unit_notation(unit), ")")] if unit else [])])
        )
    return svg(stacked([*panels, elastic_curve(axis, analysis)]))
