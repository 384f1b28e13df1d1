"""Numbers, products and polynomials as a person writes them in a solution."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, is_dataclass
from functools import lru_cache
from operator import is_
from typing import Any

from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Beam
from gradekit.documents.maths.amounts import exactly, in_decimals, is_long, rounded
from gradekit.documents.maths.formulas import (
    EI,
    NOUGHT,
    Brackets,
    Formula,
    Fraction,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Shown,
    Sum,
    Symbol,
    total,
)
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q, round_to_figures
from gradekit.values.symbolic import Symbolic

FIGURES = 4
UNITY = Number("1")


@dataclass(frozen=True, slots=True)
class Rounded(Number):
    """A working number that remembers its exact size, so that it can be given more figures."""

    size: Q = ZERO


@dataclass(frozen=True, slots=True)
class PerEI(Name):
    """A slope or deflection whose `value` is still to be divided by EI."""


@dataclass(frozen=True, slots=True)
class Varying(Shown):
    """A name such as M(x), which stands for a `curve` in the `variable` and has no one value."""

    curve: Curve | None = None
    variable: Symbol = Symbol("x")  # noqa: RUF009


_IN_DECIMALS = ContextVar("in decimals", default=False)


def needs_decimals(beam: Beam) -> bool:
    """Whether the beam's numbers would give long fractions, so that its symbols get decimals in front."""
    # A load of one is a unit load, which a beam in symbols may have too.
    is_loaded = any(
        isinstance(size, Q) and size not in (0, 1, -1) for load in beam.loads for size in load.sizes
    )
    return is_loaded or any(isinstance(x, Q) and x.denominator > 1 for x in beam.key_points)


@contextmanager
def numbers_for(beam: Beam) -> Iterator[None]:
    """Make `show` write values as suits this beam, inside the block."""
    token = _IN_DECIMALS.set(needs_decimals(beam))
    try:
        yield
    finally:
        _IN_DECIMALS.reset(token)


def show(value: Exact, figures: int = FIGURES) -> Formula:
    """Write a working value. Its numbers get more figures later, if a line needs them."""
    if isinstance(value, Q):
        return _number(value, figures)
    if _IN_DECIMALS.get() and not _is_simple_share(value):
        return in_decimals(value, figures, _number)
    return in_decimals(value, figures, _number) if is_long(exact := exactly(value)) else exact


def _is_simple_share(value: Symbolic) -> bool:
    """Whether a value is like P/2 or 2a/3, which read better than their decimals."""
    top, bottom = value.terms()
    share = abs(top[0][0] / bottom[0][0])
    return len(top) == len(bottom) == 1 and share.numerator < share.denominator < 10


@lru_cache(maxsize=4096)
def _number(value: Q, figures: int) -> Formula:
    if value < 0:
        return Negative(_number(-value, figures))
    if round_to_figures(value, figures) == value:
        return rounded(value, figures)
    number = rounded(value, figures)
    assert isinstance(number, Number)
    return Rounded(number.digits, number.power, value)


def over_ei(name: Name) -> Name:
    """Turn a name whose value is EI times a slope or deflection into the name of that movement."""
    return PerEI(name.letters, name.below, name.value, name.primed, name.barred)


def divided_by_ei(formula: Formula) -> Formula:
    """Divide a formula by EI, which joins a denominator that is already there."""
    if isinstance(formula, Negative):
        return -divided_by_ei(formula.size)
    if isinstance(formula, Fraction):
        return formula.top / (formula.bottom * EI)
    if isinstance(formula, Sum) and any(isinstance(getattr(t, "size", t), Fraction) for t in formula.terms):
        return total(map(divided_by_ei, formula.terms))
    return formula / EI


def varying(parts: Sequence[Formula | str], curve: Curve, variable: Symbol) -> Formula:
    return Varying(tuple(parts), None, curve, variable)


def times(*factors: Formula) -> Formula:
    """Multiply, with the sign in front and no factor of one. The product is nought if any factor is."""
    return _product(factors, lambda before, factor: False)


def put_in(*factors: Formula) -> Formula:
    """Multiply values that are put in, with brackets to keep them apart: 12(4)(2), or wL(L/2)."""

    def needs_brackets(before: Formula, factor: Formula) -> bool:
        base = factor.base if isinstance(factor, Power) else factor
        return not isinstance(base, Symbol | Name | Brackets) or _holds(before, base)

    return _product(factors, needs_brackets)


def term(coefficient: Exact, factor: Formula) -> Formula:
    """Write a coefficient times a factor: 4.5x², or wx²/2 with the factor above the line."""
    shown = show(coefficient)
    size = shown.size if isinstance(shown, Negative) else shown
    if not isinstance(size, Fraction):
        return times(shown, factor)
    product = times(size.top, factor) / size.bottom
    return -product if isinstance(shown, Negative) else product


def polynomial(coefficients: Sequence[Exact], variable: Formula) -> Formula:
    """Write a polynomial with its highest power first. The `coefficients` come constant first."""
    terms = [term(c, variable**power) if power else show(c) for power, c in enumerate(coefficients) if c]
    return total(reversed(terms))


def differentiated(coefficients: Sequence[Exact], variable: Formula) -> Formula:
    """Write a polynomial's derivative, with each power in front of its coefficient."""
    terms = [
        times(put_in(show(Q(power)), show(c)), variable ** (power - 1) if power > 1 else UNITY)
        for power, c in enumerate(coefficients)
    ]
    return total(reversed(terms))


def evaluated(coefficients: Sequence[Exact], value: Formula) -> Formula:
    """Write a polynomial with a value put in for its variable."""
    terms = [
        put_in(show(c), Brackets(value) ** power) if power else show(c)
        for power, c in enumerate(coefficients)
    ]
    return total(reversed(terms))


def distinct(*sides: Formula) -> tuple[Formula, ...]:
    """Return the sides of an equation, without any that only repeats an earlier one."""
    return tuple(dict.fromkeys(sides))


_is_dataclass = lru_cache(maxsize=None)(is_dataclass)


def rebuilt(item: Any, change: Callable[[Any], Any]) -> Any:
    """Apply `change` to each thing directly inside a block, a formula or a sequence.

    An item in which nothing changes is returned itself, so what is remembered about it still serves.
    """
    if isinstance(item, (list, tuple)):
        changed = tuple(map(change, item))
        return tuple(item) if all(map(is_, changed, item)) else changed
    kind: Any = type(item)
    if not _is_dataclass(kind):
        return item
    parts = [getattr(item, name) for name in kind.__match_args__]
    changed = tuple(map(change, parts))
    return item if all(map(is_, changed, parts)) else kind(*changed)


def _product(factors: Sequence[Formula], needs_brackets: Callable[[Formula, Formula], bool]) -> Formula:
    sizes = [factor.size if isinstance(factor, Negative) else factor for factor in factors]
    if NOUGHT in sizes:
        return NOUGHT
    product, *rest = [size for size in sizes if size != UNITY] or [UNITY]
    # Bare, a power of ten would seem to take the next factor into it.
    product = Brackets(product) if rest and isinstance(product, Number) and product.power else product
    for factor in rest:
        product = product * (Brackets(factor) if needs_brackets(product, factor) else factor)
    return -product if sum(isinstance(factor, Negative) for factor in factors) % 2 else product


def _holds(product: Formula, letter: Formula) -> bool:
    """Whether a letter is already a factor, so that LL² would come of writing it bare."""
    factors = product.factors if isinstance(product, Product) else (product,)
    return not isinstance(letter, Brackets) and letter in (
        f.base if isinstance(f, Power) else f for f in factors
    )
