"""Solving a polynomial on the page, by a formula wherever a person would see one."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from gradekit.beams.maths.polynomials import Polynomial, scaled, shifted, value_at
from gradekit.documents.blocks import Equation
from gradekit.documents.maths.formulas import NOUGHT, Brackets, Formula, Name, Number, SquareRoot
from gradekit.documents.text import Text
from gradekit.language.messages import _
from gradekit.methods.common.equations import enclosed
from gradekit.methods.common.numbers.terms import polynomial, put_in, show, times
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q


def solved_for(
    coefficients: Polynomial, x: Name, tried: Sequence[Exact], forms: Sequence[Formula]
) -> Equation:
    """Write the line that finds the root which `x` stands for, ending in the given `forms`.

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
    centre = -coefficients[3] / (4 * coefficients[4]) if len(coefficients) == 5 else ZERO
    if len(coefficients) == 5 and not any((even := shifted(coefficients, centre))[1::2]):
        base = Brackets(enclosed(show(centre)) - x) if centre else x
        note = _("(a quadratic in {square})", square=base**2)
        sides += [polynomial(even, base)] if centre and not factors else []
        steps: list[Formula] = []
        if isinstance(x.value, Q) and isinstance(centre, Q):
            roots = map(SquareRoot, _formula(even[::2], (x.value - centre) ** 2))
            steps = [show(centre) + (root if x.value > centre else -root) for root in roots]
    else:
        note = _("(by a calculator’s solver)") if len(coefficients) > 3 else ""
        steps = _formula(coefficients, x.value)
    return Equation((*sides, NOUGHT), then=(x, *steps, *forms), note=note)


def _formula(coefficients: Polynomial, root: Any) -> list[Formula]:
    """Write the quadratic formula with its numbers in, or a square root if there is no middle term."""
    if len(coefficients) != 3 or not all(isinstance(value, Q) for value in (*coefficients, root)):
        return []
    c, b, a = coefficients if coefficients[2] > 0 else scaled(coefficients, -ONE)
    if not b:
        return [SquareRoot(show(-c) / show(a) if a != 1 else show(-c))] if root > 0 else []
    radical = SquareRoot(show(b if b > 0 else -b) ** 2 + put_in(-Number("4"), show(a), show(c)))
    return [(show(-b) + (radical if 2 * a * root + b > 0 else -radical)) / put_in(Number("2"), show(a))]
