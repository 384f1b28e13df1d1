"""Finding one slip for a whole problem. The students' numbers are worked out here, by their formulas."""

from collections import Counter
from dataclasses import replace
from math import sqrt

import pytest

from benchmarks.slips import TUNED, marked, outcomes
from gradekit.documents.text import plain_text
from tests.builders import marks_for
from tests.parts.beams import beam, cantilever, couple, point, simple, spread
from tests.parts.marked import asking

# 14 kN/m on the first 3.5 m of 5.25 m.
ARM = asking(
    cantilever(5.25, spread(0, 3.5, 14)),
    "reaction_moment 0",
    "slope 3.5",
    "deflection 3.5",
    "deflection 5.25",
)
M, TURN, DROP = 14 * 3.5**2 / 2, -14 * 3.5**3 / 6, -14 * 3.5**4 / 8
SPAN = asking(simple(8.5, point(5.5, 46)), "reaction 0", "slope 0", "max_deflection_at", "max_deflection")
R, SLOPE = 46 * 3 / 8.5, -46 * 3 * (8.5**2 - 9) / (6 * 8.5)
TURNED = asking(simple(7.5, couple(2.5, 38)), "reaction 0", "slope 0", "deflection 2.5")
GERBER = asking(
    beam(12.5, {0: "pin", 6.5: "roller", 12.5: "roller"}, point(9.5, 34), hinges=[8]),
    *("reaction 12.5", "reaction 6.5", "slope 6.5", "deflection 8"),
)
STEEL = asking(
    cantilever(3, point(3, 12), E="200 GPa", I="180e6 mm^4"), "reaction_moment 0", "slope 3", "deflection 3"
)

# 6 kN/m all along, so the hinge carries 15 kN.
HUNG = asking(
    beam(8, {0: "fixed", 8: "roller"}, spread(0, 8, 6), hinges=[3]), "reaction_moment 0", "deflection 3"
)
LOADED_HINGE = asking(
    beam(7.4, {0: "fixed", 7.4: "roller"}, point(3.1, 17), point(5, 23), hinges=[3.1]),
    *("reaction 7.4", "reaction_moment 0"),
)
FAR = 23 * 1.9 / 4.3
TIPPED = asking(beam(10, {3: "roller", 10: "pin"}, point(0, 41)), "reaction 3")
PROPPED = asking(
    beam(6.5, {0: "fixed", 6.5: "roller"}, point(4.2, 37)), "reaction 6.5", "reaction_moment 0", "reaction 0"
)
TWO_SPANS = asking(
    beam(11, {0: "pin", 4.6: "roller", 11: "roller"}, spread(0, 11, 13)), "reaction 4.6", "reaction 0"
)
PARTLY = asking(simple(9.2, spread(0, 3.8, 17)), "reaction 0", "slope 0", "deflection 3.8")
NEAR = 17 * 3.8 * 7.3 / 9.2
CONTINUOUS = asking(
    beam(11, {0: "pin", 4.6: "roller", 11: "roller"}, spread(0, 11, 13)),
    "moment 4.6",
    "reaction 0",
    "reaction 4.6",
)
# By the three-moment equation.
OVER = -13 * (4.6**3 + 6.4**3) / 4 / (2 * 11)
FIXED = asking(
    beam(8.3, {0: "fixed", 8.3: "fixed"}, point(2.9, 47)),
    "reaction_moment 0",
    "reaction_moment 8.3",
    "reaction 0",
)
ENDS = 47 * 2.9 * 5.4**2 / 8.3**2, -47 * 2.9**2 * 5.4 / 8.3**2
OVERHUNG = asking(
    beam(9.1, {0: "pin", 6.8: "roller"}, point(2.6, 31), point(9.1, 13)), "reaction 6.8", "reaction 0"
)
TWO_LOADS = asking(cantilever(4.7, point(2.1, 26), point(4.7, 11)), "slope 4.7", "deflection 4.7")
ROTATED, DROPPED = -(26 * 2.1**2 + 11 * 4.7**2) / 2, -26 * 2.1**2 * (3 * 4.7 - 2.1) / 6 - 11 * 4.7**3 / 3
RISING = asking(simple(7.3, spread(0, 7.3, 0, 19)), "reaction 0", "reaction 7.3")
FULL = 19 * 7.3


