"""Answers on either side of each rule's edge. Most keys are those of docs/grading-rules.md."""

import pytest

from tests.builders import drawn_problem, marks_for
from tests.parts.marked import mark
from tests.parts.test_designs import SPAN as PINS
from tests.parts.test_designs import beside_a_uniform_load, template
from tests.parts.test_equations import CURVE, MOMENT, SPAN, equation, problem


@pytest.mark.parametrize(
    ("part", "typed", "rules", "verdict"),
    [
        ("1a", "0.04", {}, "wrong_unit"),
        ("1a", "5.13e30", {}, "wrong"),
        ("1a", "4e-31", {}, "review"),
        ("1a", "40.0 kN = 40,040 N", {}, "correct"),
        ("1a", "39 100/101", {}, "correct"),
        ("1b", "400 000/001", {}, "wrong_unit"),
        ("1d", "-48.1", {"tolerance": "0.05 cm"}, "correct"),
        ("1d", "-48.2", {"tolerance": "0.05 cm"}, "wrong"),
        ("1d", "-0.0487 m", {"tolerance": "±0.5"}, "wrong"),
        ("1d", "-47.619 mm = -0.05 m", {}, "review"),
        ("1d", "-47.619 mm = -0.048 m", {}, "correct"),
        ("1d", "-47.619 mm = -1.9 in", {}, "correct"),
        ("1d", "47.6 down (down positive)", {}, "review"),
        ("1d", "47.6 (down positive, clockwise positive)", {}, "correct"),
        ("3a", "-0.84 PL^3/EI", {"tolerance": "2 places"}, "correct"),
        ("3a", "-0.843 PL^3/EI", {"tolerance": "2 places"}, "wrong"),
    ],
)
def test_a_value(part, typed, rules, verdict):
    assert mark(part, typed, **rules).verdict == verdict


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ("51.3", "This is 28.3% too large"),
        ("29.3", "This is 26.8% too small"),
        ("-51.3", "This has the wrong sign, and its size is 28.3% too large"),
        ("913", "This is far too large"),
        ("1.13", "This is far too small"),
        ("0.04", "This is 1,000 times too small for kN"),
    ],
)
def test_a_wrong_reaction_of_40_is_told_how_far_out_it_is(typed, reason):
    assert str(mark("1a", typed).reason).startswith(reason)


def test_a_mixed_number_is_pointed_out_only_if_its_space_may_separate_thousands():
    noted = ["mixed number" in str(mark("1a", typed).reason) for typed in ("39 100/101", "39 99/100")]
    assert noted == [True, False]


def test_how_an_answer_was_read():
    assert [mark("2b", "-200/(3EI)").read_as, mark("3a", "-(2 + 3)*P*L^3/(6*EI)").read_as[:8]] == [
        "-66.6667 kN*m^3/EI",
        "-(2 + 3)",
    ]
    assert mark("3a", "P*L^3/EI - (P*L^3/EI + P*L^3/EI)").read_as == "P*L^3/EI - (P*L^3/EI + P*L^3/EI)"
    assert mark("3a", "2*(P*L^3 + P*L^3)/EI").read_as == "2*(P*L^3 + P*L^3)/EI"


def test_degrees_that_are_labelled_as_another_unit_of_angle():
    """The slope is -66.67/9000 rad, or -0.4244 degrees."""
    asked = problem('{ quantity = "slope", at = 0, unit = "mrad" }', beam=f"{SPAN}EI = 9000")
    assert "right for degrees" in str(marks_for(asked, "-0.4244 kN")[0].reason)


IN_MM = problem(equation("deflection", ', unit = "mm"'), beam=f"{SPAN}EI = 20000")
# Two loads of one size, so that either bracket might stand for the other.
TWIN = problem(
    equation("moment"),
    beam=SPAN.replace(
        "30 }]", '0.1 }, { type = "point", at = 5, value = 0.1 }, { type = "point", at = 3, value = 80 }]'
    ),
)


@pytest.mark.parametrize(
    ("asked", "typed", "rules", "verdict"),
    [
        (MOMENT, "30<x-2> - 20x", {"sign": "ignored"}, "correct"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 66.7x m", {}, "correct"),
        (IN_MM, "(10x^3/3 - 5<x-2>^3 - 66.7x)/EI", {}, "correct"),
        (IN_MM, "1000(10x^3/3 - 5<x-2>^3 - 66.7x)/EI", {}, "correct"),
        (TWIN, "40.08x - 0.1<x-2> - 80<x-3> - 0.1<x-5>", {}, "correct"),
        (TWIN, "40.08x - 0.1<x-2> - 80<x-3>", {}, "known_mistake"),
        (TWIN, "40.08x - 0.1<x-2> - 80<x-3> - 0.004<x-5>", {}, "known_mistake"),
        (TWIN, "40.08x - 0.1<x-2.04> - 80<x-3> - 0.1<x-5>", {}, "correct"),
    ],
)
def test_an_equation(asked, typed, rules, verdict):
    assert marks_for(asked, typed, grading=rules)[0].verdict == verdict


def test_a_limit_that_a_rising_load_reaches_is_carried_from_the_students_reaction():
    """M(2) = 16 + 4P/3 may reach 40, so P = 18. With 12 + P/2 for R, it is 16 + P, and P = 24."""
    text = beside_a_uniform_load('quantity = "moment", at = 2, limit = 40')
    asked = drawn_problem(text.replace("ask = [", 'ask = [{ quantity = "reaction", at = 0 }, '))
    assert [each.verdict for each in marks_for(asked, "12 + 2P/3", "18")] == ["correct", "correct"]
    assert marks_for(asked, "12 + P/2", "24")[1].verdict == "carried_forward"
    assert marks_for(asked, "12 + P/2", "56")[1].verdict == "wrong"


def test_a_rigidity_is_carried_from_a_deflection_in_terms_of_it():
    """PL³/48 is 135, and the limit is 10 mm."""
    load, first = '{ type = "point", at = 3, value = 30 }', '{ quantity = "deflection", at = 3 }, '
    asked = drawn_problem(
        template("EI", 'quantity = "deflection", at = 3, limit = "10 mm"', "", 6, PINS, load, first)
    )
    assert [marks_for(asked, "-171", typed)[1].verdict for typed in ("17100", "13500")] == [
        "carried_forward",
        "correct",
    ]
