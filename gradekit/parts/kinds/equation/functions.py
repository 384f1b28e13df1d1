"""Working a typed function out as a diagram: a polynomial on each stretch between its brackets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial, added, multiplied, scaled, trimmed, value_at
from gradekit.errors import GradekitError
from gradekit.language.messages import _
from gradekit.typed.arithmetic import expression_value
from gradekit.typed.equations import Piece, X
from gradekit.typed.model import Unreadable
from gradekit.values.evaluation import check_size
from gradekit.values.expressions import Expression, Operation, names_in
from gradekit.values.rational import ONE, ZERO, Q

_HIGHEST_POWER = 12
_LONGEST_BITS = 20_000
_NO_POLYNOMIAL = _("The answer is not a sum of powers of x.")


class Span(NamedTuple):
    """An expression, and the part of the beam that it is for."""

    expression: Expression
    low: Q
    high: Q


@dataclass(frozen=True)
class Evaluation:
    """Values for the symbols, and what the student's x is: `origin` plus `way` times the distance along."""

    brackets: Mapping[str, Expression]
    values: Mapping[str, Q]
    origin: Q = ZERO
    way: int = 1

    def curve(self, expression: Expression, low: Q, high: Q) -> Curve:
        """The expression from low to high. Raises `Unreadable`."""
        try:
            starts = {self._root(self.brackets[name]) for name in names_in(expression) & self.brackets.keys()}
            points = sorted({low, high, *(x for x in starts if x is not None and low < x < high)})
            pieces = (
                self._polynomial(expression, start, (end - start) / 2) for start, end in pairwise(points)
            )
            return Curve(tuple(points), tuple(pieces))
        except GradekitError as error:
            raise Unreadable(_("The answer cannot be worked out: {cause}", cause=str(error))) from None

    def joined(self, pieces: Sequence[Piece], low: Q, high: Q) -> Curve:
        """Several equations as one diagram."""
        return reduce(Curve.plus, (self.curve(*span) for span in self.spans(pieces, low, high)))

    def spans(self, pieces: Sequence[Piece], low: Q, high: Q) -> list[Span]:
        """Return each equation with its share of the stretch, from the left.

        One alone counts for all of it.
        """
        if len(pieces) == 1:
            return [Span(pieces[0].expression, low, high)]
        every = (
            Span(p.expression, max(low, self._end(p.low, low)), min(high, self._end(p.high, high)))
            for p in pieces
        )
        spans = sorted((span for span in every if span.low < span.high), key=lambda span: span.low)
        if [low, *(span.high for span in spans)] != [*(span.low for span in spans), high]:
            raise Unreadable(
                _("The ranges of x in the answer do not join up to the stretch that is asked for.")
            )
        return spans

    def _end(self, expression: Expression | None, otherwise: Q) -> Q:
        return otherwise if expression is None else cast(Q, self.curve(expression, ZERO, ONE).at(ZERO))

    def _root(self, inside: Expression) -> Q | None:
        line = trimmed(self._polynomial(inside, ZERO, ZERO))
        if len(line) > 2:
            raise Unreadable(_NO_POLYNOMIAL)
        return cast(Q, -line[0] / line[1]) if len(line) == 2 else None

    def _polynomial(self, expression: Expression, start: Q, middle: Q) -> Polynomial:
        """Expand an expression in the distance from `start`. A bracket acts if it does at `middle`."""
        if expression == X:
            return self.origin + self.way * start, Q(self.way)
        if not self._varies(expression):
            return (expression_value(expression, self.values),)
        if not isinstance(expression, Operation):
            return self._polynomial(Operation("^", (expression, ONE)), start, middle)
        operator, first, last = expression.operator, expression.operands[0], expression.operands[-1]
        if operator == "sqrt" or (operator in "/^" and self._varies(last)):
            raise Unreadable(_NO_POLYNOMIAL)
        if operator == "^":
            return self._power(first, expression_value(last, self.values), start, middle)
        left = self._polynomial(first, start, middle)
        if operator == "/":
            return scaled(left, expression_value(Operation("/", (ONE, last)), self.values))
        if operator == "neg":
            return scaled(left, -ONE)
        right = self._polynomial(last, start, middle)
        if operator == "*":
            return _checked(multiplied(left, right))
        return added(left, right if operator == "+" else scaled(right, -ONE))

    def _power(self, base: Expression, power: Q, start: Q, middle: Q) -> Polynomial:
        inside = self.brackets.get(base) if isinstance(base, str) else None
        factor = self._polynomial(base if inside is None else inside, start, middle)
        # A bracket to a negative power is a force or a couple at a point, and is zero everywhere else.
        if inside is not None and (power < 0 or value_at(factor, middle) < 0):
            return ()
        if power.denominator != 1 or not 0 <= power <= _HIGHEST_POWER:
            raise Unreadable(_NO_POLYNOMIAL)
        result: Polynomial = (ONE,)
        for __ in range(int(power)):
            result = _checked(multiplied(result, factor))
        return result

    def _varies(self, expression: Expression) -> bool:
        return any(name == X or name in self.brackets for name in names_in(expression))


def _checked(polynomial: Polynomial) -> Polynomial:
    if len(polynomial := trimmed(polynomial)) > _HIGHEST_POWER + 1:
        raise Unreadable(_NO_POLYNOMIAL)
    for coefficient in polynomial:
        check_size(coefficient, _LONGEST_BITS)
    return polynomial


def summands(expression: Expression) -> Iterator[Expression]:
    """The terms as they were typed, with any factor that stands outside their brackets."""
    match expression:
        case Operation("+" | "-" as sign, (first, second)):
            yield from summands(first)
            yield from summands(second if sign == "+" else Operation("neg", (second,)))
        case Operation("neg", (inside,)):
            yield from (Operation("neg", (term,)) for term in summands(inside))
        case Operation("/", (top, bottom)):
            yield from (Operation("/", (term, bottom)) for term in summands(top))
        case Operation("*", (first, second)):
            # Each factor is gone through once. Twice would double the work for every further factor.
            firsts, seconds = list(summands(first)), list(summands(second))
            terms, factor = (firsts, second) if len(firsts) >= len(seconds) else (seconds, first)
            yield from (Operation("*", (term, factor)) for term in terms)
        case _:
            yield expression
