"""Finding one slip for a whole problem. The students' numbers are worked out here, by their formulas."""

from collections import Counter
from dataclasses import replace
from math import sqrt

import pytest
from hypothesis import assume, given, settings

from benchmarks.slips import marked, outcomes
from gradekit.beams.quantities import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError
from gradekit.mistakes.model import SolvedBeam
from gradekit.mistakes.scenes import scenes
from tests.beams.random_beams import beams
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
    (GERBER, gerber(divisor=6), "c", "wrong factor"),
    (GERBER, gerber(own=0), "d", "term left out"),
    (GERBER, [*gerber()[1::-1], *gerber()[2:]], "a", "reactions swapped"),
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


def test_the_simulated_attempts_meet_their_targets():
    counts = Counter(outcome for case, marks in marked() for outcome in outcomes(case, marks))
    singles = counts["named rightly"] + counts["named wrongly"] + counts["not named"]
    assert counts["named rightly"] >= 0.7 * singles == 0.7 * 54
    assert counts["named wrongly"] <= 0.03 * singles
    assert counts["following paid"] >= 9 * counts["following unpaid"]
    assert (counts["right unpaid"], counts["slipped paid"]) == (0, 0)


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
def test_a_centroid_is_blamed_only_where_areas_were_to_be_used(method, name):
    (mark,) = told(replace(asking(cantilever(6, point(6, 10)), "deflection 6"), method=method), [-360])
    assert name in mark.mistake.split(" or ")
    assert ("centroid" in str(mark.reason)) == (method == "moment-area")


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


@settings(max_examples=120)
@given(beams())
def test_each_way_of_working_gives_the_engines_answers(table):
    try:
        right = SolvedBeam(analyse(read_beam(table)))
    except GradekitError:
        assume(False)
    points = right.beam.key_points
    places = [((points[0] + points[1]) / 2, None), (points[0], "right"), *((x, "left") for x in points[1:])]
    asks = [Ask(name, *place) for name in ("shear", "moment", "slope", "deflection") for place in places]
    asks += [Ask("reaction", support.at) for support in right.beam.supports if support.gives_force]
    for working in (scene.working for scene in scenes(right, asks, asks, "double-integration")):
        # An answer has a place only if its sum agrees with the engine.
        assert [ask for ask, place in zip(asks, working.answers, strict=True) if place is None] == []
