"""Rigid segments, supports across a gap, and symbols whose order is required."""

from fractions import Fraction

import pytest
import sympy

from gradekit import Beam, GradekitError, solve

WALL = {"type": "fixed", "at": 0}


def propped(gap, load=15):
    supports = [WALL, {"type": "roller", "at": 4, "gap": gap}]
    loads = [{"type": "distributed", "from": 0, "to": 4, "value": load}]
    return solve(Beam.from_dict({"length": 4, "EI": 80000, "supports": supports, "loads": loads}))


@pytest.mark.parametrize(
    ("gap", "load", "reaction", "tip"),
    # Left free, the tip drops wL⁴/8EI = 6 mm. Each millimetre that is held back takes 3EI/L³ = 3.75 kN.
    [("2 mm", 15, 15, -2), ("6 mm", 15, 0, -6), ("9 mm", 15, 0, -6), ("2 mm", -15, 0, 6)],
)
def test_a_support_acts_only_once_its_gap_has_closed(gap, load, reaction, tip):
    solution = propped(gap, load)
    assert (solution.reaction(4), solution.deflection(4)) == (reaction, Fraction(tip, 1000))


def test_a_rigid_arm_turns_with_the_beam():
    table = {"length": 3, "EI": 1, "supports": [WALL], "loads": [{"type": "point", "at": 3, "value": 6}]}
    solution = solve(Beam.from_dict(table | {"segments": [{"from": 2, "to": 3, "rigid": True}]}))
    # The 2 m that bend carry 6 kN and 6 kN·m.
    assert (solution.slope(2), solution.slope(3), solution.deflection(3)) == (-24, -24, -16 - 12 - 24)


def test_a_rigid_stretch_on_too_many_supports_is_refused():
    table = {"length": 3, "supports": [WALL, {"type": "roller", "at": 2}]}
    with pytest.raises(GradekitError, match="nothing decides"):
        solve(Beam.from_dict(table | {"segments": [{"from": 0, "to": 2, "rigid": True}]}))


def test_require_settles_the_order_of_symbols():
    table = {
        "length": "L",
        "supports": [{"type": "pin", "at": 0}, {"type": "roller", "at": "L"}],
        "loads": [{"type": "point", "at": "a", "value": "P"}],
    }
    with pytest.raises(GradekitError, match="require"):
        Beam.from_dict(table)
    middle = solve(Beam.from_dict(table | {"require": ["a < L/2"]})).deflection("L/2")
    load, a, span, ei = sympy.symbols("P a L EI", positive=True)
    assert sympy.simplify(middle + load * a * (3 * span**2 - 4 * a**2) / (48 * ei)) == 0
    with pytest.raises(GradekitError, match="no positive sizes"):
        Beam.from_dict(table | {"require": ["a < L/2", "a > L"]})


def test_a_requirement_that_adds_nothing_is_not_repeated():
    table = {"length": "L", "supports": [WALL], "loads": [{"type": "point", "at": "a", "value": "P"}]}
    plain, padded = (
        Beam.from_dict(table | {"require": lines}) for lines in (["a < L/2"], ["a < L/2", "a < L", "1 < 2"])
    )
    assert repr(padded) == repr(plain)
