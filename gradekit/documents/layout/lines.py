"""Breaking an equation into lines that fit the page, the same way for every writer."""

from collections.abc import Sequence

from gradekit.documents.blocks import TEXT_SIZE, TEXT_WIDTH, BoxedAnswer, Equation
from gradekit.documents.layout.measuring import width_of
from gradekit.documents.maths import notation as n
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.maths.notation import Atom, Gap, Hidden, Notation, row
from gradekit.documents.maths.printing import terms_of
from gradekit.documents.remembering import remembered
from gradekit.documents.text import as_notation

INDENT = 14.0
# In ems, with a margin for the error of our measuring.
_ROOM = 0.95 * (TEXT_WIDTH - INDENT) / TEXT_SIZE
_EQUALS = Atom("relation", "=")


def equation_pieces(sides: Sequence[Formula], then: Sequence[Formula] = ()) -> list[list[Notation]]:
    """Cut each side into terms, for a page that breaks its own lines. After an arrow is one side."""
    groups = _sides(sides)
    if then:
        first, *rest = (piece for side in _sides(then) for piece in side)
        groups.append([row(Gap(0.6), Atom("relation", "⇒"), Gap(0.6), first), *rest])
    return groups


def _equation_lines(equation: Equation) -> list[Notation]:
    """Break an equation before an equals sign or an arrow if possible, and otherwise between terms."""
    groups = equation_pieces(equation.sides, equation.then)
    if equation.label:
        groups[0][0] = row(as_notation(equation.label), Gap(1), groups[0][0])
    if equation.note:
        groups.append([row(Gap(0.8), as_notation(equation.note))])
    return _filled(groups, _ROOM)


def _result_lines(result: BoxedAnswer) -> list[Notation]:
    groups = _sides(result.sides)
    if result.note:
        groups.append([row(Gap(0.5), as_notation(result.note))])
    return _filled(groups, _ROOM - 2 - width_of(as_notation(result.label)))


equation_lines = remembered(_equation_lines, 1000)
result_lines = remembered(_result_lines, 500)


def _sides(sides: Sequence[Formula]) -> list[list[Notation]]:
    groups = [terms_of(side) for side in sides]
    for group in groups[1:]:
        group[0] = row(_EQUALS, group[0])
    return groups


def _filled(groups: list[list[Notation]], room: float) -> list[Notation]:
    widest_indent = room / 4
    whole = row(*[piece for group in groups for piece in group])
    if width_of(whole) < room - widest_indent - 2:
        # Most equations are this short, and need no more measuring.
        return [whole]
    first = row(*groups[0])
    indent: Notation = Hidden(first) if len(groups) > 1 and width_of(first) < widest_indent else Gap(2)
    lines: list[list[Notation]] = [[]]
    used = 0.0
    for index, group in enumerate(groups):
        pieces = [small for piece in group for small in _opened(piece, room - width_of(indent) - 2)]
        widths = [width_of(piece) for piece in pieces]
        beside_name = index == 1 and isinstance(indent, Hidden)
        if index and not beside_name and used + sum(widths) > room:
            lines.append([indent])
            used = width_of(indent)
        for position, (piece, width) in enumerate(zip(pieces, widths, strict=True)):
            if position and used + width > room:
                # The empty word gives the leading sign its space as an operator.
                lines.append([indent, Gap(1.5), Atom("upright", "")])
                used = width_of(indent) + 1.5
            lines[-1].append(piece)
            used += width
    return [row(*line) for line in lines]


def _opened(piece: Notation, room: float) -> list[Notation]:
    """Cut a term that is too long for a line, before the operators in its brackets and fractions."""
    if width_of(piece) <= room:
        return [piece]
    match piece:
        case n.Row(items):
            parts = [part for item in items for part in _opened(item, room - 6)]
        case n.Fenced(inside, fences):
            parts = [Atom("sign", fences[0]), *_opened(inside, room - 1), Atom("sign", fences[1])]
        case n.Over(top, bottom):
            parts = [
                *_opened(n.Fenced(top), room - 1),
                Atom("operator", "/"),
                *_opened(n.Fenced(bottom), room - 1),
            ]
        case n.Radical(inside):
            *parts, last = _opened(n.Fenced(inside), room - 2)
            parts.append(n.Scripts(last, above=Atom("number", "1/2")))
        case n.Scripts(base, below, above):
            *parts, last = _opened(base, room - 1)
            parts.append(n.Scripts(last, below, above))
        case _:
            return [piece]
    pieces = [parts[0]]
    for part in parts[1:]:
        if _starts_with_operator(part) or width_of(pieces[-1]) + width_of(part) > room:
            pieces.append(part)
        else:
            pieces[-1] = row(pieces[-1], part)
    return pieces


def _starts_with_operator(notation: Notation) -> bool:
    first = notation.items[0] if isinstance(notation, n.Row) else notation
    return isinstance(first, Atom) and first.kind == "operator" and first.text != "×"
