"""Sentences with formulas in them, and lines in the fractions that suit a problem in symbols."""

from dataclasses import is_dataclass
from itertools import zip_longest
from typing import Any

from gradekit.documents.amounts import ratio
from gradekit.documents.blocks import Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.formulas import Formula, Name, Negative, Number, Sum, WithUnit, total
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


def positive_first(formula: Formula) -> Formula:
    """20x − 3x² rather than −3x² + 20x."""
    if not isinstance(formula, Sum) or not isinstance(formula.terms[0], Negative):
        return formula
    return total(sorted(formula.terms, key=lambda term: isinstance(term, Negative)))


def in_fractions(item: Any) -> Any:
    """A block or a formula with 2/3 for 0.6667."""
    if isinstance(item, Number) and "." in item.digits and not item.power:
        return ratio(item.size if isinstance(item, Rounded) else from_decimal(item.digits))
    if isinstance(item, list | tuple):
        return tuple(map(in_fractions, item))
    if not is_dataclass(item) or isinstance(item, Drawing | Name | Number | Varying | WithUnit):
        return item
    kind: Any = type(item)
    return kind(*(in_fractions(getattr(item, field)) for field in kind.__match_args__))
