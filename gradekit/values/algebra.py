"""Ratios of SymPy polynomials in lowest terms, with a bound on the work that they may take."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from math import inf, prod
from operator import add, sub
from typing import Any, TypeAlias

from gradekit import limits
from gradekit.errors import TooLarge
from gradekit.values.rational import PI_NAME, Q

# A numerator and a denominator with whole coefficients and no common factor.
Ratio: TypeAlias = tuple[Any, Any]

# Work is counted in products of two terms, so that a refusal is the same on every machine.
_WORK_AT_ONCE = 400_000
_WORK_IN_ALL = 5_000_000
_work_left: ContextVar[float] = ContextVar("work_left", default=inf)


@contextmanager
def bounded_work() -> Iterator[None]:
    """Refuse, after a few seconds, algebra whose single steps are each within the limits."""
    token = _work_left.set(_WORK_IN_ALL)
    try:
        yield
    finally:
        _work_left.reset(token)


@cache
def ring_of(variables: tuple[str, ...]) -> Any:
    import sympy

    if len(variables) > limits.SYMBOLS:
        raise TooLarge(f"more than {limits.SYMBOLS} symbols. Give some of them as numbers.")
    return sympy.ring([sympy_symbol(name) for name in variables], sympy.ZZ)[0]


def sympy_symbol(name: str) -> Any:
    """What a name is to SymPy: π, or a positive symbol."""
    import sympy

    return sympy.pi if name == PI_NAME else sympy.Symbol(name, positive=True)


def sum_of(first: Ratio, second: Ratio) -> Ratio:
    """Add two ratios. Only what the denominators share can cancel, which spares a costly search."""
    if (one := _single_term(first)) and (other := _single_term(second)) and one[1] == other[1]:
        return _from_single_term(first[0].ring, one[0] + other[0], one[1])
    shared, mine, theirs = _cofactors(first[1], second[1])
    _, top, shared = _cofactors(_times(first[0], theirs) + _times(second[0], mine), shared)
    return _checked(top, _times(_times(mine, theirs), shared))


def product_of(first: Ratio, second: Ratio) -> Ratio:
    if (one := _single_term(first)) and (other := _single_term(second)):
        return _from_single_term(first[0].ring, one[0] * other[0], list(map(add, one[1], other[1])))
    _, first_top, second_bottom = _cofactors(first[0], second[1])
    _, second_top, first_bottom = _cofactors(second[0], first[1])
    return _checked(_times(first_top, second_top), _times(first_bottom, second_bottom))


def _single_term(ratio: Ratio) -> tuple[Q, list[int]] | None:
    """The number and the powers of a value such as 5*w*L**4/384. Most are such, and are quick to combine."""
    if len(ratio[0]) != 1 or len(ratio[1]) != 1:
        return None
    ((above, top),), ((below, bottom),) = ratio[0].items(), ratio[1].items()
    return Q(top, bottom), list(map(sub, above, below))


def _from_single_term(ring: Any, number: Q, powers: list[int]) -> Ratio:
    if not number:
        return ring.zero, ring.one
    _spend(10)
    above, below = tuple([max(n, 0) for n in powers]), tuple([max(-n, 0) for n in powers])
    return ring.dtype({above: ring.domain(number.numerator)}), ring.dtype(
        {below: ring.domain(number.denominator)}
    )


def _times(first: Any, second: Any) -> Any:
    _spend(len(first) * len(second))
    return first * second


def _cofactors(first: Any, second: Any) -> Any:
    """The greatest common factor, and each polynomial without it."""
    if len(first) < 2 or len(second) < 2:
        _spend(len(first) + len(second))
        return first.cofactors(second)
    if first == second:
        return first, first.ring.one, first.ring.one
    from sympy.polys.polyerrors import HeuristicGCDFailed

    # SymPy packs each polynomial into one whole number, with room for every possible term.
    room = prod(max(degrees) + 1 for degrees in zip(first.degrees(), second.degrees(), strict=True))
    words = 1 + int(max(first.max_norm(), second.max_norm())).bit_length() // 32
    _spend(words * (room + 20 * (len(first) + len(second))) + len(first) * len(second))
    try:
        return first.cofactors(second)
    except HeuristicGCDFailed:
        return first.ring.dmp_inner_gcd(first, second)


def _checked(top: Any, bottom: Any) -> Ratio:
    if len(top) + len(bottom) > limits.SYMBOLIC_TERMS:
        raise TooLarge(
            f"the formulas grow past {limits.SYMBOLIC_TERMS:,} terms. Give some of the symbols as numbers."
        )
    return (-top, -bottom) if bottom.LC < 0 else (top, bottom)


def _spend(work: int) -> None:
    left = _work_left.get() - work
    _work_left.set(left)
    if left < 0 or work > _WORK_AT_ONCE:
        raise TooLarge("the formulas grow too long to work out. Give some of the symbols as numbers.")
