"""Paragraphs that lead into equations, and the sides of an equation that are worth printing."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from itertools import pairwise

from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.maths.formulas import (
    Brackets,
    Formula,
    Fraction,
    Negative,
    Number,
    Power,
    Product,
    Sum,
    WithUnit,
)
from gradekit.documents.text import Text, plain_text
from gradekit.language.messages import joined


def lead(*sentences: Text) -> Paragraph:
    """Make a paragraph that stays with what follows it."""
    return Paragraph(joined(sentences), leads=True)


def unlike(*sides: Formula) -> tuple[Formula, ...]:
    """Return the sides that read differently. A name and one of the beam's symbols may look the same."""
    return tuple({plain_text(side): side for side in sides}.values())


def alike(first: Formula, second: Formula) -> bool:
    """Whether two formulas differ at most in brackets, and in the order of their terms and factors."""
    # Most differ in outline, which is quick to see.
    return _outline(first) == _outline(second) and _unordered(first) == _unordered(second)


def without_repeats(block: Block) -> Block:
    """Drop each side of an equation that the next one only puts in another order."""
    if not isinstance(block, Equation) or len(sides := block.sides) < 3:
        return block
    kept = (side for side, after in pairwise(sides[1:]) if not alike(side, after))
    return replace(block, sides=(sides[0], *kept, sides[-1]))


def _bare(formula: Formula) -> Formula:
    while isinstance(formula, Brackets) and formula.fences in ("()", "[]"):
        formula = formula.inside
    return formula


def _outline(formula: Formula) -> object:
    """Return a formula's kind and its count of terms or factors. All numbers are of one kind."""
    match formula := _bare(formula):
        case Negative():
            return "-", _outline(formula.size)
        case Sum():
            return Sum, len(formula.terms)
        case Product():
            return Product, len(formula.factors)
    return Number if isinstance(formula, Number) else type(formula)


def _unordered(formula: Formula) -> Hashable:
    match formula := _bare(formula):
        case WithUnit(amount, unit):
            return _unordered(amount), unit
        case Number(digits, power):
            return digits, power
        case Negative(size):
            return "-", _unordered(size)
        case Sum(parts) | Product(parts):
            return isinstance(formula, Sum), frozenset(Counter(map(_unordered, parts)).items())
        case Fraction(top, bottom):
            return "/", _unordered(top), _unordered(bottom)
        case Power(base, exponent):
            return "^", _unordered(base), exponent
    return formula


def positive_first(formula: Formula) -> Formula:
    """Put the positive one of two terms first: 20 − 3x rather than −3x + 20."""
    match formula:
        case Sum((Negative() as first, second)) if not isinstance(second, Negative):
            return second + first
    return formula
