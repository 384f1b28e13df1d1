"""The table from which continuous beams are worked, and whether those methods fit a beam."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from gradekit.beams.loads import Couple, DistributedLoad, PointLoad, heat_between
from gradekit.beams.model import RIGID, Beam
from gradekit.beams.spans import End, ends_of, fixed_end_moment, loads_in, why_not_continuous
from gradekit.errors import GradekitError
from gradekit.values.evaluation import evaluate
from gradekit.values.exact import Exact
from gradekit.values.expressions import parse
from gradekit.values.given import Given
from gradekit.values.rational import ZERO, Q
from gradekit.working.model import Ordinate, Step
from gradekit.working.statics.free_bodies import loaded_beam

CONTINUOUS_METHODS = ("three-moment", "slope-deflection", "moment-distribution")
# "near" and "far" are triangles over the whole span, by their tall end.
SpanShape: TypeAlias = Literal["force", "central", "uniform", "near", "far", "couple", "heat"]
Column: TypeAlias = Literal["fixed", "reduced", "load term"]
# Each gives a hogging moment at the near end, or 6Ax/L with x from the far end. A load is a from the near
# end and b from the far one. A couple is counterclockwise as seen with the near end on the left.
SPAN_TABLE: Mapping[Column, Mapping[SpanShape, str]] = {
    "fixed": {
        "force": "P*a*b^2/L^2", "central": "P*L/8", "uniform": "w*L^2/12", "near": "w*L^2/20",
        "far": "w*L^2/30", "couple": "M*b*(2*a - b)/L^2", "heat": "M",
    },
    "reduced": {
        "force": "P*a*b*(L + b)/(2*L^2)", "central": "3*P*L/16", "uniform": "w*L^2/8", "near": "w*L^2/15",
        "far": "7*w*L^2/120", "couple": "M*(L^2 - 3*b^2)/(2*L^2)", "heat": "3*M/2",
    },
    "load term": {
        "force": "P*a*b*(L + b)/L", "central": "3*P*L^2/8", "uniform": "w*L^3/4", "near": "2*w*L^3/15",
        "far": "7*w*L^3/60", "couple": "M*(L^2 - 3*b^2)/L", "heat": "3*M*L",
    },
}  # fmt: skip
# Boole's rule, which is exact for a straight-line load times the cubic of a point load.
_WEIGHTS = (7, 32, 12, 32, 7)


class SpanCase(NamedTuple):
    """A row of the table on one span. A load `spread` over a part of it is summed from point loads."""

    shape: SpanShape
    size: Exact
    length: Exact
    a: Exact = ZERO
    # Measured from the near end.
    spread: DistributedLoad | None = None

    @property
    def letters(self) -> dict[str, Exact]:
        return dict.fromkeys("PwM", self.size) | {"L": self.length, "a": self.a, "b": self.length - self.a}

    def value(self, column: Column) -> Exact:
        if not (load := self.spread):
            return evaluate(parse(SPAN_TABLE[column][self.shape]), self.letters)
        places = (load.start + (load.end - load.start) * Q(n, 4) for n in range(5))
        values = (SpanCase("force", load.intensity(x), self.length, x).value(column) for x in places)
        return (
            (load.end - load.start)
            * sum((n * value for n, value in zip(_WEIGHTS, values, strict=True)), ZERO)
            / 90
        )


def span_cases(beam: Beam, end: End) -> Iterator[SpanCase]:
    """Split the loads and the temperature on a span into rows of the table, as seen from one end."""
    (low, high), length = end.span, end.length
    for given in loads_in(beam, end):
        load = given.changed(lambda x: x - low, lambda size: size)
        match load if end.is_left else load.mirrored(length):
            case PointLoad(at, value):
                yield SpanCase("central" if 2 * at == length else "force", value, length, at)
            case Couple(at, value):
                yield SpanCase("couple", value, length, at)
            case DistributedLoad(start, stop, near, far) if (start, stop) == (ZERO, length):
                level = near if near == far else ZERO
                shapes: tuple[tuple[SpanShape, Exact], ...] = (
                    ("uniform", level),
                    ("near", near - level),
                    ("far", far - level),
                )
                yield from (SpanCase(shape, size, length) for shape, size in shapes if size)
            case DistributedLoad() as part:
                yield SpanCase("force", part.value, length, spread=part)
    for heat in heat_between(beam.temperatures, low, high):
        moment = heat.curvature * beam.ei * beam.ratio_after(low)
        if (heat.start, heat.end) == end.span:
            yield SpanCase("heat", moment, length)
        else:
            first, last = (
                (heat.start - low, heat.end - low) if end.is_left else (high - heat.end, high - heat.start)
            )
            yield from (SpanCase("couple", -moment, length, first), SpanCase("couple", moment, length, last))


def from_table(beam: Beam, end: End, column: Column) -> Exact:
    return sum((case.value(column) for case in span_cases(beam, end)), ZERO)


def relative_stiffness(beam: Beam, end: End) -> Exact:
    """Return a span's multiple of EI over its length."""
    return beam.ratio_after(end.span[0]) / end.length


