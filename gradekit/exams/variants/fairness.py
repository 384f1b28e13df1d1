"""What can make a drawn beam unfair to the student who gets it.

Floats are only added, multiplied, divided and compared here, which gives the same on every system.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from string import ascii_lowercase
from typing import NamedTuple, cast

from gradekit.beams.maths.extremes import Peak, peaks
from gradekit.beams.model import Beam, Diagram
from gradekit.beams.quantities import curve_of, searched_peaks
from gradekit.beams.questions import Ask
from gradekit.beams.reading.stiffness import STIFFNESS_DIMENSIONS
from gradekit.beams.solver.analysis import analyse
from gradekit.errors import Notice, listed
from gradekit.exams.templates.model import Template
from gradekit.exams.variants.instances import Instance, asked_points
from gradekit.parts.faults import (
    ILL_CONDITIONED,
    NEAR_TIE,
    NEAR_ZERO,
    TOO_FLEXIBLE,
    TOO_STIFF,
    UNROUND,
    ZERO_ANSWER,
)
from gradekit.parts.tolerances import Tolerance
from gradekit.values.exact import Exact
from gradekit.values.given import Given
from gradekit.values.rational import ZERO, Q, round_to_figures, round_to_places
from gradekit.values.units import LENGTH

_NEAR_ZERO = 0.05
_NEAR_TIE = 0.03
_ABSURD = 20
# Rounding to four figures changes a term by up to 5 parts in 10,000; in a sum, half of that is ample.
_ROUNDING = 2.5e-4


class Fault(NamedTuple):
    """What is unfair about a draw. `part` is the letter at fault, if it is not the whole beam."""

    cause: str
    part: str = ""

    def __str__(self) -> str:
        return f"part {self.part}: {self.cause}" if self.part else self.cause


def faults(instance: Instance, template: Template, tolerances: Sequence[Tolerance]) -> Iterator[Fault]:
    """Yield what is unfair about a draw, the quickest checks first."""
    beam = instance.analysis.beam
    if not all(_is_round(value) for value in _givens(beam, instance.asks) if isinstance(value, Q)):
        yield Fault(UNROUND)
    for letter, part, tolerance in zip(ascii_lowercase, instance.parts, tolerances, strict=False):
        if part.value == 0:
            yield Fault(ZERO_ANSWER, letter)
        yield from (Fault(cause, letter) for cause in part.faults(instance.analysis, tolerance))
    if beam.is_symbolic or not beam.exists:
        return
    diagrams = _Diagrams(instance)
    if (
        template.deflection
        and beam.rigidity is not None
        and diagrams.largest("deflection")
        and not beam.moving
    ):
        yield from _unbelievable(beam, diagrams.largest("deflection"), *template.deflection)
    margins = [
        pair for pair in instance.margins(tolerances) if not (pair[1].ask.is_derived or pair[1].ask.topic)
    ]
    if any(ask.searches and is_signed and _is_near_tie(instance, ask) for _, (ask, *_, is_signed) in margins):
        yield Fault(NEAR_TIE)
    for letter, (ask, right, margin, _) in margins:
        if ask.wants_place:
            rounding = _ROUNDING * diagrams.size_of_working("slope")
            if ask.has_steps and rounding > _slope_nearby(instance, right, margin):
                yield Fault(ILL_CONDITIONED, letter)
        elif right:
            if abs(float(right)) < _NEAR_ZERO * diagrams.largest(ask.diagram):
                yield Fault(NEAR_ZERO, letter)
            if _ROUNDING * diagrams.size_of_working(ask.diagram, ask.at) > float(margin):
                yield Fault(ILL_CONDITIONED, letter)


class _Diagrams:
    """A beam's diagrams, each as its values at the places between which it only rises or only falls."""

    def __init__(self, instance: Instance) -> None:
        self._analysis = instance.analysis
        self._known: dict[str, list[float]] = {}

    def _values(self, curve: Diagram) -> list[float]:
        if curve not in self._known:
            self._known[curve] = [peak.value for peak in peaks(curve_of(self._analysis, curve))]
        return self._known[curve]

    def largest(self, curve: Diagram) -> float:
        return max(map(abs, self._values(curve)))

    def size_of_working(self, curve: Diagram, x: Exact | None = None) -> float:
        """The sizes of the terms that are added up to get a value of this diagram, whatever their signs."""
        if curve == "deflection" and x is not None:
            # The areas of the M/EI diagram, with the lever that they have from the nearest support.
            levers = [abs(float(cast(Q, x - support.at))) for support in self._analysis.beam.supports]
            return self.size_of_working("slope", x) * min(levers, default=0.0)
        total = 0.0
        for before, after in pairwise([0.0, *self._values(curve)]):
            total += abs(after - before)
        return total


