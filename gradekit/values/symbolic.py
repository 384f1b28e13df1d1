"""Values in symbols, on SymPy's fraction fields. SymPy is imported when the first symbol is made."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from operator import add, mul, sub, truediv
from typing import Any

from gradekit import limits
from gradekit.errors import GradekitError
from gradekit.values.rational import ONE, ZERO, Q

Term = tuple[Q, tuple[tuple[str, int], ...]]


class UndecidedOrder(GradekitError):
    """Which of two values is larger depends on the sizes of their symbols."""


class Symbolic:
    """A ratio of polynomials in positive symbols. A result with no symbol left in it is a plain rational."""

    __slots__ = ("_hash", "_ratio", "_variables")

    def __init__(self, ratio: Any, variables: tuple[str, ...]) -> None:
        self._ratio = ratio
        self._variables = variables
        self._hash: int | None = None

    def terms(self) -> tuple[list[Term], list[Term]]:
        """The numerator's and the denominator's terms, each a coefficient and its (symbol, power) pairs."""
        top, bottom = (
            [
                (Q(number), tuple((name, n) for name, n in zip(self._variables, powers, strict=True) if n))
                for powers, number in polynomial.terms()
            ]
            for polynomial in (self._ratio.numer, self._ratio.denom)
        )
        return top, bottom

    @property
    def names(self) -> frozenset[str]:
        return frozenset(name for side in self.terms() for _, powers in side for name, _ in powers)

    def substitute(self, point: Mapping[str, Q | Symbolic]) -> Q | Symbolic:
        totals = []
        for side in self.terms():
            total: Q | Symbolic = ZERO
            for number, powers in side:
                term: Q | Symbolic = number
                for name, power in powers:
                    term = term * (point[name] if name in point else symbol(name)) ** power
                total = total + term
            totals.append(total)
        return totals[0] / totals[1]

    def sign(self) -> int | None:
        """The sign that the symbols being positive gives, if they give one."""
        sign = 1
        for polynomial in (self._ratio.numer, self._ratio.denom):
            positive = {number > 0 for number in polynomial.values()}
            if len(positive) > 1:
                return None
            sign *= 1 if positive.pop() else -1
        return sign

    def factored(self) -> Any:
        return _factored(self)

    def _combine(self, other: object, operation: Callable[[Any, Any], Any]) -> Any:
        if isinstance(other, Symbolic):
            variables = self._variables
            if other._variables != variables:
                variables = tuple(sorted({*variables, *other._variables}))
            field = _field(variables)
            mine, theirs = self._ratio.set_field(field), other._ratio.set_field(field)
            if max(len(mine.numer), len(mine.denom)) * max(len(theirs.numer), len(theirs.denom)) > 100_000:
                raise _too_long()
            return _wrapped(operation(mine, theirs), variables)
        if isinstance(other, int | Q):
            field = self._ratio.field
            constant = field.raw_new(field.ring(other.numerator), field.ring(other.denominator))
            return _wrapped(operation(self._ratio, constant), self._variables)
        return NotImplemented

    def __add__(self, other: Q | Symbolic | int) -> Q | Symbolic:
        return self._combine(other, add) if other else self  # type: ignore[no-any-return]

    __radd__ = __add__

    def __sub__(self, other: Q | Symbolic | int) -> Q | Symbolic:
        return self._combine(other, sub) if other else self  # type: ignore[no-any-return]

    def __rsub__(self, other: Q | int) -> Q | Symbolic:
        return -self + other

    def __mul__(self, other: Q | Symbolic | int) -> Q | Symbolic:
        return self._combine(other, mul) if other else ZERO  # type: ignore[no-any-return]

    __rmul__ = __mul__

    def __truediv__(self, other: Q | Symbolic | int) -> Q | Symbolic:
        return self._combine(other, truediv)  # type: ignore[no-any-return]

    def __rtruediv__(self, other: Q | int) -> Q | Symbolic:
        return self._combine(other, lambda mine, theirs: theirs / mine)  # type: ignore[no-any-return]

    def __pow__(self, power: int) -> Q | Symbolic:
        result: Q | Symbolic = ONE
        for _ in range(abs(power)):
            result = result * self
        return result if power >= 0 else ONE / result

    def __neg__(self) -> Symbolic:
        return Symbolic(-self._ratio, self._variables)

    def __abs__(self) -> Symbolic:
        return -self if self < 0 else self

    def _order(self, other: Q | Symbolic | int) -> int:
        difference = self - other
        if not isinstance(difference, Symbolic):
            return (difference > 0) - (difference < 0)
        sign = difference.sign()
        if sign is None:
            raise UndecidedOrder(
                f"cannot tell whether {self} comes before or after {other}. Every symbol is positive and "
                "nothing else is known of it, so write each position as a sum of the lengths before it: "
                'for a load at "a", write the length as "a + b" rather than "L".'
            )
        return sign

    def __lt__(self, other: Q | Symbolic | int) -> bool:
        return self._order(other) < 0

    def __le__(self, other: Q | Symbolic | int) -> bool:
        return self._order(other) <= 0

    def __gt__(self, other: Q | Symbolic | int) -> bool:
        return self._order(other) > 0

    def __ge__(self, other: Q | Symbolic | int) -> bool:
        return self._order(other) >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Symbolic) and (self is other or self.terms() == other.terms())

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(tuple(map(tuple, self.terms())))
        return self._hash

    def __repr__(self) -> str:
        return str(self.factored())

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (dict(self._ratio.numer), dict(self._ratio.denom), self._variables)


@cache
def symbol(name: str) -> Symbolic:
    return Symbolic(_field((name,)).gens[0], (name,))


@cache
def _field(variables: tuple[str, ...]) -> Any:
    import sympy

    if len(variables) > limits.SYMBOLS:
        raise GradekitError(f"more than {limits.SYMBOLS} symbols. Give some of them as numbers.")
    return sympy.field([sympy.Symbol(name, positive=True) for name in variables], sympy.ZZ)[0]


@lru_cache(maxsize=4096)
def _factored(value: Symbolic) -> Any:
    return value._ratio.as_expr().factor()


def _wrapped(ratio: Any, variables: tuple[str, ...]) -> Q | Symbolic:
    if ratio.numer.is_ground and ratio.denom.is_ground:
        return Q(ratio.numer.LC, ratio.denom.LC)
    if len(ratio.numer) + len(ratio.denom) > limits.SYMBOLIC_TERMS:
        raise _too_long()
    return Symbolic(ratio, variables)


def _too_long() -> GradekitError:
    return GradekitError(
        f"the formulas grow past {limits.SYMBOLIC_TERMS:,} terms. Give some of the symbols as numbers."
    )


def _rebuilt(top: Any, bottom: Any, variables: tuple[str, ...]) -> Symbolic:
    field = _field(variables)
    return Symbolic(field.raw_new(field.ring.from_dict(top), field.ring.from_dict(bottom)), variables)
