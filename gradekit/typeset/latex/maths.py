"""Notation as LaTeX maths."""

from collections.abc import Callable

from gradekit.documents import notation as n
from gradekit.documents.notation import Notation
from gradekit.typeset.latex.characters import MATHS, escaped


def maths(notation: Notation, escape: Callable[[str], str] = escaped) -> str:
    r"""Write notation as TeX. `escape` makes words safe inside \text, which MathJax needs done its way."""

    def tex(notation: Notation) -> str:
        match notation:
            case n.Atom("upright", text):
                return rf"\text{{{escape(text)}}}"
            case n.Atom(kind, text):
                shown = "".join(map(character, text))
                if kind == "number":
                    # A bare comma would be spaced as punctuation.
                    return shown.replace(",", "{,}")
                return f"{{{shown}}}" if kind == "sign" and text != "∫" else shown
            case n.Row(items):
                return "".join(map(tex, items))
            case n.Over(top, bottom, small):
                return rf"\{'t' if small else ''}frac{{{tex(top)}}}{{{tex(bottom)}}}"
            case n.Scripts(base, below, above):
                shown = tex(base) if isinstance(base, n.Atom | n.Fenced) else f"{{{tex(base)}}}"
                return shown + "".join(f"{at}{{{tex(x)}}}" for at, x in (("_", below), ("^", above)) if x)
            case n.Radical(inside):
                return rf"\sqrt{{{tex(inside)}}}"
            case n.Fenced(inside, fences):
                left, right = map(character, fences)
                if n.is_tall(inside):
                    return rf"\left{left}{tex(inside)}\right{right}"
                return rf"\mathopen{left}{tex(inside)}\mathclose{right}"
            case n.Accented(inside, accent):
                return rf"\{accent}{{{tex(inside)}}}"
            case n.Gap(ems):
                return rf"\mskip{ems * 18:.0f}mu "
            case n.Hidden(inside):
                # The empty group keeps the space in front of the equals sign that follows.
                return rf"\hphantom{{{tex(inside)}}}{{}}"

    def character(one: str) -> str:
        if one in MATHS:
            return MATHS[one]
        if (one.isascii() and one.isalnum()) or one in "+=<>()[]|/.,:;!":
            return one
        return rf"\text{{{escape(one)}}}"

    return tex(notation)
