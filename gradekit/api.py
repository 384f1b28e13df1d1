"""The public Python API: a thin, lasting face over the engine."""

import sys
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, cast

from gradekit.beams import model
from gradekit.beams.quantities import answer, closed_form, diagram_of
from gradekit.beams.questions import DIAGRAMS, Ask
from gradekit.beams.reading.beam import check_on_beam, read_beam
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.beams.symbolic.equations import equation_at, equations_of
from gradekit.beams.writing import beam_table
from gradekit.errors import GradekitError, quoted
from gradekit.values import settings
from gradekit.values.exact import Exact, to_sympy
from gradekit.values.given import read_value
from gradekit.values.rational import Q
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import LENGTH


class Beam:
    """A checked beam. Make one with `Beam.from_dict`."""

    __slots__ = ("_model",)

    def __init__(self, checked: model.Beam) -> None:
        if not isinstance(checked, model.Beam):
            raise GradekitError("make a Beam with Beam.from_dict({...}).")
        self._model = checked

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Beam":
        """A beam from the same keys that a beam file has."""
        return cls(read_beam(data))

    def __repr__(self) -> str:
        return f"Beam.from_dict({beam_table(self._model)})"

    def _repr_svg_(self) -> str:
        from gradekit.pages.pictures import beam_svg

        return beam_svg(self._model)


class Solution:
    """A solved beam. Results are `Fraction`s where they are rational, and otherwise SymPy expressions.

    A position is a number or text such as "L/2" or "600 mm". `side` is needed only at a jump.
    """

    __slots__ = ("_analysis",)

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis

    @property
    def neutral_equilibrium(self) -> bool:
        """Whether the beam is a mechanism whose loads balance, placed where ∫y² dx is least."""
        return self._analysis.neutral

    def reaction(self, x: object) -> Any:
        """The force from the support at x, upward."""
        return _public(answer(self._analysis, Ask("reaction", self._position(x))))

    def reaction_moment(self, x: object) -> Any:
        """The couple from the support at x, counterclockwise."""
        return _public(answer(self._analysis, Ask("reaction_moment", self._position(x))))

    def shear(self, x: object, side: str | None = None) -> Any:
        """dM/dx."""
        return self._at("shear", x, side)

    def moment(self, x: object, side: str | None = None) -> Any:
        """The bending moment, sagging."""
        return self._at("moment", x, side)

    def slope(self, x: object, side: str | None = None) -> Any:
        """In radians, counterclockwise."""
        return self._at("slope", x, side)

    def deflection(self, x: object, side: str | None = None) -> Any:
        """Upward."""
        return self._at("deflection", x, side)

    def max_deflection(self, between: tuple[object, object] | None = None) -> tuple[Any, Any]:
        """The place and value of the deflection that is largest in size; the leftmost of equals."""
        return self._largest("deflection", between)

    def max_moment(self, between: tuple[object, object] | None = None) -> tuple[Any, Any]:
        """The place and value of the bending moment that is largest in size; the leftmost of equals."""
        return self._largest("moment", between)

    def equations(self, quantity: str) -> list[tuple[Any, Any, Any]]:
        """(from, to, expression in x) for each stretch of "shear", "moment", "slope" or "deflection"."""
        curve = diagram_of(self._analysis, settings.keyword(quantity, DIAGRAMS, "quantity"))
        return [(_public(start), _public(end), equation) for start, end, equation in equations_of(curve)]

    def _position(self, x: object) -> Exact:
        beam = self._analysis.beam
        return check_on_beam(read_value(x, beam.units, LENGTH), beam.length)

    def _at(self, quantity: model.Diagram, x: Any, side: str | None) -> Any:
        if side is not None:
            side = settings.keyword(side, ("left", "right"), "side")
        if _is_irrational(x):
            return _public(equation_at(diagram_of(self._analysis, quantity), x))
        return _public(answer(self._analysis, Ask(quantity, self._position(x), cast(model.Side, side))))

    def _largest(self, quantity: model.Diagram, between: object) -> tuple[Any, Any]:
        curve = diagram_of(self._analysis, quantity)
        if between is not None:
            if not isinstance(between, tuple | list) or len(between) != 2:
                raise GradekitError(f"between must be two positions, not {quoted(between)}.")
            low, high = sorted(map(self._position, between))
            if low == high:
                raise GradekitError("between must be two different positions.")
            curve = curve.between(low, high)
        place, value = closed_form(curve)
        return _public(place), _public(value)

    def __repr__(self) -> str:
        return f"solve({Beam(self._analysis.beam)!r})"

    def _repr_svg_(self) -> str:
        from gradekit.pages.pictures import solution_svg

        return solution_svg(self._analysis)


def solve(beam: Beam) -> Solution:
    """Solve a beam exactly, by the conjugate-beam method.

    >>> wall, load = {"type": "fixed", "at": 0}, {"type": "point", "at": "L", "value": "P"}
    >>> solve(Beam.from_dict({"length": "L", "supports": [wall], "loads": [load]})).deflection("L")
    -L**3*P/(3*EI)
    """
    if not isinstance(beam, Beam):
        raise GradekitError("solve needs a Beam. Make one with Beam.from_dict.")
    return Solution(analyse(beam._model))


def _is_irrational(x: Any) -> bool:
    """Whether x is a SymPy expression with a root in it, as `max_deflection` may return."""
    sympy = sys.modules.get("sympy")
    if sympy is None or not isinstance(x, sympy.Expr):
        return False
    return bool(x.has(sympy.CRootOf)) or any(
        power.exp.is_Rational and not power.exp.is_Integer for power in x.atoms(sympy.Pow)
    )


def _public(value: Any) -> Any:
    if isinstance(value, Symbolic):
        return to_sympy(value)
    if isinstance(value, Q) or value.is_Rational:
        return Fraction(int(value.numerator), int(value.denominator))
    return value
