"""How the M/EI diagram is cut into areas, against the table of shapes in any textbook."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import multiplied, shifted
from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.documents.drawing import Label
from gradekit.documents.text import plain_text
from gradekit.methods.common.areas.figures import numbered_areas
from gradekit.methods.common.areas.outline import Outline
from gradekit.methods.common.task import Question, Task
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.beams.tables import beam, cantilever, couple, point, segment, simple, span, spread, support
from tests.methods.random_cases import random_case
from tests.methods.reading import solution_lines

L, w = symbol("L"), symbol("w")


def areas_of(table, *cuts):
    """Each area's shape, size and centroid."""
    steps = Outline(Task(read_beam(table), tuple(Question(Ask("slope", x)) for x in cuts)))
    return [(area.shape.name, area.size[0], area.centroid) for area in steps.areas]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (cantilever("L", couple("L", "w")), ("rectangle", w * L, L / 2)),
        (cantilever("L", point("L", "w")), ("triangle", -w * L**2 / 2, L / 3)),
        (cantilever("L", spread(0, "L", "w")), ("parabolic spandrel", -w * L**3 / 6, L / 4)),
        (cantilever("L", spread(0, "L", "w", 0)), ("cubic spandrel", -w * L**3 / 24, L / 5)),
        (span("L", None, "fixed", spread(0, "L", "w")), ("parabolic spandrel", -w * L**3 / 6, 3 * L / 4)),
        (simple("L", spread(0, "L", "w")), ("parabola", w * L**3 / 12, L / 2)),
    ],
)
def test_a_standard_case_is_one_standard_shape(table, expected):
    assert areas_of(table) == [expected]


def test_a_cut_at_the_top_of_a_parabola_leaves_two_halves():
    assert areas_of(simple(8, spread(0, 8, 3)), Q(4)) == [
        ("half parabola", 64, Q(5, 2)),
        ("half parabola", 64, Q(11, 2)),
    ]


def test_a_trapezoid_is_a_rectangle_and_a_triangle_and_a_step_divides_them():
    table = cantilever(25, point(25, 20), segments=[segment(0, 15, EI="2*EI")])
    assert areas_of(table) == [
        ("rectangle", -1500, Q(15, 2)),
        ("triangle", -1125, 5),
        ("triangle", -1000, Q(55, 3)),
    ]


def test_a_straight_diagram_is_cut_where_it_changes_sign():
    # M runs from -20 to 40 over 6 m, so it is zero at 2 m.
    assert areas_of(simple(6, couple(0, 20), couple(6, 40))) == [
        ("triangle", -20, Q(2, 3)),
        ("triangle", 80, Q(14, 3)),
    ]


def test_where_symbols_hide_the_crossing_both_triangles_span_the_stretch():
    table = simple("L", couple(0, "M1"), couple("L", "M2"))
    assert areas_of(table) == [
        ("triangle", -symbol("M1") * L / 2, L / 3),
        ("triangle", symbol("M2") * L / 2, 2 * L / 3),
    ]


def test_a_curved_diagram_is_drawn_by_parts_with_one_shape_for_each_force():
    # From the left: a reaction of 16, the load of 2 on 6 m, and 15 at 4 m from the far end.
    assert sorted(areas_of(simple(6, spread(0, 6, 2), point(2, 15)))) == [
        ("parabolic spandrel", -72, Q(9, 2)),
        ("triangle", -120, Q(14, 3)),
        ("triangle", 288, 4),
    ]


def test_a_cubic_spandrel_shows_the_load_that_gives_its_height():
    page = solution_lines("conjugate-beam", simple(8, spread(0, 8, 6, 14)), Ask("deflection", Q(2)))
    assert any("−(14 − 6)(2)³/(6(8)) = −1.333" in line for line in page)


def test_the_force_in_a_hinge_keeps_its_name():
    table = beam(7, [support("fixed", 0), support("roller", 7)], spread(3, 7, 0, 18), hinges=[3])
    page = "\n".join(solution_lines("conjugate-beam", table, Ask("slope", Q(7))))
    assert "F_B = 12 kN" in page
    assert "triangle (F_B) | 4 | 12(4) = 48" in page
    assert "V_B" not in page


def test_the_load_part_of_the_way_along_is_worked_out():
    page = solution_lines("conjugate-beam", simple(8, spread(0, 8, 6, 14)), Ask("moment", Q(2)))
    assert "The load at B: w_B = 6 + (14 − 6)(2)/8 = 8 kN/m" in page


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_the_areas_add_up_to_the_diagram_and_each_is_numbered_on_it(seed):
    case = random_case(seed)
    task = Task(case.beam, tuple(case.questions))
    steps, weight = Outline(task), task.analysis.conjugate.load.distributed
    sizes = [steps.bending.value(area.size) for area in steps.areas]
    for power in (0, 1):
        lever = (0,) * power + (1,)
        pieces = (multiplied(piece, shifted(lever, start)) for start, _, piece in weight.stretches())
        integral = Curve(weight.points, tuple(pieces)).integral({}).at(case.beam.length)
        assert (
            sum(size * area.centroid**power for size, area in zip(sizes, steps.areas, strict=True))
            == integral
        )
    drawing = numbered_areas(steps.bending, steps.areas)
    labels = [plain_text(shape.text) for shape in drawing.shapes if isinstance(shape, Label)]
    assert sorted(int(text) for text in labels if text.isdigit()) == list(range(1, len(sizes) + 1))
