"""The exact value of a typed expression or of a key's formula."""

from collections.abc import Mapping
from typing import cast

from gradekit.values.evaluation import evaluate
from gradekit.values.expressions import Expression, Operation, names_in
from gradekit.values.rational import Q


def expression_value(expression: Expression, values: Mapping[str, Q]) -> Q:
    """Work out an expression, given every name. Refuses a division by zero or an unbounded size."""
    if isinstance(expression, Q):
        return expression
    return cast(Q, evaluate(_with_roots(expression), values, approximate=True))


def without_cancelling(expression: Expression) -> Expression:
    """The expression with every minus made a plus, which shows how large its terms are."""
    if not isinstance(expression, Operation):
        return expression
    if expression.operator == "^":
        return Operation("^", (without_cancelling(expression.operands[0]), expression.operands[1]))
    operator = {"-": "+", "neg": "abs"}.get(expression.operator, expression.operator)
    return Operation(operator, tuple(map(without_cancelling, expression.operands)))


def _with_roots(expression: Expression) -> Expression:
    """Powers such as 3/2 as whole powers of square roots."""
    if not isinstance(expression, Operation):
        return expression
    operands = tuple(map(_with_roots, expression.operands))
    if expression.operator == "^" and not names_in(operands[1]):
        exponent = cast(Q, evaluate(operands[1], {}, approximate=True))
        if exponent.denominator == 2:
            return Operation("^", (Operation("sqrt", operands[:1]), 2 * exponent))
        return Operation("^", (operands[0], exponent))
    return Operation(expression.operator, operands)
