"""The options of a choice, laid out under its question."""

from collections.abc import Mapping, Sequence
from typing import TypeGuard

from gradekit.documents.blocks import TEXT_SIZE, TEXT_WIDTH, Block, Paragraph
from gradekit.documents.drawing import LEFT, Canvas, Drawing, Spot, in_rows, label_width
from gradekit.documents.maths.amounts import rounded
from gradekit.documents.maths.formulas import EI, Formula, Negative, Number, with_unit
from gradekit.documents.maths.printing import notation_of
from gradekit.documents.text import BuiltUp, Styled, Text, as_notation
from gradekit.language.messages import joined
from gradekit.values.rational import Q
from gradekit.values.units import PER_EI

_FIGURES = 4
_LETTER_AND_SPACE = 44.0
_SPACE = "\u00a0" * 7


def four_figures(value: Q, unit: str) -> Formula:
    """Write a number to four figures with its zeros kept, so that no option is shorter than another."""
    size = rounded(abs(value), _FIGURES)
    assert isinstance(size, Number)
    missing = _FIGURES - len(size.digits.replace(".", "").lstrip("0"))
    digits = size.digits + ("" if "." in size.digits or missing <= 0 else ".") + "0" * missing
    shown = with_unit(Number(digits, size.power), unit.removesuffix(PER_EI))
    shown = shown / EI if unit.endswith(PER_EI) else shown
    return Negative(shown) if value < 0 else shown


def written_options(options: Mapping[str, Text]) -> list[Block]:
    """Set the options on one line if they fit, and otherwise one to a line."""
    texts: list[Text] = [
        (f"({letter})\u00a0", BuiltUp(text) if _is_built_up(text) else text)
        for letter, text in options.items()
    ]
    line = joined((Styled("whole", text) for text in texts), f" {_SPACE[1:]}")
    shown = (notation_of(text) if _is_built_up(text) else as_notation(text) for text in options.values())
    fits = sum(label_width(each, TEXT_SIZE) + _LETTER_AND_SPACE for each in shown) < TEXT_WIDTH
    return [Paragraph((_SPACE[1:], text)) for text in ([line] if fits else texts)]


def _is_built_up(text: Text) -> TypeGuard[Formula]:
    return isinstance(text, Formula) and "EI" in str(text)


def drawn_options(words: Mapping[str, Text], canvases: Sequence[Canvas]) -> Drawing:
    """Set drawn options two to a row, each with its letter. `words` describe them."""
    for letter, canvas in zip(words, canvases, strict=True):
        canvas.label(f"({letter})", [Spot(canvas.extent().left - 1, 0, LEFT)], TEXT_SIZE)
    description = joined(((f"({letter}) ", text, ".") for letter, text in words.items()))
    return in_rows((canvas.drawing() for canvas in canvases), TEXT_WIDTH + 12, 4, description)
