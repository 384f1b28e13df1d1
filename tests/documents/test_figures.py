import pytest
from hypothesis import given, settings

from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.drawing import BLACK, Canvas, Label, Lines, Spot
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_canvas, beam_figure
from gradekit.documents.text import as_notation, plain_text
from tests.beams.random_beams import beams
from tests.overlaps import overlaps
from tests.support import published_beams

SPAN = {"length": 10, "supports": [{"type": "pin", "at": 0}, {"type": "roller", "at": 10}]}


def figure_of(**more):
    return beam_figure(read_beam(SPAN | more))


def labels(drawing):
    return {plain_text(shape.text).strip(): shape for shape in drawing.shapes if isinstance(shape, Label)}


def first_arrowhead(drawing):
    """Its tip, and the middle of its base."""
    tip, *base = next(s for s in drawing.shapes if isinstance(s, Lines) and s.fill == BLACK).runs[0]
    return tip, tuple(sum(axis) / 2 for axis in zip(*base, strict=True))


@settings(max_examples=150)
@given(beams())
def test_no_label_overlaps_on_any_beam(table):
    beam = read_beam(table)
    assert overlaps(beam_figure(beam)) == []
    assert overlaps(beam_canvas(Axis(beam), analyse(beam).real).drawing()) == []


def test_no_label_overlaps_on_published_beams():
    for case in (*published_beams("textbook_beams"), *published_beams("peer_beams")):
        assert overlaps(beam_figure(read_beam(case["beam"]))) == [], case["name"]


def test_the_overlap_check_sees_overlaps():
    canvas = Canvas()
    canvas.label("first", [Spot(0, 0)])
    canvas.add(Label(4, 0, as_notation("second")))
    canvas.lines(((-9, -20), (-7, 20)))
    assert overlaps(canvas.drawing())[:2] == ["first on second", "first on a line"]


@pytest.mark.parametrize("kind", ["point", "distributed"])
@pytest.mark.parametrize(("value", "down"), [(12, True), (-12, False), ("P", True), ("-P", False)])
def test_a_load_points_its_way_and_shows_its_size(kind, value, down):
    place = {"at": 4} if kind == "point" else {"from": 2, "to": 6}
    drawing = figure_of(loads=[{"type": kind, "value": value, **place}])
    tip, base = first_arrowhead(drawing)
    assert (tip[1] < base[1]) == down
    assert {"P", "12 kN", "12 kN/m"} & set(labels(drawing))


@pytest.mark.parametrize("at", [0, 4, 10])
@pytest.mark.parametrize("value", [18, -18])
def test_a_positive_couple_turns_counterclockwise(at, value):
    drawing = figure_of(loads=[{"type": "couple", "at": at, "value": value}])
    (x, y), (x0, y0) = first_arrowhead(drawing)
    turning = (x0 - 34 * at) * (y - y0) - y0 * (x - x0)
    assert (turning > 0) == (value > 0)
    assert "18 kN·m" in labels(drawing)


def test_points_are_to_scale_unless_a_dimension_needs_room():
    load = {"type": "point", "value": 1}
    assert labels(figure_of(loads=[load | {"at": 2.5}]))["B"].x == pytest.approx(85)
    crowded = labels(figure_of(loads=[load | {"at": 0.05}]))
    assert crowded["0.05 m"].box.left > 0
    assert crowded["0.05 m"].box.right < crowded["B"].x


def test_stiffness_is_stated_exactly():
    own = {"E": "200 GPa", "I": "350e6 mm^4"}
    assert {"2EI", "EI"} <= set(labels(figure_of(**own, segments=[{"from": 0, "to": 4, "I": "700e6 mm^4"}])))
    assert "I = 500 × 10⁶ mm⁴" in labels(figure_of(**own, segments=[{"from": 0, "to": 4, "I": "500e6 mm^4"}]))


def test_the_description_is_enough_to_solve_the_beam():
    beam = {
        "length": 12,
        "EI": 7000,
        "hinges": [4],
        "segments": [{"from": 0, "to": 4, "EI": "2*EI"}],
        "supports": [{"type": "fixed", "at": 0}, {"type": "roller", "at": 10, "settlement": "5 mm"}],
        "loads": [
            {"type": "point", "at": 12, "value": -30},
            {"type": "couple", "at": 7, "value": -18},
            {"type": "distributed", "from": 0, "to": 4, "value": 0, "end_value": 12},
        ],
    }
    assert beam_figure(read_beam(beam)).description == (
        "A horizontal beam of length 12 m. With x measured from the left end, its points are A at x = 0 m, "
        "B at x = 4 m, C at x = 7 m, D at x = 10 m and E at x = 12 m. It rests on a fixed support at A and a "
        "roller at D (it settles by 5 mm). There is an internal hinge at B. It carries a force of 30 kN "
        "upward at E, a couple of 18 kN·m clockwise at C and a load that varies linearly from zero at A to "
        "12 kN/m downward at B. Its flexural rigidity is 2EI from A to B and EI from B to E. "
        "EI = 7000 kN·m²."
    )
