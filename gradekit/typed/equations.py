"""From a typed equation in x to the functions that it may mean."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import quoted
from gradekit.language.messages import Words, _
from gradekit.typed.characters import levelled
from gradekit.typed.directions import without_directions
from gradekit.typed.grammar import expression_of
from gradekit.typed.model import STIFFNESS, Context, Direction, Forks, Unreadable, every_way
from gradekit.typed.names import split_names
from gradekit.typed.ranges import Range
from gradekit.typed.scripts import in_latin
from gradekit.typed.stretches import SEVERAL, stretches_in
from gradekit.typed.tokens import tokens_and_unit
from gradekit.typed.wrappers import bare_text
from gradekit.values.expressions import Expression, Operation, names_in

X = "x"
# Constants of integration that were never worked out.
CONSTANTS = frozenset({"C", "C1", "C2", "C3", "C4"})
# While the rest is read, each of Macaulay's brackets stands as one of these letters, which nobody types.
_STAND_INS = [chr(0x05D0 + index) for index in range(27)]
_MOST_READINGS = 16

_BRACKET = re.compile(r"[<⟨〈‹]([^<>⟨⟩〈〉‹›=;]*)[>⟩〉›]")
_SQUARE = re.compile(r"[\[{]\s*([xX]\s*[-−–][^\[\]{}xX]+|[^\[\]{}xX]+[-−–]\s*[xX]\s*)[\]}]")
_LABEL = re.compile(
    r"(?P<sign>-)? ?(?P<number>\d[\d.,]*)?[ *·]*(?P<rigidity>\(?E[ *·.]?[IJl](?:_?z)?\)?)?[ *·]*"
    r"(?:\(?d\^?\d? ?[^\W\d] ?/ ?dx(?:\^?\d)? ?\)?|[^\W\d](?:[^\W\d]|(?<=\w)\d|[,.](?=\w))*+['\"]*)"
    r"(?: ?\( ?x\w? ?\))?"
    r"(?:(?: |(?<=\)))\((?:in )?(?P<unit>[^()]+)\))?"
)
# A comma before a digit is a decimal mark, as in "M = ,25x".
_AROUND_A_SIDE = re.compile(r"^(?:[ :]|,(?!\d))+|[ ,:]+$")
_PER_EI = r" ?/ ?\(?E[ *·]?[IJ]\)?"
_OVER_EI = re.compile(rf"(.*?){_PER_EI}")
_UNIT_IN_BRACKETS = re.compile(rf"[ *·]*\(((?:1|[^\W\dx][^()+x]*?){_PER_EI}) ?\)$")
_ONE_OVER_EI = re.compile(rf"\(1{_PER_EI} ?\)$")
_RIGIDITY_LAST = re.compile(r"(\w'*(?:\(x\))?) ?[*·] ?EI")
_LAST_FACTOR = _("It is not clear whether the last factor goes with the last term or with all of them.")
_TIMES_TEN = re.compile(r"(?<=\d) ?[xX] ?(?=10\^)")


_Ends = tuple[Expression | None, Expression | None]
_PART = r"(?:[^()<>=;,x]|(?<=\d),(?=\d)|\([^()]*\))"
_LINE = rf"(?P<inside> ?x ?[-+]{_PART}+?|{_PART}+- ?x ?)"
_STEP = re.compile(
    rf"(?P<name>(?i:heaviside|(?:unit)?step|sprung|[eé]chelon)|[uUHhθΘσεΥ]|(?<=\)) ?[*·]? ?1) ?\({_LINE}\)"
)
# θ(x) is the slope, but u(x) after a factor is a step at the left end.
_STEP_AT_THE_END = re.compile(r"(?<![^ \dx()*·])(?<!= )(?<!^)(?P<name>[uH])\((?P<inside>x)\)(?! ?=)")
_RAMPS = (
    re.compile(rf"max ?\( ?0 ?[,;]{_LINE}\)", re.IGNORECASE),
    re.compile(rf"max ?\({_LINE}[,;] ?0 ?\)", re.IGNORECASE),
    re.compile(rf"\({_LINE}\)_\(?\+\)?"),
)


class Piece(NamedTuple):
    """An expression in x, and the range that it was given for. An open end is None."""

    expression: Expression
    low: Expression | None = None
    high: Expression | None = None


class Function(NamedTuple):
    """One way to take the text. `brackets` has what is inside each of Macaulay's, by its name here.

    With `times_rigidity`, the left side was EI times the function. `earlier` has the forms that led up to a
    piece: the piece's number, and each way to take the form. `doubt` and `caution` are as in a `Reading`.
    """

    pieces: tuple[Piece, ...]
    brackets: Mapping[str, Expression]
    times_rigidity: bool
    unit: str = ""
    directions: tuple[Direction, ...] = ()
    earlier: tuple[tuple[int, tuple[Expression, ...]], ...] = ()
    doubt: Words = ""
    caution: Words = ""


class _Side(NamedTuple):
    """One side of an equation. With `per_ei`, its unit ends in "/EI"."""

    expression: Expression
    unit: str
    doubt: Words
    per_ei: bool = False


def point_symbol(letter: str) -> str:
    """The name that stands for a lettered point's distance from the left end."""
    return f"point {letter}"


