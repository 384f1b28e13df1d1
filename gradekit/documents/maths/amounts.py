"""Exact values as formulas, written the way a book writes them."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache, reduce
from operator import add, mul, neg, sub, truediv
from typing import Any

from gradekit.beams.model import Beam
from gradekit.documents.maths.formulas import (
    Brackets,
    Formula,
    Fraction,
    Negative,
    Number,
    Power,
    Product,
    Raised,
    Shown,
    SquareRoot,
    Sum,
    Symbol,
    total,
    with_unit,
)
from gradekit.documents.maths.printing import unit_notation
from gradekit.documents.text import Text
from gradekit.values.algebra import sympy_symbol
from gradekit.values.exact import Exact, to_sympy
from gradekit.values.expressions import Expression, Operation, degrees_in, parse
from gradekit.values.order import Order
from gradekit.values.rational import (
    ONE,
    PI_NAME,
    Q,
    decimal,
    decimal_places,
    from_float,
    leading_power,
    plain,
    round_to_figures,
)
from gradekit.values.symbolic import Symbolic, Term
from gradekit.values.units import Dimension

_UNITY = Number("1")
_LONGEST_EXACT, _LONGEST_WHOLE = 12, 4
_OPERATORS: dict[str, Any] = {"+": add, "-": sub, "*": mul, "/": truediv, "^": pow, "neg": neg}


def rounded(value: Exact, figures: int = 4) -> Formula:
    """Write a number to so many figures, or a formula in symbols exactly."""
    if isinstance(value, Symbolic):
        return _in_symbols(value, value.order)
    if value < 0:
        return Negative(rounded(-value, figures))
    power = _shown_power(value)
    if not power:
        # Rounding whole digits away would not make the number any shorter.
        figures = max(figures, leading_power(value) + 1)
    return Number(decimal(value / Q(10) ** power, figures), power)


def exactly(value: Exact) -> Formula:
    """Write a value without rounding: as a decimal if that ends, or else as a fraction if that is short."""
    if isinstance(value, Symbolic):
        return _in_symbols(value, value.order)
    if value < 0:
        return Negative(exactly(-value))
    power = _shown_power(value)
    if decimal_places(value) is not None and len(digits := plain(value / Q(10) ** power)) <= _LONGEST_EXACT:
        return Number(digits, power)
    if len(str(value)) <= _LONGEST_EXACT:
        return ratio(value)
    return rounded(value, 8)


def in_decimals(value: Exact, figures: int = 4, number: Callable[[Q, int], Formula] = rounded) -> Formula:
    """Write a formula with its coefficients to so many figures, each as `number` writes it.

    A sum begins with a positive term, or else has its sign in front of it all.
    """
    if not isinstance(value, Symbolic):
        return number(value, figures)
    top, bottom = value.terms()
    sign = -1 if all(size / bottom[0][0] < 0 for size, __ in top) else 1

    def side(terms: list[Term], unit: Q) -> Formula:
        shown = [_decimal_term(number(size / unit, figures), powers) for size, powers in terms]
        shown = shown[::-1] if isinstance(shown[0], Negative) else shown
        first = next(term for term in shown if not isinstance(term, Negative))
        return total([first, *(term for term in shown if term is not first)])

    above, below = side(top, sign * bottom[0][0]), side(bottom, bottom[0][0])
    size = above if below == _UNITY else above / below
    return size if sign > 0 else -size


def _decimal_term(size: Formula, powers: Iterable[tuple[str, int]]) -> Formula:
    if isinstance(size, Negative):
        return -_decimal_term(size.size, powers)
    letters = [Symbol(name) ** power for name, power in sorted(powers, key=_book_order)]
    if letters and isinstance(size, Number) and size.power:
        size = Brackets(size)
    term: Formula = reduce(mul, letters if letters and size == _UNITY else [size, *letters])
    return term


def is_long(formula: Formula) -> bool:
    """Whether an exact formula has a whole number with more digits than a decimal would need."""
    match formula:
        case Number(digits):
            return len(digits) > _LONGEST_WHOLE and "." not in digits
        case Sum(parts) | Product(parts):
            return any(map(is_long, parts))
        case Fraction(top, bottom):
            return is_long(top) or is_long(bottom)
        case Negative(inside) | Brackets(inside) | Power(inside):
            return is_long(inside)
    return False


def readable(value: Exact) -> Formula:
    """Write a result exactly, or in decimals if its fractions are long.

    Several terms may partly cancel, so they get five figures, as in the key. One term gets four.
    """
    if not is_long(exact := exactly(value)):
        return exact
    has_sum = isinstance(value, Symbolic) and any(len(side) > 1 for side in value.terms())
    return in_decimals(value, 5 if has_sum else 4)


def from_expression(expression: Expression, leaf: Callable[[str], Formula]) -> Formula:
    """Write a parsed formula just as it was typed, with `leaf` for each of its names."""
    if not isinstance(expression, Operation):
        return leaf(expression) if isinstance(expression, str) else exactly(expression)
    if (angle := degrees_in(expression)) is not None and not isinstance(angle, Operation):
        return with_unit(from_expression(angle, leaf), "deg")
    name, operands = expression.operator, [from_expression(operand, leaf) for operand in expression.operands]
    match name, expression.operands:
        case "^", (__, Q() as exponent) if exponent.denominator == 1:
            return operands[0] ** int(exponent)
        case "^", _:
            return Raised(*operands)
        case "sqrt", _:
            return SquareRoot(operands[0])
        case "abs", _:
            return Brackets(operands[0], "||")
        case (("+" | "-"), _) if isinstance(operands[1], Negative | Sum):
            operands[1] = Brackets(operands[1])
    if name in _OPERATORS:
        formula: Formula = _OPERATORS[name](*operands)
        return formula
    inside = [part for operand in operands for part in (", ", operand)][1:]
    return Shown((name, Brackets(Shown(tuple(inside)))))


def short_decimal(value: Q, figures: int = 4) -> Formula:
    """Write a value exactly if it is a short decimal, and otherwise to so many figures."""
    return exactly(value) if round_to_figures(value, 7) == value else rounded(value, figures)


def ratio(value: Q) -> Formula:
    """Write a number as a fraction in lowest terms, such as 2/3."""
    return _term((value, ()), ())


def unit_on(beam: Beam, dimension: Dimension) -> str:
    """Return the beam's unit for a dimension, or "" for a beam in symbols."""
    return "" if beam.symbols else beam.units.spell(dimension)


