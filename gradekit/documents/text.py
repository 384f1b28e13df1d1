"""Running text: words and formulas in a line. A plain string is always printed as it is."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

from gradekit.documents.layout.measuring import levels_of
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.maths.notation import Atom, Notation, row
from gradekit.documents.maths.printing import notation_of
from gradekit.documents.remembering import remembered
from gradekit.language.messages import Message

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@dataclass(frozen=True, slots=True)
class Styled:
    """Text in another face. "code" is fixed-width, for sheet codes and for what a student typed.

    What is "whole" keeps its face, and is never broken over two lines.
    """

    style: Literal["bold", "italic", "code", "whole"]
    text: "Text"


@dataclass(frozen=True, slots=True)
class BuiltUp:
    """A formula whose fractions are stacked, as in a table's cell. Others in text get slashes."""

    formula: Formula


# A sequence is its items one after another: (letter, ":").
Text: TypeAlias = "str | Formula | Notation | Styled | BuiltUp | Message | Sequence[Text]"
Piece: TypeAlias = str | Notation | Styled | BuiltUp


def bold(*text: Text) -> Styled:
    return Styled("bold", text)


def pieces_of(text: Text) -> Sequence[Piece]:
    if isinstance(text, str):
        return [text]
    if isinstance(text, Formula):
        return [_flat(text)]
    if isinstance(text, Message):
        return _unfolded(text)
    return _one_by_one(text) if isinstance(text, Sequence) else [text]


def _message_pieces(message: Message) -> Sequence[Piece]:
    return _one_by_one(message.pieces())


def _one_by_one(items: Iterable[Text]) -> Sequence[Piece]:
    return [piece for item in items for piece in pieces_of(item)]


_flat: Callable[[Formula], Notation] = remembered(partial(notation_of, flat=True), 8000)
_built_up: Callable[[Formula], Notation] = remembered(notation_of, 500)
_unfolded = remembered(_message_pieces, 2000)


def as_notation(text: Text) -> Notation:
    """Set text as one line of mathematics, with its words upright."""
    if isinstance(text, Formula):
        return _flat(text)
    if isinstance(text, Notation):
        return text
    return row(*[Atom("upright", item) if isinstance(item, str) else item for item in _on_one_line(text)])


def _on_one_line(text: Text) -> list[str | Notation]:
    """Return the text's words and notation in their order, without their styles."""
    items: list[str | Notation] = []
    for piece in pieces_of(text):
        if isinstance(piece, Styled):
            items += _on_one_line(piece.text)
        elif isinstance(piece, BuiltUp):
            items.append(_built_up(piece.formula))
        elif piece:
            items.append(piece)
    return items


def plain_text(text: Text) -> str:
    """Write text with no markup, for alt text and terminals: "R_A = 350 × 10⁶ mm⁴"."""
    words = []
    for level, word in levels_of(_on_one_line(text)):
        if level > 0:
            word = word.translate(_RAISED) if word.lstrip("−").isdigit() else f"^({word})"
        words.append(f"_{word}" if level < 0 and not word.isdigit() else word)
    return "".join(words).replace(" ", " ")
