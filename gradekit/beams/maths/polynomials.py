"""Polynomials as tuples of coefficients, the constant first. The zero polynomial may be empty."""

from collections.abc import Sequence
from itertools import count, zip_longest
from operator import mul, truediv
from typing import Any, TypeAlias

from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO

Polynomial: TypeAlias = tuple[Exact, ...]


def value_at(polynomial: Sequence[Any], x: Any) -> Any:
    """Horner's rule, for any kind of number."""
    if not polynomial:
        return ZERO
    total = polynomial[-1]
    for coefficient in polynomial[-2::-1]:
        total = total * x + coefficient
    return total


def added(first: Polynomial, second: Polynomial) -> Polynomial:
    return tuple([a + b for a, b in zip_longest(first, second, fillvalue=ZERO)])


def scaled(polynomial: Polynomial, factor: Exact) -> Polynomial:
    return tuple([coefficient * factor for coefficient in polynomial])


def multiplied(first: Polynomial, second: Polynomial) -> Polynomial:
    product: Polynomial = ()
    for power, coefficient in enumerate(first):
        product = added(product, (ZERO,) * power + scaled(second, coefficient))
    return product


def integrated(polynomial: Polynomial, constant: Exact = ZERO) -> Polynomial:
    return (constant, *polynomial[:1], *map(truediv, polynomial[1:], count(2)))


def derivative(polynomial: Sequence[Any]) -> tuple[Any, ...]:
    return tuple(map(mul, polynomial[1:], count(1)))


def shifted(polynomial: Polynomial, distance: Exact) -> Polynomial:
    """The polynomial p(x + distance)."""
    result: Polynomial = ()
    for coefficient in reversed(polynomial):
        result = added((coefficient, *result), scaled(result, distance))
    return result


def trimmed(polynomial: Polynomial) -> Polynomial:
    while polynomial and not polynomial[-1]:
        polynomial = polynomial[:-1]
    return polynomial


def sign_changes(polynomial: Sequence[Any], low: Any, high: Any, halvings: int) -> list[Any]:
    """Where the polynomial crosses zero between low and high, in floats or rationals as those are.

    Between two turning points there is at most one crossing, so none is missed.
    """
    if len(polynomial) < 2:
        return []
    if len(polynomial) == 2:
        root = -polynomial[0] / polynomial[1] if polynomial[1] else low
        return [root] if low < root < high else []
    roots = []
    left, left_value = low, value_at(polynomial, low)
    for right in (*sign_changes(derivative(polynomial), low, high, halvings), high):
        right_value = value_at(polynomial, right)
        if not right_value:
            continue
        if left_value and (left_value < 0) != (right_value < 0):
            narrowed = _bisected if isinstance(left_value, float) else _leaping
            roots.append(narrowed(polynomial, left, right, left_value < 0, halvings))
        left, left_value = right, right_value
    return roots


def _bisected(polynomial: Sequence[Any], low: Any, high: Any, rising: bool, halvings: int) -> Any:
    leading, *others = reversed(polynomial)
    for _ in range(halvings):
        middle, value = (low + high) / 2, leading
        for coefficient in others:
            value = value * middle + coefficient
        if (value < 0) == rising:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def _leaping(polynomial: Sequence[Any], low: Any, high: Any, rising: bool, halvings: int) -> Any:
    """What `_bisected` gives in rationals, in a few steps (quadratic interval refinement).

    The chord shows where several halvings would end. Each time that it is right, the next leap is doubled.
    """
    at_low, at_high, leap = value_at(polynomial, low), value_at(polynomial, high), 2
    while halvings:
        leap = min(leap, halvings)
        width = (high - low) / 2**leap
        left = low + width * min(2**leap * at_low // (at_low - at_high), 2**leap - 1)
        at_left, at_right = value_at(polynomial, left), value_at(polynomial, left + width)
        if (at_left < 0) == rising != (at_right < 0):
            low, high, at_low, at_high = left, left + width, at_left, at_right
            halvings, leap = halvings - leap, 2 * leap
            continue
        middle = (low + high) / 2
        if ((at_middle := value_at(polynomial, middle)) < 0) == rising:
            low, at_low = middle, at_middle
        else:
            high, at_high = middle, at_middle
        halvings, leap = halvings - 1, max(leap // 2, 2)
    return (low + high) / 2