def given(value: Exact, beam: Beam, dimension: Dimension) -> Formula:
    """Write a value that the problem states, with its unit."""
    if isinstance(value, Symbolic) or (not value and beam.symbols):
        return exactly(value)
    return with_unit(exactly(value), beam.units.spell(dimension))


def from_sympy(expression: Any) -> Formula:
    """Write a SymPy expression as a formula. A root with no short form becomes a decimal."""
    if expression.is_Rational:
        return ratio(Q(int(expression.p), int(expression.q)))
    if expression.is_Symbol or (expression.is_NumberSymbol and str(expression) == PI_NAME):
        return Symbol(str(expression))
    if expression.is_Add:
        terms = [from_sympy(term) for term in expression.as_ordered_terms()]
        return total(sorted(terms, key=lambda term: isinstance(term, Negative)))
    if expression.is_Mul or (expression.is_Pow and expression.exp.is_negative):
        return _quotient(expression)
    if expression.is_Pow and expression.exp.is_Integer:
        return from_sympy(expression.base) ** int(expression.exp)
    if expression.is_Pow and (2 * expression.exp).is_Integer:
        return SquareRoot(from_sympy(expression.base) ** int(2 * expression.exp))
    return rounded(from_float(expression), 5)


@lru_cache(maxsize=1024)
def from_key(text: str) -> Formula:
    """Write a formula that the key stores, in decimals if its fractions are long."""
    exact = from_sympy(expression := as_sympy(parse(text)))
    return from_sympy(expression.expand().evalf()) if is_long(exact) else exact


