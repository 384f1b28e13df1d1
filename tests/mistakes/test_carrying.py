"""Each follow-on value is worked here as a student would work it, as a coefficient of 1/EI."""

from math import sqrt

import pytest

from tests.parts.beams import beam, cantilever, point, simple, spread, stiffer
from tests.parts.marked import asking, marked

# R_A = 40, R_B = 80, M = 400 under the load, slope at A = -4000/3, deflection under the load = -20000/3.
SPAN = simple(15, point(10, 120))
# R_A = 30, slope at A = -90.
UNIFORM = simple(6, spread(0, 6, 10))
# R = 20, wall moment 120, slope at the step -160, deflection there -373.3.
STEPPED = cantilever(6, point(6, 20), segments=stiffer(0, 4, 2))
# R_A = 5, R_B = 40, M_B = -60, slope at B = -120 + 67.5 = -52.5.
OVERHANG = beam(10, {0: "pin", 6: "roller"}, point(3, 30), point(10, 15))
# R_C = 12, R_A = 12, wall moment 48; at the hinge y = -256, and the slope is -96 and then 256/6 - 54.
GERBER = beam(10, {0: "fixed", 10: "roller"}, point(7, 24), hinges=[4])
# A span of 6 with a load of 24 at its middle hangs between two cantilevers of 4 and 2.
SUSPENDED = beam(12, {0: "fixed", 12: "fixed"}, point(7, 24), hinges=[4, 10])
# R_B = 30, R_A = 50, wall moment 80.
PROPPED = beam(8, {0: "fixed", 8: "roller"}, spread(0, 8, 10))
# Reactions 22.5, 75 and 22.5; -45 over the middle support.
TWO_SPANS = beam(12, {0: "pin", 6: "roller", 12: "roller"}, spread(0, 12, 10))

