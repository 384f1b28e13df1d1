"""Asking a solved beam for the value of a quantity."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, assert_never, cast

from gradekit.beams.derived import check_takes_a_hinge, made_of, released
from gradekit.beams.fibres import HOW_TO_GIVE_A_SECTION, in_beam_units, section_at, tension_curve
from gradekit.beams.influence.envelopes import Envelope, Worst
from gradekit.beams.influence.lines import Station, influence_line, ordinate, unloaded
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import Extreme, Peak, crossings, largest, peaks
from gradekit.beams.maths.polynomials import scaled
from gradekit.beams.model import Beam, Diagram, Side
from gradekit.beams.quantity_table import (
    QUANTITIES,
    REVERSED,
    SUPPORT_MOMENT,
    TURNING,
    Quantity,
    Sense,
    Topic,
)
from gradekit.beams.solver.analysis import Analysis, analyse, kept_with_the_beam
from gradekit.beams.spans import End, distribution_factor, fixed_end_moment
from gradekit.errors import GradekitError, Missing, UnfairDraw, UnknownName, listed
from gradekit.language.signs import Signs
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.given import Given
from gradekit.values.rational import ONE, ZERO, Q, round_to_figures
from gradekit.values.units import ANGLE, FORCE, LENGTH, MOMENT, STRESS, Dimension, UnitSystem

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
    """A quantity at a point, or a largest value (or its place) over the beam or a stretch.

    With a `unit_load_at`, it is an ordinate of that quantity's influence line. With `moving`, it is the
    "max" or the "min" under the beam's moving load. One about the end of a span has that span's `far` end.
    """

    quantity: str
    at: Exact | None = None
    side: Side | None = None
    between: tuple[Exact, Exact] | None = None
    unit_load_at: Exact | None = None
    unit_load_side: Side | None = None
    moving: Literal["", "max", "min"] = ""
    far: Exact | None = None
    # Whether a span that ends on a pin is taken as pinned there, and not as fixed.
    is_reduced: bool = False
    # Whether a fixed-end moment has a share from settlement, rotation or temperature.
    has_movements: bool = False
    # How an end moment is signed: 1 for counterclockwise on its span, -1 for clockwise, and 0 for sagging.
    turning: int = 0

    @property
    def dimension(self) -> Dimension:
        own = self.row.dimension or (LENGTH if self.wants_place else DIMENSIONS.get(self.diagram, STRESS))
        return own if self.unit_load_at is None else Dimension(own.force - 1, own.length)

    def usual_unit(self, units: UnitSystem) -> str:
        """The unit of its answer where none is asked for. A ratio has none."""
        is_ratio = self.dimension == ANGLE and self.diagram != "slope"
        return "" if is_ratio else units.spell(self.dimension)

    @property
    def topic(self) -> Topic | None:
        """What it is about, if that is not the beam's diagrams under its own loads."""
        return "influence" if self.moving or self.unit_load_at is not None else self.row.topic

    @property
    def end(self) -> End:
        assert self.at is not None and self.far is not None
        return End(self.at, self.far)

    @property
    def plain(self) -> "Ask":
        """The same quantity under the beam's own loads."""
        return Ask(self.quantity, self.at, self.side, self.between)

    @property
    def station(self) -> Station:
        """What its influence line is of."""
        assert self.at is not None
        return Station(self.diagram, self.at, self.side, self.is_reaction)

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
        return not (self.is_derived or self.topic) and (self.at is not None or self.diagram == "deflection")

    def sense(self, is_reversed: bool) -> Sense:
        """Which way is positive, in the usual signs or in the other ones."""
        if self.turning:
            sense = TURNING if self.turning > 0 else REVERSED["slope"][0]
            return sense._replace(engine_way=self.end.turning)
        return REVERSED[self.diagram][0] if is_reversed else self.row.sense

    def in_signs(self, signs: Signs) -> "Ask":
        """The question with the exam's signs for end moments, if it asks for one."""
        return (
            replace(self, turning=signs.turning)
            if self.far is not None and self.dimension == MOMENT
            else self
        )

    def is_reversed_by(self, signs: Signs) -> bool:
        """Whether its sign is the other one. The conjugate beam's reactions say their own directions."""
        if self.turning:
            return self.sense(False).factor < 0
        return self.is_elastic and not self.quantity.startswith("conjugate") and signs.reverses(self.diagram)

    @property
    def points(self) -> tuple[Exact, ...]:
        """The places that the question names."""
        return self.between or tuple([x for x in (self.at, self.unit_load_at) if x is not None])

    def with_places(self, change: Callable[[Exact], Exact]) -> "Ask":
        at, load, far = (None if x is None else change(x) for x in (self.at, self.unit_load_at, self.far))
        between = self.between and (change(self.between[0]), change(self.between[1]))
        return replace(self, at=at, between=between, unit_load_at=load, far=far)

    def on(self, beam: Beam) -> "Ask":
        """The question with π as a number, if the beam has it so."""
        return self if beam.symbols else self.with_places(with_pi_as_number)

    def mirrored(self, length: Exact) -> "Ask":
        other: dict[Side | None, Side] = {"left": "right", "right": "left"}
        ask = self.with_places(lambda x: length - x)
        between = ask.between and (ask.between[1], ask.between[0])
        return replace(
            ask, side=other.get(ask.side), between=between, unit_load_side=other.get(ask.unit_load_side)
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
    return in_beam_units(beam, *((section.modulus, 3) if stress == "stress" else (section.shear_area, 2)))


def diagram_of(analysis: Analysis, quantity: Diagram) -> Curve:
    """The diagram in the beam's units: a slope or a deflection is divided by EI."""
    curve = curve_of(analysis, quantity)
    return curve.scaled(1 / analysis.beam.ei) if Ask(quantity).is_elastic else curve


def searched_curve(analysis: Analysis, ask: Ask) -> Curve:
    """The curve whose largest value is asked for, over the stretch that the question names."""
    by_fibre = ask.topic == "section"
    curve = curve_of(analysis, "moment" if by_fibre else ask.diagram)
    curve, beam = curve.between(*ask.between) if ask.between else curve, analysis.beam
    for x in curve.points[:-1] if ask.diagram in STRESSES else ():
        if beam.flexibility_after(x) and not beam.section_after(x):
            raise Missing(
                f"a stress needs the section, and from {Given(x)} on there is none. {HOW_TO_GIVE_A_SECTION}"
            )
    return fibre_curve(beam, ask, curve) if by_fibre else curve


def fibre_curve(beam: Beam, ask: Ask, moment: Curve) -> Curve:
    """The curve whose greatest value is the tension or the compression that is asked for."""
    return tension_curve(beam, moment if ask.quantity == "max_tensile_stress" else moment.scaled(-ONE))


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
    solved, terms = made_of(beam, ask.quantity, ask.at, ask.side)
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
    if ask.topic:
        return value_of_topic(analysis, ask)[0]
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
    if ask.quantity == SUPPORT_MOMENT:
        check_takes_a_hinge(analysis.beam, ask.at)
    curve = curve_of(analysis, ask.diagram)
    if ask.side is None and curve.jumps_at(ask.at):
        raise GradekitError(
            f'the {ask.diagram} jumps at {Given(ask.at)}. Say which side is meant: side = "left" or "right".'
        )
    return curve.at(ask.at, ask.side or "right")


def value_of_topic(analysis: Analysis, ask: Ask) -> tuple[Exact, bool]:
    """The `coefficient` for a question with a `topic`, and whether it is exact."""
    beam = analysis.beam
    if ask.unit_load_at is not None:
        line = line_of(analysis, ask.station)
        return ordinate(line, ask.station, ask.unit_load_at, ask.unit_load_side), True
    if ask.moving:
        worst = worst_of(analysis, ask)
        return worst.station.at if ask.wants_place else worst.value, worst.rational
    if ask.topic == "span":
        find = fixed_end_moment if ask.quantity == "fixed_end_moment" else distribution_factor
        return find(beam, ask.end, ask.is_reduced), True
    if ask.topic == "contraflexure":
        return first_crossing(searched_curve(analysis, ask))
    if ask.searches:
        extreme = largest(searched_curve(analysis, ask), 1)
        return extreme.value, extreme.rational
    section = section_at(beam, ask.at, ask.side)
    size = section.inertia if ask.quantity == "inertia" else Given(section.centroid, section.unit)
    return in_beam_units(beam, size, ask.dimension.length), True


def first_crossing(moment: Curve) -> tuple[Exact, bool]:
    """The first place where a moment in numbers changes sign, and whether that is exact."""
    if (first := next(crossings(moment), None)) is None:
        raise UnfairDraw("the bending moment does not change sign, so there is no point of contraflexure.")
    return moment.points[first.stretch] + first.along, first.rational


def searched_formula(analysis: Analysis, ask: Ask) -> Any:
    """The answer to a question that `searches` a beam in symbols, as `closed_form` gives it."""
    curve = searched_curve(analysis, ask)
    if ask.topic != "contraflexure":
        curve = curve if ask.is_static else curve.scaled(1 / analysis.beam.ei)
        return closed_form(curve, 1 if ask.topic else 0)[not ask.wants_place]
    from gradekit.beams.symbolic.closed_forms import crossing_in_closed_form  # Imports SymPy.

    place = crossing_in_closed_form(curve)
    return Q(place.p, place.q) if place.is_Rational else place


@kept_with_the_beam
def line_of(analysis: Analysis, station: Station) -> Curve:
    return influence_line(unloaded(analysis.beam), station)


def worst_of(analysis: Analysis, ask: Ask) -> Worst:
    """Where the moving load governs. Anywhere on the beam, "max" is the largest in size, of either sign."""
    senses = (-1,) if ask.moving == "min" else (1,) if ask.at is not None else (1, -1)
    return max(
        (worst_in_sense(analysis, ask, sense) for sense in senses),
        key=lambda each: round_to_figures(abs(each.value), 20),
    )


def worst_in_sense(analysis: Analysis, ask: Ask, sense: int) -> Worst:
    # A largest value and its place are found together.
    return _worst(analysis, Ask(ask.quantity.removesuffix("_at"), ask.at, ask.side, ask.between), sense)


@kept_with_the_beam
def _worst(analysis: Analysis, ask: Ask, sense: int) -> Worst:
    envelope = Envelope(analysis, sense)
    if ask.at is None:
        return envelope.anywhere(ask.diagram, *cast(tuple[Q, Q], ask.between or (ZERO, analysis.beam.length)))
    return envelope.at(ask.station, cast(Q, coefficient(analysis, ask)))


def answer(analysis: Analysis, ask: Ask) -> Exact:
    """The answer in the beam's units."""
    value = coefficient(analysis, ask)
    return value / analysis.beam.ei if ask.is_elastic and value else value


def closed_form(curve: Curve, sense: int = 0) -> tuple[Any, Any]:
    """The place and size of a curve's largest value: rationals if they are, else SymPy expressions."""
    if all(isinstance(value, Q) for values in (curve.points, *curve.pieces) for value in values):
        extreme = largest(curve, sense)
        if extreme.rational:
            return extreme.at, extreme.value
    from gradekit.beams.symbolic.closed_forms import largest_in_closed_form  # Imports SymPy.

    place, value = largest_in_closed_form(curve, sense)
    return tuple(Q(x.p, x.q) if x.is_Rational else x for x in (place, value))  # type: ignore[return-value]


def _reaction(analysis: Analysis, diagram: Diagram, x: Exact) -> Exact:
    supports = analysis.beam.supports
    if all(support.at != x for support in (*supports, *analysis.beam.unreached)):
        places = f" The supports are at {listed(Given(s.at) for s in supports)}." if supports else ""
        raise UnknownName(f"there is no support at {Given(x)}, so no reaction.{places}")
    real = analysis.real
    return (real.reactions if diagram == "shear" else real.reaction_moments).get(x, ZERO)
