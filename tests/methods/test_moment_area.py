"""Lines of the moment-area solution, against the standard results of the textbooks."""

from functools import partial

from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.documents.drawing import Drawing
from gradekit.methods.common.task import Question
from gradekit.methods.solutions import worked_solution, working
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.beams.tables import beam, cantilever, point, simple, span, spread, support
from tests.methods.random_cases import random_case
from tests.methods.reading import figure_before, labels_of, solution_lines

L = symbol("L")
lines = partial(solution_lines, "moment-area")


def test_from_a_wall_the_slope_is_the_area_and_the_deflection_its_moment():
    page = lines(cantilever("L", spread(0, "L", "w")), Ask("slope", L), Ask("deflection", L))
    assert "EI θ_B = A1 = −wL³/6" in page
    assert "EI y_B = EI t_B/A = −(wL³/6)(3L/4) = −wL⁴/8" in page


def test_a_symmetric_span_uses_the_level_tangent_at_its_middle():
    page = lines(simple("L", spread(0, "L", "w")), Ask("deflection", L / 2))
    assert "EI t_A/B = (wL³/24)(5L/16) = 5wL⁴/384" in page
    assert "EI y_B = −EI t_A/B = −5wL⁴/384" in page


def test_otherwise_the_far_supports_deviation_gives_the_reference_tangent():
    table, ask = simple(9, point(3, 9)), Ask("deflection", Q(3))
    page = lines(table, ask)
    assert "EI θ_A = −EI t_C/A/9 = −405/9 = −45 kN·m²" in page
    assert "EI y_B = EI θ_A(3) + EI t_B/A = −45(3) + 27 = −108 kN·m³" in page
    blocks = worked_solution(read_beam(table), [Question(ask)], "moment-area")
    assert {"t_C/A", "θ_A", "A1 = 27", "6 + 1 = 7 m"} <= set(labels_of(figure_before(blocks, "EI t_C/A")))
    assert {"t_B/A", "y_B", "1 m"} <= set(labels_of(figure_before(blocks, "EI t_B/A")))


def test_each_side_of_a_hinge_is_worked_on_its_own():
    # The load stands on the hinge, so AB is a cantilever with a tip load and BC stays straight.
    table = span(6, "fixed", "roller", point(3, 2), hinges=[3])
    page = lines(table, Ask("slope", Q(3), "left"), Ask("slope", Q(3), "right"))
    assert "EI θ_B,left = A1 = −9 kN·m²" in page
    assert "EI θ_B,right = −EI y_B/3 = 18/3 = 6 kN·m²" in page


def test_a_prop_is_found_from_its_deviation_being_zero():
    page = lines(span(6, "roller", "fixed", spread(0, 6, 4)), Ask("reaction", Q(0)))
    assert (
        "EI y_A = EI t_A/B = 18R_A(4) − 144(4.5) = 72R_A − 648 = 0 ⇒ 72R_A = 648 (set by the support)" in page
    )
    assert page[-1] == "(1) R_A = 9 kN (upward ↑)"


def test_neutral_equilibrium_has_reactions_but_no_deflection():
    table = beam(4, [support("pin", 2)], point(0, 5), point(4, 5), neutral_equilibrium=True)
    page = lines(table, Ask("reaction", Q(2)), Ask("deflection", Q(0)))
    assert page[-2] == "(1) R_B = 10 kN (upward ↑)"
    assert "the moment-area method cannot fix its position" in page[-1]


def test_a_level_stretch_beside_a_settling_one_is_drawn_level():
    case = random_case(96)
    figures = [b for b in working(case.beam, case.questions, "moment-area").page if isinstance(b, Drawing)]
    assert figures and max(figure.height for figure in figures) < 600
