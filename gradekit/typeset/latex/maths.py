"""Notation as LaTeX maths."""

from collections.abc import Callable
from functools import lru_cache

from gradekit.documents.maths import notation as n
from gradekit.documents.maths.notation import Notation
from gradekit.typeset.latex.characters import MATHS, escaped


def maths(notation: Notation, escape: Callable[[str], str] = escaped) -> str:
    r"""Write notation as TeX. `escape` makes words safe inside \text, which MathJax needs done its way."""
    match notation:
        case n.Atom():
            return _atom(notation.kind, notation.text, escape)
        case n.Row():
            return "".join([maths(item, escape) for item in notation.items])
        case n.Scripts():
            shown = maths(notation.base, escape)
            shown = shown if isinstance(notation.base, (n.Atom, n.Fenced)) else f"{{{shown}}}"
            shown += f"_{{{maths(notation.below, escape)}}}" if notation.below else ""
            return shown + (f"^{{{maths(notation.above, escape)}}}" if notation.above else "")
        case n.Gap():
            return rf"\mskip{notation.ems * 18:.0f}mu "
        case n.Fenced():
            left, right = _character(notation.fences[0], escape), _character(notation.fences[1], escape)
            if n.is_tall(notation.inside):
                return rf"\left{left}{maths(notation.inside, escape)}\right{right}"
            return rf"\mathopen{left}{maths(notation.inside, escape)}\mathclose{right}"
        case n.Over(top, bottom, small):
            return rf"\{'t' if small else ''}frac{{{maths(top, escape)}}}{{{maths(bottom, escape)}}}"
        case n.Radical(inside):
            return rf"\sqrt{{{maths(inside, escape)}}}"
        case n.Accented(inside, accent):
            return rf"\{accent}{{{maths(inside, escape)}}}"
        case n.Hidden(inside):
            # The empty group keeps the space in front of the equals sign that follows.
            return rf"\hphantom{{{maths(inside, escape)}}}{{}}"


@lru_cache(maxsize=4096)
def _atom(kind: n.AtomKind, text: str, escape: Callable[[str], str]) -> str:
    if kind == "upright":
        return rf"\text{{{escape(text)}}}"
    shown = "".join([_character(one, escape) for one in text])
    if kind == "number":
        # A bare comma would be spaced as punctuation.
        return shown.replace(",", "{,}")
    return f"{{{shown}}}" if kind == "sign" and text != "∫" else shown


def _character(one: str, escape: Callable[[str], str]) -> str:
    if one in MATHS:
        return MATHS[one]
    if (one.isascii() and one.isalnum()) or one in "+=<>()[]|/.,:;!":
        return one
    return rf"\text{{{escape(one)}}}"
