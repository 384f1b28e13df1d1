"""Notation as Typst maths, written for speed.

Typst lays out each digit, sign and space of a formula by itself, but a whole string at once. So a line that
will not be broken has its numbers, signs and units in strings, with the spaces that Typst would have added.
"""

from collections.abc import Iterable
from functools import lru_cache

from gradekit.documents.maths import notation as n
from gradekit.documents.maths.notation import Notation
from gradekit.files.printable import tidied

_ACCENTS = {"bar": "macron", "hat": "hat", "tilde": "tilde", "dot": "dot", "vec": "arrow"}
# Characters that are 4/18 of an em wide, and nearly 5/18.
_MEDIUM, _THICK = "\u205f", "\u2006\u200a"
_SPACES = {"operator": _MEDIUM, "relation": _THICK}
# Maths leaves the shapes of these as they are in a string.
_PLAIN_SIGNS = frozenset("+−×/=<>≤≥≈")


def string(words: str) -> str:
    return '"' + tidied(words).replace("\\", "\\\\").replace('"', '\\"') + '"'


def display(notation: Notation) -> str:
    return f"$display({unbroken(notation)})$"


def unbroken(notation: Notation) -> str:
    """Write maths that stays on one line."""
    items = notation.items if isinstance(notation, n.Row) else (notation,)
    pieces: list[str] = []
    # None says that no space may be added, as at the start and beside a gap.
    space: str | None
    space_before: str | None = None
    for item in items:
        if isinstance(item, n.Atom):
            piece, space = _in_a_string(item.kind, item.text)
        else:
            piece, space = _built_up(item), None if isinstance(item, n.Gap) else ""
        if space is not None and space_before is not None and (space or space_before):
            pieces.append(f'"{space or space_before}"')
        pieces.append(piece)
        space_before = space
    return _joined(pieces)


@lru_cache(maxsize=4096)
def _in_a_string(kind: n.AtomKind, words: str) -> tuple[str, str]:
    """An atom, as a string if it can be one, and the space that it needs on each side."""
    if kind in ("number", "upright") or words in _PLAIN_SIGNS:
        return string(words), "" if words == "/" else _SPACES.get(kind, "")
    return _atom(kind, words), ""


def _built_up(notation: Notation) -> str:
    match notation:
        case n.Fenced() if notation.fences == "()" and not n.is_tall(notation.inside):
            return _joined(('"("', unbroken(notation.inside), '")"'))
        case n.Over() if not notation.small:
            return f"frac({unbroken(notation.top)},{unbroken(notation.bottom)})"
    return maths(notation)


def maths(notation: Notation) -> str:
    """Write maths that Typst may break at its signs."""
    match notation:
        case n.Atom():
            return _atom(notation.kind, notation.text)
        case n.Row():
            return _joined(map(maths, notation.items))
        case n.Scripts():
            return _with_scripts(notation.base, notation.below, notation.above)
        case n.Gap():
            return f"#h({notation.ems:g}em);"
        case n.Fenced():
            left, right = map(_character, notation.fences)
            if n.is_tall(notation.inside):
                return f"lr({left}{maths(notation.inside)}{right})"
            if notation.fences == "||":
                left, right = f'class("opening",{left})', f'class("closing",{right})'
            return _joined((left, maths(notation.inside), right))
        case n.Over(top, bottom, small):
            fraction = f"frac({maths(top)},{maths(bottom)})"
            return f"inline({fraction})" if small else fraction
        case n.Radical(inside):
            return f"sqrt({maths(inside)})"
        case n.Accented(inside, accent):
            return f"{_ACCENTS[accent]}({maths(inside)})"
        case n.Hidden(inside):
            return f"#hide({display(inside)});"


def _with_scripts(base: Notation, below: Notation | None, above: Notation | None) -> str:
    if isinstance(base, n.Atom) and (base.kind == "upright" or (base.kind, len(base.text)) == ("italic", 1)):
        return maths(base) + (f"_({maths(below)})" if below else "") + (f"^({maths(above)})" if above else "")
    scripts = (f",br:{maths(below)}" if below else "") + (f",tr:{maths(above)}" if above else "")
    return f"attach({maths(base)}{scripts})"


def _joined(pieces: Iterable[str]) -> str:
    """With no space that can be left out, since one beside a string would be printed."""
    written = " "
    for piece in pieces:
        if piece[0] == '"' == written[-1]:
            written = written[:-1] + piece[1:]
        elif written[-1].isalnum() and piece[0].isalnum():
            written += f" {piece}"
        else:
            written += piece
    return written[1:] or '""'


@lru_cache(maxsize=4096)
def _atom(kind: n.AtomKind, words: str) -> str:
    if kind == "number" and words.replace(".", "", 1).isdecimal() and words.isascii():
        return words
    if kind in ("upright", "number") or not words:
        return string(words)
    shown = " ".join(map(_character, words))
    return f'class("normal",{shown})' if kind == "sign" and words != "∫" else shown


def _character(character: str) -> str:
    return character if character.isascii() and character.isalpha() else f"\\u{{{ord(character):x}}}"
