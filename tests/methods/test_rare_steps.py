"""Steps of a solution that no built-in template needs."""

import pytest

from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.methods.solutions import working
from gradekit.pages.solutions import beam_solution
from gradekit.values.rational import Q
from tests.beams.tables import beam, point, segment, spread, support
from tests.methods.cases import GENERAL_METHODS, case_of
from tests.methods.faults import faults
from tests.methods.random_cases import random_case, symbolic_case
from tests.methods.reading import lines_of, solution_lines

SPAN = [support("pin", 0), support("roller", 6)]
WALL = [support("fixed", 0)]
LARGEST = [Ask("max_deflection")]


def on_a_spring(settlement):
    spring = support("spring", 6, stiffness=500, settlement=settlement)
    return beam(6, [SPAN[0], spring], point(3, 10), EI=9000)


CASES = {
    "a raised spring": (on_a_spring("-5 mm"), [Ask("deflection", Q(3))]),
    "a sunken spring": (on_a_spring("5 mm"), [Ask("deflection", Q(3))]),
    "the largest beside a rigid stretch": (
        beam(6, SPAN, point(2, 10), segments=[segment(1, 4, rigid=True)]),
        LARGEST,
    ),
    "equal tips in symbols": (
        beam("2*L", [support("fixed", "L")], point(0, "P"), point("2*L", "P")),
        LARGEST,
    ),
    "a load and a span in symbols": (
        beam("2*L", [SPAN[0], support("roller", "L")], point("2*L", "P")),
        LARGEST,
    ),
    "neutral equilibrium": (
        beam(6, [support("pin", 3)], point(0, 5), point(6, 5), neutral_equilibrium=True),
        [Ask("deflection", Q(1)), Ask("slope", Q(6))],
    ),
    "a loose hinge and no bending": (
        beam(6, SPAN, point(0, 5), hinges=[3], neutral_equilibrium=True),
        [Ask("deflection", Q(2))],
    ),
    "a deflection at a support": (beam(6, SPAN, spread(0, 6, 4)), [Ask("deflection", Q(6))]),
}


@pytest.mark.parametrize("method", GENERAL_METHODS)
@pytest.mark.parametrize("name", CASES)
def test_results_are_the_engines_and_every_line_is_true(name, method):
    case = case_of(CASES[name][0], *CASES[name][1])
    assert faults(case, method, working(case.beam, case.questions, method)) == []


@pytest.mark.parametrize(
    ("settlement", "words"), [("-5 mm", "is raised by 5 mm"), ("5 mm", "settles by 5 mm")]
)
def test_a_spring_whose_foot_moves_says_which_way(settlement, words):
    lines = solution_lines("conjugate-beam", on_a_spring(settlement), Ask("deflection", Q(3)))
    assert any(words in line for line in lines)


def test_the_shear_stress_in_a_rectangle_is_half_as_much_again_as_the_mean():
    section = {"shape": "rectangle", "b": "100 mm", "h": "200 mm"}
    table = beam(2, WALL, point(2, 40), E="10 GPa", section=section)
    lines = solution_lines("conjugate-beam", table, (Ask("max_shear_stress"), "MPa"))
    assert any("Q = " in line and line.endswith("500000 mm³") for line in lines)
    assert any("τ_max = V Q/(I t)" in line and line.endswith("= 3 MPa") for line in lines)


@pytest.mark.parametrize(
    ("table", "asked"),
    [
        (beam(2, WALL, point(2, 5)), "Find the slope at B and the deflection at B."),
        (beam("L", WALL, point("L", "P")), "Find the slope at B and the deflection at B."),
        (beam(6, SPAN, point(4, 9)), "Find the slope at A, the slope at C and the largest deflection"),
        (
            beam("a + b", [SPAN[0], support("roller", "a + b")], point("a", "P")),
            "Find the slope at A, the slope at C and the deflection at B.",
        ),
    ],
)
def test_with_no_positions_a_solution_asks_what_a_textbook_would(table, asked):
    assert asked in lines_of(beam_solution(read_beam(table), (), "conjugate-beam"))[1]


@pytest.mark.parametrize(
    "case",
    [random_case(258), symbolic_case(90)],
    ids=["a check with one moment each way", "a box in decimals whose terms partly cancel"],
)
def test_a_line_that_few_beams_have_is_right(case):
    assert faults(case, "conjugate-beam", working(case.beam, case.questions, "conjugate-beam")) == []
