"""Sines, logarithms and powers that are not whole: to 30 figures, and the same on every system."""

from functools import cache
from typing import Any

from gradekit.errors import GradekitError, TooLarge
from gradekit.values.rational import ZERO, Q, decimal, from_decimal, round_to_figures

# Each name in a formula, with mpmath's name for it. Angles are in radians.
FUNCTIONS = {name: name for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp")} | {"ln": "log"}

_FIGURES = 30
_BITS = 200
_LARGEST = 10**100
# π has 40 figures, so a sine or a cosine that should be nought comes out at about 10⁻⁴⁰.
_NOUGHT = Q(1, 10**35)


def function_value(name: str, argument: Q) -> Q:
    if name in ("asin", "acos") and abs(argument := round_to_figures(argument, _FIGURES - 2)) > 1:
        raise GradekitError(f"{name} needs a number from -1 to 1, but gets {decimal(argument)}.")
    if name == "ln" and argument <= 0:
        raise GradekitError(f"ln needs a number above 0, but gets {decimal(argument)}.")
    if name == "tan" and not function_value("cos", argument):
        raise GradekitError("tan has no value at a right angle.")
    value = _rounded(FUNCTIONS[name], argument)
    return ZERO if name in ("sin", "cos", "tan") and abs(value) < _NOUGHT * abs(argument) else value


def any_power(base: Q, exponent: Q) -> Q:
    if base < 0:
        raise GradekitError(f"a negative number, {decimal(base)}, has no power {decimal(exponent)}.")
    if not base and exponent < 0:
        raise ZeroDivisionError
    return _rounded("power", base, exponent)


def _rounded(function: str, *arguments: Q) -> Q:
    """Rounding makes a value exact where it is a short decimal, as the sine of 30° is."""
    context = _context()
    numbers = (context.fdiv(int(each.numerator), int(each.denominator)) for each in arguments)
    value = getattr(context, function)(*numbers)
    if abs(value) >= _LARGEST:
        raise TooLarge("a number in it is larger than 1e100.")
    if abs(value) * _LARGEST < 1:
        return ZERO
    return round_to_figures(from_decimal(context.nstr(value, 2 * _FIGURES)), _FIGURES)


@cache
def _context() -> Any:
    import mpmath

    context = mpmath.MPContext()
    context.prec = _BITS
    return context
