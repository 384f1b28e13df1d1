"""Factoring SymPy polynomials, as a book prints them and in a bounded time.

With many symbols SymPy's own search now and then stalls, since it starts from random points. Beam
formulas are mostly linear in some load or stiffness, and such a polynomial needs no search.
"""

from functools import reduce
from math import prod
from typing import Any

# Past these, a search for factors is slow, and a reader gains nothing from it.
_MOST_TERMS = 150
_HIGHEST_DEGREE = 16
_MOST_SYMBOLS = 4


def factored_form(top: Any, bottom: Any) -> Any:
    """The ratio of two polynomials as a SymPy expression."""
    import sympy

    number, product = sympy.S.One, sympy.S.One
    for polynomial, power in ((top, 1), (bottom, -1)):
        factors = [_with_usual_sign(factor) for factor in factors_of(polynomial)]
        leading = prod(factor.LC for factor in factors)
        number *= sympy.Integer(polynomial.LC // leading) ** power
        product *= sympy.Mul(*(factor.as_expr() for factor in factors)) ** power
    # SymPy would multiply a number into a lone bracket.
    return (
        sympy.Mul(number, product, evaluate=False)
        if product.is_Add and abs(number) != 1
        else number * product
    )


def factors_of(polynomial: Any) -> list[Any]:
    """Factor a polynomial. Each factor comes as often as it occurs, and a mere number is left out."""
    ring, lowest = polynomial.ring, polynomial.tail_degrees()
    symbols = [symbol for symbol, power in zip(ring.gens, lowest, strict=True) for _ in range(power)]
    rest = polynomial.primitive()[1].quo_term((lowest, ring.domain.one))
    if rest.is_ground:
        return symbols
    if len(rest) > _MOST_TERMS or max(map(sum, rest)) > _HIGHEST_DEGREE:
        return [*symbols, rest]
    return [*symbols, *_split(rest)]


def _split(polynomial: Any) -> list[Any]:
    present = sorted((degree, index) for index, degree in enumerate(polynomial.degrees()) if degree)
    for degree, index in present:
        coefficients = (polynomial.coeff_wrt(index, power) for power in range(degree + 1))
        common = reduce(lambda first, second: first.gcd(second), coefficients)
        if not common.is_ground:
            return [*factors_of(common), *factors_of(polynomial.exquo(common))]
        if degree == 1:
            return [polynomial]
    # Symbols that are absent would slow the search too.
    small = polynomial.set_ring(polynomial.ring.clone(tuple(polynomial.ring.symbols[i] for _, i in present)))
    _, found = small.factor_list() if len(present) <= _MOST_SYMBOLS else small.sqf_list()
    return [factor.set_ring(polynomial.ring) for factor, times in found for _ in range(times)]


def _with_usual_sign(factor: Any) -> Any:
    """With the sign that SymPy's `factor` gives it, which hangs on SymPy's own order of the letters."""
    if len(factor) == 1:
        return factor
    return -factor if factor.as_expr().as_poly().LC() < 0 else factor
