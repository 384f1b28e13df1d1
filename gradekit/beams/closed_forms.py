"""The largest value of a diagram as a SymPy expression: with surds, with symbols, or both."""

import random
from functools import lru_cache
from typing import Any

import sympy

from gradekit.beams.curves import Curve
from gradekit.beams.extremes import Extreme, largest
from gradekit.errors import GradekitError, listed
from gradekit.values.exact import substitute, symbols_in, to_sympy
from gradekit.values.rational import ONE, Q

_TRIALS = 80
_CLOSE = sympy.Rational(1, 10**25)

# Values for the symbols, and the largest value with them put in.
Trial = tuple[dict[str, Q], Extreme]


@lru_cache(maxsize=256)
def largest_in_closed_form(curve: Curve) -> tuple[Any, Any]:
    """The place and the value. With symbols, one formula must hold whatever their sizes."""
    values = (*curve.points, *(coefficient for piece in curve.pieces for coefficient in piece))
    names = sorted(frozenset().union(*map(symbols_in, values)))
    trials = [(point, largest(_in_numbers(curve, point))) for point in _trial_points(curve, names)]
    first = trials[0][1].stretch
    start, end, piece = list(curve.stretches())[first]
    along = sympy.Dummy("along")
    shape = sympy.Add(*(to_sympy(c * (end - start) ** power) * along**power for power, c in enumerate(piece)))
    for fraction, vanishing in _candidates(shape, along):
        place = to_sympy(start) + fraction * to_sympy(end - start)
        if all(_agrees(place, point, extreme.at) for point, extreme in trials):
            value = sympy.rem(shape, vanishing, along).subs(along, fraction)
            if all(_agrees(value, point, extreme.value) for point, extreme in trials):
                return _tidy(place), _tidy(value)
    raise GradekitError(
        f"no one formula gives the largest value for all sizes of {listed(names)}. Ask for it between two "
        "points, give the lengths as multiples of one symbol, or use numbers."
    )


def _trial_points(curve: Curve, names: list[str]) -> list[dict[str, Q]]:
    """One point where the symbols only scale the diagram; else ratios from one to a million."""
    generator = random.Random(0)
    length = curve.points[-1] - curve.points[0]
    terms = [c * length**power for piece in curve.pieces for power, c in enumerate(piece) if c]
    shape = [*(term / terms[0] for term in terms), *((x - curve.points[0]) / length for x in curve.points)]
    return [
        {name: Q(round(1000 * 10 ** (generator.random() * (1, 2, 6)[trial % 3])), 997) for name in names}
        for trial in range(_TRIALS if any(map(symbols_in, shape)) else 1)
    ]


def _in_numbers(curve: Curve, point: dict[str, Q]) -> Curve:
    pieces = tuple(tuple(substitute(c, point) for c in piece) for piece in curve.pieces)
    return Curve(tuple(substitute(x, point) for x in curve.points), pieces)


def _candidates(shape: Any, along: Any) -> list[tuple[Any, Any]]:
    """Fractions of the stretch at which the value may be largest, each with a polynomial that is zero there."""
    found = [(sympy.S.Zero, along), (to_sympy(ONE), along - 1)]
    slope = sympy.numer(sympy.together(shape.diff(along)))
    for factor, _ in sympy.factor_list(slope)[1] if slope.has(along) else ():
        if not factor.has(along):
            continue
        # Cardano's and Ferrari's formulas tell a reader less than the polynomial itself does.
        roots = list(sympy.roots(factor, along, cubics=False, quartics=False))
        if not roots and factor.free_symbols == {along}:
            roots = sympy.Poly(factor.subs(along, sympy.Symbol("t"))).real_roots()
        found += [(root, factor) for root in roots]
    return found


def _agrees(expression: Any, point: dict[str, Q], expected: Q) -> bool:
    numbers = {name: to_sympy(point[name.name]) for name in expression.free_symbols}
    found = expression.xreplace(numbers).evalf(60, chop=1e-200)
    return bool(found.is_real and abs(found - to_sympy(expected)) <= _CLOSE * abs(to_sympy(expected)))


def _tidy(expression: Any) -> Any:
    expanded = sympy.expand(expression)
    if expression.has(sympy.CRootOf):
        return sympy.factor_terms(expanded)
    return min(sympy.factor(expanded), sympy.factor_terms(expanded), key=sympy.count_ops)
