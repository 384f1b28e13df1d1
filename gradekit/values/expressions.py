"""The grammar of the expressions in beam, template and key files. It can only do arithmetic."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

from gradekit import limits
from gradekit.errors import GradekitError, TooLarge, listed, quoted
from gradekit.values import functions
from gradekit.values.rational import PI_NAME, Q, from_decimal


@dataclass(frozen=True, slots=True)
class Operation:
    """An operator ("+", "^", "<=", "and", "neg", ...) or a function, with what it works on."""

    operator: str
    operands: tuple["Expression", ...]


# A string is a name.
Expression: TypeAlias = Q | str | Operation

FUNCTIONS = ("sqrt", "abs", "min", "max", *functions.FUNCTIONS)
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<exponent>[-+]?[0-9]+))?)"
    rf"|⁻?[{_RAISED}]+|(?P<name>[^\W\d{_RAISED}][^\W{_RAISED}]*)|\*\*|[<>=!]=|\S)"
)
_TYPOGRAPHY = str.maketrans("−–×·⋅∙÷", "--****/") | str.maketrans({"≤": "<=", "≥": ">=", "≠": "!="})
_LOWERED = str.maketrans(f"⁻{_RAISED}", "-0123456789")


@lru_cache(maxsize=8192)
def parse_with_rest(text: str) -> tuple[Expression, str]:
    """The expression that the text starts with, and what follows it (a unit, or nothing)."""
    parser = _Parser(text)
    return parser.sum(), parser.rest()


@lru_cache(maxsize=1024)
def parse(text: str) -> Expression:
    parser = _Parser(text)
    return parser.finished(parser.sum())


def parse_condition(text: str) -> Expression:
    """Comparisons, which may be chained and joined by "and" and "or"."""
    parser = _Parser(text, conditions=True)
    condition = parser.finished(parser.alternatives())
    if not isinstance(condition, Operation) or condition.operator not in (*COMPARISONS, "and", "or"):
        raise GradekitError(f'{quoted(text)} is not a comparison. Write one such as "a <= L/2".')
    return condition


def names_in(expression: Expression) -> set[str]:
    """The names that need a value. π has its own."""
    if isinstance(expression, Operation):
        return set().union(*map(names_in, expression.operands))
    return {expression} - {PI_NAME} if isinstance(expression, str) else set()


def is_free_name(word: str) -> bool:
    """Whether a word can stand for a value in an expression."""
    return _is_name(word) and word.isidentifier() and word not in (*FUNCTIONS, PI_NAME, "π", "and", "or")


def degrees_in(expression: Expression) -> Expression | None:
    """Return the angle in degrees, if the expression turns one into radians as `a*pi/180` does."""
    match expression:
        case Operation("/", (Operation("*", (angle, "pi") | ("pi", angle)), 180)):
            return angle
    return None


def as_printed(letters: str) -> str:
    """The Greek letter that a name such as "lambda" or "Delta" stands for, or else the name itself."""
    case = "CAPITAL" if letters[:1].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {letters.upper().replace('LAMBDA', 'LAMDA')}")
    except KeyError:
        return letters


def _is_name(word: str) -> bool:
    """To a regular expression "½" is a letter, and taking it for a symbol would hide the slip."""
    return not word[0].isdigit() and all(c.isalpha() or c.isdigit() or c == "_" for c in word)


class _Parser:
    def __init__(self, text: str, conditions: bool = False) -> None:
        if len(text) > limits.EXPRESSION_LENGTH:
            raise TooLarge(f"{quoted(text)} is longer than {limits.EXPRESSION_LENGTH} characters.")
        self._text = text.translate(_TYPOGRAPHY)
        self._tokens = list(_TOKEN.finditer(self._text))
        self._next = 0
        self._depth = 0
        self._conditions = conditions

    def rest(self) -> str:
        return self._text[self._tokens[self._next].start() :].strip() if self._peek() else ""

    def finished(self, expression: Expression) -> Expression:
        if self._peek() == "=":
            raise self._error('compare with "==", "<=" or ">="')
        if self._peek():
            raise self._error(f"{quoted(self.rest())} is left over. Write * between factors")
        return expression

    def alternatives(self) -> Expression:
        result = self._requirements()
        while self._take("or"):
            result = Operation("or", (result, self._requirements()))
        return result

    def _requirements(self) -> Expression:
        result = self._comparison()
        while self._take("and"):
            result = Operation("and", (result, self._comparison()))
        return result

    def _comparison(self) -> Expression:
        left = self.sum()
        links: list[Expression] = []
        while operator := self._take(*COMPARISONS):
            right = self.sum()
            links.append(Operation(operator, (left, right)))
            left = right
        return Operation("and", tuple(links)) if links else left

    def sum(self) -> Expression:
        result = self._product()
        while operator := self._take("+", "-"):
            result = Operation(operator, (result, self._product()))
        return result

    def _product(self) -> Expression:
        result = self._signed()
        while operator := self._take("*", "/"):
            result = Operation(operator, (result, self._signed()))
        return result

    def _signed(self) -> Expression:
        self._depth += 1
        if self._depth > limits.EXPRESSION_NESTING:
            raise self._error(f"it is nested more than {limits.EXPRESSION_NESTING} deep")
        if sign := self._take("+", "-"):
            result = Operation("neg", (self._signed(),)) if sign == "-" else self._signed()
        else:
            result = self._atom()
            if self._peek().endswith(tuple(_RAISED)):
                result = Operation("^", (result, Q(int(self._take(self._peek()).translate(_LOWERED)))))
            elif self._take("^", "**"):
                result = Operation("^", (result, self._signed()))
        self._depth -= 1
        return result

    def _atom(self) -> Expression:
        word = self._peek()
        if not word:
            raise self._error("a number or a name is missing at the end")
        token = self._tokens[self._next]
        self._next += 1
        if token["number"]:
            if abs(int(token["exponent"] or 0)) > limits.EXPONENT or len(word) > limits.NUMBER_DIGITS:
                raise self._error(f"{quoted(word)} is too large, too small or too long")
            return from_decimal(word)
        if token["name"] and _is_name(word):
            return self._call(word) if self._take("(") else PI_NAME if word == "π" else word
        if word == "(":
            return self._closed(self.alternatives() if self._conditions else self.sum())
        raise self._error(f"{quoted(word)} stands where a number or a name should")

    def _call(self, function: str) -> Expression:
        if function not in FUNCTIONS:
            mend = f'To multiply, write "{function}*(...)"'
            if len(function) > 2:
                mend = f"There are {listed(FUNCTIONS)}. {mend}"
            raise self._error(f"there is no function {quoted(function)}. {mend}")
        operands = [self.sum()]
        while function in ("min", "max") and self._take(","):
            operands.append(self.sum())
        return self._closed(Operation(function, tuple(operands)))

    def _closed(self, inside: Expression) -> Expression:
        if not self._take(")"):
            raise self._error('a ")" or a "*" is missing')
        return inside

    def _peek(self) -> str:
        return self._tokens[self._next][0].strip() if self._next < len(self._tokens) else ""

    def _take(self, *wanted: str) -> str:
        word = self._peek()
        if word not in wanted:
            return ""
        self._next += 1
        return word

    def _error(self, cause: str) -> GradekitError:
        return GradekitError(f"cannot read {quoted(self._text)}: {cause}.")
