"""The largest value of a diagram as a SymPy expression: with surds, with symbols, or both."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple, cast

import sympy

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import NoSingleFormula, crossings, largest
from gradekit.beams.maths.polynomials import derivative, integrated, value_at
from gradekit.beams.symbolic.sample_sizes import (
    TRIALS,
    Sizes,
    in_numbers,
    names_of,
    real_value,
    trial_sizes,
    values_of,
)
from gradekit.errors import listed
from gradekit.values.exact import Exact, substitute, to_sympy
from gradekit.values.factors import factors_of
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.values.symbolic import Symbolic

_CLOSE = Q(1, 10**25)
_ALONG = sympy.Dummy("along")
# A formula for the root of a longer slope would fill a page.
_LONGEST_SLOPE = 150


class _Trial(NamedTuple):
    """Sizes for the symbols, and the fraction of the stretch at which the value is then largest."""

    sizes: Sizes
    fraction: Q


@lru_cache(maxsize=256)
def largest_in_closed_form(curve: Curve, sense: int = 0) -> tuple[Any, Any]:
    """The place and the value that `largest` finds.

    With symbols, one formula must hold whatever their sizes.
    """
    shaping = _shaping_symbols(curve)
    all_sizes = trial_sizes(names_of(values_of(curve)), TRIALS if shaping else 1, curve)
    index = largest(in_numbers(curve, all_sizes[0]), sense).stretch
    trials = []
    for sizes in all_sizes:
        numbers = in_numbers(curve, sizes)
        extreme = largest(numbers, sense)
        if extreme.stretch != index:
            raise _no_single_formula(shaping)
        low, high = cast(tuple[Q, Q], numbers.points[index : index + 2])
        trials.append(_Trial(sizes, (extreme.at - low) / (high - low)))

    start, end = curve.points[index : index + 2]
    shape = [c * (end - start) ** power for power, c in enumerate(curve.pieces[index])]
    if len({trial.fraction for trial in trials}) == 1:
        fraction = trials[0].fraction
        if fraction in (ZERO, ONE) or not value_at(derivative(shape), fraction):
            return to_sympy(start + fraction * (end - start)), to_sympy(value_at(shape, fraction))
    for root, vanishing in _turning_points(shape):
        if all(_agrees(root, trial) for trial in trials):
            place = to_sympy(start) + root * to_sympy(end - start)
            return tidy(place), tidy(sympy.rem(_polynomial(shape), vanishing, _ALONG).subs(_ALONG, root))
    raise _no_single_formula(shaping)


@lru_cache(maxsize=256)
def crossing_in_closed_form(curve: Curve) -> Any:
    """The first place where a curve changes sign. One formula must hold whatever the sizes of its symbols."""
    shaping, trials, stretches = _shaping_symbols(curve), [], set()
    for sizes in trial_sizes(names_of(values_of(curve)), TRIALS if shaping else 1, curve):
        numbers = in_numbers(curve, sizes)
        if (first := next(crossings(numbers), None)) is None:
            raise _no_single_formula(shaping, "the point of contraflexure")
        low, high = cast(tuple[Q, Q], numbers.points[first.stretch : first.stretch + 2])
        stretches.add(first.stretch)
        trials.append(_Trial(sizes, first.along / (high - low)))
    index = min(stretches)
    start, end = curve.points[index : index + 2]
    shape = [c * (end - start) ** power for power, c in enumerate(curve.pieces[index])]
    for root in (sympy.S.Zero, *(root for root, __ in _turning_points(list(integrated(tuple(shape)))))):
        if len(stretches) == 1 and all(_agrees(root, trial) for trial in trials):
            return tidy(to_sympy(start) + root * to_sympy(end - start))
    raise _no_single_formula(shaping, "the point of contraflexure")


def tidy(expression: Any) -> Any:
    """The shorter of two factored forms."""
    expanded = sympy.expand(expression)
    if expression.has(sympy.CRootOf):
        return sympy.factor_terms(expanded)
    if expression.is_rational_function() and not any(p.is_number for p in expression.atoms(sympy.Pow)):
        return sympy.factor(expanded)
    return min(sympy.factor(expanded), sympy.factor_terms(expanded), key=sympy.count_ops)


def _shaping_symbols(curve: Curve) -> list[str]:
    """The symbols that change the diagram's shape. The others only scale it, so one trial serves."""
    first, length = curve.points[0], curve.points[-1] - curve.points[0]
    names = names_of(values_of(curve))
    sizes, others = trial_sizes(names, 2, curve)

    def shape(point: Sizes) -> list[Exact]:
        span = substitute(length, point)
        terms = [substitute(c, point) * span**n for piece in curve.pieces for n, c in enumerate(piece) if c]
        places = [(substitute(x, point) - substitute(first, point)) / span for x in curve.points]
        return [*places, *(term / terms[0] for term in terms)]

    usual = shape(sizes)
    return [name for name in names if shape(sizes | {name: others[name]}) != usual]


def _polynomial(coefficients: list[Exact]) -> Any:
    return sympy.Add(*(to_sympy(c) * _ALONG**power for power, c in enumerate(coefficients)))


def _turning_points(shape: list[Exact]) -> Iterator[tuple[Any, Any]]:
    """The roots of the slope that can be written down, each with a polynomial that is zero there."""
    if sum(len(side) for c in shape[1:] if isinstance(c, Symbolic) for side in c.terms()) > _LONGEST_SLOPE:
        return
    slope = sympy.numer(sympy.together(_polynomial(shape).diff(_ALONG)))
    for factor in (part.as_expr() for part in factors_of(sympy.sring(slope)[1])) if slope.has(_ALONG) else ():
        if not factor.has(_ALONG):
            continue
        # Cardano's and Ferrari's formulas tell a reader less than the polynomial itself does.
        roots = list(sympy.roots(factor, _ALONG, cubics=False, quartics=False))
        if not roots and factor.free_symbols == {_ALONG}:
            roots = sympy.Poly(factor.subs(_ALONG, sympy.Symbol("t"))).real_roots()
        yield from ((root, factor) for root in roots)


def _agrees(root: Any, trial: _Trial) -> bool:
    found = real_value(root, trial.sizes)
    return found is not None and abs(found - trial.fraction) <= _CLOSE


def _no_single_formula(names: list[str], what: str = "the largest value") -> NoSingleFormula:
    mend = (
        'Use numbers, or multiples of one length and one load ("2*L", "w*L"), or say which length is greater '
        'with "require", or by writing it as "b + c".'
        if len(names) > 1
        else "Give it as a number."
    )
    return NoSingleFormula(f"no one formula gives {what} for all sizes of {listed(names)}. {mend}")
