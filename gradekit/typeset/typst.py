"""Text and blocks as Typst markup, in terms of the functions that the preamble defines.

Users' text only ever appears in string literals.
"""

from collections.abc import Sequence

from gradekit.documents import blocks as b
from gradekit.documents import notation as n
from gradekit.documents.drawing import Drawing, Label
from gradekit.documents.lines import equation_lines, result_lines
from gradekit.documents.notation import Notation
from gradekit.documents.printing import notation_of
from gradekit.documents.text import BuiltUp, Styled, Text, pieces_of
from gradekit.typeset.svg import unlabelled_svg
from gradekit.typeset.words import tidied

_STYLES = {"bold": "strong", "italic": "emph", "code": "mono"}
_SIDES = {"l": "left", "c": "center", "r": "right"}
_ACCENTS = {"bar": "macron", "hat": "hat", "tilde": "tilde", "dot": "dot", "vec": "arrow"}


def text(content: Text) -> str:
    pieces = []
    for piece in pieces_of(content):
        if isinstance(piece, str):
            pieces.append(f"#{_string(piece)};" if piece else "")
        elif isinstance(piece, Styled):
            pieces.append(f"#{_STYLES[piece.style]}[{text(piece.text)}];")
        elif isinstance(piece, BuiltUp):
            pieces.append(f"#built-up({_display(notation_of(piece.formula))});")
        else:
            pieces.append(f"${_maths(piece)}$")
    return "".join(pieces)


def block(content: b.Block) -> str:
    match content:
        case b.Heading(words, level):
            return f"#{('document-head', 'problem-head', 'step-head')[level - 1]}[{text(words)}]"
        case b.Paragraph(words, leads, small):
            shown = f"#text(9pt)[{text(words)}]" if small else text(words)
            return f"#block(sticky: true)[{shown}]" if leads else shown
        case b.Items(items):
            return f"#list({', '.join(f'[{text(item)}]' for item in items)})"
        case b.Equation():
            return f"#equation-lines({', '.join(map(_display, equation_lines(content)))})"
        case b.Result(label=label):
            return f"#result([{text(label)}], {', '.join(map(_display, result_lines(content)))})"
        case b.Table():
            return _table(content)
        case Drawing():
            return f"#centred({picture(content)[1:]})"
        case b.PageBreak():
            return "#pagebreak(weak: true)"


def picture(drawing: Drawing) -> str:
    labels = "".join(
        f", ({label.x - drawing.box.left:.2f}, {drawing.box.top - label.y:.2f}, {label.size:g}, {_label(label.text)})"
        for label in drawing.shapes
        if isinstance(label, Label)
    )
    lines = unlabelled_svg(drawing).replace('"', "'")
    return f'#drawing({drawing.width:.2f}, {drawing.height:.2f}, "{lines}"{labels})'


def _string(words: str) -> str:
    return '"' + tidied(words).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _label(notation: Notation) -> str:
    """Plain words are much cheaper to set than maths."""
    atoms = notation.items if isinstance(notation, n.Row) else (notation,)
    words = [atom.text for atom in atoms if isinstance(atom, n.Atom) and atom.kind in ("number", "upright")]
    plain = len(words) == len(atoms) and all(ord(c) < 0x100 for word in words for c in word)
    return _string("".join(words).replace(" ", "\u00a0")) if plain else f"${_maths(notation)}$"


def _display(notation: Notation) -> str:
    return f"$display({_maths(notation)})$"


def _table(table: b.Table) -> str:
    def cells(row: Sequence[Text]) -> str:
        return "".join(f"[{text(cell)}], " for cell in row)

    columns = f"({''.join(f'{width:g}fr, ' for width in table.widths)})" if table.widths else len(table.align)
    sides = "".join(f"{_SIDES[side]}, " for side in table.align)
    rows = "\n".join(map(cells, table.rows))
    return f"#ruled({columns}, ({sides}), ({cells(table.header)}), (\n{rows}))"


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
