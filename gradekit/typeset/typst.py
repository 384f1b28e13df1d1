"""Text and blocks as Typst markup, in terms of the functions that the preamble defines.

Users' text only ever appears in string literals. An instructor may have a copy of the first release's
preamble, so nothing here calls a function that it lacks.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, groupby

from gradekit.documents import blocks as b
from gradekit.documents.drawing import Box, Drawing, Image, Label
from gradekit.documents.layout.lines import equation_lines, result_lines
from gradekit.documents.layout.measuring import runs_of
from gradekit.documents.maths import notation as n
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.maths.notation import Notation
from gradekit.documents.text import BuiltUp, Piece, Styled, Text, as_notation, pieces_of
from gradekit.typeset.svg import image_svg, unlabelled_svg
from gradekit.typeset.typst_maths import display, maths, string, unbroken

_STYLES = {"bold": "strong", "italic": "emph", "code": "mono", "whole": "box"}
# Typst's own `sub` and `super` note where they stand, so a line with one could not be laid out once for all.
_BASELINES = {1: "-0.5286em", -1: "0.2286em"}
_IN_A_FORMULA = str.maketrans(" ·", "\u00a0⋅")
# In ems, on both sides together.
_CELL_PADDING = 1.0
_SIDES = {"l": "left", "c": "center", "r": "right"}


def text(content: Text) -> str:
    return _markup(_expressions(content))


def _markup(expressions: Iterable[str]) -> str:
    return "".join([each if each[0] == "$" else f"#{each};" for each in expressions])


def _value(expressions: Sequence[str]) -> str:
    """As a function's argument, where one expression can stand bare."""
    return expressions[0] if len(expressions) == 1 else f"[{_markup(expressions)}]"


def _expressions(content: Text) -> list[str]:
    """Strings, calls and formulas, in turn. Strings that follow one another become one."""
    written: list[str] = []
    for is_words, group in groupby(pieces_of(content), key=lambda piece: isinstance(piece, str)):
        pieces = list(group)
        if is_words:
            # A long word may be in several pieces, and needs places to break all the same.
            pieces = ["".join(map(str, pieces))]
        for each in chain.from_iterable(map(_piece, pieces)):
            if each[0] == '"' and written and written[-1][0] == '"':
                written[-1] = written[-1][:-1] + each[1:]
            elif each != '""':
                written.append(each)
    return written


def _piece(piece: Piece) -> Sequence[str]:
    if isinstance(piece, str):
        return [string(piece)]
    if isinstance(piece, Styled):
        return [f"{_STYLES[piece.style]}[{text(piece.text)}]"]
    if isinstance(piece, BuiltUp):
        return [f"whole({display(as_notation(piece))})"]
    return _in_line(piece)


def block(content: b.Block, stays: bool = False) -> str:
    """Write a block. One that `stays` is on the page of the next."""
    written = _block(content, stays)
    if stays and not isinstance(content, b.Heading | b.Equation):
        above = "above: 7pt, " if isinstance(content, b.BoxedAnswer) else ""
        unbreakable = "breakable: false, " if isinstance(content, b.BoxedAnswer | Drawing) else ""
        return f"#block(sticky: true, {above}{unbreakable}width: 100%)[{written}]"
    return written


def _block(content: b.Block, stays: bool) -> str:
    match content:
        case b.Heading(words, level):
            return f"#{('document-head', 'problem-head', 'step-head')[level - 1]}[{text(words)}]"
        case b.Paragraph(words, small=small):
            return f"#text(0.9em)[{text(words)}]" if small else text(words)
        case b.Items(items):
            return f"#list({', '.join(f'[{text(item)}]' for item in items)})"
        case b.Equation():
            lines = ", ".join(map(display, equation_lines(content)))
            return f"#equation-lines({'sticky: true, ' if stays else ''}{lines})"
        case b.BoxedAnswer(label=label):
            return f"#result([{text(label)}], {', '.join(map(display, result_lines(content)))})"
        case b.Table():
            return f"#text(0.8em)[{_table(content)}]" if content.small else _table(content)
        case Drawing():
            return f"#centred({picture(content)[1:]})"
        case b.Photo():
            return f'#centred(image("{content.name}", width: {content.width:.1f}pt))'
        case b.PageBreak():
            return "#pagebreak(weak: true)"