def continuous(over=OVER, spans=(4.6, 6.4)):
    return [over, 13 * 4.6 / 2 + over / 4.6, sum(13 * each / 2 - over / each for each in spans)]


def overhung(far):
    return [far, 44 - far]


def propped(prop):
    return [prop, 37 * 4.2 - prop * 6.5, 37 - prop]


def partly(reaction=NEAR, cancelled=1):
    constant = -(reaction * 9.2**3 / 6 - 17 * (9.2**4 - cancelled * 5.4**4) / 24) / 9.2
    return [reaction, constant, reaction * 3.8**3 / 6 - 17 * 3.8**4 / 24 + constant * 3.8]


def arm(turn=TURN, drop=DROP, moment=M, beyond=1.75):
    return [moment, turn, drop, drop + turn * beyond]


def span(slope, reaction=R, x=None):
    x = x or sqrt(-2 * slope / reaction)
    return [reaction, slope, x, reaction * x**3 / 6 + slope * x]


def turned(term):
    """`term` is what the couple brings to EI y at the far support."""
    constant = -(38 / 7.5 * 7.5**3 / 6 - term) / 7.5
    return [38 / 7.5, constant, 38 / 7.5 * 2.5**3 / 6 + constant * 2.5]


def gerber(far=34 / 3, hinge=None, divisor=3, own=1):
    hinge = hinge or 34 - far
    slope = -hinge * 1.5 * 6.5 / divisor
    return [far, hinge * 8 / 6.5, slope, slope * 1.5 - own * hinge * 1.5**3 / 3]


def steel(turn=1, drop=1):
    return [36, -12 * 9 / 2 / 36000 * turn, -12 * 27 / 3 / 36000 * drop]


def told(problem, values, figures=4, **more):
    return marks_for(problem, *(f"{value:.{figures}g}" for value in values), **more)


ONE_SLIP = [
    (ARM, arm(drop=DROP * 8 / 6), "c", "wrong factor"),
    (ARM, arm(drop=DROP / 3.5), "c", "wrong power"),
    (ARM, arm(-14 * 5.25**3 / 6, -14 * 5.25**4 / 8), "b", "wrong length"),
    (ARM, arm(beyond=-1.75), "d", "term's sign"),
    (ARM, arm(beyond=0), "d", "term left out"),
    (ARM, [value * 41 / 14 for value in arm()], "a", "given misread"),
    (ARM, arm(TURN * 3.5, DROP * 3.5), "b", "total load for intensity"),
    (SPAN, span(-46 * 5.5 * (8.5**2 - 5.5**2) / 51), "b", "other end's formula"),
    (SPAN, span(-R * 8.5**2 / 6), "b", "term left out"),
    (SPAN, span(SLOPE, x=5.5), "c", "value at another point"),
    (TURNED, turned(38 * 5**3 / 6), "b", "wrong power"),
    (TURNED, turned(-38 * 5**2 / 2), "b", "term's sign"),
    (GERBER, gerber(far=34 * 2 / 3), "a", "wrong length"),
    (GERBER, gerber(hinge=34), "b", "term left out"),
    (GERBER, gerber(divisor=6), "c", "other end's formula"),
    (GERBER, gerber(own=0), "d", "term left out"),
    (GERBER, [*gerber()[1::-1], *gerber()[2:]], "a", "reactions swapped"),
    (TURNED, [38 * 2.5 / 7.5, *turned(38 * 5**2 / 2)[1:]], "a", "wrong power"),
    (TURNED, turned(38 * 7.5**2 / 2), "b", "wrong length"),
    (HUNG, [15 * 3, -15 * 3**3 / 3], "a", "load left out"),
    (HUNG, [-15 * 3 + 6 * 3**2 / 2, 15 * 3**3 / 3 - 6 * 3**4 / 8], "a", "term's sign"),
    (LOADED_HINGE, [FAR + 17 / 2, (23 - FAR + 17 / 2) * 3.1], "a", "force at a hinge misplaced"),
    (TIPPED, [41 * 3 / 7], "a", "reactions swapped"),
    (PROPPED, propped(37 * 4.2**3 / 6.5**3), "a", "term left out"),
    (TWO_SPANS, [13 * 11 / 2, 13 * 4.6 / 2], "a", "hinge assumed over a support"),
    (CONTINUOUS, continuous(2 * OVER), "a", "wrong factor"),
    (CONTINUOUS, continuous(spans=[4.6]), "c", "term left out"),
    (CONTINUOUS, continuous(spans=[6.4]), "c", "term left out"),
    (FIXED, [*ENDS, (47 * 5.4 - sum(ENDS)) / 8.3], "c", "term's sign"),
    (FIXED, [-ENDS[1], -ENDS[0], (47 * 2.9 - sum(ENDS)) / 8.3], "a", "x from the other end"),
    (OVERHUNG, overhung((31 * 2.6 + 13 * 9.1) / 9.1), "a", "wrong length"),
    (OVERHUNG, overhung(44 - (31 * 4.2 + 13 * 2.3) / 6.8), "a", "term's sign"),
    (TWO_LOADS, [ROTATED, ROTATED * 4.7 - DROPPED], "b", "wrong length"),
    (PARTLY, partly(17 * 3.8 / 2), "a", "load shared equally"),
    (PARTLY, partly(cancelled=0), "b", "term left out"),
    (RISING, [FULL / 3, 2 * FULL / 3], "a", "triangle's half left out"),
    (STEEL, steel(180 / 108, 180 / 108), "b", "given misread"),
    (STEEL, steel(10, 10), "b", "power of ten"),
    (STEEL, steel(1000, 1000), "b", "wrong unit"),
    (STEEL, steel(-1, -1), "b", "sign convention"),
    (STEEL, steel(36000, 36000), "b", "not divided by EI"),
]


