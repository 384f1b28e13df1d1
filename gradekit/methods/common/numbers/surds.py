"""Printing a largest deflection in symbols, or its place, which may hold roots."""

from typing import Any

from gradekit.documents.maths.amounts import from_sympy, rounded
from gradekit.documents.maths.formulas import Formula, Fraction, Negative
from gradekit.methods.common.numbers.terms import show, times
from gradekit.values.exact import known_sign
from gradekit.values.rational import Q, from_decimal
from gradekit.values.symbolic import Symbolic


def closed(value: Any, final: bool = True) -> list[Formula]:
    """List a value's exact form if it is short, then one with a decimal factor if that is different."""
    if isinstance(value, Q | Symbolic):
        return [show(value)]
    import sympy

    number, rest = sympy.factor_terms(value).as_independent(*value.free_symbols, as_Add=False)
    if number.is_Rational or any(not power.exp.is_Integer for power in rest.atoms(sympy.Pow)):
        return [from_sympy(value)]
    factor = (rounded if final else show)(from_decimal(str(number.evalf(30))))
    symbols = from_sympy(rest)
    size = symbols.size if isinstance(symbols, Negative) else symbols
    decimal = times(factor, size.top) / size.bottom if isinstance(size, Fraction) else times(factor, size)
    decimal = -decimal if isinstance(symbols, Negative) else decimal
    short = not number.has(sympy.CRootOf) and sympy.count_ops(number) <= 8
    return [from_sympy(value), decimal] if short else [decimal]


def sign_of(value: Any) -> int | None:
    """Return a value's sign, or None where it depends on the sizes of the symbols."""
    if isinstance(value, Q | Symbolic):
        return known_sign(value)
    return 1 if value.is_positive else -1 if value.is_negative else None