def read_equation(text: str, context: Context) -> list[Function]:
    """List each way to take the text, the usual one first; none if it is blank. Raises `Unreadable`."""
    text = bare_text(text, limits.EQUATION_LENGTH)
    if not text.strip("-–—; "):
        return []
    return [found for way in every_way(lambda forks: _functions(text, context, forks)) for found in way]


def _functions(text: str, context: Context, forks: Forks) -> list[Function]:
    # Many books print Macaulay's brackets square. They may also be ordinary ones.
    if _SQUARE.search(text) and not forks.other_way("square"):
        text = _SQUARE.sub(r"⟨\1⟩", text)
    text = in_latin(levelled(re.sub("[⎧⎨⎩⎪]", "", text)), context.symbols)
    text, directions = (
        with_steps_as_brackets(_TIMES_TEN.sub("*", text), context.symbols),
        tuple[Direction, ...](),
    )
    # Letters such as "cw" are first tried as the beam's symbols.
    if (undirected := without_directions(text))[1] and forks.other_way("directions"):
        text, directions = re.sub(r"\( *\)", "", undirected[0]), undirected[1]
    stretches = stretches_in(text, context, forks)
    reader = _StretchReader(context._replace(symbols=context.symbols | CONSTANTS.union((X, "EI"))), forks)
    choices = [reader.sides(number, stretch.text) for number, stretch in enumerate(stretches)]
    ends = [reader.ends(stretch.range) for stretch in stretches]
    if len(reader.scaled) > 1:
        raise Unreadable(SEVERAL)
    caution = stretches[0].caution
    if len(stretches) > 1 and (own_x := re.search(r"x\d", text)):
        caution = _("{text} is not a number, a unit or a symbol of this problem.", text=quoted(own_x[0]))
    shared = Function(
        (), reader.brackets, any(reader.scaled), "", directions, tuple(reader.earlier), forks.doubt, caution
    )
    return [_joined(sides, ends, shared) for sides in islice(product(*choices), _MOST_READINGS)]


def _joined(sides: Sequence[_Side], ends: Sequence[_Ends], shared: Function) -> Function:
    """A unit that is given once is that of every stretch. So is its "/EI", unless EI is there already."""
    units = {side.unit for side in sides if side.unit}
    if len(units) > 1:
        raise Unreadable(_("The answer has units in more than one place."))
    divides = any(side.per_ei for side in sides) and not shared.times_rigidity
    return shared._replace(
        pieces=tuple(Piece(_divided(side, divides), *pair) for side, pair in zip(sides, ends, strict=True)),
        unit=min(units, default=""),
        doubt=next((side.doubt for side in sides if side.doubt), shared.doubt),
    )


class _StretchReader:
    """Reads an answer's equations in order. One with no name on its left keeps that of the one before."""

    def __init__(self, context: Context, forks: Forks) -> None:
        self._context, self._forks = context, forks
        self._label: re.Match[str] | None = None
        self.brackets: dict[str, Expression] = {}
        self.earlier: list[tuple[int, tuple[Expression, ...]]] = []
        self.scaled: set[bool] = set()

    def sides(self, number: int, text: str) -> list[_Side]:
        """List each way to take an equation's last form."""
        links = _BRACKET.sub(self._stand_in, text).split("=")
        *before, last = [_AROUND_A_SIDE.sub("", link) for link in links if link.strip(" ,:.")] or [""]
        inner = self._context._replace(symbols=self._context.symbols.union(self.brackets))
        is_unnamed = before and not any(_label(link, inner) for link in before)
        if is_unnamed and _label(last, inner) and self._forks.other_way("name last"):
            *before, last = last, *before
        labels = [label for link in before if (label := _label(link, inner))]
        working = [link for link in before if not _label(link, inner)]
        self._label = labels[0] if labels else self._label
        self.scaled |= {bool(label["rigidity"]) for label in labels[:1]}
        for link in working:
            forms = (_solved(side, self._label, inner) for side in _sides(link, inner))
            self.earlier.append(
                (number, tuple(_divided(f, f.per_ei and not any(self.scaled)) for f in forms))
            )
        return [_solved(side, self._label, inner) for side in _sides(last, inner)]

    def ends(self, where: Range) -> _Ends:
        points = self._context.points
        if where.low in points and where.high in points:
            where = Range(*sorted(where, key=points.index))
        # On a beam in numbers, L is wherever it ends.
        is_open = where.high in ("L", "l") and not split_names(where.high, 0, self._context.symbols)
        return self._place(where.low), self._place("" if is_open else where.high)

    def _place(self, text: str) -> Expression | None:
        if text in self._context.points and text not in self._context.symbols - CONSTANTS:
            return point_symbol(text)
        return _sides(text, self._context)[0].expression if text else None

    def _stand_in(self, found: re.Match[str]) -> str:
        if len(self.brackets) == len(_STAND_INS):
            raise Unreadable(_("The answer has too many brackets or powers inside one another."))
        name = _STAND_INS[len(self.brackets)]
        self.brackets[name] = _sides(found[1], self._context)[0].expression
        return name


