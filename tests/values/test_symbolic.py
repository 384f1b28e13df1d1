import operator
import pickle

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st
from sympy.polys.rings import PolyElement

from gradekit.values.exact import substitute, to_sympy
from gradekit.values.given import read_given
from gradekit.values.rational import Q
from gradekit.values.symbolic import UndecidedOrder, symbol

SIZES = {"a": Q(101, 7), "b": Q(103, 11), "c": Q(107, 13)}
a, b, c = map(symbol, SIZES)


def _combined(operation, first, second):
    assume(operation is not operator.truediv or second[1])
    return operation(first[0], second[0]), operation(first[1], second[1])


# A value in symbols, and the same arithmetic done in numbers.
PAIRS = st.recursive(
    st.sampled_from(
        [*((symbol(name), size) for name, size in SIZES.items()), *((Q(n, 6),) * 2 for n in (-4, 0, 6, 9))]
    ),
    lambda inner: st.builds(
        _combined, st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv]), inner, inner
    ),
    max_leaves=10,
)


@given(PAIRS)
def test_arithmetic_agrees_with_numbers(pair):
    assert substitute(pair[0], SIZES) == pair[1]


@given(PAIRS, PAIRS)
def test_equal_values_are_equal_and_hash_alike_however_they_were_reached(first, second):
    (value, _), (other, size) = first, second
    routes = [
        value + other - other,
        pickle.loads(pickle.dumps(value)),
        *([value * other / other] if size else []),
    ]
    assert {value, *routes} == {value}


def test_positive_symbols_decide_some_orders():
    assert sorted([a + b, a, Q(0), a / 2, a + b / 2]) == [0, a / 2, a, a + b / 2, a + b]
    assert a * b / (a + b) < a
    with pytest.raises(UndecidedOrder):
        _ = a + c < a + b


@given(PAIRS)
def test_formulas_are_factored_as_sympy_would(pair):
    formula = to_sympy(pair[0])
    assert formula == sympy.factor(sympy.cancel(formula))


def test_a_formula_linear_in_some_symbol_is_factored_without_a_search(monkeypatch):
    """Found by fuzzing: on this one SymPy's search stalled about one time in fifteen."""
    monkeypatch.delattr(PolyElement, "factor_list")
    top, bottom = sympy.fraction(to_sympy(read_given("(c + d)*((a + N*e + b)^3/(h - b) + m*M)").amount))
    assert (len(top.args), str(bottom)) == (3, "b - h")
