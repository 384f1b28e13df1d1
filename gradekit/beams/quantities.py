"""Asking a solved beam for the value of a quantity."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, assert_never

from gradekit.beams.derived import made_of, released
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import Extreme, Peak, largest, peaks
from gradekit.beams.maths.polynomials import scaled
from gradekit.beams.model import Beam, Diagram, Side
from gradekit.beams.quantity_table import QUANTITIES, REVERSED, Quantity, Sense
from gradekit.beams.solver.analysis import Analysis, analyse, kept_with_the_beam
from gradekit.errors import GradekitError, Missing, UnknownName, listed
from gradekit.language.signs import Signs
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.given import Given
from gradekit.values.rational import PI_NAME, ZERO, Q
from gradekit.values.units import ANGLE, FORCE, LENGTH, MOMENT, STRESS, Dimension

DIMENSIONS: dict[Diagram, Dimension] = {
    "shear": FORCE,
    "moment": MOMENT,
    "slope": ANGLE,
    "deflection": LENGTH,
}
DIAGRAMS = tuple(DIMENSIONS)
# The diagram that each stress comes from.
STRESSES: dict[Diagram, Diagram] = {"stress": "moment", "shear_stress": "shear"}


@dataclass(frozen=True, slots=True)
class Ask:
    """A quantity at a point, or a largest value (or its place) over the beam or a stretch."""

    quantity: str
    at: Exact | None = None
    side: Side | None = None
    between: tuple[Exact, Exact] | None = None

    @property
    def dimension(self) -> Dimension:
        return LENGTH if self.wants_place else DIMENSIONS.get(self.diagram, STRESS)

    @property
    def row(self) -> Quantity:
        return QUANTITIES[self.quantity]

    @property
    def diagram(self) -> Diagram:
        return QUANTITIES[self.quantity].diagram

    @property
    def is_reaction(self) -> bool:
        return QUANTITIES[self.quantity].found == "reaction"

    @property
    def wants_place(self) -> bool:
        return QUANTITIES[self.quantity].found == "place"

    @property
    def searches(self) -> bool:
        """Whether it is a largest value, or the place of one."""
        return QUANTITIES[self.quantity].found in ("largest", "place")

    @property
    def is_derived(self) -> bool:
        return QUANTITIES[self.quantity].found == "derived"

    @property
    def is_static(self) -> bool:
        """Whether it comes from the real beam's forces alone."""
        return QUANTITIES[self.quantity].diagram not in ("slope", "deflection")

    @property
    def is_elastic(self) -> bool:
        """Whether it is read off the conjugate beam, and so is divided by EI."""
        row = QUANTITIES[self.quantity]
        return row.diagram in ("slope", "deflection") and row.found != "place"

    @property
    def has_steps(self) -> bool:
        """Whether the methods work it out by hand. Any other value follows from some that they do."""
        return not self.is_derived and (self.at is not None or self.diagram == "deflection")

    def sense(self, is_reversed: bool) -> Sense:
        """Which way is positive, in the usual signs or in the other ones."""
        return REVERSED[self.diagram][0] if is_reversed else self.row.sense

    def is_reversed_by(self, signs: Signs) -> bool:
        """Whether its sign is the other one. The conjugate beam's reactions say their own directions."""
        return self.is_elastic and not self.quantity.startswith("conjugate") and signs.reverses(self.diagram)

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


def curve_of(analysis: Analysis, diagram: Diagram) -> Curve:
    """The diagram of shear, moment or stress, or of EI times slope or deflection."""
    match diagram:
        case "shear":
            return analysis.real.shear
        case "moment":
            return analysis.real.moment
        case "slope":
            return analysis.conjugate.shear
        case "deflection":
            return analysis.conjugate.moment
        case "stress" | "shear_stress":
            return _stresses(analysis, diagram)
    assert_never(diagram)


@kept_with_the_beam
def _stresses(analysis: Analysis, stress: Diagram) -> Curve:
    return stress_curve(analysis.beam, stress, curve_of(analysis, STRESSES[stress]))


