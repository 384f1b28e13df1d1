"""Text and blocks as Typst markup, in terms of the functions that the preamble defines.

Users' text only ever appears in string literals.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from gradekit.documents import blocks as b
from gradekit.documents import notation as n
from gradekit.documents.drawing import Drawing, Label
from gradekit.documents.lines import equation_lines, result_lines
from gradekit.documents.measuring import runs_of
from gradekit.documents.notation import Notation
from gradekit.documents.printing import notation_of
from gradekit.documents.text import BuiltUp, Styled, Text, as_notation, pieces_of
from gradekit.files.printable import tidied
from gradekit.typeset.svg import unlabelled_svg

_STYLES = {"bold": "strong", "italic": "emph", "code": "mono", "whole": "box"}
_LEVELS = {1: "super", -1: "sub"}
_IN_A_FORMULA = str.maketrans(" ·", "\u00a0⋅")
_SIDES = {"l": "left", "c": "center", "r": "right"}
_ACCENTS = {"bar": "macron", "hat": "hat", "tilde": "tilde", "dot": "dot", "vec": "arrow"}


def text(content: Text) -> str:
    pieces = []
    for is_words, group in groupby(pieces_of(content), key=lambda piece: isinstance(piece, str)):
        if is_words:
            words = "".join(map(str, group))
            pieces.append(f"#{_string(words)};" if words else "")
        else:
            pieces += map(_piece, group)
    return "".join(pieces)


def _piece(piece: str | Notation | Styled | BuiltUp) -> str:
    if isinstance(piece, Styled):
        return f"#{_STYLES[piece.style]}[{text(piece.text)}];"
    if isinstance(piece, BuiltUp):
        return f"#whole({_display(notation_of(piece.formula))});"
    return _in_line(as_notation(piece))


def block(content: b.Block, stays: bool = False) -> str:
    """Write a block. One that `stays` is on the page of the next."""
    written = _block(content, stays)
    if stays and not isinstance(content, b.Heading | b.Equation):
        above = "above: 7pt, " if isinstance(content, b.BoxedAnswer) else ""
        return f"#block(sticky: true, {above}width: 100%)[{written}]"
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
            lines = ", ".join(map(_display, equation_lines(content)))
            return f"#equation-lines({'sticky: true, ' if stays else ''}{lines})"
        case b.BoxedAnswer(label=label):
            return f"#result([{text(label)}], {', '.join(map(_display, result_lines(content)))})"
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
        f", ({label.x - left:.2f}, {top - label.y:.2f}, {label.size:g}, [{_in_line(label.text)}])"
        for label in drawing.shapes
        if isinstance(label, Label)
    )
    lines = unlabelled_svg(drawing).replace('"', "'")
    return f'#drawing({drawing.width:.2f}, {drawing.height:.2f}, "{lines}"{labels})'


def _string(words: str) -> str:
    return '"' + tidied(words).replace("\\", "\\\\").replace('"', '\\"') + '"'


@lru_cache(maxsize=4096)
def _in_line(notation: Notation) -> str:
    """Letters, numbers and units are set as text, which is several times as quick as maths."""
    if not _is_simple(notation):
        return f"${_maths(notation)}$"
    spans = []
    for words, italic, level in runs_of(notation):
        span = _string(words.translate(_IN_A_FORMULA))
        span = f"letters({span})" if italic else span
        spans.append(f"#{_LEVELS[level]}({span});" if level else f"#{span};")
    return "".join(spans)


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


def _display(notation: Notation) -> str:
    return f"$display({_maths(notation)})$"


def _table(table: b.Table) -> str:
    def cells(row: Sequence[Text]) -> str:
        return "".join(f"[{text(cell)}], " for cell in row)

    columns = f"({''.join(f'{width:g}fr, ' for width in table.widths)})" if table.widths else len(table.align)
    sides = "".join(f"{_SIDES[side]}, " for side in table.align)
    rows = "\n".join(map(cells, table.rows))
    shown = f"ruled({columns}, ({sides}), ({cells(table.header)}), (\n{rows}))"
    # Measuring in Typst sets the table twice, so only one that may be too wide is measured.
    if not table.widths and table.unwrapped_width > 0.95 * b.TEXT_WIDTH:
        shown = f"fitted({b.TEXT_WIDTH:g}pt, {shown})"
    return f"#align(center, block(breakable: {str(not table.is_short).lower()}, {shown}))"


def _maths(notation: Notation) -> str:
    match notation:
        case n.Atom():
            return _atom(notation)
        case n.Row(items):
            return " ".join(map(_maths, items)) or '""'
        case n.Over(top, bottom, small):
            fraction = f"frac({_maths(top)}, {_maths(bottom)})"
            return f"inline({fraction})" if small else fraction
        case n.Scripts(base, below, above):
            scripts = "".join(f", {at}: {_maths(x)}" for at, x in (("br", below), ("tr", above)) if x)
            return f"attach({_maths(base)}{scripts})"
        case n.Radical(inside):
            return f"sqrt({_maths(inside)})"
        case n.Fenced(inside, fences):
            left, right = map(_character, fences)
            if n.is_tall(inside):
                return f"lr({left} {_maths(inside)} {right})"
            if fences == "||":
                left, right = f'class("opening", {left})', f'class("closing", {right})'
            return f"{left} {_maths(inside)} {right}"
        case n.Accented(inside, accent):
            return f"{_ACCENTS[accent]}({_maths(inside)})"
        case n.Gap(ems):
            return f"#h({ems:g}em)"
        case n.Hidden(inside):
            return f"#hide({_display(inside)})"


def _atom(atom: n.Atom) -> str:
    if atom.kind == "number" and atom.text.replace(".", "", 1).isdecimal() and atom.text.isascii():
        return atom.text
    if atom.kind in ("upright", "number") or not atom.text:
        return f"word({_string(atom.text)})"
    shown = " ".join(map(_character, atom.text))
    return f'class("normal", {shown})' if atom.kind == "sign" and atom.text != "∫" else shown


def _character(character: str) -> str:
    return character if character.isascii() and character.isalpha() else f"\\u{{{ord(character):x}}}"