def _label(text: str, context: Context) -> re.Match[str] | None:
    """The name on the left, such as "EI y(x)". What is itself an expression in x is working."""
    with suppress(Unreadable):
        if (
            "(x)" not in text.replace(" ", "")
            and X in text
            and _sides(text, context)
            and not re.fullmatch(r"\w_?x", text)
        ):
            return None
    return _LABEL.fullmatch(_RIGIDITY_LAST.sub(r"EI \1", text))


def _solved(side: _Side, label: re.Match[str] | None, context: Context) -> _Side:
    """The function alone, where its name has a number, a sign or a unit with it."""
    if label is None:
        return side
    expression, unit = side.expression, label["unit"] or ""
    if label["number"]:
        expression = Operation("/", (expression, _sides(label["number"], context)[0].expression))
    expression = Operation("neg", (expression,)) if label["sign"] else expression
    over = _OVER_EI.fullmatch(unit)
    return _Side(expression, side.unit or (over[1] if over else unit), side.doubt, side.per_ei or bool(over))


def _sides(text: str, context: Context) -> list[_Side]:
    """List each way to take one side.

    A last "/EI" divides all of it, if a unit or a bracket sets that apart.
    """

    def read(forks: Forks) -> _Side:
        tokens, unit = tokens_and_unit(text.strip(), context, forks)
        return _Side(expression_of(tokens, forks), unit, forks.doubt)

    if whole := _before_a_last_ei(text.strip(" ."), context):
        return whole
    sides = list(dict.fromkeys(every_way(read)))
    return sides + [
        side._replace(expression=e, doubt=_LAST_FACTOR) for side in sides for e in _spread(side.expression)
    ]


def _before_a_last_ei(text: str, context: Context) -> list[_Side]:
    opened = _UNIT_IN_BRACKETS.sub(lambda found: " " + found[1].removeprefix("1"), text)
    with suppress(Unreadable):
        over = _OVER_EI.fullmatch(opened)
        sides = [side for side in _sides(over[1], context) if not side.doubt] if over else []
        if all(side.unit or (_ONE_OVER_EI.search(text) and not _has_rigidity(side)) for side in sides):
            return [side._replace(per_ei=True) for side in sides]
    return []


def _spread(expression: Expression) -> Iterator[Expression]:
    """Yield the sum with its last factor applied to every term, as "a - b /EI" may be meant."""
    match expression:
        case Operation("+" | "-" as sign, (others, Operation("*" | "/" as operator, (last, factor)))):
            if names_in(factor) <= set(STIFFNESS):
                yield Operation(operator, (Operation(sign, (others, last)), factor))


def _divided(side: _Side, per_ei: bool) -> Expression:
    return Operation("/", (side.expression, "EI")) if per_ei and not _has_rigidity(side) else side.expression


def _has_rigidity(side: _Side) -> bool:
    return not names_in(side.expression).isdisjoint(STIFFNESS)


def with_steps_as_brackets(text: str, symbols: frozenset[str]) -> str:
    """A letter that is one of the beam's symbols stays a factor."""

    def bracket(found: re.Match[str]) -> str:
        return found[0] if found["name"] in symbols else f"(⟨{found['inside']}⟩^0)"

    for ramp in _RAMPS:
        text = ramp.sub(r"⟨\g<inside>⟩", text)
    return _STEP_AT_THE_END.sub(bracket, _STEP.sub(bracket, text))