def _slope_nearby(instance: Instance, x: Q, distance: Q) -> float:
    """How steep the beam is that far from x. Where it is flat, a small slip moves the peak a long way."""
    analysis = instance.analysis
    places = (max(x - distance, ZERO), min(x + distance, cast(Q, analysis.beam.length)))
    return max(abs(float(cast(Q, analysis.conjugate.shear.at(place)))) for place in places)


def _givens(beam: Beam, asks: Sequence[Ask]) -> Iterator[Exact]:
    """The values that a sheet prints, in the units in which it prints them."""
    yield from (right - left for left, right in pairwise(asked_points(beam, asks)))
    beam = beam.with_pi or beam
    yield from (size for load in beam.loads for size in load.sizes)
    yield from (size for each in beam.temperatures for size in each.sizes)
    yield from beam.moving.sizes if beam.moving else ()
    for support in (*beam.supports, *beam.unreached):
        if support.settlement:
            yield support.settlement * beam.units.scale_to(beam.units.small_length, LENGTH)
    yield from (given.amount for name, given in beam.stiffness_givens if name != "I" or not beam.sections)
    yield from (size for each in beam.sections if not each.section.name for _, size in each.section.sizes)


@lru_cache(maxsize=4096)
def _is_round(value: Q) -> bool:
    return value == round_to_figures(value, 3) or value == round_to_places(round_to_figures(value, 4), 2)


def _unbelievable(beam: Beam, largest: float, least: Q, most: Q) -> Iterator[Fault]:
    """The bounds hold whether "span" means the whole length or the longest stretch with no support."""
    deflection = largest / float(cast(Q, beam.rigidity))
    places = [ZERO, *(support.at for support in beam.supports), beam.length]
    if deflection < float(cast(Q, least * beam.length)):
        yield Fault(TOO_STIFF)
    if deflection > float(cast(Q, most * max(right - left for left, right in pairwise(places)))):
        yield Fault(TOO_FLEXIBLE)


def unit_warnings(beam: Beam, template: Template) -> list[Notice]:
    """Warn of a deflection so far from believable that a unit must be wrong."""
    if not template.deflection or beam.is_symbolic or beam.rigidity is None:
        return []
    least, most = template.deflection
    largest = max(abs(peak.value) for peak in peaks(curve_of(analyse(beam), "deflection")))
    if not (largest and any(_unbelievable(beam, largest, least / _ABSURD, most * _ABSURD))):
        return []
    length, size = beam.units.length, float(f"{largest / float(cast(Q, beam.rigidity)):.2g}")
    givens = [
        f"{name} is {Given(given.amount, given.unit or beam.units.spell(STIFFNESS_DIMENSIONS[name]))}"
        for name, given in beam.stiffness_givens
    ]
    cause = f"this beam is {Given(beam.length, length)} long, and would deflect by {size:g} {length}."
    return [Notice("absurd_deflection", f"{cause} Check the units{': ' * bool(givens)}{listed(givens)}.")]


def _is_near_tie(instance: Instance, ask: Ask) -> bool:
    humps = sorted(_humps(searched_peaks(instance.analysis, ask)), key=abs, reverse=True)
    if len(humps) < 2:
        return False
    # The twin peaks of a symmetric beam leave no doubt about the size, but only about the place.
    twins = not ask.wants_place and abs(humps[0] - humps[1]) <= 1e-9 * abs(humps[0])
    return not twins and abs(humps[1]) >= (1 - _NEAR_TIE) * abs(humps[0])


def _humps(found: Sequence[Peak]) -> Iterator[float]:
    """The values that lie further from zero than those on either side."""
    noise = 1e-9 * max(abs(peak.value) for peak in found)
    values = [0.0]
    for value in (*(peak.value for peak in found), 0.0):
        if abs(value - values[-1]) > noise:
            values.append(value)
    for before, value, after in zip(values, values[1:], values[2:], strict=False):
        if value > max(before, after, 0.0) or value < min(before, after, 0.0):
            yield value