def stress_curve(beam: Beam, stress: Diagram, curve: Curve) -> Curve:
    """Turn a diagram of moment or shear into one of stress, which is nought where no section is known."""
    sizes = (section_property(beam, stress, start) for start in curve.points)
    pieces = (
        scaled(piece, 1 / size) if size else () for piece, size in zip(curve.pieces, sizes, strict=False)
    )
    return Curve(curve.points, tuple(pieces))


def section_property(beam: Beam, stress: Diagram, x: Exact) -> Exact | None:
    """What the moment or the shear just right of x is divided by, to give the stress."""
    section = beam.section_after(x)
    if section is None:
        return None
    given, power = (section.modulus, 3) if stress == "stress" else (section.shear_area, 2)
    size = given.in_system(beam.units, Dimension(0, power))
    return size if PI_NAME in beam.symbols else with_pi_as_number(size)


def diagram_of(analysis: Analysis, quantity: Diagram) -> Curve:
    """The diagram in the beam's units: a slope or a deflection is divided by EI."""
    curve = curve_of(analysis, quantity)
    return curve.scaled(1 / analysis.beam.ei) if Ask(quantity).is_elastic else curve


def searched_curve(analysis: Analysis, ask: Ask) -> Curve:
    """The curve whose largest value is asked for, over the stretch that the question names."""
    curve = curve_of(analysis, ask.diagram)
    curve, beam = curve.between(*ask.between) if ask.between else curve, analysis.beam
    for x in curve.points[:-1] if ask.diagram in STRESSES else ():
        if beam.flexibility_after(x) and not beam.section_after(x):
            raise Missing(
                f"a stress needs the section, and from {Given(x)} on there is none. In place of I, "
                'write section = { shape = "rectangle", b = "50 mm", h = "200 mm" }.'
            )
    return curve


@kept_with_the_beam
def searched_peaks(analysis: Analysis, ask: Ask) -> Sequence[Peak]:
    """Every place where the value that is asked for could be largest on a beam in numbers, in floats."""
    return peaks(searched_curve(analysis, ask))


@kept_with_the_beam
def searched_extreme(analysis: Analysis, ask: Ask) -> Extreme:
    """The largest value that is asked for on a beam in numbers, with its place."""
    return largest(searched_curve(analysis, ask))


def basis(beam: Beam, ask: Ask) -> tuple[Beam, list[tuple[int, Ask]]]:
    """The beam on which a derived quantity is found, and the values that make it up, each with its sign."""
    assert ask.at is not None
    solved, terms = made_of(beam, ask.quantity, ask.at)
    return solved, [(term.sign, Ask(term.diagram, ask.at, term.side)) for term in terms]


@kept_with_the_beam
def solved_basis(analysis: Analysis, ask: Ask) -> tuple[Analysis | None, list[tuple[int, Ask]]]:
    """As `basis`, with its beam solved, or None where that is this beam."""
    beam, terms = basis(analysis.beam, ask)
    return None if beam is analysis.beam else analyse(beam), terms


def coefficient(analysis: Analysis, ask: Ask) -> Exact:
    """The answer in the beam's units, but not yet divided by EI if it is a slope or a deflection.

    An irrational largest deflection is good to 40 figures. In symbols, use `closed_form` for that one.
    """
    if ask.at is None:
        extreme = searched_extreme(analysis, ask)
        return extreme.at if ask.wants_place else extreme.value
    if ask.is_derived:
        other, terms = solved_basis(analysis, ask)
        return sum((sign * coefficient(other or analysis, term) for sign, term in terms), ZERO)
    if ask.is_reaction:
        if ask.quantity.startswith("redundant"):
            released(analysis.beam, ask.at, ask.diagram == "moment")  # Refuses one that the beam needs.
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


def _reaction(analysis: Analysis, diagram: Diagram, x: Exact) -> Exact:
    supports = analysis.beam.supports
    if all(support.at != x for support in (*supports, *analysis.beam.unreached)):
        places = f" The supports are at {listed(Given(s.at) for s in supports)}." if supports else ""
        raise UnknownName(f"there is no support at {Given(x)}, so no reaction.{places}")
    real = analysis.real
    return (real.reactions if diagram == "shear" else real.reaction_moments).get(x, ZERO)
