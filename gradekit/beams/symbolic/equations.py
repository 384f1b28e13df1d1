"""A diagram's equations, stretch by stretch, as SymPy expressions in the distance from the left end."""

from bisect import bisect_left
from typing import Any

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial, shifted
from gradekit.beams.symbolic.sample_sizes import TRIALS, names_of, real_value, trial_sizes, values_of
from gradekit.errors import GradekitError, Unsolvable, listed
from gradekit.values.exact import Exact, substitute, to_sympy
from gradekit.values.given import Given
from gradekit.values.rational import Q, decimal


def equations_of(curve: Curve) -> list[tuple[Exact, Exact, Any]]:
    import sympy

    x = sympy.Symbol(variable_name(curve))
    return [
        (start, end, sympy.Add(*(to_sympy(c) * x**power for power, c in enumerate(shifted(piece, -start)))))
        for start, end, piece in curve.stretches()
    ]


def equation_text(piece: Polynomial, start: Exact, variable: str, figures: int | None = None) -> str:
    """A stretch's equation, highest power first. With `figures`, its numbers are decimals."""
    powers = reversed(list(enumerate(shifted(piece, -start))))
    terms = [_term(c, variable, power, figures) for power, c in powers if c]
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _term(coefficient: Exact, variable: str, power: int, figures: int | None) -> str:
    if not isinstance(coefficient, Q):
        import sympy

        return str(to_sympy(coefficient) * sympy.Symbol(variable) ** power)
    top = decimal(coefficient, figures) if figures else str(coefficient.numerator)
    if power:
        top = {"1": "", "-1": "-"}.get(top, f"{top}*") + (variable if power == 1 else f"{variable}**{power}")
    return top if figures or coefficient.denominator == 1 else f"{top}/{coefficient.denominator}"


def equation_at(curve: Curve, place: Any) -> Any:
    """The value at an irrational place, which is never one of the curve's own points."""
    import sympy

    from gradekit.beams.symbolic.closed_forms import tidy

    place = place.xreplace({name: sympy.Symbol(name.name, positive=True) for name in place.free_symbols})
    index = _stretch_holding(curve, place)
    # A root that has no formula stands as a letter, so that its own polynomial can cancel its high powers.
    letters = {root: sympy.Dummy() for root in place.atoms(sympy.CRootOf)}
    distance = place.xreplace(letters) - to_sympy(curve.points[index])
    value = sympy.Add(*(to_sympy(c) * distance**power for power, c in enumerate(curve.pieces[index])))
    for root, letter in letters.items():
        value = sympy.rem(value, root.poly.as_expr(letter), letter)
    return tidy(value.xreplace({letter: root for root, letter in letters.items()}))


def _stretch_holding(curve: Curve, place: Any) -> int:
    names = sorted({*names_of(curve.points), *(name.name for name in place.free_symbols)})
    indices = set()
    for sizes in trial_sizes(names, TRIALS if names else 1, curve):
        x = real_value(place, sizes)
        indices.add(0 if x is None else bisect_left([substitute(point, sizes) for point in curve.points], x))
    if not indices & set(range(1, len(curve.points))):
        raise GradekitError(f"{place} is off the beam, which runs from 0 to {Given(curve.points[-1])}.")
    if len(indices) > 1:
        raise Unsolvable(f"in which stretch {place} lies depends on the sizes of {listed(names)}.")
    return indices.pop() - 1


def variable_name(*curves: Curve) -> str:
    """x, unless the beam has a symbol of that name."""
    taken = names_of(value for curve in curves for value in values_of(curve))
    name = "x"
    while name in taken:
        name += "_"
    return name
