"""From a typed equation in x to the functions that it may mean."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from gradekit import limits
from gradekit.language.messages import Words, _
from gradekit.typed.characters import levelled
from gradekit.typed.grammar import expression_of
from gradekit.typed.model import Context, Forks, Unreadable, every_way
from gradekit.typed.scripts import in_latin
from gradekit.typed.tokens import tokens_and_unit
from gradekit.typed.wrappers import unwrapped
from gradekit.values.expressions import Expression, Operation

X = "x"
# Constants of integration that were never worked out.
CONSTANTS = frozenset({"C", "C1", "C2", "C3", "C4"})
# While the rest is read, each of Macaulay's brackets stands as one of these letters, which nobody types.
_STAND_INS = [chr(0x05D0 + index) for index in range(27)]
_MOST_READINGS = 16

_BRACKET = re.compile(r"[<⟨〈‹]([^<>⟨⟩〈〉‹›=;]*)[>⟩〉›]")
_SQUARE = re.compile(r"[\[{]\s*([xX]\s*[-−–][^\[\]{}xX]+)[\]}]")
_LESS = r" ?(?:<=|=<|[<≤⩽]) ?"
_BOUND = r"(?:\([^()<>]*\)|[\w./+]|(?<=\d),(?=\d))+(?: (?:m|mm|ft|in)\b)?"
_WHEN = r"(?:[,;:]|\b(?:for|if|when|where|on)\b)"
_DOMAIN = re.compile(
    rf"(?:{_WHEN} ?)*(?:(?P<open>\( ?)?(?P<low>{_BOUND}){_LESS}x{_LESS}(?P<high>{_BOUND})(?(open) ?\))"
    rf"|(?:{_WHEN} ?|(?P<round>\())"
    rf"x(?:{_LESS}(?P<below>{_BOUND})| ?(?:>=|[>≥⩾]) ?(?P<above>{_BOUND}))(?(round)\)))"
    r"(?: ?[,;:.])?",
    re.IGNORECASE,
)
_LABEL = re.compile(
    r"(?P<sign>-)? ?(?P<number>\d[\d.,]*)?[ *·]*(?P<rigidity>\(?E[ *·.]?[IJl](?:_?z)?\)?)?[ *·]*"
    r"(?:\(?d\^?\d? ?[^\W\d] ?/ ?dx(?:\^?\d)? ?\)?|[^\W\d](?:[^\W\d]|(?<=\w)\d|[,.](?=\w))*+['\"]*)"
    r"(?: ?\( ?x\w? ?\))?"
    r"(?: \((?:in )?(?P<unit>[^()]+)\))?"
)
# A comma before a digit is a decimal mark, as in "M = ,25x".
_AROUND_A_SIDE = re.compile(r"^(?:[ :]|,(?!\d))+|[ ,:]+$")
_OVER_EI = re.compile(r"([^/]*(?:/(?! ?\(?EI)[^/]*)*)/ ?\(?EI\)?")
_RIGIDITY_LAST = re.compile(r"(\w'*(?:\(x\))?) ?[*·] ?EI")
_TIMES_TEN = re.compile(r"(?<=\d) ?[xX] ?(?=10\^)")


class Piece(NamedTuple):
    """An expression in x, with its unit, and the range that it was given for. An open end is None."""

    expression: Expression
    unit: str = ""
    low: Expression | None = None
    high: Expression | None = None


class Function(NamedTuple):
    """One way to take the text. `brackets` has what is inside each of Macaulay's, by its name here.

    With `times_rigidity`, the left side was EI times the function. `earlier` has any forms that led up to it.
    """

    pieces: tuple[Piece, ...]
    brackets: Mapping[str, Expression]
    times_rigidity: bool
    doubt: Words = ""
    earlier: tuple[tuple[Expression, ...], ...] = ()


class _Side(NamedTuple):
    expression: Expression
    unit: str
    doubt: Words


def read_equation(text: str, context: Context) -> list[Function]:
    """Each way to take the text, the usual one first; none if it is blank. Raises `Unreadable`."""
    if len(text) > 10 * limits.EQUATION_LENGTH or len(text := unwrapped(text)) > limits.EQUATION_LENGTH:
        raise Unreadable(_("The answer is longer than {most} characters.", most=limits.EQUATION_LENGTH))
    if not text.strip("-–—; "):
        return []
    context = context._replace(symbols=context.symbols | CONSTANTS.union((X, "EI")))
    # Many books print Macaulay's brackets square. They may also be ordinary ones.
    spellings = dict.fromkeys((_SQUARE.sub(r"⟨\1⟩", text), text))
    return [found for spelling in spellings for found in _functions(spelling, context)]


def _functions(text: str, context: Context) -> Iterator[Function]:
    statements = _with_ranges(_TIMES_TEN.sub("*", in_latin(levelled(text), context.symbols)))
    brackets: dict[str, Expression] = {}

    def stand_in(found: re.Match[str]) -> str:
        if len(brackets) == len(_STAND_INS):
            raise Unreadable(_("The answer has too many brackets or powers inside one another."))
        brackets[_STAND_INS[len(brackets)]] = _sides(found[1], context)[0].expression
        return _STAND_INS[len(brackets) - 1]

    texts = [_BRACKET.sub(stand_in, statement) for statement, *__ in statements]
    inner = context._replace(symbols=context.symbols.union(brackets))
    choices, earlier, scaled = [], list[tuple[Expression, ...]](), set[bool]()
    for statement, (__, *ends) in zip(texts, statements, strict=True):
        sides = (_AROUND_A_SIDE.sub("", side) for side in statement.split("=") if side.strip(" ,:."))
        *before, last = list(sides) or [""]
        labels = [label for side in before if (label := _label(side, inner))]
        working = [side for side in before if not _label(side, inner)]
        earlier += (tuple(side.expression for side in _sides(text, inner)) for text in working)
        low, high = (_sides(end, context)[0].expression if end else None for end in ends)
        choices.append([_piece(side, labels[:1], context, low, high) for side in _sides(last, inner)])
        scaled |= {bool(label["rigidity"]) for label in labels[:1]}
    if len(scaled) > 1 or (earlier and len(statements) > 1):
        raise Unreadable(_("The answer gives more than one equation, and it is not clear which counts."))
    for choice in islice(product(*choices), _MOST_READINGS):
        doubt: Words = next((doubt for __, doubt in choice if doubt), "")
        yield Function(tuple(piece for piece, __ in choice), brackets, any(scaled), doubt, tuple(earlier))


def _with_ranges(text: str) -> list[tuple[str, str, str]]:
    """Each equation with the ends of its range, which may stand before or after it."""
    ranges = list(_DOMAIN.finditer(text))
    edges = [0, *(edge for found in ranges for edge in found.span()), len(text)]
    texts = [text[start:end].strip(" ;") for start, end in zip(edges[::2], edges[1::2], strict=True)]
    texts = texts[1:] if ranges and not texts[0] else texts[:-1] if ranges and not texts[-1] else texts
    if len(texts) != max(len(ranges), 1) or any(";" in each.replace(";=", "=") for each in texts):
        raise Unreadable(_("The answer gives more than one equation, and it is not clear which counts."))
    ends = [(found["low"] or found["above"] or "", found["high"] or found["below"] or "") for found in ranges]
    return [(each.replace(";=", "="), *pair) for each, pair in zip(texts, ends or [("", "")], strict=True)]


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


def _piece(
    side: _Side,
    labels: list[re.Match[str]],
    context: Context,
    low: Expression | None,
    high: Expression | None,
) -> tuple[Piece, Words]:
    expression, unit = side.expression, side.unit
    for label in labels:
        if label["number"]:
            expression = Operation("/", (expression, _sides(label["number"], context)[0].expression))
        expression = Operation("neg", (expression,)) if label["sign"] else expression
        unit = unit or label["unit"] or ""
    return Piece(expression, unit, low, high), side.doubt


def _sides(text: str, context: Context) -> list[_Side]:
    def read(forks: Forks) -> _Side:
        tokens, unit = tokens_and_unit(text.strip(), context, forks)
        return _Side(expression_of(tokens, forks), unit, forks.doubt)

    # After a unit, "/EI" divides all that came before it.
    with suppress(Unreadable):
        before = _sides(found[1], context) if (found := _OVER_EI.fullmatch(text.strip())) else []
        if before and all(side.unit for side in before):
            return [side._replace(expression=Operation("/", (side.expression, "EI"))) for side in before]
    return list(dict.fromkeys(every_way(read)))
