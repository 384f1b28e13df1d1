"""Lines of the virtual-work solution, against the standard results of the textbooks."""

from functools import partial

from gradekit.beams.questions import Ask
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.beams.tables import beam, cantilever, point, segment, simple, span, spread, support
from tests.methods.reading import solution_lines

L = symbol("L")
lines = partial(solution_lines, "virtual-work")


def test_a_cantilever_is_cut_from_its_free_end_and_needs_no_reactions():
    page = lines(cantilever(4, spread(0, 4, 6)), Ask("deflection", Q(4)))
    assert "AB, x from B: M = −6x²/2 = −3x²" in page
    assert "AB, x from B: m = x" in page
    assert any(line.endswith("(−3x²)(x) dx = −3(4)⁴/4 = −192 kN·m³") for line in page)
    assert not any("Σ" in line for line in page)


def test_a_problem_in_symbols_has_fractions_and_no_decimals():
    page = lines(simple("L", spread(0, "L", "w")), Ask("deflection", L / 3))
    assert any(line.endswith("⇒ r_A = −2/3") for line in page)
    assert not any("0." in line for line in page)
    assert page[-1] == "(1) y_B = −11wL⁴/(972EI) (downward ↓)"


def test_a_stiffer_stretch_counts_for_less():
    page = lines(
        cantilever("L", point("L", "P"), segments=[segment(0, "L/2", EI="2*EI")]), Ask("deflection", L)
    )
    assert "EI y_C = −7PL³/48 − PL³/24 = −3PL³/16" in page


def test_the_unit_couple_acts_on_the_asked_side_of_a_hinge():
    gerber = beam(6, [support("fixed", 0), support("roller", 6)], point(2, 9), hinges=[2])
    page = lines(gerber, Ask("slope", Q(2), "left"), Ask("slope", Q(2), "right"))
    # The cantilever's tip turns by Pa²/2, and its drop of Pa³/3 tilts the 4 m beyond the hinge.
    assert "(1) θ_B,left = −18 kN·m²/EI (clockwise ↻)" in page
    assert "(2) θ_B,right = 6 kN·m²/EI (counterclockwise ↺)" in page


def test_a_redundant_comes_from_the_flexibility_of_the_released_beam():
    page = lines(span("L", "fixed", "roller", spread(0, "L", "w")), Ask("reaction", L))
    assert any("δ10" in line and line.endswith("= −wL⁴/8") for line in page)
    assert any("δ11" in line and line.endswith("= L³/3") for line in page)
    assert "B does not move: R_BL³/3 = wL⁴/8 ⇒ R_B = 3wL/8" in page


def test_the_unit_loads_reaction_works_through_a_settlement():
    settled = beam(8, [support("pin", 0), support("roller", 8, settlement="20 mm")], EI=1000)
    page = lines(settled, Ask("deflection", Q(2)))
    assert "The settlement at C: 20 mm = 0.02 m" in page
    assert "Settlement at C: EI y_B = −1000(0.25)(0.02) = −5 kN·m³" in page
    assert page[-1] == "(1) y_B = −0.005 m (downward ↓)"


def test_the_largest_deflection_is_found_from_the_curve_of_its_stretch():
    page = lines(simple("L", spread(0, "L", 0, "w")), Ask("max_deflection"))
    assert any(line.endswith("= −7wL³x/360 + wLx³/36 − wx⁵/(120L)") for line in page)
    assert page[-1].endswith("−0.006522wL⁴/EI (downward ↓)")


def test_many_redundants_get_only_the_sum_of_each_integral():
    rollers = [support("roller", 4 * n) for n in range(9)]
    page = lines(beam(32, rollers, spread(0, 32, 97)), Ask("redundant", Q(4)))
    assert not any(": ∫" in line for line in page)
    # The table of continuous beams gives 440/388 of wL at the second support of eight equal spans.
    assert page[-1] == "(1) R_B = 440 kN (upward ↑)"