def drop(beam: Beam, end: End) -> Exact:
    """Return how much further the far support settles than the near one."""
    sunk = {support.at: support.settlement for support in beam.supports}
    return sunk[end.far] - sunk[end.near]


def couple_at(beam: Beam, x: Exact) -> Exact:
    """Return the counterclockwise couple that is applied to a joint."""
    return sum((load.value for load in beam.point_loads if load.is_couple and load.at == x), ZERO)


def overhangs(beam: Beam) -> dict[End, Step]:
    """Return each overhang by its root and its tip, with the step to the sagging moment at its root."""
    body, first, last = loaded_beam(beam, {}, {}), beam.supports[0].at, beam.supports[-1].at
    ends = (end for end in (End(first, ZERO), End(last, beam.length)) if end.near != end.far)
    return {end: body.cut(Ordinate(end.near, end.side), not end.is_left) for end in ends}


def why_not_by_table(beam: Beam) -> str:
    """Say what keeps the table from a beam: a span must be continuous, and of one stiffness."""
    if why := why_not_continuous(beam):
        return why
    for low, high in pairwise(support.at for support in beam.supports):
        ratios = {ratio for start, end, ratio in beam.stiffness_steps if start < high and low < end}
        if len(ratios) > 1 or RIGID in ratios:
            how = "rigid" if len(ratios) == 1 else "not of one stiffness"
            return f"the span from {Given(low)} to {Given(high)} is {how}"
    return ""


def why_unfit(beam: Beam, method: str) -> str:
    """Say why a method cannot work a beam, or nothing if it can."""
    if method not in CONTINUOUS_METHODS:
        return ""
    if why := why_not_by_table(beam):
        return why
    if beam.redundants < 1:
        return "statics alone solves it"
    if method == "moment-distribution" and beam.is_symbolic and common_factor(beam) is None:
        return "its table needs numbers, or multiples of one length and one load"
    return ""


def check_method_fits(beam: Beam, method: str) -> None:
    if why := why_unfit(beam, method):
        raise GradekitError(
            f'{method} does not fit this beam, since {why}. Use another method, such as "superposition".'
        )


def common_factor(beam: Beam) -> Exact | None:
    """Find what all the moments in a table of distribution are multiples of, if its factors are numbers."""
    ends = ends_of(beam)
    moments = [fixed_end_moment(beam, end, False) for end in ends]
    moments += (step.value[0] for step in overhangs(beam).values() if step.value)
    moments = list(filter(None, (*moments, *(couple_at(beam, end.near) for end in ends))))
    shares = [relative_stiffness(beam, end) / relative_stiffness(beam, ends[0]) for end in ends]
    if not all(isinstance(share, Q) for share in (*shares, *(moment / moments[0] for moment in moments))):
        return None
    if not moments or isinstance(moments[0], Q):
        return Q(1)
    top, bottom = moments[0].terms()
    return moments[0] * bottom[0][0] / top[0][0]
