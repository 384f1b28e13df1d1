"""Blocks as plain text, to paste into a word processor."""

from collections.abc import Callable, Iterable, Iterator

from gradekit.documents import blocks as b
from gradekit.documents.drawing import Drawing
from gradekit.documents.text import plain_text
from gradekit.language.messages import joined


def plain_blocks(blocks: Iterable[b.Block], figure: Callable[[Drawing], str]) -> str:
    """`figure` gives the line that stands for a drawing. Tabs part a table's cells."""
    return "".join(f"{line}\n" for block in blocks for line in _lines(block, figure))


def _lines(block: b.Block, figure: Callable[[Drawing], str]) -> Iterator[str]:
    match block:
        case b.Heading(text) | b.Paragraph(text):
            yield plain_text(text)
        case b.Items(items):
            yield from map(plain_text, items)
        case b.Equation() | b.BoxedAnswer():
            then = joined(block.then, " = ") if isinstance(block, b.Equation) else ""
            yield plain_text(
                joined([block.label, joined(block.sides, " = "), then and ("⇒ ", then), block.note])
            )
        case b.Table(header, rows):
            yield from ("\t".join(map(plain_text, row)) for row in (header, *rows) if row)
        case Drawing():
            yield figure(block)