ROUTES = {
    "reaction to the other reaction": (SPAN, {"reaction 0": 47, "reaction 15": 120 - 47}),
    "reaction to shear": (SPAN, {"reaction 0": 47, "shear 12": 47 - 120}),
    "reaction to moment": (SPAN, {"reaction 0": 47, "moment 12": 47 * 12 - 120 * 2}),
    "far reaction to moment": (SPAN, {"reaction 15": 71, "moment 10": 71 * 5}),
    "moment by way of the other reaction": (SPAN, {"reaction 0": 47, "moment 10": (120 - 47) * 5}),
    "shear to moment": (SPAN, {"shear 3": 47, "moment 10": 470}),
    "reaction of the wrong sign": (SPAN, {"reaction 0": -40, "reaction 15": 160}),
    "reaction to slope, by the triangle": (SPAN, {"reaction 0": 47, "slope 0": -470 * (15 + 5) / 6}),
    "reaction to slope, by parts": (
        SPAN,
        {"reaction 0": 47, "slope 0": -(47 * 15**3 / 6 - 120 * 5**3 / 6) / 15},
    ),
    "moment to slope": (SPAN, {"moment 10": 470, "slope 0": -470 * (15 + 5) / 6}),
    "slope to slope": (SPAN, {"slope 0": -1500, "slope 15": -1500 + 400 * 15 / 2}),
    "slope to deflection": (SPAN, {"slope 0": -1500, "deflection 10": -15000 + 2000 * 10 / 3}),
    "far slope to deflection": (SPAN, {"slope 15": 1900, "deflection 10": -1900 * 5 + 1000 * 5 / 3}),
    "slope of the wrong sign": (SPAN, {"slope 0": 4000 / 3, "deflection 10": 40000 / 3 + 20000 / 3}),
    "a whole chain": (
        SPAN,
        {
            "reaction 0": 47,
            "moment 10": 470,
            "slope 0": -4700 / 3,
            "deflection 10": -47000 / 3 + 2350 * 10 / 3,
        },
    ),
    "slope to the place, and on to the largest": (
        SPAN,
        {
            "slope 0": -1500,
            "max_deflection_at": sqrt(75),
            "max_deflection": -1500 * sqrt(75) + 40 * sqrt(75) ** 3 / 6,
        },
    ),
    "place to the largest": (SPAN, {"max_deflection_at": 6, "max_deflection": -4000 / 3 * 6 + 40 * 6**3 / 6}),
    "place to the largest, by the moment of the area up to it": (
        SPAN,
        {"max_deflection_at": 7, "max_deflection": -(40 * 7 * 7 / 2) * 2 * 7 / 3},
    ),
    "far slope straight to the largest": (
        simple(9, point(3, 18)),
        {"slope 9": 85, "max_deflection": -2 / 3 * 85 * sqrt(85 / 3)},
    ),
    "moment to both slopes of a stepped span": (
        simple(8, point(4, 24), segments=stiffer(0, 4, 2)),
        {"moment 4": 60, "slope 0": -80, "slope 8": 100, "deflection 4": -240},
    ),
    "hinge at the end of an overhang": (
        beam(12, {0: "pin", 6: "roller", 12: "roller"}, spread(0, 6, 4), point(10, 20), hinges=[8]),
        {"shear 8": 12, "moment 6": -24, "slope 6": 36 - 48, "deflection 8": -24 - 32, "slope 12": 14 + 20},
    ),
    "height of a parabola": (UNIFORM, {"moment 3": 53, "slope 0": -2 / 3 * 3 * 53}),
    "reaction under a uniform load": (
        UNIFORM,
        {"reaction 0": 34, "moment 3": 34 * 3 - 45, "deflection 3": 34 * 27 / 6 - 10 * 81 / 24 - 114 * 3},
    ),
    "reaction to wall moment": (STEPPED, {"reaction 0": 23, "reaction_moment 0": 23 * 6}),
    "wall moment through a step": (
        STEPPED,
        {"reaction_moment 0": 140, "moment 4": -140 + 80, "slope 4": (-140 * 4 + 20 * 8) / 2},
    ),
    "slope at a step to the tip": (STEPPED, {"slope 4": -185, "slope 6": -185 - 40}),
    "slope and deflection to the tip": (
        STEPPED,
        {"slope 4": -160, "deflection 4": -430, "deflection 6": -430 - 160 * 2 - 20 * 8 / 3},
    ),
    "slope along a straight end": (
        cantilever(6, point(2, 10), spread(0, 2, 6)),
        {"slope 6": -33, "deflection 6": -(10 * 8 / 3 + 6 * 16 / 8) - 33 * 4},
    ),
    "overhang: reaction to moment": (OVERHANG, {"reaction 0": 7, "reaction 6": 38, "moment 6": 42 - 90}),
    "overhang: slope to the tip": (OVERHANG, {"slope 6": -75, "deflection 10": -75 * 4 - 15 * 64 / 3}),
    "overhang: moment to slope to the tip": (
        OVERHANG,
        {"moment 6": -70, "slope 6": 67.5 - 70 * 2, "deflection 10": -72.5 * 4 - 70 * 16 / 3},
    ),
    "hinge: reaction to reaction": (GERBER, {"reaction 10": 14, "reaction 0": 10, "reaction_moment 0": 40}),
    "hinge: reaction to its deflection": (GERBER, {"reaction 0": 15, "deflection 4": -15 * 64 / 3}),
    "hinge: deflection to the next span": (GERBER, {"deflection 4": -300, "deflection 7": -150 - 108}),
    "hinge: deflection to its slope": (GERBER, {"deflection 4": -300, "slope 4 right": 300 / 6 - 54}),
    "hinge: deflection to the far slope": (GERBER, {"deflection 4": -300, "slope 10": 300 / 6 + 54}),
    "hinge: wall moment to the next span": (
        GERBER,
        {"reaction_moment 0": 57, "deflection 4": -57 * 16 / 3, "deflection 7": -57 * 8 / 3 - 108},
    ),
    "hinge: reaction to the next span": (GERBER, {"reaction 10": 14, "deflection 7": -10 * 64 / 6 - 108}),
    "symmetry": (UNIFORM, {"reaction 0": 34, "reaction 6": 34}),
    "symmetry of slopes": (UNIFORM, {"slope 0": -103, "slope 6": 103}),
    "two hinges": (SUSPENDED, {"deflection 4": -300, "deflection 7": -(300 + 32) / 2 - 108}),
    "redundant to everything": (
        PROPPED,
        {
            "reaction 8": 33,
            "reaction 0": 47,
            "reaction_moment 0": 320 - 33 * 8,
            "moment 4": 33 * 4 - 80,
            "slope 8": 33 * 32 - 10 * 512 / 6,
        },
    ),
    "redundant to a deflection": (
        PROPPED,
        {"reaction 8": 28, "deflection 4": 28 * 16 * 20 / 6 - 10 * 16 * (384 - 128 + 16) / 24},
    ),
    "wall moment to the prop": (
        PROPPED,
        {"reaction_moment 0": 96, "reaction 8": 28, "slope 8": 640 / 3 - 128},
    ),
    "middle reaction to the ends": (TWO_SPANS, {"reaction 6": 68, "reaction 0": 26, "moment 6": 156 - 180}),
    "support moment to reaction and slope": (
        TWO_SPANS,
        {"moment 6": -57, "reaction 0": 30 - 57 / 6, "slope 0": -90 + 57},
    ),
}


def verdicts(table, answers, **grading):
    typed = {
        f"1{chr(97 + n)}": v if isinstance(v, str) else f"{v:.5g}" for n, v in enumerate(answers.values())
    }
    return list(marked(typed, asking(table, *answers), **grading).values())


@pytest.mark.parametrize("route", ROUTES)
def test_an_answer_that_follows_is_carried_forward(route):
    marks = verdicts(*ROUTES[route])
    first_wrong = next(n for n, mark in enumerate(marks) if mark.verdict != "correct")
    assert marks[first_wrong].verdict != "carried_forward"
    assert {mark.verdict for mark in marks[first_wrong + 1 :]} == {"carried_forward"}
    assert marks[-1].points == 1


