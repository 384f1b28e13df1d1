"""Each wrong value is worked out here by hand, as a coefficient of 1/EI."""

from dataclasses import replace
from fractions import Fraction as F
from math import pi

import pytest

from gradekit.beams.solver.analysis import analyse
from gradekit.mistakes.catalogue import wrong_answers
from tests.parts.beams import beam, cantilever, couple, point, simple, spread, stiffer
from tests.parts.marked import asking, mark

# M is a triangle of height 400: areas 2000 and 1000.
SPAN = simple(15, point(10, 120))
# M is a triangle of base 6 and height -60, tall at the wall.
TIP = cantilever(6, point(6, 10))
# M is a spandrel of base 6 and height -180.
UNIFORM_ARM = cantilever(6, spread(0, 6, 10))
# M is a parabola of height 80.
UNIFORM_SPAN = simple(8, spread(0, 8, 10))
STEPPED = cantilever(6, point(6, 20), segments=stiffer(0, 4, 2))
# The integrals of M times the lever to the tip, over the stiff and the plain part.
STIFF, PLAIN = F(20 * (6**3 - 2**3), 3), F(20 * 2**3, 3)
GERBER = beam(10, {0: "fixed", 10: "roller"}, point(7, 24), hinges=[4])
OVERHANG = beam(10, {0: "pin", 6: "roller"}, point(10, 15))
RAMP = cantilever(6, spread(0, 6, 12, 0))
MIXED = cantilever(6, point(6, 10), couple(6, 15))
PROPPED = beam(8, {0: "fixed", 8: "roller"}, spread(0, 8, 10))
SETTLED = PROPPED | {
    "EI": 51200,
    "supports": [PROPPED["supports"][0], {"type": "roller", "at": 8, "settlement": 0.01}],
}

# In N and mm, M is 36 at midspan.
SMALL_SPAN = simple(6, spread(0, 6, 8), units="N-mm", E=1)
TIMBER = SMALL_SPAN | {"section": {"shape": "rectangle", "b": 1, "h": 3}}
BOX = SMALL_SPAN | {"section": {"shape": "box", "b": 3, "h": 6, "t": 1}}
ROD = SMALL_SPAN | {"section": {"shape": "circle", "d": 2}}

