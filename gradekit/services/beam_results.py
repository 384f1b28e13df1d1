"""Everything that can be reported about one beam file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import NoSingleFormula, largest
from gradekit.beams.model import Beam, Diagram, Side, Support
from gradekit.beams.quantities import closed_form, curve_of, diagram_of
from gradekit.beams.questions import DIAGRAMS, DIMENSIONS, Ask
from gradekit.beams.reading.beam import check_on_beam, read_beam
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.beams.symbolic.sample_sizes import names_of, real_value, values_of
from gradekit.errors import Misplaced, Notice, within
from gradekit.files.text import read_settings
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.given import read_value
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ZERO, Q
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import LENGTH, PER_EI, Dimension, UnitSystem, times_rigidity

# Past this, a surd is slow to find and too long to read.
_LONGEST_BITS = 600


@dataclass(frozen=True, slots=True)
class BeamValue:
    """One result.

    `exact` is None for a root with no formula, and `value` for a formula in symbols. Where `per_ei`, both are
    still to be divided by EI.
    """

    exact: Any
    value: Q | None
    dimension: Dimension
    per_ei: bool = False

    def unit(self, system: UnitSystem) -> str:
        if self.per_ei:
            return system.spell(times_rigidity(self.dimension)) + PER_EI
        return system.spell(self.dimension)


class LargestResult(NamedTuple):
    at: BeamValue
    value: BeamValue


@dataclass(frozen=True)
class BeamResults:
    analysis: Analysis
    asked: tuple[Exact, ...]
    letters: dict[Exact, str]

    def in_numbers(self) -> "BeamResults":
        """Return the results in decimals, where only π keeps them from being numbers."""
        beam = self.analysis.beam.in_numbers()
        return results_of(beam, tuple(map(with_pi_as_number, self.asked))) if beam.with_pi else self

    def reactions(self, support: Support) -> tuple[BeamValue, BeamValue]:
        real = self.analysis.real
        return (
            self._result("shear", real.reactions.get(support.at, ZERO)),
            self._result("moment", real.reaction_moments.get(support.at, ZERO)),
        )

    def places(self, quantities: Sequence[Diagram] = DIAGRAMS) -> list[tuple[Exact, Side | None]]:
        """Every lettered point, and both sides of it where one of the quantities jumps."""
        curves = [curve_of(self.analysis, quantity) for quantity in quantities]
        both: tuple[Side | None, ...] = ("left", "right")
        return [
            (x, side)
            for x in self.letters
            for side in (both if any(curve.jumps_at(x) for curve in curves) else (None,))
        ]

    def at(self, quantity: Diagram, x: Exact, side: Side | None) -> BeamValue:
        return self._result(quantity, self._curves[quantity].at(x, side or "right"))

    def largest(self, quantity: Diagram) -> LargestResult | NoSingleFormula:
        curve = self._curves[quantity]
        if names_of(values_of(curve)):
            try:
                place, value = closed_form(curve)
            except NoSingleFormula as reason:
                return reason
            return LargestResult(position(place), self._result(quantity, value))
        extreme = largest(curve)
        sizes = (int(c.numerator).bit_length() for c in curve.pieces[extreme.stretch] if isinstance(c, Q))
        is_short = extreme.rational or max(sizes) <= _LONGEST_BITS
        place, value = closed_form(curve) if is_short else (None, None)
        return LargestResult(
            BeamValue(place, extreme.at, LENGTH),
            BeamValue(value, extreme.value, DIMENSIONS[quantity], self._is_per_ei(quantity)),
        )

    def doubts(self) -> list[Notice]:
        """Warn of a moving load, and of a deflection so large that a unit was probably left out.

        A bare EI is often 1 on purpose, but a beam with its own E or a settlement is meant to be real.
        """
        beam, curve, doubts = self.analysis.beam, self._curves["deflection"], []
        if beam.moving:
            cause = "these results leave the moving load off. A template can ask for its extremes."
            doubts.append(Notice("moving_load_left_off", cause))
        is_real = beam.needs_rigidity or "E" in dict(beam.stiffness_givens)
        if is_real and not names_of(values_of(curve)) and 10 * abs(largest(curve).value) > beam.length:
            cause = (
                "the beam deflects by more than a tenth of its length. A plain number is in "
                f'{beam.units.force} and {beam.units.length}, so write any other unit, as in "5 mm".'
            )
            doubts.append(Notice("huge_deflection", cause))
        return doubts

    def _is_per_ei(self, quantity: Diagram) -> bool:
        """Whether the results are plain numbers over EI."""
        beam = self.analysis.beam
        return (
            Ask(quantity).is_elastic and beam.rigidity is None and not (beam.symbols or beam.needs_rigidity)
        )

    @cached_property
    def _curves(self) -> dict[str, Curve]:
        return {
            quantity: (curve_of if self._is_per_ei(quantity) else diagram_of)(self.analysis, quantity)
            for quantity in DIAGRAMS
        }

    def _result(self, quantity: Diagram, exact: Any) -> BeamValue:
        return BeamValue(exact, _number(exact), DIMENSIONS[quantity], self._is_per_ei(quantity))


def read_beam_file(path: Path, positions: Mapping[str, str]) -> tuple[Beam, tuple[Exact, ...]]:
    """Read a beam, and further points on it. Each of those goes by what an error should call it."""
    data = read_settings(path)
    with within(path):
        if "length" not in data and ("beam" in data or "problems" in data):
            raise Misplaced(
                'this is a template or an exam. A beam file has "length", "supports" and "loads" at its top, '
                "with no [beam] line above them."
            )
        beam = read_beam(data)
    asked: list[Exact] = []
    for place, text in positions.items():
        with within(place):
            asked.append(check_on_beam(read_value(text, beam.units, LENGTH), beam.length))
            beam.letters(*asked)  # Refuses a point whose place among the others the symbols leave open.
    return beam, tuple(dict.fromkeys(asked))


def results_of(beam: Beam, asked: Sequence[Exact]) -> BeamResults:
    return BeamResults(analyse(beam), tuple(asked), beam.letters(*asked))


def position(x: Any) -> BeamValue:
    return BeamValue(x, _number(x), LENGTH)


def _number(exact: Any) -> Q | None:
    if isinstance(exact, Q | Symbolic):
        number = with_pi_as_number(exact)
        return number if isinstance(number, Q) else None
    return real_value(exact, {}) if getattr(exact, "is_number", False) else None
