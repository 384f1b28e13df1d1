"""A value as a user gives it: a number, or an expression with an optional unit."""

import numbers
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from gradekit.errors import GradekitError, UnknownName, as_text, quoted
from gradekit.values.evaluation import check_size, evaluate
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.expressions import parse, parse_with_rest
from gradekit.values.rational import Q, plain
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import Dimension, UnitSystem, find_unit, spell, unit_factors, unit_of

NO_VALUES: Mapping[str, Exact] = {}


@dataclass(frozen=True, slots=True)
class Given:
    """An amount in the unit in which it was written; no unit means the beam's own."""

    amount: Exact
    unit: str = ""

    def in_system(self, system: UnitSystem, dimension: Dimension) -> Exact:
        return self.amount * system.size_of(unit_of(self.unit, dimension)) if self.unit else self.amount

    def __str__(self) -> str:
        amount = str(self.amount) if isinstance(self.amount, Symbolic) else plain(self.amount)
        return f"{amount} {self.unit}".strip()


def read_given(raw: object, values: Mapping[str, Exact] = NO_VALUES) -> Given:
    if not isinstance(raw, str):
        return raw if isinstance(raw, Given) else Given(_amount(raw, values))
    expression, rest = parse_with_rest(raw)
    if not rest:
        return Given(evaluate(expression, values))
    factors = unit_factors(rest)
    if factors is None or find_unit(rest) is None:
        if rest.startswith(","):
            raise GradekitError(
                f"cannot read {quoted(raw)}. Write a decimal point and no thousands separator."
            )
        raise UnknownName(
            f"cannot read {quoted(raw)}: {quoted(rest)} is not a unit that gradekit knows. "
            'To multiply, write * ("2*L"); a unit follows a space ("200 GPa").'
        )
    return Given(evaluate(expression, values), spell(factors))


def read_value(
    raw: object, system: UnitSystem, dimension: Dimension, values: Mapping[str, Exact] = NO_VALUES
) -> Exact:
    """The value in the system's own units."""
    if type(raw) is int and abs(raw) < 10**15:
        return Q(raw)
    return read_given(raw, values).in_system(system, dimension)


def read_number(raw: object) -> Q:
    """A plain number, with no unit and no symbol."""
    given = read_given(raw)
    amount = with_pi_as_number(given.amount)
    if given.unit or isinstance(amount, Symbolic):
        raise GradekitError(f"{quoted(raw)} is not a plain number.")
    return amount


def _amount(raw: object, values: Mapping[str, Exact]) -> Exact:
    if isinstance(raw, Symbolic):
        return raw
    if isinstance(raw, numbers.Rational) and not isinstance(raw, bool):
        number = Q(int(raw.numerator), int(raw.denominator))
        check_size(number)
        return number
    if isinstance(raw, getattr(sys.modules.get("sympy"), "Expr", ())):
        return _from_sympy(raw, values)
    if isinstance(raw, numbers.Real | Decimal) and not isinstance(raw, bool):
        # Through its shortest digits, so that 0.1 is 1/10.
        digits = str(raw)
        if "inf" in digits.lower() or "nan" in digits.lower():
            raise GradekitError(f"{quoted(raw)} is not a finite number.")
        return evaluate(parse(digits), NO_VALUES)
    raise GradekitError(f'{quoted(raw)} is not a value. Write a number, or text such as "2*L/3" or "5 mm".')


def _from_sympy(expression: Any, values: Mapping[str, Exact]) -> Exact:
    """By way of its text, in which oo would pass for a symbol. SymPy's own E and I may do so."""
    for atom in expression.atoms():
        if not (atom.is_Symbol or atom.is_Rational or atom.is_Float or str(atom) in ("E", "I", "pi")):
            raise GradekitError(f"{quoted(atom)} is not a fraction or a symbol. Write it as a decimal.")
    return evaluate(parse(as_text(expression)), values)
