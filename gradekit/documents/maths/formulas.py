"""Formulas that keep their meaning, so that a test can work out every printed line.

Build them with + - * / ** and `total`; brackets are added where they are needed when they are printed.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from gradekit.values.exact import Exact


class Formula:
    __slots__ = ()

    def __str__(self) -> str:
        """A message with a formula in it may go into a table of marks, which has only plain text."""
        from gradekit.documents.text import plain_text

        return plain_text(self)

    def __add__(self, other: "Formula") -> "Formula":
        return total((self, other))

    def __sub__(self, other: "Formula") -> "Formula":
        return total((self, Negative(other)))

    def __neg__(self) -> "Formula":
        return self.size if isinstance(self, Negative) else Negative(self)

    def __mul__(self, other: "Formula") -> "Formula":
        """Multiply, moving a leading minus in front of the whole product."""
        if isinstance(self, Negative):
            return Negative(self.size * other)
        first = self.factors if isinstance(self, Product) else (self,)
        return Product(first + (other.factors if isinstance(other, Product) else (other,)))

    def __truediv__(self, other: "Formula") -> "Formula":
        return Negative(Fraction(self.size, other)) if isinstance(self, Negative) else Fraction(self, other)

    def __pow__(self, exponent: int) -> "Formula":
        return self if exponent == 1 else Power(self, exponent)

    @property
    def initial(self) -> str:
        """The formula's first letter, if it begins with one. The word before it may depend on that."""
        match self:
            case Name(letters) | Symbol(letters):
                return letters[:1]
            case Shown((Formula() as first, *_)) | Product((first, *_)) | Sum((first, *_)):
                return first.initial
        return ""


@dataclass(frozen=True, slots=True)
class Number(Formula):
    """Digits as printed, with no sign, times ten to the `power`."""

    digits: str
    power: int = 0


@dataclass(frozen=True, slots=True)
class Name(Formula):
    """A letter such as R_A, with the value for which it stands, in the beam's units."""

    letters: str
    below: str = ""
    value: Exact | None = None
    primed: bool = False
    barred: bool = False


@dataclass(frozen=True, slots=True)
class Symbol(Formula):
    """One of the beam's own symbols, EI, or a variable such as x. "M0" and "delta" print as M₀ and δ."""

    name: str


@dataclass(frozen=True, slots=True)
class Negative(Formula):
    size: Formula


@dataclass(frozen=True, slots=True)
class Sum(Formula):
    terms: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Product(Formula):
    factors: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Fraction(Formula):
    top: Formula
    bottom: Formula


@dataclass(frozen=True, slots=True)
class Power(Formula):
    base: Formula
    exponent: int


@dataclass(frozen=True, slots=True)
class Raised(Formula):
    """A power whose exponent is no whole number."""

    base: Formula
    exponent: Formula


@dataclass(frozen=True, slots=True)
class SquareRoot(Formula):
    inside: Formula


@dataclass(frozen=True, slots=True)
class Brackets(Formula):
    """Brackets that are wanted for their own sake. "⟨⟩" are Macaulay's, and "||" take the size."""

    inside: Formula
    fences: Literal["()", "[]", "⟨⟩", "||"] = "()"


@dataclass(frozen=True, slots=True)
class Integral(Formula):
    integrand: Formula
    variable: Symbol
    low: Formula | None = None
    high: Formula | None = None


@dataclass(frozen=True, slots=True)
class WithUnit(Formula):
    """An amount with its unit, which is spelled as in files: "kN*m^2"."""

    amount: Formula
    unit: str


@dataclass(frozen=True, slots=True)
class Shown(Formula):
    """Parts set side by side, such as M(x) or ∂U/∂Q, which together stand for `value`. Text is upright."""

    parts: tuple[Formula | str, ...]
    value: Exact | None = None


NOUGHT = Number("0")
EI = Symbol("EI")
_NOUGHTS = (NOUGHT, Negative(NOUGHT))


def total(terms: Iterable[Formula]) -> Formula:
    """Add up formulas, leaving out the terms that are zero."""
    flat = [inner for term in terms for inner in (term.terms if isinstance(term, Sum) else (term,))]
    kept = tuple([term for term in flat if term not in _NOUGHTS])
    return Sum(kept) if len(kept) > 1 else kept[0] if kept else NOUGHT


def with_unit(amount: Formula, unit: str) -> Formula:
    if isinstance(amount, Negative):
        return Negative(with_unit(amount.size, unit))
    return WithUnit(amount, unit) if unit else amount
