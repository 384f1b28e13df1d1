"""Sentences with formulas in them, and lines in the fractions that suit a problem in symbols."""

from collections import Counter
from dataclasses import is_dataclass, replace
from itertools import zip_longest
from typing import Any

from gradekit.documents.amounts import ratio
from gradekit.documents.blocks import Equation, Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.formulas import (
    EI,
    Formula,
    Name,
    Negative,
    Number,
    Power,
    Product,
    Sum,
    Symbol,
    WithUnit,
)
from gradekit.documents.text import Text, plain_text
from gradekit.methods.terms import Rounded, Varying
from gradekit.values.rational import from_decimal


def worded(pattern: str, *parts: Text) -> Text:
    """Each {} of the pattern takes the next part."""
    return tuple(piece for pair in zip_longest(pattern.split("{}"), parts, fillvalue="") for piece in pair)


def lead(pattern: str, *parts: Text) -> Paragraph:
    """A sentence that stays with what follows it."""
    return Paragraph(worded(pattern, *parts), leads=True)


def unlike(*sides: Formula) -> tuple[Formula, ...]:
    """The sides that read differently, since a name and one of the beam's symbols may look the same."""
    return tuple({plain_text(side): side for side in sides}.values())


def alike(first: Formula, second: Formula) -> bool:
    """Whether they differ at most in the order of their terms."""
    if isinstance(first, Sum) and isinstance(second, Sum):
        return Counter(first.terms) == Counter(second.terms)
    return first == second


def positive_first(formula: Formula) -> Formula:
    """20 − 3x rather than −3x + 20. A longer sum keeps its order."""
    match formula:
        case Sum((Negative() as first, second)) if not isinstance(second, Negative):
            return second + first
    return formula


def in_fractions(item: Any) -> Any:
    """A block or a formula as a problem in symbols has it: 2/3 for 0.6667, and P²L³ for L³P²."""
    if isinstance(item, Product) and EI not in item.factors and all(map(_rank, item.factors)):
        return Product(in_fractions(sorted(item.factors, key=_rank)))
    if isinstance(item, Number) and "." in item.digits and not item.power:
        return ratio(item.size if isinstance(item, Rounded) else from_decimal(item.digits))
    if isinstance(item, list | tuple):
        return tuple(map(in_fractions, item))
    if not is_dataclass(item) or isinstance(item, Drawing | Name | Number | Varying | WithUnit):
        return item
    kind: Any = type(item)
    changed = kind(*(in_fractions(getattr(item, field)) for field in kind.__match_args__))
    return replace(changed, sides=unlike(*changed.sides)) if kind is Equation else changed


def _rank(factor: Formula) -> int:
    """Numbers, names, then symbols. A product with anything else in it keeps its order."""
    base = factor.base if isinstance(factor, Power) else factor
    return next((rank for rank, kind in enumerate((Number, Name, Symbol), 1) if isinstance(base, kind)), 0)
