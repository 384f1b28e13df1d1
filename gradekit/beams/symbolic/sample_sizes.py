"""Sizes at which a diagram in symbols is tried, to learn what holds whatever the symbols are."""

import random
from collections.abc import Iterable
from typing import Any

from gradekit.beams.maths.curves import Curve
from gradekit.values.exact import Exact, substitute, symbols_in, to_sympy
from gradekit.values.rational import PI, PI_NAME, Q
from gradekit.values.symbolic import Symbolic

TRIALS = 120
# Each size is within so many powers of ten of 1. The narrow ranges try symbols of like size.
_DECADES = (0.3, 1, 3, 6)
_FIGURES = 80

Sizes = dict[str, Q]


def names_of(values: Iterable[Exact]) -> list[str]:
    return sorted(frozenset().union(*map(symbols_in, values)))


def values_of(curve: Curve) -> list[Exact]:
    return [*curve.points, *(coefficient for piece in curve.pieces for coefficient in piece)]


def trial_sizes(names: list[str], count: int, curve: Curve | None = None) -> list[Sizes]:
    """Sizes that keep the curve's points in order. They are seeded, so a beam is always judged alike."""
    values = values_of(curve) if curve else ()
    order = next((x.order for x in values if isinstance(x, Symbolic) and x.order), None)
    generator = random.Random(0)

    def size(name: str, decades: float) -> Q:
        if name == PI_NAME:
            return PI
        return Q(round(10 ** (9 + generator.uniform(-decades, decades))), 10**9 + 7)

    trials = [{name: size(name, _DECADES[n % len(_DECADES)]) for name in names} for n in range(count)]
    return list(map(order.kept_by, trials)) if order else trials


def in_numbers(curve: Curve, sizes: Sizes) -> Curve:
    pieces = tuple(tuple(substitute(c, sizes) for c in piece) for piece in curve.pieces)
    return Curve(tuple(substitute(x, sizes) for x in curve.points), pieces)


def real_value(expression: Any, sizes: Sizes) -> Q | None:
    """A SymPy expression's value to many figures, or None if it is not a real number."""
    # Floats, since SymPy would try to factor every fraction that it met under a root.
    numbers = {name: to_sympy(sizes[name.name]).evalf(2 * _FIGURES) for name in expression.free_symbols}
    found = expression.xreplace(numbers).evalf(_FIGURES)
    if not (found.is_Float or found.is_Rational):
        return None
    import sympy

    exact = sympy.Rational(found)
    return Q(exact.p, exact.q)
