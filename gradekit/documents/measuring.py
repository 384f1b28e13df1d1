"""How wide text will be, from the widths of Computer Modern's letters, so that layout needs no engine."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from gradekit.documents import notation as n
from gradekit.documents.notation import Notation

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


class TextRun(NamedTuple):
    """Text in one style. `level` is 1 for an exponent and -1 for a subscript."""

    text: str
    italic: bool = False
    level: int = 0


@lru_cache(maxsize=4096)
def _width_of_letters(kind: str, text: str) -> float:
    widths = _ITALIC if kind == "italic" else _UPRIGHT
    return sum(widths.get(character, 0.78) for character in text) + _SPACING.get(kind, 0)


def width_of(notation: Notation) -> float:
    """In ems."""
    match notation:
        case n.Atom(kind, text):
            return _width_of_letters(kind, text)
        case n.Row(items):
            return sum(map(width_of, items))
        case n.Over(top, bottom):
            return max(width_of(top), width_of(bottom)) + 0.25
        case n.Scripts(base, below, above):
            scripts = max((width_of(script) for script in (below, above) if script), default=0)
            return width_of(base) + 0.8 * scripts + 0.05
        case n.Radical(inside):
            return width_of(inside) + 0.9
        case n.Fenced(inside):
            return width_of(inside) + (1.8 if n.is_tall(inside) else 0.78)
        case n.Gap(ems):
            return ems
        case _:
            return width_of(notation.inside)


def runs_of(notation: Notation) -> Iterator[TextRun]:
    """The notation on one line, in as few runs of one style as there can be."""
    for style, runs in groupby(_runs(notation, 0), key=lambda run: (run.italic, run.level)):
        yield TextRun("".join(run.text for run in runs), *style)


def _runs(notation: Notation, level: int) -> Iterator[TextRun]:
    match notation:
        case n.Atom(kind, text):
            yield TextRun(f" {text} " if kind in _SPACING else text, kind == "italic", level)
        case n.Row(items):
            for item in items:
                yield from _runs(item, level)
        case n.Over(top, bottom):
            yield from _runs(n.row(_grouped(top), n.Atom("sign", "/"), _grouped(bottom)), level)
        case n.Scripts(base, below, above):
            yield from _runs(base, level)
            primed = above == n.Atom("sign", "′")
            for script, height in ((above, 0), (below, -1)) if primed else ((below, -1), (above, 1)):
                yield from _runs(script, level or height) if script else ()
        case n.Radical(inside):
            yield from _runs(n.row(n.Atom("sign", "√"), _grouped(inside)), level)
        case n.Fenced(inside, fences):
            yield from _runs(n.row(n.Atom("sign", fences[0]), inside, n.Atom("sign", fences[1])), level)
        case n.Accented(inside):
            yield from _runs(inside, level)
        case n.Gap():
            yield TextRun(" ", False, level)


def _grouped(notation: Notation) -> Notation:
    return n.Fenced(notation) if isinstance(notation, n.Row) else notation
