"""Asking a solved beam for the value of a quantity."""

from collections.abc import Sequence
from typing import Any, assert_never, cast

from gradekit.beams.derived import check_takes_a_hinge, made_of, released
from gradekit.beams.fibres import HOW_TO_GIVE_A_SECTION, in_beam_units, section_at, tension_curve
from gradekit.beams.influence.envelopes import Envelope, Worst
from gradekit.beams.influence.lines import Station, influence_line, ordinate, unloaded
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import Extreme, Peak, crossings, largest, peaks
from gradekit.beams.maths.polynomials import scaled
from gradekit.beams.model import Beam, Diagram
from gradekit.beams.quantity_table import (
    SUPPORT_MOMENT,
)
from gradekit.beams.questions import STRESSES, Ask
from gradekit.beams.solver.analysis import Analysis, analyse, kept_with_the_beam
from gradekit.beams.spans import distribution_factor, fixed_end_moment
from gradekit.errors import GradekitError, Missing, UnfairDraw, UnknownName, listed
from gradekit.values.exact import Exact
from gradekit.values.given import Given
from gradekit.values.rational import ONE, ZERO, Q, round_to_figures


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
    return first.start, first.rational


def searched_formula(analysis: Analysis, ask: Ask) -> Any:
    """The answer to a question that `searches` a beam in symbols, as `closed_form` gives it."""
    curve = searched_curve(analysis, ask)
    if ask.topic != "contraflexure":
        curve = curve if ask.is_static else curve.scaled(1 / analysis.beam.ei)
        return closed_form(curve, ask.seeks)[not ask.wants_place]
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
