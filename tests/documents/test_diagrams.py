"""Shear and moment diagrams, and the elastic curve."""

import pytest

from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.drawing import Circle, Label, Lines
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import diagram, with_guides
from gradekit.documents.figures.elastic_curves import Tangent, elastic_curve, tangent_figure
from gradekit.documents.maths.formulas import Name
from gradekit.documents.text import plain_text
from gradekit.values.rational import Q
from tests.beams.tables import beam, point, simple, span, spread, support
from tests.overlaps import overlaps

OVERHANG = beam(40, [support("pin", 0), support("roller", 30)], spread(0, 30, 2), point(40, 12))


def solved(table):
    analysis = analyse(read_beam(table))
    return Axis(analysis.beam), analysis


def labels(drawing):
    return {plain_text(shape.text): shape for shape in drawing.shapes if isinstance(shape, Label)}


def test_both_sides_of_a_jump_are_labelled_on_their_own_side_of_the_axis():
    axis, analysis = solved(OVERHANG)
    drawing = diagram(axis, analysis.real.shear, ["V"])
    assert {text: label.y > 0 for text, label in labels(drawing).items() if text != "V"} == {
        "26": True,
        "−34": False,
        "12": True,
    }
    assert not overlaps(drawing)


def test_a_turning_point_is_labelled_where_it_is():
    axis, analysis = solved(OVERHANG)
    assert labels(diagram(axis, analysis.real.moment, ["M"]))["169"].x == pytest.approx(axis.width * 13 / 40)


def test_the_top_of_a_parabola_in_symbols_is_labelled():
    axis, analysis = solved(simple("L", spread(0, "L", "w")))
    assert labels(diagram(axis, analysis.real.moment, ["M"]))["wL²/8"].x == pytest.approx(axis.width / 2)


def test_guide_lines_break_for_a_label():
    axis, analysis = solved(simple(6, point(2, 9)))
    drawing = with_guides(axis, diagram(axis, analysis.real.moment, ["M"]))
    box = labels(drawing)["12"].box
    through = [run for run in drawing.shapes[0].runs if box.left < run[0][0] < box.right]
    assert through
    assert all(max(y for _, y in run) < box.bottom or box.top < min(y for _, y in run) for run in through)


def test_a_hinge_is_drawn_at_the_kink():
    axis, analysis = solved(span(6, "fixed", "roller", point(3, 2), hinges=[3]))
    shapes = elastic_curve(axis, analysis).shapes
    curve = max((shape for shape in shapes if isinstance(shape, Lines)), key=lambda shape: shape.stroke)
    lowest = min(curve.runs[0], key=lambda place: place[1])
    assert lowest[0] == pytest.approx(axis.width / 2)
    assert any(isinstance(s, Circle) and (s.x, s.y) == pytest.approx(lowest) for s in shapes)


def test_a_tangent_is_drawn_to_the_scale_of_the_curve():
    # Under a central load the far support is PL³/16 from the tangent, three times the deflection of PL³/48.
    axis, analysis = solved(simple(6, point(3, 9)))
    drawing = tangent_figure(axis, analysis, Tangent(Q(0), "right", "θ"), Q(6), Name("t"), {0: "", 6: ""})
    lines = [shape for shape in drawing.shapes if isinstance(shape, Lines)]
    sag = min(y for _, y in max(lines, key=lambda shape: shape.stroke).runs[0])
    assert min(y for shape in lines for run in shape.runs for _, y in run) == pytest.approx(3 * sag)
    (name,) = (
        shape for shape in drawing.shapes if isinstance(shape, Label) and plain_text(shape.text) == "t"
    )
    assert (name.box.top + name.box.bottom) / 2 == pytest.approx(1.5 * sag)
