"""Whole diagrams that follow from a student's earlier values and equations."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice, product
from typing import NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial, scaled, shifted
from gradekit.beams.model import Diagram, Side
from gradekit.beams.quantities import curve_of
from gradekit.beams.questions import Ask
from gradekit.beams.solver.conjugate import elastic_weight
from gradekit.mistakes.carrying.diagrams import BendingErrors
from gradekit.mistakes.carrying.model import NONE_USED, Earlier, EarlierCurve, Used
from gradekit.mistakes.carrying.placing import Placing
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q

# Of the ways to place each stretch between hinges, so many are combined.
_MOST_PLACINGS = 24


class CarriedCurve(NamedTuple):
    """A diagram, or the error in one, and the parts that it follows from."""

    curve: Curve
    used: Used


def carried_curves(
    right: SolvedBeam,
    diagram: Diagram,
    stretch: tuple[Q, Q],
    bendings: Sequence[BendingErrors],
    earlier: Sequence[Earlier],
    equations: Sequence[EarlierCurve],
) -> list[CarriedCurve]:
    """Each diagram that the student could have on the stretch. `bendings` come from their earlier values."""
    given = {name: _stated(right, equations, name) for name in ("shear", "moment", "slope", "deflection")}
    earlier = [*earlier, *(value for equation in equations for value in _at_its_ends(right, equation))]
    moments = [*given["moment"], *_integrals(right, given["shear"], earlier, "moment")]
    if diagram in ("shear", "moment"):
        slopes = [*given["slope"], *_derivatives(given["deflection"])]
        moments += (CarriedCurve(_moment_of(right, curve), used) for curve, used in _derivatives(slopes))
        moments += (CarriedCurve(bending.moment, bending.used) for bending in bendings)
        errors = moments if diagram == "moment" else [*given["shear"], *_derivatives(moments)]
    else:
        bent = [*bendings, *(_bent_by(right, *moment) for moment in moments)]
        errors = [error for bending in bent for error in _placed(right, bending, earlier, stretch)]
        errors += given["deflection"]
        errors = (
            _derivatives(errors) + given["slope"]
            if diagram == "slope"
            else errors + _integrals(right, given["slope"], earlier, "deflection")
        )
    true = curve_of(right.analysis, diagram)
    found: dict[Curve, Used] = {}
    for error, used in sorted(errors, key=lambda error: len(error.used)):
        if used and any(map(any, error.between(*stretch).pieces)):
            found.setdefault(true.plus(error).between(*stretch), used)
    return [CarriedCurve(*pair) for pair in found.items()]


def _stated(right: SolvedBeam, equations: Sequence[EarlierCurve], diagram: Diagram) -> list[CarriedCurve]:
    """The error in each equation for this diagram and in all together, on its own stretch and beyond it."""
    own = [CarriedCurve(e.error, frozenset((e.id,))) for e in equations if e.diagram == diagram]
    if own[1:]:
        own.append(
            CarriedCurve(reduce(Curve.plus, (e.curve for e in own)), NONE_USED.union(*(e.used for e in own)))
        )
    return own + [
        CarriedCurve(more, used) for curve, used in own for more in _continued(right, curve, diagram)
    ]


def _continued(right: SolvedBeam, error: Curve, diagram: Diagram) -> Iterator[Curve]:
    """Each way that an error goes on along the beam, as a student writes the next stretch's equation.

    They may add to the whole equation, or start from its last value. From there the error stays level, or
    runs straight back to nothing where the value is known.
    """
    beam, (low, *_inner, high) = right.beam, error.points
    if (low, high) == (ZERO, beam.length):
        return
    first, last = error.pieces[0], shifted(error.pieces[-1], high - error.points[-2])
    for powers in (None, 1):
        yield _between(error, ZERO, shifted(first[:powers], -low), last[:powers], beam.length)
    if diagram in ("moment", "deflection"):
        known = (ZERO, beam.length, *beam.hinges, *(support.at for support in beam.supports))
        start = max((x for x in known if x < low), default=low)
        end = min((x for x in known if x > high), default=high)
        rising = (ZERO, error.at(low) / (low - start)) if start < low else ()
        falling = (error.at(high), -error.at(high) / (end - high)) if high < end else ()
        yield _between(error, start, rising, falling, end)


def _between(curve: Curve, start: Exact, before: Polynomial, after: Polynomial, end: Exact) -> Curve:
    """The curve with a piece from `start` before it and a piece to `end` after it, where there is room."""
    points, pieces = curve.points, curve.pieces
    if start < points[0]:
        points, pieces = (start, *points), (before, *pieces)
    return Curve((*points, end), (*pieces, after)) if points[-1] < end else Curve(points, pieces)


def _at_its_ends(right: SolvedBeam, equation: EarlierCurve) -> Iterator[Earlier]:
    """The values that an equation hands on to the stretches beside it."""
    errors = {equation.diagram: equation.error}
    if equation.diagram == "deflection":
        errors["slope"] = equation.error.derivative()
    ends: dict[Side, Exact] = {"right": equation.error.points[0], "left": equation.error.points[-1]}
    for (side, x), (diagram, curve) in product(ends.items(), errors.items()):
        if ZERO < x < right.beam.length:
            true, error = curve_of(right.analysis, diagram).at(x, side), cast(Q, curve.at(x))
            yield Earlier(equation.id, Ask(diagram, x, side), cast(Q, true) + error, error)


def _derivatives(errors: Sequence[CarriedCurve]) -> list[CarriedCurve]:
    return [CarriedCurve(curve.derivative(), used) for curve, used in errors]


def _integrals(
    right: SolvedBeam, errors: Sequence[CarriedCurve], earlier: Sequence[Earlier], diagram: Diagram
) -> list[CarriedCurve]:
    """The constant comes from an earlier value, or a right one at an end of the stretch or at a support."""
    own = [e for e in earlier if e.ask.diagram == diagram and e.ask.at is not None and not e.ask.is_reaction]
    found = []
    for curve, used in errors:
        total, (low, *_inner, high) = curve.integral({}), curve.points
        places = {low, high, *(s.at for s in right.beam.supports if low < s.at < high)}
        known: list[tuple[Exact, Q, Used]] = [(x, ZERO, NONE_USED) for x in places]
        known += ((at, e.error, e.used) for e in own if e.error and low <= (at := cast(Q, e.ask.at)) <= high)
        for x, error, also in known:
            found.append(CarriedCurve(curve.integral({low: error - total.at(x)}), used | also))
    return found


def _moment_of(right: SolvedBeam, curvature: Curve) -> Curve:
    curve = curvature.on(tuple(sorted({*curvature.points, *right.beam.key_points})))
    return Curve(
        curve.points, tuple(scaled(piece, right.beam.ratio_after(x)) for x, _end, piece in curve.stretches())
    )


def _bent_by(right: SolvedBeam, moment: Curve, used: Used) -> BendingErrors:
    moment = moment.on(tuple(sorted({*moment.points, *right.beam.key_points})))
    slope = elastic_weight(right.beam, moment).integral({})
    return BendingErrors(moment, slope, slope.integral({}), used)


def _placed(
    right: SolvedBeam, bending: BendingErrors, earlier: Sequence[Earlier], stretch: tuple[Q, Q]
) -> Iterator[CarriedCurve]:
    """The error in the deflection, for each way to find the constants."""
    placing, ways = Placing(right, bending, earlier), []
    for body, (start, end) in enumerate(right.bodies):
        low, high = max(start, stretch[0]), min(end, stretch[1])
        if low < high:
            bent = bending.deflection.between(low, high)
            lines = placing.lines(body, (low + high) / 2)
            straight = (Curve((low, high), ((line.height + line.slope * low, line.slope),)) for line in lines)
            ways.append(
                [CarriedCurve(bent.plus(s), line.used) for s, line in zip(straight, lines, strict=True)]
            )
    for way in islice(product(*ways), _MOST_PLACINGS):
        yield CarriedCurve(
            reduce(Curve.plus, (e.curve for e in way)), NONE_USED.union(*(e.used for e in way))
        )
