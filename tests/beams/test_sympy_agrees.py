import sympy
from hypothesis import given, settings

from tests.beams.random_beams import beams
from tests.beams.sympy_beam import X, sympy_curves
from tests.beams.tables import solved

PRISMATIC = beams(
    kinds=("pin", "roller", "fixed"), moving=False, stepped=False, most_hinges=0, most_supports=3
)


@settings(max_examples=10)
@given(PRISMATIC.filter(lambda table: table["loads"]))
def test_prismatic_beams_agree_with_sympy(table):
    solution, (slope, deflection) = solved(table), sympy_curves(table)
    for x in (table["length"] * n / 7 for n in (1, 3, 6)):
        assert solution.slope(x) == slope.subs(X, sympy.Rational(x))
        assert solution.deflection(x) == deflection.subs(X, sympy.Rational(x))
