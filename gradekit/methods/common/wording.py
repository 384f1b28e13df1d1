"""Paragraphs that lead into equations, and the sides of an equation that are worth printing."""

from collections import Counter

from gradekit.documents.blocks import Paragraph
from gradekit.documents.formulas import Formula, Negative, Sum
from gradekit.documents.text import Text, plain_text
from gradekit.language.messages import joined


def lead(*sentences: Text) -> Paragraph:
    """Make a paragraph that stays with what follows it."""
    return Paragraph(joined(sentences), leads=True)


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
