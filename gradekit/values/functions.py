"""Sines, logarithms and powers that are not whole: to 30 figures, and the same on every system."""

from gmpy2 import context

from gradekit.errors import GradekitError, TooLarge
from gradekit.values.rational import ZERO, Q, decimal, round_to_figures

# Each name in a formula, with gmpy2's name for it. Angles are in radians.
FUNCTIONS = {name: name for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp")} | {"ln": "log"}

_FIGURES = 30
_BITS = context(precision=200)
_LARGEST = Q(10) ** 100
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
    return _rounded("pow", base, exponent)


def _rounded(function: str, *arguments: Q) -> Q:
    """Rounding makes a value exact where it is a short decimal, as the sine of 30° is."""
    value = getattr(_BITS, function)(*arguments)
    if not -_LARGEST < value < _LARGEST:
        raise TooLarge("a number in it is larger than 1e100.")
    return ZERO if -1 / _LARGEST < value < 1 / _LARGEST else round_to_figures(Q(value), _FIGURES)
