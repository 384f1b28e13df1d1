"""The key's value that an answer is compared with, and how near to it the rules require an answer to be."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

from gradekit.beams.quantity_table import Sense
from gradekit.beams.questions import Ask
from gradekit.language.messages import _
from gradekit.mistakes.carrying.model import Carried
from gradekit.mistakes.carrying.routes import carried_values
from gradekit.mistakes.model import X_FROM_THE_OTHER_END, WrongAnswer
from gradekit.parts.kinds.value.answers import largest_on_beam, unit_scale
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Sample, Source
from gradekit.parts.tolerances import Tolerance
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, ZERO, Q, from_decimal, leading_power
from gradekit.values.units import PER_EI, Dimension

# One value for each sample, in the part's unit.
Values = tuple[Q, ...]


@dataclass(frozen=True)
class Target(ABC):
    """One part's answer, at each of the `samples`. The fields before `rules` are those of a `NumberPart`."""

    id: str
    known_as: str
    unit: str
    exact: str | None
    value: Q | None
    size_only: bool
    sense: Sense
    rules: Rules
    samples: tuple[Sample, ...]

    @property
    def is_formula(self) -> bool:
        return self.value is None

    @property
    def tolerance(self) -> Tolerance:
        return self.rules.tolerance.for_formula() if self.is_formula else self.rules.tolerance

    @property
    def per_ei(self) -> bool:
        return self.unit.endswith(PER_EI)

    @property
    @abstractmethod
    def dimension(self) -> Dimension: ...

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        """What the unit of an answer may measure."""
        return (self.dimension,)

    @property
    def is_elastic(self) -> bool:
        return False

    @property
    def wants_place(self) -> bool:
        return False

    @abstractmethod
    def wrong_answers(self, sample: int) -> list[WrongAnswer]: ...

    def wrong_options(self, sample: int) -> list[WrongAnswer]:
        """Return the wrong answers that a choice may offer."""
        return self.wrong_answers(sample)

    @cached_property
    def key(self) -> Values:
        if self.value is not None:
            return (self.value,) * len(self.samples)
        return tuple(sample.formula(self.exact or "") for sample in self.samples)

    @cached_property
    def scales(self) -> Values:
        """What turns the coefficient of a wrong answer into the part's unit and signs."""
        return (ONE,) * len(self.samples)

    @cached_property
    def largest(self) -> Values:
        """The size against which an answer of nought is judged."""
        return self.key

    def gap(self, value: Q, wanted: Q) -> Q:
        return abs(abs(value) - abs(wanted) if self.rules.sign == "ignored" else value - wanted)

    def margin(self, wanted: Q, sample: int, tolerance: Tolerance | None = None, unit_size: Q = ONE) -> Q:
        """Return how far from `wanted` an answer may be, in the part's unit.

        `unit_size` is that of the typed unit, in which significant figures may be counted instead.
        """
        tolerance = tolerance or self.rules.tolerance
        if self.is_formula:
            tolerance = tolerance.for_formula()
        largest = ZERO if wanted else self.largest[sample]
        if not wanted and not largest and tolerance.kind == "figures":
            return ZERO
        margin = tolerance.margin(wanted, self.unit, largest)
        if tolerance.kind == "figures" and unit_size != 1:
            return max(margin, tolerance.margin(wanted / unit_size, "", largest / unit_size) * unit_size)
        return margin

    def agrees(self, values: Sequence[Q], tolerance: Tolerance | None = None, unit_size: Q = ONE) -> bool:
        """Whether the values are within tolerance of the key, the boundary included."""
        return all(
            value == key or self.gap(value, key) <= self.margin(key, sample, tolerance, unit_size)
            for sample, (value, key) in enumerate(zip(values, self.key, strict=True))
        )


@dataclass(frozen=True)
class BeamTarget(Target):
    """An answer that is a quantity of the beam."""

    ask: Ask

    @property
    def dimension(self) -> Dimension:
        return self.ask.dimension

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        """An ordinate may be given for each unit of load, or as the value under one such unit."""
        is_ordinate = self.ask.unit_load_at is not None
        return (self.dimension, self.ask.plain.dimension) if is_ordinate else (self.dimension,)

    @property
    def is_elastic(self) -> bool:
        return self.ask.is_elastic

    @property
    def wants_place(self) -> bool:
        return self.ask.wants_place

    def wrong_answers(self, sample: int) -> list[WrongAnswer]:
        return self.samples[sample].wrong_answers(self.ask)

    def wrong_options(self, sample: int) -> list[WrongAnswer]:
        solved, ask = self.samples[sample].solved, self.samples[sample].in_numbers(self.ask)
        found = list(self.wrong_answers(sample))
        for name, why, beam in self.samples[sample].misread_supports:
            found += (WrongAnswer(name, why, value) for value in beam(ask))
        if ask.wants_place:
            why, x = _("This is the distance from the other end."), solved.beam.length - solved.value(ask)
            found.append(WrongAnswer(X_FROM_THE_OTHER_END, why, cast(Q, x)))
        return found

    def carried(self, sources: Sequence[Source], sample: int) -> list[Carried]:
        """The coefficients that follow from earlier answers."""
        own = self.samples[sample]
        return carried_values(own.solved, own.in_numbers(self.ask), [source.on(sample) for source in sources])

    @cached_property
    def scales(self) -> Values:
        """What turns a coefficient into the part's unit and signs, or into a size if that is asked."""
        return tuple(
            unit_scale(sample.beam, self.ask, self.unit)
            * self.sense.factor
            * (-1 if self.size_only and sample.solved.value(sample.in_numbers(self.ask)) < 0 else 1)
            for sample in self.samples
        )

    @cached_property
    def largest(self) -> Values:
        """The largest size of this quantity on the beam, to ten figures so that a round one stays exact."""
        sizes = (largest_on_beam(s.solved.analysis, s.in_numbers(self.ask)) for s in self.samples)
        return tuple(
            from_decimal(f"{size:.9e}") * abs(scale) for size, scale in zip(sizes, self.scales, strict=True)
        )


def figures_kept(value: Q, exact: Q, fewest: int = 2) -> int:
    """Return the fewest figures to which `exact` rounds to the value, or 0. A half may go either way."""
    if not exact:
        return 0
    last_place = Q(10) ** (leading_power(exact) + 1 - fewest)
    for figures in range(fewest, 20):
        if 2 * abs(value - exact) > last_place:
            break
        if (value / last_place).denominator == 1:
            return figures
        last_place /= 10
    return 0
