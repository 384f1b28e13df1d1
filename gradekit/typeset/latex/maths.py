"""Notation as LaTeX maths."""

from gradekit.documents import notation as n
from gradekit.documents.notation import Notation
from gradekit.typeset.latex.characters import MATHS, escaped


def maths(notation: Notation) -> str:
    match notation:
        case n.Atom("upright", text):
            return rf"\text{{{escaped(text)}}}"
        case n.Atom(kind, text):
            shown = "".join(map(_character, text))
            return f"{{{shown}}}" if kind == "sign" and text != "∫" else shown
        case n.Row(items):
            return "".join(map(maths, items))
        case n.Over(top, bottom, small):
            return rf"\{'t' if small else ''}frac{{{maths(top)}}}{{{maths(bottom)}}}"
        case n.Scripts(base, below, above):
            shown = maths(base) if isinstance(base, n.Atom | n.Fenced) else f"{{{maths(base)}}}"
            return shown + "".join(f"{at}{{{maths(x)}}}" for at, x in (("_", below), ("^", above)) if x)
        case n.Radical(inside):
            return rf"\sqrt{{{maths(inside)}}}"
        case n.Fenced(inside, fences):
            left, right = map(_character, fences)
            if n.is_tall(inside):
                return rf"\left{left}{maths(inside)}\right{right}"
            return rf"\mathopen{left}{maths(inside)}\mathclose{right}"
        case n.Accented(inside, accent):
            return rf"\{accent}{{{maths(inside)}}}"
        case n.Gap(ems):
            return rf"\mskip{ems * 18:.0f}mu "
        case n.Hidden(inside):
            # The empty group keeps the space in front of the equals sign that follows.
            return rf"\hphantom{{{maths(inside)}}}{{}}"


def _character(character: str) -> str:
    if character in MATHS:
        return MATHS[character]
    if (character.isascii() and character.isalnum()) or character in "+=<>()[]|/.,:;!":
        return character
    return rf"\text{{{escaped(character)}}}"