@pytest.mark.parametrize("figures", [3, 4])
@pytest.mark.parametrize(("problem", "values", "part", "name"), ONE_SLIP)
def test_one_slip_is_named_and_charged_once(problem, values, part, name, figures):
    charged = [mark for mark in told(problem, values, figures) if mark.points < 1]
    assert [mark.part.letter for mark in charged] == [part]
    assert name in charged[0].slip.split(" or ")


def test_feet_and_inches_are_not_blamed_on_a_metric_beam():
    __, slope, __ = told(STEEL, steel(12, 12))
    assert slope.verdict != "wrong_unit" and slope.points < 1 and "feet" not in plain_text(slope.reason)


@pytest.mark.parametrize(
    ("units", "typed", "is_unit"),
    [("kN-m", "3072", False), ("kip-ft", "3072", True), ("kN-m", f"{3072 / 1.3558179:.5g} kip*ft", True)],
)
def test_twelve_is_a_slip_between_units_only_where_there_are_feet(units, typed, is_unit):
    problem = asking(cantilever(16, point(16, 16), units=units), "reaction_moment 0")
    assert (marks_for(problem, typed)[0].verdict == "wrong_unit") == is_unit


def test_a_triangle_that_is_given_the_whole_peak_of_a_trapezoid_is_told_so():
    problem = asking(cantilever(3.5, spread(0, 3.5, 18, 6)), "reaction 0", "reaction_moment 0")
    first, second = told(problem, [6 * 3.5 + 18 * 3.5 / 2, 6 * 3.5**2 / 2 + 18 * 3.5**2 / 6])
    assert "greatest intensity" in plain_text(first.reason) and second.verdict == "carried_forward"
    assert plain_text(first.comparison.theirs[-1]) == "31.5"


def test_the_whole_of_a_hinges_deflection_is_told_from_its_share():
    hung = beam(9.4, {0: "fixed", 9.4: "roller"}, point(6.4, 22), hinges=[3.4])
    hinge = -11 * 3.4**3 / 3
    __, middle = told(asking(hung, "deflection 3.4", "deflection 6.4"), [hinge, hinge - 22 * 6**3 / 48])
    assert "the whole of the deflection at B" in plain_text(middle.reason)


def test_the_simulated_attempts_meet_their_targets():
    counts = Counter(outcome for case, marks in marked(TUNED[0]) for outcome in outcomes(case, marks))
    singles = counts["named rightly"] + counts["named wrongly"] + counts["not named"]
    assert counts["named rightly"] >= 0.7 * singles == 0.7 * 54
    assert counts["named wrongly"] <= 0.03 * singles
    assert counts["following paid"] >= 9 * counts["following unpaid"]
    assert (counts["right unpaid"], counts["slipped paid"]) == (0, 0)


