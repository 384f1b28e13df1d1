"""Working out a parsed expression, exactly and within bounds."""

import operator
from collections.abc import Callable, Mapping
from typing import Any

from gradekit import limits
from gradekit.errors import GradekitError, TooLarge
from gradekit.values.exact import Exact
from gradekit.values.expressions import Expression, Operation
from gradekit.values.functions import FUNCTIONS, any_power, function_value
from gradekit.values.rational import PI, PI_NAME, Q, decimal, round_to_figures, square_root
from gradekit.values.symbolic import Symbolic, symbol

_LARGEST_BITS = limits.NUMBER_DIGITS * 10 // 3
_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "neg": operator.neg,
    "abs": abs,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "and": lambda *truths: all(truths),
    "or": lambda *truths: any(truths),
}


def evaluate(expression: Expression, values: Mapping[str, Exact], *, approximate: bool = False) -> Exact:
    """A name with no value is a positive symbol. A comparison gives 1 or 0.

    With `approximate`, π is taken to 40 figures, and roots, sines and the like to 30 or more. Without it,
    those are refused unless they are fractions.
    """
    if isinstance(expression, str):
        if expression in values:
            return values[expression]
        return PI if approximate and expression == PI_NAME else symbol(expression)
    if not isinstance(expression, Operation):
        return expression
    operands = [evaluate(operand, values, approximate=approximate) for operand in expression.operands]
    try:
        if expression.operator == "^":
            result = _power(operands[0], operands[1], approximate)
        elif expression.operator in FUNCTIONS:
            result = _function(expression.operator, operands[0], approximate)
        elif expression.operator == "sqrt":
            result = _root(operands[0], approximate)
        else:
            result = _OPERATORS[expression.operator](*operands)
    except ZeroDivisionError:
        raise GradekitError("division by zero.") from None
    if isinstance(result, bool):
        return Q(int(result))
    if approximate and isinstance(result, Q) and result.denominator.bit_length() > 10 * _LARGEST_BITS:
        result = round_to_figures(result, 60)  # Products of irrational values would grow without end.
    check_size(result, _LARGEST_BITS * 20 if approximate else _LARGEST_BITS)
    return result


def check_size(value: Exact, bits: int = _LARGEST_BITS) -> None:
    if isinstance(value, Symbolic):
        for side in value.terms():
            for number, powers in side:
                check_size(number, bits)
                if any(power > limits.EXPONENT for _, power in powers):
                    raise TooLarge(f"a symbol's exponent is larger than {limits.EXPONENT}.")
    elif max(value.numerator.bit_length(), value.denominator.bit_length()) > bits:
        raise TooLarge(f"a number has more than {limits.NUMBER_DIGITS} digits.")


def _function(name: str, argument: Exact, approximate: bool) -> Exact:
    if isinstance(argument, Symbolic) or not approximate:
        raise GradekitError(
            f"a beam's values are exact, so they cannot have {name}. Write a decimal instead."
        )
    return function_value(name, argument)


def _power(base: Exact, exponent: Exact, approximate: bool) -> Exact:
    if approximate and isinstance(base, Q) and isinstance(exponent, Q) and exponent.denominator != 1:
        return any_power(base, exponent)
    if isinstance(exponent, Symbolic) or exponent.denominator != 1 or abs(exponent) > limits.EXPONENT:
        raise TooLarge(f"an exponent must be a whole number from -{limits.EXPONENT} to {limits.EXPONENT}.")
    return base ** int(exponent)


def _root(value: Exact, approximate: bool) -> Exact:
    if isinstance(value, Symbolic) or value < 0:
        gets = "" if isinstance(value, Symbolic) else f", but gets {decimal(value)}"
        raise GradekitError(f"sqrt needs a number that is not negative{gets}.")
    root = square_root(value)
    if root * root != value and not approximate:
        raise GradekitError(
            f"sqrt({value}) is not a fraction. Write it as a decimal, such as {float(root):.5g}."
        )
    return root
