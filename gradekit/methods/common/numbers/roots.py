"""Solving a polynomial on the page, by a formula wherever a person would see one."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, cast

from gradekit.beams.polynomials import Polynomial, scaled, shifted, value_at
from gradekit.documents.blocks import Equation
from gradekit.documents.formulas import NOUGHT, Formula, Name, Number, SquareRoot
from gradekit.documents.text import Text
from gradekit.language.messages import _
from gradekit.methods.common.equations import enclosed
from gradekit.methods.common.numbers.terms import polynomial, put_in, show, times
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, Q


def solved_for(
    coefficients: Polynomial, x: Name, tried: Sequence[Exact], forms: Sequence[Formula]
) -> Equation:
    """The line that finds the root which `x` stands for, and which is printed in the given `forms`.

    Any of the `tried` values that is a root too is taken out as a factor.
    """
    sides, factors = [polynomial(coefficients, x)], list[Formula]()
    for root in tried:
        while len(coefficients) > 2 + bool(root) and not value_at(coefficients, root):
            coefficients = shifted(shifted(coefficients, root)[1:], -root)
            factors.append(x - enclosed(show(root)) if root else x)
    if factors:
        sides.append(
            times(*(factor**power for factor, power in Counter(factors).items()), polynomial(coefficients, x))
        )
    note: Text = ""
    if len(coefficients) == 5 and not any(coefficients[1::2]):
        note = _("(a quadratic in {square})", square=x**2)
        steps: list[Formula] = [
            SquareRoot(step) for step in _formula(coefficients[::2], cast(Exact, x.value) ** 2)
        ]
    else:
        note = _("(by a calculator’s solver)") if len(coefficients) > 3 else ""
        steps = _formula(coefficients, x.value)
    return Equation((*sides, NOUGHT), then=(x, *steps, *forms), note=note)


def _formula(coefficients: Polynomial, root: Any) -> list[Formula]:
    """The quadratic formula with its numbers in, or a square root where there is no middle term."""
    if len(coefficients) != 3 or not all(isinstance(value, Q) for value in (*coefficients, root)):
        return []
    c, b, a = coefficients if coefficients[2] > 0 else scaled(coefficients, -ONE)
    if not b:
        return [SquareRoot(show(-c) / show(a) if a != 1 else show(-c))] if root > 0 else []
    radical = SquareRoot(show(abs(b)) ** 2 + put_in(-Number("4"), show(a), show(c)))
    return [(show(-b) + (radical if 2 * a * root + b > 0 else -radical)) / put_in(Number("2"), show(a))]
