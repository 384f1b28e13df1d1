"""Beams from textbooks, and from other solvers' tests and bug reports."""

from fractions import Fraction

import pytest
import sympy

from gradekit import Beam, solve
from tests.beams.tables import expression
from tests.support import published_beams

CASES = published_beams("textbook_beams") + published_beams("peer_beams")


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_published_values(case):
    solution = solve(Beam.from_dict(case["beam"]))
    for expected in case["expect"]:
        if expected["quantity"] == "max_deflection":
            place, found = solution.max_deflection()
            assert sympy.simplify(place - expression(expected["at"])) == 0
        else:
            side = {"side": expected["side"]} if "side" in expected else {}
            found = getattr(solution, expected["quantity"])(expected["at"], **side)
        value = expression(expected["value"])
        assert isinstance(found, Fraction) == value.is_Rational
        if tolerance := Fraction(expected.get("rtol", 0)):
            assert abs(found - value) <= tolerance * abs(value), expected
        else:
            assert sympy.simplify(found - value) == 0, expected