@pytest.mark.parametrize("route", ROUTES)
def test_the_same_answer_is_not_carried_without_the_earlier_ones(route):
    table, answers = ROUTES[route]
    *earlier, last = answers
    marks = verdicts(table, dict.fromkeys(earlier, "") | {last: answers[last]})
    assert marks[-1].verdict not in ("carried_forward", "correct")


def test_the_reason_names_the_part_that_was_carried():
    marks = verdicts(SPAN, {"reaction 0": 47, "slope 0": -1500, "moment 10": 470})
    assert str(marks[2].reason) == "This follows correctly from your reaction in 1a."


def test_a_rounded_answer_carries():
    marks = verdicts(SPAN, {"slope 0": -1300, "deflection 10": -13000 + 20000 / 3})
    assert [mark.verdict for mark in marks] == ["rounded", "carried_forward"]


def test_an_error_within_tolerance_carries_when_it_grows():
    marks = verdicts(SPAN, {"slope 0": -1345, "deflection 10": -13450 + 20000 / 3})
    assert [mark.verdict for mark in marks] == ["correct", "carried_forward"]


@pytest.mark.parametrize("earlier", ["", "4700", "0.047", "see paper", "4700 kN/m"])
def test_nothing_carries_from_a_blank_or_a_wild_value(earlier):
    follows = {"4700": 120 - 4700, "4700 kN/m": 120 - 4700, "0.047": 119.953}.get(earlier, 73)
    assert verdicts(SPAN, {"reaction 0": earlier, "reaction 15": follows})[1].verdict != "carried_forward"


@pytest.mark.parametrize("earlier", ["47 kN/m", "47 kNm", "47 N"])
def test_digits_carry_in_spite_of_a_wrong_unit(earlier):
    marks = verdicts(SPAN, {"reaction 0": earlier, "reaction 15": 73})
    assert [mark.verdict for mark in marks] == ["wrong", "carried_forward"]


@pytest.mark.parametrize("typed", ["470 kN", "470 Nm", "470000"])
def test_a_wrong_unit_is_marked_against_the_carried_value(typed):
    last = verdicts(SPAN, {"reaction 0": 47, "moment 10": typed})[1]
    assert (last.verdict, last.points) == ("wrong_unit", 0.5)
    assert verdicts(SPAN, {"reaction 0": 40, "moment 10": typed})[1].verdict == "wrong"


def test_nothing_carries_backward():
    assert verdicts(SPAN, {"moment 10": 400, "slope 0": -4700 / 3, "reaction 0": 47})[1].verdict == "wrong"


@pytest.mark.parametrize("slope", ["0.59° cw", "-10.3 mrad", "-0.59"])
def test_an_answer_carries_in_the_unit_that_it_was_typed_in(slope):
    marks = marked({"1c": slope, "1d": "55.4 mm down"})
    assert marks["1d"].verdict == "carried_forward"


def test_sizes_carry_where_signs_are_ignored():
    marks = marked({"1c": "0.0103", "1d": "55.4"}, sign="ignored")
    assert marks["1d"].verdict == "carried_forward"


@pytest.mark.parametrize(("typed", "verdict", "points"), [(-473, "wrong_sign", 0.5), (480, "rounded", 0.75)])
def test_a_second_slip_is_marked_against_the_carried_value(typed, verdict, points):
    reaction = 47.3 if typed < 0 else 48.49
    last = verdicts(SPAN, {"reaction 0": reaction, "moment 10": typed})[1]
    assert (last.verdict, last.points) == (verdict, points)


def test_formulas_carry():
    table = beam("L + a", {0: "pin", "L": "roller"}, point("L + a", "P"))
    slope, follows = "-PaL/(5EI)", "-Pa^2L/(5EI) - Pa^3/(3EI)"
    assert verdicts(table, {"slope L": slope, "deflection L+a": follows})[1].verdict == "carried_forward"
    assert verdicts(table, {"slope L": "-PaL/3EI", "deflection L+a": follows})[1].verdict == "wrong"


def test_a_formula_for_a_redundant_carries():
    table = beam("L", {0: "fixed", "L": "roller"}, spread(0, "L", "w"))
    marks = verdicts(table, {"reaction L": "2wL/5", "reaction 0": "3wL/5", "reaction_moment 0": "wL^2/10"})
    assert [mark.verdict for mark in marks[1:]] == ["carried_forward"] * 2


@pytest.mark.parametrize(("place", "moment", "verdict"), [(7, 280, "carried_forward"), (17, -160, "wrong")])
def test_a_largest_moment_follows_from_a_place_only_if_that_is_on_the_beam(place, moment, verdict):
    assert verdicts(SPAN, {"max_moment_at": place, "max_moment": moment})[1].verdict == verdict


def test_nothing_follows_from_a_flexibility_of_zero():
    assert verdicts(PROPPED, {"flexibility 8": 0, "redundant 8": 17.7})[1].verdict == "wrong"
