"""How wide text will be, from the widths of Computer Modern's letters, so that layout needs no engine."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from gradekit.documents.maths import notation as n
from gradekit.documents.maths.notation import Notation

SCRIPT_SIZE = 0.75


def _widths(groups: dict[str, float]) -> dict[str, float]:
    return {character: ems for characters, ems in groups.items() for character in characters}


_SIGNS = {"()[]⟨⟩": 0.39, ".,:;|'′·!": 0.28, " ": 0.34, "0123456789/°∂": 0.5, "+−×=<>≤≥≈": 0.78, "→⇒↺↻": 1.0}
_UPRIGHT = _widths(
    {
        **_SIGNS,
        "il": 0.28,
        "fj-I": 0.34,
        "rst": 0.39,
        "cez": 0.45,
        "ago": 0.5,
        "bdhknpquvxyJS": 0.56,
        "w": 0.73,
    }
    | {"m": 0.84, "M": 0.92, "W": 1.03}
)
_ITALIC = _widths(
    {**_SIGNS, "ilt": 0.36, "bcejorszθδ": 0.48, "adghknpquvxyfI": 0.58, "wLS": 0.72, "m": 0.88, "MW": 1.08}
    | {"ABCDEFGHJKNPQRTUVXYZΔ": 0.82}
)
_SPACING = {"operator": 0.45, "relation": 0.56}
_PRIME = n.Atom("sign", "′")


class TextRun(NamedTuple):
    """Text in one style. `level` is 1 for an exponent and -1 for a subscript."""

    text: str
    italic: bool = False
    level: int = 0


# A `TextRun` that is still to be joined to its neighbours. A bare tuple is quicker to make.
_Piece: TypeAlias = tuple[str, bool, int]
_STYLE, _LEVEL = itemgetter(1, 2), itemgetter(2)


@lru_cache(maxsize=4096)
def _width_of_letters(kind: str, text: str) -> float:
    widths = _ITALIC if kind == "italic" else _UPRIGHT
    return sum(widths.get(character, 0.78) for character in text) + _SPACING.get(kind, 0)


def width_of(notation: Notation) -> float:
    """Return the notation's width in ems."""
    match notation:
        case n.Atom():
            return _width_of_letters(notation.kind, notation.text)
        case n.Row():
            return sum([width_of(item) for item in notation.items])
        case n.Scripts():
            below, above = notation.below, notation.above
            scripts = max(width_of(below) if below else 0, width_of(above) if above else 0)
            return width_of(notation.base) + 0.8 * scripts + 0.05
        case n.Gap():
            return notation.ems
        case n.Fenced():
            return width_of(notation.inside) + (1.8 if n.is_tall(notation.inside) else 0.78)
        case n.Over():
            return max(width_of(notation.top), width_of(notation.bottom)) + 0.25
        case n.Radical():
            return width_of(notation.inside) + 0.9
        case _:
            return width_of(notation.inside)


def runs_of(notation: Notation) -> list[TextRun]:
    """Return the notation on one line, in as few runs of one style as there can be."""
    pieces: list[_Piece] = []
    _add_pieces(notation, 0, pieces)
    return [TextRun("".join([p[0] for p in run]), *style) for style, run in groupby(pieces, _STYLE)]


def levels_of(items: Iterable[str | Notation]) -> list[tuple[int, str]]:
    """Return words and notation on one line, cut only where the level changes: see `TextRun`."""
    pieces: list[_Piece] = []
    for item in items:
        if isinstance(item, str):
            pieces.append((item, False, 0))
        else:
            _add_pieces(item, 0, pieces)
    return [(level, "".join([p[0] for p in run])) for level, run in groupby(pieces, _LEVEL)]


def _add_pieces(notation: Notation, level: int, pieces: list[_Piece]) -> None:
    match notation:
        case n.Atom():
            kind, text = notation.kind, notation.text
            pieces.append((f" {text} " if kind in _SPACING else text, kind == "italic", level))
        case n.Row():
            for item in notation.items:
                _add_pieces(item, level, pieces)
        case n.Scripts():
            _add_pieces(notation.base, level, pieces)
            below, above = notation.below, notation.above
            for script, height in ((above, 0), (below, -1)) if above == _PRIME else ((below, -1), (above, 1)):
                if script:
                    _add_pieces(script, level or height, pieces)
        case n.Fenced():
            pieces.append((notation.fences[0], False, level))
            _add_pieces(notation.inside, level, pieces)
            pieces.append((notation.fences[1], False, level))
        case n.Over(top, bottom):
            _add_pieces(n.row(_grouped(top), n.Atom("sign", "/"), _grouped(bottom)), level, pieces)
        case n.Radical(inside):
            _add_pieces(n.row(n.Atom("sign", "√"), _grouped(inside)), level, pieces)
        case n.Accented(inside):
            _add_pieces(inside, level, pieces)
        case n.Gap():
            pieces.append((" ", False, level))


def _grouped(notation: Notation) -> Notation:
    return n.Fenced(notation) if isinstance(notation, n.Row) else notation
