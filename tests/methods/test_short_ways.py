"""A solution takes the way that a teacher would."""

import re

import pytest

from gradekit.beams.questions import Ask
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.beams.tables import beam, cantilever, couple, point, simple, span, spread, support
from tests.methods.cases import GENERAL_METHODS
from tests.methods.reading import solution_lines

L = symbol("L")
UNIFORM = simple("L", spread(0, "L", "w"))
LARGEST = Ask("max_deflection"), Ask("max_deflection_at")


@pytest.mark.parametrize("method", GENERAL_METHODS)
@pytest.mark.parametrize(
    "table", [UNIFORM, beam(7, [support("pin", 0), support("roller", 6)], spread(0, 6, 5))]
)
def test_a_stretch_that_bends_symmetrically_is_lowest_at_its_middle(method, table):
    page = " ".join(solution_lines(method, table, *LARGEST))
    assert "AB bends symmetrically" in page
    assert "θ = 0 in" not in page
    assert "−5wL⁴/(384EI)" in page or "−84.38 kN·m³/EI" in page


def test_symmetric_loads_are_shared_equally():
    page = solution_lines("double-integration", simple(6, point(2, 9), point(4, 9)), Ask("reaction", Q(6)))
    assert page[2:4] == ["By symmetry, ΣF_y = 0: 2R_A − 9 − 9 = 0 ⇒ R_A = 9 kN", "R_D = R_A = 9 kN"]


@pytest.mark.parametrize("method", GENERAL_METHODS)
@pytest.mark.parametrize(
    ("table", "place"),
    [
        # 0.5193L from the unloaded end, and 0.4215L from the prop.
        (simple(10, spread(0, 10, 0, 6)), "5.193"),
        (simple(10, spread(0, 10, 6, 0)), "4.807"),
        (span(10, "roller", "fixed", spread(0, 10, 6)), "4.215"),
        (span(10, "fixed", "roller", spread(0, 10, 6)), "5.785"),
    ],
)
def test_a_root_with_a_formula_needs_no_solver(method, table, place):
    page = solution_lines(method, table, LARGEST[1])
    assert page[-1] == f"(1) x_max = {place} m from A"
    assert "solver" not in " ".join(page)
    assert any("θ = 0 in AB" in line and "√" in line for line in page)


def test_a_true_cubic_does_go_to_the_solver():
    page = solution_lines("double-integration", simple(10, spread(0, 7, 6)), LARGEST[1])
    assert "solver" in " ".join(page)


def test_redundants_in_symbols_come_from_one_area_for_each_load_and_keep_their_names():
    table = beam("L", [support("fixed", 0), support("fixed", "L", settlement="-delta")], couple("L/2", "M0"))
    page = solution_lines("conjugate-beam", table, Ask("deflection", L / 2))
    assert any(line.startswith("ΣF_y = 0: M_RCL + R_CL²/2 + M0L/2 = 0") for line in page)
    assert page[-3].endswith("= EI δ + R_CL³/48 + M_RCL²/8")
    assert page[-1] == "(1) y_B = δ/2 (upward ↑)"
    assert "R_A" not in " ".join(page)


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_four_figures_do_where_nothing_cancels(method):
    page = solution_lines(method, cantilever(2.7, point(2.7, 13.7), EI=9100), Ask("deflection", Q(27, 10)))
    assert (
        max(len(number.replace(".", "").lstrip("0")) for number in re.findall(r"[\d.]+", " ".join(page))) == 4
    )


def test_a_given_is_never_rounded():
    page = solution_lines(
        "double-integration", cantilever(10.125, point(10.125, 3)), Ask("reaction_moment", Q(0))
    )
    assert "ΣM_A = 0: M_RA − 3(10.125) = 0 ⇒ M_RA = 30.38 kN·m" in page