def picture(drawing: Drawing) -> str:
    left, top = drawing.box.left, drawing.box.top
    labels = "".join(
        f", ({label.x - left:.2f}, {top - label.y:.2f}, {label.size:g}, {_one_line(label.text)})"
        for label in drawing.shapes
        if isinstance(label, Label)
    )
    lines = unlabelled_svg(drawing).replace('"', "'")
    drawn = f'drawing({drawing.width:.2f}, {drawing.height:.2f}, "{lines}"{labels})'
    # Typst would leave out the words of an SVG that lay inside another.
    images = "".join(f"{_placed(image, drawing.box)}; " for image in drawing.images)
    return f"#box({{{images}{drawn}}})" if images else f"#{drawn}"


def _placed(image: Image, frame: Box) -> str:
    left, bottom, right, top = image.box
    source = image_svg(image).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    size = f"width: {right - left:.2f}pt, height: {top - bottom:.2f}pt"
    corner = f"dx: {left - frame.left:.2f}pt, dy: {frame.top - top:.2f}pt"
    return f'place(top + left, {corner}, image(bytes("{source}"), format: "svg", {size}, fit: "stretch"))'


def _one_line(notation: Notation) -> str:
    return _value(_in_line(notation, breaks=False))


@lru_cache(maxsize=4096)
def _in_line(notation: Notation, breaks: bool = True) -> tuple[str, ...]:
    """Letters, numbers and units are set as text, which is several times as quick as maths."""
    if not _is_simple(notation):
        return (f"${maths(notation) if breaks else unbroken(notation)}$",)
    spans = []
    for words, italic, level in runs_of(notation):
        span = string(words.translate(_IN_A_FORMULA))
        span = f"letters({span})" if italic else span
        spans.append(f"text(0.7em, baseline: {_BASELINES[level]}, {span})" if level else span)
    return tuple(spans)


def _is_simple(notation: Notation) -> bool:
    match notation:
        case n.Atom(kind, words):
            return kind in ("number", "upright") or words in "=×−/" or (words.isascii() and words.isalpha())
        case n.Row(items):
            return len(items) < 12 and all(map(_is_simple, items))
        case n.Scripts(base, below, above):
            script = above if below is None else below if above is None else None
            return isinstance(script, n.Atom) and _is_simple(script) and _is_simple(base)
    return False


def _table(table: b.Table) -> str:
    def written(cell: Text) -> str:
        if table.is_working and isinstance(cell, Formula):
            return _one_line(as_notation(cell))
        if table.is_working and isinstance(cell, BuiltUp):
            return f'text(top-edge: "bounds", bottom-edge: "bounds", {display(as_notation(cell))})'
        return _value(_expressions(cell))

    def cells(row: Sequence[Text]) -> str:
        return "".join([f"{written(cell)}, " for cell in row])

    def ruled(columns: int | Iterable[str]) -> str:
        widths = columns if isinstance(columns, int) else f"({', '.join(columns)},)"
        sides = "".join(f"{_SIDES[side]}, " for side in table.align)
        rows = "\n".join(map(cells, table.rows))
        return f"ruled({widths}, ({sides}), ({cells(table.header)}), (\n{rows}))"

    # Told its columns' widths, Typst lays out a table in a third of the time.
    is_short = table.is_short
    if table.widths:
        whole = sum(table.widths)
        shown = ruled(f"{100 * w / whole:.3f}%" if is_short else f"{w:g}fr" for w in table.widths)
    else:
        points = [b.TEXT_SIZE * (ems + _CELL_PADDING) for ems in table.column_ems]
        if table.is_working and is_short:
            shown = _shrunk(ruled(f"{width:.2f}pt" for width in points), sum(points))
        elif sum(points) > 0.95 * b.TEXT_WIDTH:
            shown = f"fitted({b.TEXT_WIDTH:g}pt, {ruled(len(points))})"
        else:
            shown = ruled(len(points))
    return f"#align(center, block(breakable: {str(not is_short).lower()}, {shown}))"


def _shrunk(content: str, width: float) -> str:
    """To the page's width, if it is wider."""
    if width <= b.TEXT_WIDTH:
        return content
    return f"scale({100 * b.TEXT_WIDTH / width:.2f}%, reflow: true, block(width: {width:.2f}pt, {content}))"
