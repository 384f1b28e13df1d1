"""Lines of the double-integration solution, against the standard results of the textbooks."""

from functools import partial

from gradekit.beams.questions import Ask
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.beams.tables import beam, cantilever, couple, point, segment, simple, span, spread, support
from tests.methods.reading import solution_lines

L = symbol("L")
lines = partial(solution_lines, "double-integration")


def test_elastic_curve_of_a_uniform_load_on_a_simple_span():
    page = lines(simple("L", spread(0, "L", "w")), Ask("deflection", L / 2))
    assert "M(x) = wLx/2 − wx²/2" in page
    assert "y = 0 at C (x = L): wL(L)³/12 − wL⁴/24 + C1L = 0 ⇒ C1 = −wL³/24" in page
    assert "EI y = wLx³/12 − wx⁴/24 − wL³x/24" in page
    assert page[-1] == "(1) y_B = −5wL⁴/(384EI) (downward ↓)"


def test_a_load_that_stops_is_cancelled_and_a_couple_has_power_nought():
    page = lines(simple(8, spread(2, 6, 3), couple(7, 16)), Ask("slope", Q(0)))
    assert "M(x) = 8x − 3⟨x − 2⟩²/2 + 3⟨x − 6⟩²/2 − 16⟨x − 7⟩⁰" in page


def test_a_redundant_is_found_with_the_constants():
    page = lines(span("L", "roller", "fixed", spread(0, "L", "w")), Ask("slope", Q(0)))
    assert "M(x) = R_Ax − wx²/2" in page
    assert any(line.endswith("⇒ R_A = 3wL/8") for line in page)
    assert page[-1] == "(1) θ_A = −wL³/(48EI) (clockwise ↻)"


def test_reactions_that_nothing_needs_are_not_worked_out():
    table = span(4, None, "fixed", point(0, 10))
    assert not any("Σ" in line for line in lines(table, Ask("deflection", Q(0))))
    assert any("Σ" in line for line in lines(table, Ask("deflection", Q(0)), Ask("reaction", Q(4))))


def test_nothing_is_integrated_when_statics_answers_every_question():
    page = lines(simple(6, point(2, 9)), Ask("moment", Q(2)))
    assert "Two integrations" not in page
    assert page[-1] == "(1) M_B = 12 kN·m (sagging)"


def test_a_hinge_adds_a_jump_in_slope():
    # The load stands on the hinge, so AB is a cantilever with a tip load and BC stays straight.
    table = span(6, "fixed", "roller", point(3, 2), hinges=[3])
    page = lines(table, Ask("slope", Q(3), "left"), Ask("slope", Q(3), "right"))
    assert any(line.endswith("⇒ C3 = 15 kN·m²") for line in page)
    assert "(1) θ_B,left = −9 kN·m²/EI (clockwise ↻)" in page
    assert "(2) θ_B,right = 6 kN·m²/EI (counterclockwise ↺)" in page


def test_each_stiffness_has_its_own_equations():
    table = cantilever(25, point(25, 20), segments=[segment(0, 15, EI="2*EI")], units="kip-ft")
    page = lines(table, Ask("slope", Q(15)))
    assert "In AB: EI θ = (1/2)[20x²/2 − 500x] + C1" in page
    assert any(line.startswith("Same θ at B") and line.endswith("C3 = 2625 kip·ft²") for line in page)


def test_neutral_equilibrium_answers_only_what_the_supports_decide():
    table = beam(4, [support("pin", 2)], point(0, 5), point(4, 5), neutral_equilibrium=True)
    page = lines(table, Ask("deflection", Q(0)), Ask("deflection", Q(2)), Ask("reaction", Q(2)))
    assert any(line.startswith("(1) No answer: the beam can move without bending") for line in page)
    assert page[-2:] == ["(2) y_B = 0", "(3) R_B = 10 kN (upward ↑)"]
