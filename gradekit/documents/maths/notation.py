"""Mathematics as it stands on the page, with no meaning attached. Every writer prints these few shapes.

A class's solutions hold millions of them. So the code that walks them matches `Row()` and then reads its
fields, which is several times as quick as matching `Row(items)`.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

# An operator and a relation have space around them; a sign (a leading minus, a slash, an arrow) has none.
AtomKind: TypeAlias = Literal["number", "italic", "upright", "operator", "relation", "sign"]


@dataclass(frozen=True, slots=True)
class Atom:
    kind: AtomKind
    text: str


@dataclass(frozen=True, slots=True)
class Row:
    items: tuple["Notation", ...]


@dataclass(frozen=True, slots=True)
class Over:
    """A built-up fraction. A `small` one, such as ½, keeps the size that it has in running text."""

    top: "Notation"
    bottom: "Notation"
    small: bool = False


@dataclass(frozen=True, slots=True)
class Scripts:
    base: "Notation"
    below: "Notation | None" = None
    above: "Notation | None" = None


@dataclass(frozen=True, slots=True)
class Radical:
    inside: "Notation"


@dataclass(frozen=True, slots=True)
class Fenced:
    """Notation in brackets. `fences` is the opening and the closing character."""

    inside: "Notation"
    fences: str = "()"


@dataclass(frozen=True, slots=True)
class Accented:
    inside: "Notation"
    accent: Literal["bar", "hat", "tilde", "dot", "vec"]


@dataclass(frozen=True, slots=True)
class Gap:
    ems: float


@dataclass(frozen=True, slots=True)
class Hidden:
    """A blank as wide as the notation `inside` it, which lines up the lines of an equation."""

    inside: "Notation"


Notation: TypeAlias = Atom | Row | Over | Scripts | Radical | Fenced | Accented | Gap | Hidden

THIN = Gap(0.17)


def row(*items: Notation) -> Notation:
    if len(items) == 1:
        return items[0]
    flat: list[Notation] = []
    for item in items:
        if isinstance(item, Row):
            flat += item.items
        else:
            flat.append(item)
    return flat[0] if len(flat) == 1 else Row(tuple(flat))


def is_tall(notation: Notation) -> bool:
    """Whether brackets around the notation must grow."""
    match notation:
        case Atom():
            return notation.text == "∫"
        case Row():
            return any(map(is_tall, notation.items))
        case Over():
            return not notation.small
        case Gap():
            return False
        case Scripts():
            return is_tall(notation.base)
        case _:
            return is_tall(notation.inside)
