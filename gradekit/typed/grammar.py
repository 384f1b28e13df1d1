"""Arithmetic as it is written by hand, where factors side by side are multiplied."""

from gradekit import limits
from gradekit.language.messages import _
from gradekit.typed.model import STIFFNESS, Forks, Unreadable
from gradekit.typed.tokens import Token
from gradekit.values.expressions import Expression, Operation, names_in
from gradekit.values.rational import PI

_END = Token(")")
# Each term or factor makes an expression one level deeper, and what works on one does so by recursion.
_DEEPEST = 100
_UNDER_THE_LINE = _("It is not clear how much of the answer is under the division sign.")


def expression_of(tokens: list[Token], forks: Forks) -> Expression:
    if not tokens:
        raise Unreadable(_("The answer has no number in it."))
    expression = _Parser(tokens, forks).whole()
    level = [expression]
    for __ in range(_DEEPEST):
        level = [operand for each in level if isinstance(each, Operation) for operand in each.operands]
        if not level:
            return expression
    raise Unreadable(_("The answer has too many terms or factors."))


class _Parser:
    def __init__(self, tokens: list[Token], forks: Forks) -> None:
        self._tokens, self._forks = tokens, forks
        self._next = 0
        self._depth = 0

    def whole(self) -> Expression:
        result = self._sum()
        if self._next < len(self._tokens):
            raise self._left_over()
        return result

    def _sum(self) -> Expression:
        result = self._product()
        while operator := self._take("+", "-"):
            result = Operation(operator, (result, self._product()))
        return result

    def _product(self) -> Expression:
        result = self._signed()
        while True:
            if self._take("/"):
                result = Operation("/", (result, self._divisor(result)))
            elif self._take("*"):
                result = Operation("*", (result, self._signed()))
            elif self._factor_follows():
                result = Operation("*", (result, self._power()))
            else:
                return result

    def _divisor(self, dividend: Expression) -> Expression:
        """Read a divisor: all of "6EI" in "5PL^3/6EI", but only the 6 in "5/6 PL^3/EI"."""
        divisor = self._signed()
        while self._divisor_goes_on(dividend, divisor):
            divisor = Operation("*", (divisor, self._power()))
        return divisor

    def _divisor_goes_on(self, dividend: Expression, divisor: Expression) -> bool:
        token, fork = self._peek(), f"divisor at {self._next}"
        if token.value == "*" and self._peek(1).value in STIFFNESS:
            return self._forks.other_way("times EI", _UNDER_THE_LINE) and bool(self._take("*"))
        if not self._factor_follows():
            return False
        if token.value in STIFFNESS or token.value == "sqrt":
            return True
        if not any(later.is_name for later in self._tokens):
            return not self._forks.other_way(fork, _UNDER_THE_LINE)
        if not names_in(dividend) | names_in(divisor):
            return self._forks.other_way(fork)
        may_end = token.spaced or token.value == "(" or self._peek(-1).value == ")"
        return not (may_end and self._forks.other_way(fork))

    def _factor_follows(self) -> bool:
        token = self._peek()
        after_bracket = token.is_number and not token.spaced and self._peek(-1).value == ")"
        return token.is_name or token.value == "(" or after_bracket

    def _signed(self) -> Expression:
        sign = self._take("+", "-")
        return Operation("neg", (self._power(),)) if sign == "-" else self._power()

    def _power(self) -> Expression:
        self._depth += 1
        if self._depth > limits.EXPRESSION_NESTING:
            raise Unreadable(_("The answer has too many brackets or powers inside one another."))
        result = self._atom()
        if self._take("^"):
            result = Operation("^", (result, self._signed()))
        self._depth -= 1
        return result

    def _atom(self) -> Expression:
        token = self._peek()
        if self._take("("):
            inside = self._sum()
            if not self._take(")"):
                raise self._left_over()
            return inside
        if self._take("sqrt"):
            return Operation("sqrt", (self._atom(),))
        if not token.is_number and not token.is_name:
            raise Unreadable(_("A number is missing beside one of the signs."))
        self._next += 1
        return PI if token.value == "pi" else token.value

    def _left_over(self) -> Unreadable:
        if self._peek().is_number:
            return Unreadable(_("The answer has two numbers with no sign between them."))
        return Unreadable(_("The brackets do not pair up."))

    def _peek(self, ahead: int = 0) -> Token:
        index = self._next + ahead
        return self._tokens[index] if index < len(self._tokens) else _END

    def _take(self, *wanted: str) -> str:
        value = self._peek().value
        if self._next >= len(self._tokens) or not isinstance(value, str) or value not in wanted:
            return ""
        self._next += 1
        return value
