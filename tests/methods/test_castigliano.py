"""Lines of the solution by Castigliano's theorem, against the standard results of the textbooks."""

from functools import partial

from gradekit.beams.questions import Ask
from gradekit.documents.drawing import Drawing, Label
from gradekit.documents.text import plain_text
from gradekit.methods.solutions import working
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.beams.tables import beam, cantilever, couple, point, simple, span, spread, support
from tests.methods.cases import case_of
from tests.methods.reading import solution_lines

L = symbol("L")
lines = partial(solution_lines, "castigliano")


def test_the_strain_energy_of_a_central_load_is_written_out():
    page = lines(simple("L", point("L/2", "P")), Ask("deflection", L / 2))
    assert "EI U = P²L³/192 + P²L³/192 = P²L³/96" in page
    assert page[-1] == "(1) y_B = −PL³/(48EI) (downward ↓)"


def test_a_dummy_load_is_added_where_none_acts():
    page = lines(cantilever("L", spread(0, "L", "w")), Ask("deflection", L))
    assert "No point load acts at B, so add an upward dummy force Q there." in page
    assert any(line.startswith("AB, x from B: M = Qx − wx²/2 ⇒") for line in page)
    assert any(line.startswith("Now put Q = 0") for line in page)
    assert page[-1] == "(1) y_B = −wL⁴/(8EI) (downward ↓)"


def test_a_real_load_is_varied_in_its_own_direction():
    page = lines(simple(8, spread(0, 8, 3), point(4, 12)), Ask("deflection", Q(4)))
    assert any(line.endswith("⇒ R_A = 12 + 0.5Q") for line in page)
    assert any(line.startswith("Now put Q = 12 kN") and line.endswith("is −∂U/∂Q.") for line in page)
    # 5wL⁴/384 + PL³/48
    assert "EI y_B = −(144 + 144) = −288 kN·m³" in page


def test_a_clockwise_couple_gives_a_clockwise_slope():
    page = lines(cantilever(3, couple(3, -10)), Ask("slope", Q(3)))
    assert any(line.startswith("Differentiate, and then put Q = 10 kN·m.") for line in page)
    assert page[-1] == "(1) θ_B = −30 kN·m²/EI (clockwise ↻)"


def test_only_one_of_two_loads_with_the_same_symbol_is_varied():
    page = lines(cantilever("L", point("L/2", "P"), point("L", "P")), Ask("deflection", L))
    assert "Let the force that acts at C be a variable, Q." in page
    assert page[-1] == "(1) y_C = −7PL³/(16EI) (downward ↓)"


def test_least_work_gives_a_redundant():
    page = lines(span("L", "fixed", "roller", spread(0, "L", "w")), Ask("reaction", L))
    assert "B does not move: R_BL³/3 = wL⁴/8 ⇒ R_B = 3wL/8" in page


def test_a_spring_takes_its_share():
    sprung = beam(3, [support("fixed", 0), support("spring", 3, stiffness=100)], point(3, 20), EI=900)
    # The cantilever's 3EI/L³ is as stiff as the spring, so each takes half.
    page = lines(sprung, Ask("reaction", Q(3)))
    assert page[page.index("R_B = 180/18 = 10 kN") - 1].endswith("⇒ 18R_B = 180")


def test_a_found_redundant_is_drawn_to_four_figures():
    case = case_of(span(7, "fixed", "roller", point(3, 10)), Ask("slope", Q(3)))
    figure = [b for b in working(case.beam, case.questions, "castigliano").blocks if isinstance(b, Drawing)][
        -1
    ]
    # Pa²(3L − a)/(2L³) is 810/343.
    assert "2.362 kN" in [plain_text(shape.text) for shape in figure.shapes if isinstance(shape, Label)]
