"""A diagram's equations, stretch by stretch, as SymPy expressions in the distance from the left end."""

from typing import Any

from gradekit.beams.curves import Curve
from gradekit.beams.polynomials import shifted
from gradekit.errors import GradekitError
from gradekit.values.exact import Exact, symbols_in, to_sympy


def equations_of(curve: Curve) -> list[tuple[Exact, Exact, Any]]:
    import sympy

    x = _variable(curve)
    return [
        (start, end, sympy.Add(*(to_sympy(c) * x**power for power, c in enumerate(shifted(piece, -start)))))
        for start, end, piece in curve.stretches()
    ]


def equation_at(curve: Curve, place: Any) -> Any:
    """The value at an irrational place, which is never one of the curve's own points."""
    import sympy

    place = place.xreplace({name: sympy.Symbol(name.name, positive=True) for name in place.free_symbols})
    for start, end, equation in equations_of(curve):
        if (place - to_sympy(start)).factor().is_positive and (to_sympy(end) - place).factor().is_positive:
            value = sympy.expand(equation.subs(_variable(curve), place))
            for root in value.atoms(sympy.CRootOf):
                # The root's own polynomial is zero, which SymPy does not use by itself.
                t = sympy.Dummy()
                value = sympy.rem(value.xreplace({root: t}), root.poly.as_expr(t), t).xreplace({t: root})
            return sympy.factor_terms(value)
    raise GradekitError(f"{place} is off the beam, or it is not clear in which stretch it lies.")


def _variable(curve: Curve) -> Any:
    import sympy

    taken = any("x" in symbols_in(value) for values in (curve.points, *curve.pieces) for value in values)
    return sympy.Symbol("x_" if taken else "x")
