"""The two kinds of exact value: a rational, or a ratio of polynomials in positive symbols."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from gradekit.values.rational import PI, PI_NAME, Q
from gradekit.values.symbolic import Symbolic

Exact: TypeAlias = Q | Symbolic


def symbols_in(value: Exact) -> frozenset[str]:
    return value.names if isinstance(value, Symbolic) else frozenset()


def substitute(value: Exact, point: Mapping[str, Exact]) -> Exact:
    """The value with the named symbols replaced; the others stay."""
    return value.substitute(point) if isinstance(value, Symbolic) else value


def with_pi_as_number(value: Exact) -> Exact:
    """The value with π put in to 40 figures. It is then a rational, unless it has other symbols."""
    return substitute(value, {PI_NAME: PI}) if PI_NAME in symbols_in(value) else value


def known_sign(value: Exact) -> int | None:
    """-1, 0 or 1, or None where it depends on the sizes of the symbols."""
    return value.sign() if isinstance(value, Symbolic) else (value > 0) - (value < 0)


def to_sympy(value: Exact) -> Any:
    """A SymPy expression, factored as a book prints it."""
    if isinstance(value, Symbolic):
        return value.factored()
    import sympy

    return sympy.Rational(int(value.numerator), int(value.denominator))