def test_a_number_that_only_a_far_fetched_slip_explains_earns_the_credit_but_no_name():
    """A trapezoid's triangle is three times too large, for no reason that the catalogue knows."""
    problem = asking(cantilever(3.5, spread(0, 3.5, 18, 6)), "reaction 0", "reaction_moment 0")
    mark, __ = told(problem, [6 * 3.5 + 36 * 3.5 / 2, 6 * 3.5**2 / 2 + 36 * 3.5**2 / 6])
    assert (mark.verdict, mark.slip, mark.comparison) == ("known_mistake", "", None)
    assert "not clear which" in plain_text(mark.reason)


def test_arithmetic_gets_no_name_and_what_follows_is_paid_even_back_to_a_slope():
    problem = asking(beam(8.25, {0: "pin", 6: "roller"}, point(8.25, 23)), "deflection 8.25", "slope 6")
    tip = -438.7
    first, second = told(problem, [tip, (tip + 23 * 2.25**3 / 3) / 2.25])
    assert (first.verdict, first.slip, second.verdict) == ("wrong", "", "carried_forward")


def test_a_zero_is_carried_but_a_row_of_noughts_earns_nothing():
    problem = asking(simple(8, spread(0, 8, 22)), "slope 0", "deflection 4")
    assert told(problem, [0, 88 * 64 / 6 - 22 * 256 / 24])[1].verdict == "carried_forward"
    for each in (problem, ARM, GERBER, STEEL):
        assert [mark.points for mark in told(each, [0] * 4)][1:] == [0] * (len(each.parts) - 1)


def test_signs_that_fit_no_convention_are_each_charged():
    far, near, slope, drop = gerber()
    verdicts = [mark.verdict for mark in told(GERBER, [-far, near, slope, -drop])]
    assert verdicts == ["wrong_sign", "correct", "correct", "wrong_sign"]


@pytest.mark.parametrize(
    ("method", "name"),
    [("", "wrong factor"), ("superposition", "wrong factor"), ("moment-area", "centroid from the wrong end")],
)
def test_a_centroid_is_blamed_outright_only_where_areas_were_to_be_used(method, name):
    (mark,) = told(replace(asking(cantilever(6, point(6, 10)), "deflection 6"), method=method), [-360])
    assert name in mark.mistake.split(" or ")
    outright, __, otherwise = str(mark.reason).partition("Or, if you worked with areas")
    assert ("centroid" in outright, "centroid" in otherwise) == (method == "moment-area", not method)


def test_a_wrong_sign_on_a_carried_value_shows_the_value_that_follows():
    moment, turn, drop, tip = arm(drop=-300)
    mark = told(ARM, [moment, turn, drop, -tip])[3]
    assert (mark.verdict, f"{tip:.4g} kN*m^3/EI" in str(mark.reason)) == ("wrong_sign", True)


def test_the_step_is_shown_with_the_students_numbers():
    found = told(TURNED, [38 / 2.5])[0].comparison
    lines = [" = ".join(map(plain_text, sides)) for sides in (found.theirs, found.right)]
    assert [plain_text(found.step), *lines] == [
        "the reaction at A",
        "(38)/(2.5) = 15.2",
        "(38)/(7.5) = 5.067",
    ]


@pytest.mark.parametrize(
    ("method", "step"),
    [
        ("conjugate-beam", "EI times an area of the M/EI diagram"),
        ("superposition", "EI times the deflection at B, from the distributed load alone"),
        ("virtual-work", "EI times the integral over AB"),
    ],
)
def test_the_step_is_one_of_the_method_that_was_set(method, step):
    problem = replace(asking(cantilever(3.7, spread(0, 3.7, 13)), "deflection 3.7"), method=method)
    (mark,) = told(problem, [-13 * 3.7**3 / 8], 5)
    assert (mark.slip, plain_text(mark.comparison.step)) == ("wrong power", step)


def test_areas_are_offered_as_the_other_way_only_after_a_slip_that_is_not_in_areas():
    problem = asking(cantilever(3, spread(0, 3, 16)), "slope 3", "deflection 3")
    reason = str(told(replace(problem, method=""), [-72, -144])[1].reason)
    assert "centroid" in reason and "if you worked with areas" not in reason.partition("centroid")[2]
