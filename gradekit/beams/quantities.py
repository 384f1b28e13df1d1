"""Asking a solved beam for the value of a quantity."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from gradekit.beams.analysis import Analysis
from gradekit.beams.curves import Curve
from gradekit.beams.extremes import largest
from gradekit.beams.model import Beam, Side
from gradekit.beams.quantity_table import QUANTITIES, Quantity
from gradekit.errors import GradekitError, UnknownName, listed
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.given import Given
from gradekit.values.rational import ZERO, Q
from gradekit.values.units import ANGLE, FORCE, LENGTH, MOMENT, Dimension

DIMENSIONS = {"shear": FORCE, "moment": MOMENT, "slope": ANGLE, "deflection": LENGTH}
DIAGRAMS = tuple(DIMENSIONS)


@dataclass(frozen=True, slots=True)
class Ask:
    """A quantity at a point, or a largest value (or its place) over the beam or a stretch."""

    quantity: str
    at: Exact | None = None
    side: Side | None = None
    between: tuple[Exact, Exact] | None = None

    @property
    def dimension(self) -> Dimension:
        return LENGTH if self.wants_place else DIMENSIONS[self.diagram]

    @property
    def row(self) -> Quantity:
        return QUANTITIES[self.quantity]

    @property
    def diagram(self) -> str:
        return QUANTITIES[self.quantity].diagram

    @property
    def is_reaction(self) -> bool:
        return QUANTITIES[self.quantity].found == "reaction"

    @property
    def wants_place(self) -> bool:
        return QUANTITIES[self.quantity].found == "place"

    @property
    def is_static(self) -> bool:
        """Whether it comes from the real beam's forces alone."""
        return QUANTITIES[self.quantity].diagram in ("shear", "moment")

    @property
    def is_elastic(self) -> bool:
        """Whether it is read off the conjugate beam, and so is divided by EI."""
        row = QUANTITIES[self.quantity]
        return row.diagram in ("slope", "deflection") and row.found != "place"

    @property
    def has_steps(self) -> bool:
        """Whether the methods work it out by hand. Any other largest value is read from its diagram."""
        return self.at is not None or self.diagram == "deflection"

    @property
    def points(self) -> tuple[Exact, ...]:
        """The places that the question names."""
        return self.between or (() if self.at is None else (self.at,))

    def with_places(self, change: Callable[[Exact], Exact]) -> "Ask":
        at = None if self.at is None else change(self.at)
        return replace(
            self, at=at, between=self.between and (change(self.between[0]), change(self.between[1]))
        )

    def on(self, beam: Beam) -> "Ask":
        """The question with π as a number, if the beam has it so."""
        return self if beam.symbols else self.with_places(with_pi_as_number)

    def mirrored(self, length: Exact) -> "Ask":
        return Ask(
            self.quantity,
            None if self.at is None else length - self.at,
            self.side and ("left" if self.side == "right" else "right"),
            self.between and (length - self.between[1], length - self.between[0]),
        )


def curve_of(analysis: Analysis, quantity: str) -> Curve:
    """The diagram of shear or moment, or of EI times slope or deflection."""
    beam = analysis.real if quantity in ("shear", "moment") else analysis.conjugate
    return beam.shear if quantity in ("shear", "slope") else beam.moment


def diagram_of(analysis: Analysis, quantity: str) -> Curve:
    """The diagram in the beam's units: a slope or a deflection is divided by EI."""
    curve = curve_of(analysis, quantity)
    return curve.scaled(1 / analysis.beam.ei) if Ask(quantity).is_elastic else curve


def searched_curve(analysis: Analysis, ask: Ask) -> Curve:
    """The curve whose largest value is asked for, over the stretch that the question names."""
    curve = curve_of(analysis, ask.diagram)
    return curve.between(*ask.between) if ask.between else curve


def coefficient(analysis: Analysis, ask: Ask) -> Exact:
    """The answer in the beam's units, but not yet divided by EI if it is a slope or a deflection.

    An irrational largest deflection is good to 40 figures. In symbols, use `closed_form` for that one.
    """
    if ask.at is None:
        extreme = largest(searched_curve(analysis, ask))
        return extreme.at if ask.wants_place else extreme.value
    if ask.is_reaction:
        return _reaction(analysis, ask.diagram, ask.at)
    curve = curve_of(analysis, ask.diagram)
    if ask.side is None and curve.jumps_at(ask.at):
        raise GradekitError(
            f'the {ask.diagram} jumps at {Given(ask.at)}. Say which side is meant: side = "left" or "right".'
        )
    return curve.at(ask.at, ask.side or "right")


def answer(analysis: Analysis, ask: Ask) -> Exact:
    """The answer in the beam's units."""
    value = coefficient(analysis, ask)
    return value / analysis.beam.ei if ask.is_elastic and value else value


def closed_form(curve: Curve) -> tuple[Any, Any]:
    """The place and size of a curve's largest value: rationals if they are, else SymPy expressions."""
    if all(isinstance(value, Q) for values in (curve.points, *curve.pieces) for value in values):
        extreme = largest(curve)
        if extreme.rational:
            return extreme.at, extreme.value
    from gradekit.beams.symbolic.closed_forms import largest_in_closed_form  # Imports SymPy.

    place, value = largest_in_closed_form(curve)
    return tuple(Q(x.p, x.q) if x.is_Rational else x for x in (place, value))  # type: ignore[return-value]


def _reaction(analysis: Analysis, diagram: str, x: Exact) -> Exact:
    supports = analysis.beam.supports
    if analysis.beam.support_at(x) is None:
        places = f" The supports are at {listed(Given(s.at) for s in supports)}." if supports else ""
        raise UnknownName(f"there is no support at {Given(x)}, so no reaction.{places}")
    real = analysis.real
    return (real.reactions if diagram == "shear" else real.reaction_moments).get(x, ZERO)
