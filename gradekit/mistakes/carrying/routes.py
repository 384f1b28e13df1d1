"""Every value that a student could reach, without a further mistake, from their earlier answers."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import cast

from gradekit.beams.maths.extremes import crossings, largest, peaks
from gradekit.beams.maths.polynomials import added, sign_changes
from gradekit.beams.model import Diagram, Side
from gradekit.beams.quantities import basis, fibre_curve, stress_curve
from gradekit.beams.questions import STRESSES, Ask
from gradekit.mistakes.carrying.curves import CarriedCurve, carried_curves
from gradekit.mistakes.carrying.diagrams import BendingErrors, bendings
from gradekit.mistakes.carrying.equivalents import as_point_values, at_the_peak, from_method_steps
from gradekit.mistakes.carrying.lines import along_the_line
from gradekit.mistakes.carrying.model import NONE_USED, Carried, Earlier, EarlierCurve
from gradekit.mistakes.carrying.placing import Line, Placing
from gradekit.mistakes.carrying.reactions import reaction_routes
from gradekit.mistakes.carrying.sections import section_factors
from gradekit.mistakes.carrying.spans import between_span_ends, through_the_joints
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.rational import ZERO, Q


def carried_values(right: SolvedBeam, ask: Ask, answers: Sequence[Earlier | EarlierCurve]) -> list[Carried]:
    """Return the values that follow. Of routes to the same one, that with the fewest answers is kept."""
    values = [answer for answer in answers if isinstance(answer, Earlier)]
    found = _in_topic(right, ask, answers) if ask.topic else _by_statics_and_areas(right, ask, answers)
    found += through_the_joints(right, ask, values) if ask.has_steps else ()
    starts = () if ask.is_derived else (Carried(right.value(ask), NONE_USED), *found)
    found += [
        Carried(start.value * factor, start.used | used)
        for factor, used in section_factors(right, ask, values)
        for start in starts
    ]
    return _distinct(right, ask, found)


def _by_statics_and_areas(
    right: SolvedBeam, ask: Ask, answers: Sequence[Earlier | EarlierCurve]
) -> list[Carried]:
    if ask.is_derived:
        beam, ((sign, term), *others) = basis(right.beam, ask)
        same = carried_values(right, term, answers) if beam is right.beam and not others else []
        return [Carried(sign * value, used) for value, used in same]
    answers = [answer for answer in answers if not (isinstance(answer, Earlier) and answer.ask.topic)]
    values = [answer for answer in answers if isinstance(answer, Earlier)]
    earlier = list(as_point_values(right, values))
    static = tuple(answer for answer in earlier if answer.ask.is_static)
    found = [*_in_proportion(right, ask, earlier), *_by_symmetry(right, ask, earlier)]
    found += from_method_steps(right, ask, values)
    if len(values) < len(answers) or not ask.has_steps:
        found += _off_curves(right, ask, answers)
    if not ask.has_steps:
        found += at_the_peak(right, ask, values)
    elif ask.is_static:
        routes = reaction_routes(right, static)
        for row in dict.fromkeys(right.step(ask, from_left).value for from_left in (True, False)):
            effects = (route.effect(row) for route in routes)
            found += (Carried(right.value(ask) + error, used) for error, used in effects)
    else:
        for bending in _bendings(right, static):
            found += _elastic(right, ask, bending, earlier)
    return found


def _in_topic(right: SolvedBeam, ask: Ask, answers: Sequence[Earlier | EarlierCurve]) -> list[Carried]:
    values = [answer for answer in answers if isinstance(answer, Earlier) and answer.error]
    if ask.topic == "span":
        return list(between_span_ends(right, ask, values))
    if ask.topic != "influence":
        return list(_off_the_moment(right, ask, answers)) if ask.searches else []
    found = [*along_the_line(right, ask, values), *_by_symmetry(right, ask, values)]
    if ask.moving and ask.at is not None:
        # The share from the beam's own loads may have been asked for, or follow from what was.
        own = [Carried(each.value, each.used) for each in values if each.ask == ask.plain]
        own += carried_values(right, ask.plain, answers)
        found += [
            Carried(rest.value + share.value - right.value(ask.plain), rest.used | share.used)
            for share in own
            for rest in (Carried(right.value(ask), NONE_USED), *found)
        ]
    return found


def _off_the_moment(
    right: SolvedBeam, ask: Ask, answers: Sequence[Earlier | EarlierCurve]
) -> Iterator[Carried]:
    """Yield the point of contraflexure or the stress in a fibre, from the student's own bending moments."""
    whole = cast(tuple[Q, Q], ask.between or (ZERO, right.beam.length))
    for moment, used in following_curves(right, "moment", whole, answers):
        if ask.topic == "section":
            yield Carried(largest(fibre_curve(right.beam, ask, moment), 1).value, used)
        elif places := [each.start for each in crossings(moment)]:
            yield Carried(min(places, key=lambda place: abs(place - right.value(ask))), used)
    for each in (each for each in answers if isinstance(each, Earlier) and ask.topic == "section"):
        if each.ask.quantity in ("max_moment", "moment") and each.value != each.error:
            yield Carried(right.value(ask) * abs(each.value / (each.value - each.error)), each.used)


def _distinct(right: SolvedBeam, ask: Ask, found: Sequence[Carried]) -> list[Carried]:
    distinct: dict[Q, Carried] = {}
    true = right.value(ask)
    for carried in sorted(found, key=lambda carried: len(carried.used)):
        if carried.used and carried.value != true:
            distinct.setdefault(carried.value, carried)
    return list(distinct.values())