def as_sympy(expression: Expression) -> Any:
    import sympy

    if isinstance(expression, str):
        return sympy_symbol(expression)
    if not isinstance(expression, Operation):
        # A decimal in a stored formula stands for a root that has no short form.
        return to_sympy(expression) if expression.denominator == 1 else sympy.Float(float(expression))
    operands = [as_sympy(operand) for operand in expression.operands]
    if expression.operator == "*" and operands[0].is_Number and operands[1].is_Add:
        return sympy.Mul(*operands, evaluate=False)
    return (
        sympy.sqrt(*operands) if expression.operator == "sqrt" else _OPERATORS[expression.operator](*operands)
    )


def _shown_power(value: Q) -> int:
    """Return the power of ten to print: a multiple of three for a very large or small number, else 0."""
    power = leading_power(value)
    return 0 if -4 <= power < 6 else power // 3 * 3


@lru_cache(maxsize=4096)
def _in_symbols(value: Symbolic, order: Order | None) -> Formula:
    top, bottom = value.terms()
    if len(top) == len(bottom) == 1:
        return _term((top[0][0] / bottom[0][0], top[0][1]), bottom[0][1])
    factored = value.factored()
    if order and factored.is_Mul:
        sizes = order.kept_by(dict.fromkeys(value.names, ONE))
        return _quotient(factored, {sympy_symbol(name): to_sympy(size) for name, size in sizes.items()})
    return from_sympy(factored)


def _term(top: Term, bottom: Iterable[tuple[str, int]]) -> Formula:
    above, below = ([Symbol(name) ** n for name, n in sorted(s, key=_book_order)] for s in (top[1], bottom))
    return _signed_fraction(top[0], above, below)


def _quotient(expression: Any, sizes: Mapping[Any, Any] | None = None) -> Formula:
    """Write a product as a fraction. With `sizes` for the symbols, brackets are positive there: L − a."""
    number, rest = expression.as_coeff_Mul(rational=True)
    coefficient = Q(int(number.p), int(number.q))
    above: list[Formula] = []
    below: list[Formula] = []
    for factor in sorted(rest.as_ordered_factors(), key=_factor_order):
        under = factor.is_Pow and factor.exp.is_negative
        base, power = (1 / factor if under else factor).as_base_exp()
        if sizes and base.is_Add and power.is_Integer and base.xreplace(sizes).is_negative:
            base, coefficient = -base, coefficient * (-1) ** int(power)
        shown = from_sympy(base**power)
        if isinstance(shown, Negative):
            coefficient, shown = -coefficient, shown.size
        (below if under else above).append(shown)
    if coefficient == -1 and len(above) == 1 and isinstance(above[0], Sum) and not below:
        return total(sorted((-term for term in above[0].terms), key=lambda t: isinstance(t, Negative)))
    return _signed_fraction(coefficient, above, below)


def _signed_fraction(coefficient: Q, above: list[Formula], below: list[Formula]) -> Formula:
    top, bottom = (
        reduce(mul, factors) if whole == 1 and factors else reduce(mul, factors, Number(str(whole)))
        for whole, factors in ((abs(coefficient.numerator), above), (coefficient.denominator, below))
    )
    size: Formula = top if bottom == _UNITY else top / bottom
    return Negative(size) if coefficient < 0 else size


def _factor_order(factor: Any) -> tuple[int, str]:
    base = factor.as_base_exp()[0]
    return _book_order((base.name, 1)) if base.is_Symbol else (-1 if base.is_number else 4, "")


def _book_order(factor: tuple[str, int]) -> tuple[int, str]:
    """Rank a factor: loads, stiffness, short lengths, then the span, as in wa²L and 3EIL."""
    name = factor[0]
    if name == PI_NAME:
        return -1, name
    if name[0] in "PQFWRMwqpk":
        return 0, name
    return (1 if name[0] in "EI" else 2 if name[0].islower() else 3), name


def titled_with_unit(title: Text, beam: Beam, dimension: Dimension) -> Text:
    """Put a unit in brackets after the title of a column or a diagram."""
    unit = unit_on(beam, dimension)
    return (title, " (", unit_notation(unit), ")") if unit else title