CASES = [
    ("smaller peak taken", PROPPED, "max_moment", F(9 * 10 * 64, 128)),
    ("width and depth swapped", TIMBER, "max_stress", F(36 * 6, 3)),
    ("whole depth for half", TIMBER, "max_stress", F(36 * 3 * 12, 27)),
    ("section taken as solid", BOX, "max_stress", F(36 * 6, 3 * 36)),
    ("polar moment used", ROD, "max_stress", 36 * 32 / (pi * 16)),
    ("supports not changed", TIP, "deflection 6", -180 * 2),
    ("supports not changed", TIP, "deflection 3", -F(30 * 3, 2) * 1),
    ("centroid from the wrong end", cantilever(6, point(4, 10)), "deflection 6", -80 * (2 + F(4, 3))),
    ("centroid from the wrong end", SPAN, "slope 0", -(2000 * (5 + F(20, 3)) + 1000 * F(5, 3)) / 15),
    ("centroid at the middle", TIP, "deflection 6", -180 * 3),
    ("centroid at the middle", SPAN, "slope 15", F(2000 * 5 + 1000 * F(25, 2), 15)),
    ("centroid at the middle", SPAN, "deflection 10", -F(2000 * 10 + 1000 * F(5, 2), 15) * 10 + 2000 * 5),
    ("triangle's half left out", TIP, "slope 6", -360),
    ("triangle's half left out", SPAN, "deflection 2", -F(8000, 3) * 2 + 2 * 80 * F(2, 3)),
    ("triangle's half left out", TIP, "deflection 3", -30 * 3 * F(3, 2) - 30 * 3 * 2),
    ("triangle's half left out", GERBER, "deflection 4", -48 * 4 * F(8, 3)),
    ("triangle's half left out", OVERHANG, "deflection 10", -60 * 6 * F(2, 3) * 4 - 60 * 4 * F(8, 3)),
    ("triangle's half left out", PROPPED, "reaction 8", F(10 * 8**4, 8) / (8 * 8 * F(16, 3))),
    ("parabola as a triangle", UNIFORM_ARM, "deflection 6", -F(180 * 6, 2) * 4),
    ("parabola as a triangle", UNIFORM_SPAN, "slope 0", -F(80 * 4, 2)),
    ("parabola as a triangle", UNIFORM_SPAN, "deflection 4", -160 * 4 + 160 * F(4, 3)),
    ("parabola's thirds swapped", UNIFORM_ARM, "slope 6", -F(2, 3) * 180 * 6),
    ("parabola's thirds swapped", UNIFORM_SPAN, "slope 8", F(1, 3) * 80 * 4),
    ("parabola's centroid misplaced", UNIFORM_ARM, "deflection 6", -360 * 4),
    ("parabola's centroid misplaced", UNIFORM_SPAN, "deflection 4", -F(640, 3) * (4 - F(5, 8) * 4)),
    ("parabola's centroid misplaced", PROPPED, "reaction 8", F(320 * 8, 3) * F(16, 3) / F(8**3, 3)),
    ("change of section ignored", STEPPED, "deflection 6", -STIFF - PLAIN),
    ("change of section ignored", STEPPED, "deflection 6", -(STIFF + PLAIN) / 2),
    ("stiffness ratio inverted", STEPPED, "deflection 6", -STIFF * 2 - PLAIN),
    ("hinge ignored", GERBER, "reaction 10", F(24 * 7**2 * (30 - 7), 2 * 10**3)),
    ("slope carried across the hinge", GERBER, "deflection 7", -256 - 96 * 3 + F(12 * 27, 6)),
    ("other side of the hinge", GERBER, "slope 4 right", -F(12 * 16, 2)),
    ("other side of the hinge", GERBER, "slope 4 left", F(256, 6) - F(24 * 36, 16)),
    ("other side of the jump", SPAN, "shear 10 left", -80),
    ("load replaced by its resultant", UNIFORM_SPAN, "deflection 4", -F(80 * 8**3, 48)),
    ("load replaced by its resultant", RAMP, "slope 6", -F(36 * 2**2, 2)),
    ("triangular load reversed", RAMP, "deflection 6", -F(11 * 12 * 6**4, 120)),
    ("triangular load taken as uniform", RAMP, "deflection 6", -F(12 * 6**4, 8)),
    ("triangular load taken as uniform", RAMP, "reaction_moment 0", 36 * 3),
    ("load left out", MIXED, "deflection 6", -F(10 * 6**3, 3)),
    ("load left out", MIXED, "deflection 6", F(15 * 6**2, 2)),
    ("support movement left out", SETTLED, "reaction 8", F(3 * 80, 8)),
    ("couple reversed", MIXED, "slope 6", -F(10 * 36, 2) - 15 * 6),
    ("reactions swapped", SPAN, "reaction 0", 80),
    ("reactions swapped", SPAN, "moment 10", 80 * 10),
    ("reactions swapped", SPAN, "moment 10", 40 * 5),
    ("conjugate reactions swapped", SPAN, "slope 0", -F(5000, 3)),
    ("conjugate reactions swapped", SPAN, "deflection 10", -F(5000, 3) * 10 + 2000 * F(10, 3)),
    ("overhang as a cantilever", OVERHANG, "deflection 10", -F(15 * 4**3, 3)),
    ("overhang as a cantilever", OVERHANG, "slope 10", -F(15 * 4**2, 2)),
    ("tangential deviation", SPAN, "deflection 6", F(240 * 6, 2) * 2),
    ("tangential deviation", SPAN, "deflection 6", -F(240 * 6, 2) * 2),
    (
        "midspan taken as largest",
        simple(15, point(13, 120)),
        "max_deflection",
        -F(120 * 2 * (3 * 225 - 4 * 4), 48),
    ),
    ("midspan taken as largest", SPAN, "max_deflection_at", F(15, 2)),
    ("central-load formula", SPAN, "deflection 10", -F(120 * 15**3, 48)),
    ("central-load formula", SPAN, "slope 0", -F(120 * 15**2, 16)),
    ("not divided by EI", TIP | {"EI": 5000}, "deflection 6", -720 * 5000),
]


