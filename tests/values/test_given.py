"""Reading a value: numbers, expressions and their limits."""

from decimal import Decimal
from fractions import Fraction

import pytest
import sympy

from gradekit import GradekitError
from gradekit.values.evaluation import evaluate
from gradekit.values.expressions import parse_condition
from gradekit.values.given import read_given, read_value
from gradekit.values.rational import Q
from gradekit.values.units import LENGTH, SYSTEMS


@pytest.mark.parametrize(
    ("raw", "metres"),
    [
        (0.1, "1/10"),
        (1e-7, "1/10000000"),
        (Decimal("-2.50"), "-5/2"),
        (Fraction(1, 3), "1/3"),
        (sympy.Rational(2, 7), "2/7"),
        (sympy.Float(0.1), "1/10"),
        (sympy.Symbol("L") * 2 / 3, "2*L/3"),
        (sympy.E * sympy.I, "E*I"),
        ("1 + 2*3^2", "19"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2**-1", "1/2"),
        ("8/4/2 - 3 - 1", "-3"),
        ("−3·(1 − 2)", "3"),
        ("4×10³ mm", "4"),
        ("2×10⁶", "2000000"),
        ("10⁻²", "1/100"),
        ("L⁵/L^4", "L"),
        ("1/2 ft", "381/2500"),
        ("L/2 mm", "L/2000"),
        ("m", "m"),
        ("δ_1 + δ_1", "2*δ_1"),
        ("(a^2 - b^2)/(a - b)", "a + b"),
        ("sqrt(9/4) + abs(-1) + max(1, 2, 3)", "11/2"),
    ],
)
def test_values(raw, metres):
    assert str(read_value(raw, SYSTEMS["kN-m"], LENGTH)) == metres


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        (None, "is not a value"),
        (True, "is not a value"),
        (float("inf"), "not a finite number"),
        (Decimal("sNaN"), "not a finite number"),
        (sympy.oo, "not a fraction or a symbol"),
        (sympy.oo, "not a fraction or a symbol"),
        ("", "missing at the end"),
        ("2L", r"To multiply, write \*"),
        ("1,5", "decimal point"),
        ("½", "stands where a number or a name should"),
        ("(1 + 2", r'"\)" or a "\*" is missing'),
        ("__import__('os')", "no function"),
        ("1/(a - a)", "division by zero"),
        ("0^-1", "division by zero"),
        ("sqrt(2)", "such as 1.4142"),
        ("2^0.5", "whole number"),
        ("9^9^9", "whole number"),
        ("a^b", "whole number"),
        ("(a^30)^30", "exponent is larger"),
        ("(10^30)^30", "more than 100 digits"),
        ("1e999", "too large"),
        ("1+" * 300 + "1", "longer than 500"),
        ("(" * 40 + "1" + ")" * 40, "nested"),
        ("+".join("abcdefghijklm"), "more than 12 symbols"),
        ("(a+b+c+d+e+f+g+h)^30", "2,000 terms"),
        ("(a^30*b^30*c^30 + d^30*e^30 + 1)/(a^29*b^29 + c^29*d^29*e^29 + 2)", "too long"),
    ],
    ids=lambda value: str(value)[:25],
)
def test_refusals(raw, message):
    with pytest.raises(GradekitError, match=message):
        read_given(raw)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [("1 < a <= 2", True), ("a ≥ 3", False), ("a > 5 and a < 9 or a == 2", True), ("(a + 1)*2 != 6", False)],
)
def test_conditions(condition, holds):
    assert evaluate(parse_condition(condition), {"a": Q(2)}) == holds
