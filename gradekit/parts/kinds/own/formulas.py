"""An author's formula for an answer, with all that it rests on for one sheet."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import cast

from gradekit.errors import GradekitError, TooLarge, listed
from gradekit.values.evaluation import evaluate
from gradekit.values.expressions import Expression, Operation, degrees_in, names_in, parse
from gradekit.values.rational import ONE, PI_NAME, Q, decimal, round_to_figures

# An answer must fit a float, and a sheet.
_LARGEST = Q(10) ** 30
_BY_HAND = 4


@dataclass(frozen=True, slots=True)
class Givens:
    """What the names in a part's formulas stand for.

    `values` has numbers: those of [vary], and answers about the beam. `steps` has the formulas of earlier
    answers, in their order.
    """

    values: tuple[tuple[str, Q], ...] = ()
    steps: tuple[tuple[str, str], ...] = ()

    @property
    def names(self) -> list[str]:
        return [name for name, __ in (*self.values, *self.steps)]

    def numbers(self, shares: Mapping[str, Q] = {}) -> dict[str, Q]:
        """Work out every name. Those with `shares` are a student's own: that multiple of the right value."""
        right = self.numbers() if shares else {}
        known = {name: value * shares.get(name, ONE) for name, value in self.values}
        for name, formula in self.steps:
            known[name] = right[name] * shares[name] if name in shares else worked_out(formula, known)
        return known

    def by_hand(self, formula: str) -> Q:
        """Work out a formula as a student does who keeps four figures at every step."""
        known = dict(self.values)
        for name, step in self.steps:
            known[name] = _in_four_figures(parse(step), known)
        return _in_four_figures(parse(formula), known)


def worked_out(formula: str, numbers: Mapping[str, Q]) -> Q:
    """Work out a formula. A fault says which numbers it had, since other draws may be free of it."""
    expression = parse(formula)
    try:
        value = cast(Q, evaluate(expression, numbers, approximate=True))
        if value and not 1 / _LARGEST < abs(value) < _LARGEST:
            raise TooLarge("it comes to more than 1e30, or less than 1e-30.")
    except GradekitError as error:
        put_in = listed(f"{name} = {decimal(numbers[name])}" for name in sorted(names_in(expression)))
        raise GradekitError(f"{error} That is with {put_in}." if put_in else str(error)) from None
    return value


def _in_four_figures(expression: Expression, numbers: Mapping[str, Q]) -> Q:
    if not isinstance(expression, Operation):
        return cast(Q, evaluate(expression, numbers, approximate=True))
    operands = tuple(_in_four_figures(operand, numbers) for operand in expression.operands)
    value = cast(Q, evaluate(Operation(expression.operator, operands), {}, approximate=True))
    # An angle stays in the calculator on its way into a sine.
    return (
        value
        if degrees_in(expression) or PI_NAME in expression.operands
        else round_to_figures(value, _BY_HAND)
    )