def wrong_values(table, ask):
    problem = asking(table, ask)
    return wrong_answers(analyse(problem.beam), problem.asks)[0]


@pytest.mark.parametrize(("name", "table", "ask", "value"), CASES)
def test_a_wrong_method_gives_what_it_gives_by_hand(name, table, ask, value):
    assert pytest.approx(float(value), rel=1e-12) in map(
        float, [wrong.coefficient for wrong in wrong_values(table, ask) if wrong.name == name]
    )


@pytest.mark.parametrize(("name", "table", "ask", "value"), [case for case in CASES if "EI" not in case[1]])
def test_a_student_who_uses_it_is_told_so(name, table, ask, value):
    typed, rules = f"{float(value):.3g}", {"credit": {"known_mistake": 0.9}}
    assert mark("1a", typed, asking(table, ask), **rules).verdict == "known_mistake"
    found = mark("1a", typed, replace(asking(table, ask), method="conjugate-beam"), **rules)
    assert name in found.mistake.split(" or ")
    assert any(str(w.explanation) in str(found.reason) for w in wrong_values(table, ask) if w.name == name)


# A span with no moment at either end is drawn by parts from the left, whichever way it faces.
ONE_WAY = [
    case[1:3] for case in CASES if case[2].startswith(("slope", "def")) and case[1] is not UNIFORM_SPAN
]


@pytest.mark.parametrize(("table", "ask"), ONE_WAY)
def test_a_beam_seen_from_behind_has_the_same_mistakes(table, ask):
    problem = asking(table, ask)
    (front,), length = problem.asks, problem.beam.length
    side = {"left": "right", "right": "left", None: None}[front.side]
    behind = wrong_answers(
        analyse(problem.beam.mirrored()), [type(front)(front.quantity, length - front.at, side)]
    )
    sign = -1 if front.quantity == "slope" else 1
    assert {(w.name, w.coefficient * sign) for w in behind[0]} == {
        (w.name, w.coefficient) for w in wrong_values(table, ask)
    }


def test_a_method_that_does_not_apply_is_not_tried():
    assert [wrong.name for wrong in wrong_values(TIP, "reaction 0")] == []
    assert "midspan taken as largest" not in [w.name for w in wrong_values(UNIFORM_SPAN, "max_deflection")]


def test_the_load_that_was_left_out_is_named():
    problem = asking(simple(10, point(7, 30), point(2, 10), spread(0, 10, 1)), "reaction 0")
    assert (
        str(mark("1a", "13", problem).reason)
        == "It looks as if the second point load from the left was left out."
    )


def test_mistakes_are_named_in_formulas():
    problem = asking(cantilever("L", spread(0, "L", "w")), "deflection L")
    assert "parabola as a triangle" in mark("1a", "-wL^4/6EI", replace(problem, method="moment-area")).mistake
    short = mark("1a", "-wL^3/8EI", problem)
    assert (short.verdict, short.mistake) == ("wrong", "wrong power")
    assert mark("1a", "-wL^4/8", problem).mistake == "not divided by EI"
    assert mark("1a", "-wL^4/7EI", problem).verdict == "wrong"


def test_a_mechanism_that_would_lose_its_balance_is_passed_over():
    seesaw = beam(4, {2: "pin"}, point(0, 5), point(4, 5), neutral_equilibrium=True)
    assert "load left out" not in [wrong.name for wrong in wrong_values(seesaw, "deflection 0")]