def following_curves(
    right: SolvedBeam, diagram: Diagram, stretch: tuple[Q, Q], answers: Sequence[Earlier | EarlierCurve]
) -> list[CarriedCurve]:
    """Return the diagrams on a stretch that follow from earlier values and equations."""
    earlier = list(as_point_values(right, [answer for answer in answers if isinstance(answer, Earlier)]))
    bent = _bendings(right, tuple(answer for answer in earlier if answer.ask.is_static))
    equations = [answer for answer in answers if isinstance(answer, EarlierCurve)]
    return carried_curves(right, diagram, stretch, bent, earlier, equations)


def _off_curves(right: SolvedBeam, ask: Ask, answers: Sequence[Earlier | EarlierCurve]) -> Iterator[Carried]:
    if ask.is_reaction:
        return
    whole = cast(tuple[Q, Q], ask.between or (ZERO, right.beam.length))
    stretch = right.bodies[right.body_of(ask)] if ask.is_elastic and not ask.searches else whole
    for curve, used in following_curves(right, STRESSES.get(ask.diagram, ask.diagram), stretch, answers):
        if ask.at is not None:
            sides: tuple[Side, ...] = (ask.side,) if ask.side else ("left", "right")
            yield from (Carried(cast(Q, curve.at(ask.at, side)), used) for side in sides)
        else:
            curve = stress_curve(right.beam, ask.diagram, curve) if ask.diagram in STRESSES else curve
            peak = max(peaks(curve), key=lambda peak: abs(peak.value))
            yield Carried(Q(peak.at if ask.wants_place else peak.value), used)


@lru_cache(maxsize=1)
def _bendings(right: SolvedBeam, static: tuple[Earlier, ...]) -> list[BendingErrors]:
    """A problem's slopes and deflections mostly follow the same answers, so they share this."""
    return bendings(right, reaction_routes(right, static), static)


def _in_proportion(right: SolvedBeam, ask: Ask, earlier: Sequence[Earlier]) -> Iterator[Carried]:
    """Under one load, a diagram's height sets all of it. On a cantilever, so does any force or area."""
    beam = right.beam
    if len(beam.loads) != 1 or beam.temperatures or beam.redundants or ask.wants_place:
        return
    for answer in earlier:
        source, true = answer.ask, answer.value - answer.error
        on_cantilever = len(beam.supports) == 1 and (ask.is_elastic or source.is_static)
        if (
            true
            and source.at is not None
            and (on_cantilever or (ask.is_elastic and source.diagram == "moment" and not source.is_reaction))
        ):
            yield Carried(right.value(ask) * answer.value / true, answer.used)


def _by_symmetry(right: SolvedBeam, ask: Ask, earlier: Sequence[Earlier]) -> Iterator[Carried]:
    """Where two answers of a kind are equal in size, a student writes the same size for both."""
    for answer in earlier:
        true = answer.value - answer.error
        if true and answer.ask.dimension == ask.dimension and abs(true) == abs(right.value(ask)):
            yield Carried(right.value(ask) * answer.value / true, answer.used)


def _elastic(
    right: SolvedBeam, ask: Ask, bending: BendingErrors, earlier: Sequence[Earlier]
) -> Iterator[Carried]:
    placing, x, body = Placing(right, bending, earlier), right.place(ask), right.body_of(ask)
    if ask.at is None and not ask.wants_place:
        yield from _at_own_place(right, ask, placing, earlier)
    # Away from ends and hinges the deflection is largest where the slope is zero, and that place moves.
    moves = ask.at is None and x not in (*right.bodies[body], *ask.points)
    for line in placing.lines(body, x):
        if not line.used:
            continue
        if ask.diagram == "slope":
            yield Carried(right.value(ask) + placing.slope_error(line, x), line.used)
        elif (place := _level_place(right, ask, bending, line) if moves else x) is not None:
            deflection = right.at("deflection", place) + placing.deflection_error(line, place)
            yield Carried(deflection if ask.is_elastic else place, line.used)


def _at_own_place(
    right: SolvedBeam, ask: Ask, placing: Placing, earlier: Sequence[Earlier]
) -> Iterator[Carried]:
    for answer in earlier:
        x = answer.value
        if answer.ask.wants_place and answer.ask.between == ask.between and ZERO <= x <= right.beam.length:
            body = right.body_of(Ask("deflection", x))
            level = placing.level_at(body, x) if answer.error and x not in right.bodies[body] else []
            for line in (*placing.lines(body, x), *level):
                deflection = right.at("deflection", x) + placing.deflection_error(line, x)
                yield Carried(deflection, line.used | answer.used)


def _level_place(right: SolvedBeam, ask: Ask, bending: BendingErrors, line: Line) -> Q | None:
    """Where the student's slope is zero, nearest to the right place."""
    low, high = right.bodies[right.body_of(ask)]
    places = []
    for (start, end, true), error in zip(
        right.analysis.conjugate.shear.stretches(), bending.slope.pieces, strict=True
    ):
        if low <= start < high:
            slope = [float(cast(Q, term)) for term in added(added(true, error), (line.slope,))]
            roots = sign_changes(slope, 0.0, float(cast(Q, end - start)), 16)
            places += [cast(Q, start) + Q(root) for root in roots]
    return min(places, key=lambda place: abs(place - right.place(ask)), default=None)
