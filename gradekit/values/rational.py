"""Rational numbers, and their decimal forms."""

import sys
from functools import lru_cache
from typing import SupportsFloat

if sys.platform == "emscripten":
    # In a student's browser there is only pure Python.
    from fractions import Fraction as Q
    from math import isqrt
else:
    from gmpy2 import isqrt

    # The same interface as Fraction at a tenth of the cost, which is what lets the solver match float ones.
    from gmpy2 import mpq as Q

__all__ = ["Q"]

ZERO = Q(0)
ONE = Q(1)
_HALF = Q(1, 2)
PI = Q(3141592653589793238462643383279502884197, 10**39)
# In exact work π goes along as a symbol of this name, since no polynomial in it is zero by accident.
PI_NAME = "pi"


def from_decimal(text: str) -> Q:
    """The exact value of digits such as "-.5" or "1.2e-3". The caller has bounded the exponent."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, places = mantissa.partition(".")
    return Q(int(whole + places)) * Q(10) ** (int(exponent or 0) - len(places))


def from_float(value: SupportsFloat) -> Q:
    """The shortest decimal that gives this float, so that 0.1 is 1/10."""
    return from_decimal(str(float(value)))


def square_root(value: Q) -> Q:
    """Exact for a square, and otherwise good to 40 figures."""
    return Q(isqrt(value.numerator * value.denominator * 10**80), value.denominator * 10**40)


def leading_power(value: Q) -> int:
    """The power of ten of the first figure: 2 for 314, -2 for 0.03, and 0 for zero."""
    if not value:
        return 0
    size = abs(value)
    power = len(str(size.numerator)) - len(str(size.denominator))
    return power if size >= _ten_to(power) else power - 1


def round_to_places(value: Q, places: int) -> Q:
    size = _size_in_last_places(value, places) / _ten_to(places)
    return -size if value < 0 else size


def _size_in_last_places(value: Q, places: int) -> Q:
    """The size as a whole number of its last place. Halves go away from zero, as they do by hand."""
    return Q((abs(value) * _ten_to(places) + _HALF) // 1)


@lru_cache(maxsize=64)
def _ten_to(power: int) -> Q:
    return Q(10) ** power


def round_to_figures(value: Q, figures: int) -> Q:
    return round_to_places(value, figures - 1 - leading_power(value))


def decimal_places(value: Q) -> int | None:
    """How many places the exact decimal has, or None if it never ends."""
    rest, counts = int(value.denominator), []
    for prime in (2, 5):
        count = 0
        while rest % prime == 0:
            rest, count = rest // prime, count + 1
        counts.append(count)
    return max(counts) if rest == 1 else None


def fixed(value: Q, places: int) -> str:
    """The value written with exactly this many decimal places."""
    whole = _size_in_last_places(value, places)
    digits, sign = str(whole).rjust(places + 1, "0"), "-" if value < 0 and whole else ""
    return f"{sign}{digits[:-places]}.{digits[-places:]}" if places else sign + digits


def decimal(value: Q, figures: int = 4) -> str:
    """Plain digits to so many figures. An exact one gets no trailing zeros: "40", but 40.001 is "40.00"."""
    rounded = round_to_figures(value, figures)
    if rounded == value:
        return plain(value)
    return fixed(rounded, max(0, figures - 1 - leading_power(rounded)))


def plain(value: Q) -> str:
    """The exact value: a decimal where one ends, else a fraction."""
    places = decimal_places(value)
    return str(value) if places is None else fixed(value, places)
