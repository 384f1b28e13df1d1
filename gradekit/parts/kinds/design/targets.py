"""What a design's answer is compared with, and what it comes to when the quantity behind it is wrong."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import log
from typing import cast

from gradekit.beams.model import Beam
from gradekit.beams.quantity_table import Sense
from gradekit.language.messages import _
from gradekit.mistakes.carrying.model import Carried
from gradekit.mistakes.carrying.routes import carried_values
from gradekit.mistakes.model import WrongAnswer
from gradekit.parts.kinds.design.conditions import DesignCondition
from gradekit.parts.kinds.value.targets import BeamTarget, Values
from gradekit.parts.samples import Sample, Source
from gradekit.values.exact import Exact, known_sign, substitute, symbols_in
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, Q, from_float
from gradekit.values.units import ANGLE, Dimension, find_unit

_POSITIVE = _("The size is right, but this value is positive as it is drawn.")
_OTHER_LIMIT = _("This meets one of the limits, but the other one governs.")


@dataclass(frozen=True)
class DesignTarget(BeamTarget):
    """The value of the symbol `find` at which `condition` is just met: `root`, in the symbol's own unit.

    `other_roots` meet the limits that do not govern, and `stock_size` turns a root into an answer. `trials`
    are the beam with other values of the symbol, on which earlier answers were marked.
    """

    beam: Beam
    find: str
    condition: DesignCondition
    root: Q
    other_roots: Sequence[Q]
    safe_side: int
    stock_size: Callable[[Q], Q]
    trials: tuple[Sample, ...]

    @property
    def dimension(self) -> Dimension:
        unit = find_unit(self.unit)
        return unit.dimension if unit else ANGLE

    @property
    def is_elastic(self) -> bool:
        return False

    @cached_property
    def scales(self) -> Values:
        return (ONE,) * len(self.samples)

    @cached_property
    def largest(self) -> Values:
        return self.key

    def wrong_answers(self, sample: int) -> list[WrongAnswer]:
        if self.is_formula:
            return []
        found = [
            WrongAnswer("other limit governs", _OTHER_LIMIT, self.stock_size(x)) for x in self.other_roots
        ]
        first, second = (trial.wrong_answers(self.ask) for trial in self.trials[:2])
        for one, two in zip(first, second, strict=False):
            if one.explanation == two.explanation:
                found += (
                    one._replace(coefficient=x) for x in self._follows(one.coefficient, two.coefficient)
                )
        return found

    def carried(self, sources: Sequence[Source], sample: int) -> list[Carried]:
        if self.is_formula:
            return []
        # A beam that leaves out only EI has one sample, which serves for both trials.
        indices = (0, 1) if self.beam.is_symbolic else (0, 0)
        first, second = (
            carried_values(trial.solved, trial.in_numbers(self.ask), [s.on(index) for s in sources])
            for index, trial in zip(indices, self.trials, strict=False)
        )
        pairs = ((one, two) for one, two in zip(first, second, strict=False) if one.used == two.used)
        return [Carried(x, one.used) for one, two in pairs for x in self._follows(one.value, two.value)]

    def _follows(self, *coefficients: Q) -> Iterator[Q]:
        """The answer from other values of the quantity on two trials, by the law that gives the key."""
        right = [trial.solved.value(trial.in_numbers(self.ask)) for trial in self.trials[:2]]
        for law in (self._by_power, self._by_line):
            true, own = law(self._shares(right)), law(self._shares(coefficients))
            if true and abs(true / self.root - 1) < Q(1, 10**5):
                yield from [self.stock_size(own)] if own and own > 0 else []
                return

    def _shares(self, coefficients: Sequence[Q]) -> list[tuple[Q, Q, Q]]:
        """Return the unknown, the quantity and its bound on each trial."""
        return [
            (
                trial.values[self.find],
                value / cast(Q, trial.beam.rigidity) if self.ask.is_elastic else value,
                cast(Q, substitute(self.condition.bound, trial.values)),
            )
            for trial, value in zip(self.trials, coefficients, strict=False)
        ]

    def _by_power(self, shares: Sequence[tuple[Q, Q, Q]]) -> Q | None:
        if not all(map(all, shares)):
            return None
        (x, first), (y, second) = ((float(x), abs(float(value / bound))) for x, value, bound in shares)
        power = round(log(second / first) / log(y / x))
        return from_float(x * first ** (-1 / power)) if power else None

    def _by_line(self, shares: Sequence[tuple[Q, Q, Q]]) -> Q | None:
        """Solve along the line through two trials.

        A limit is met on the side that the quantity is going to.
        """
        (x, first, bound), (y, second, __) = shares
        if self.ask.is_elastic and not bound:
            # EI may differ between the trials, and makes no difference to a zero.
            first, second = (
                v * cast(Q, t.beam.rigidity) for v, t in zip((first, second), self.trials, strict=False)
            )
        rise = (second - first) / (y - x)
        side = 1 if not self.condition.is_limit or (rise > 0) == (self.safe_side < 0) else -1
        return x + (side * bound - first) / rise if rise else None


def sense_of(beam: Beam, name: str) -> Sense:
    """Return which way a symbol is positive. Only a load or a support's movement points anywhere."""
    ways = set(_directions(beam, name))
    axis, way = ways.pop() if len(ways) == 1 else ("", 0)
    return Sense(axis, _POSITIVE, way=way) if way else Sense("", _POSITIVE)


def _directions(beam: Beam, name: str) -> Iterator[tuple[str, int]]:
    """Yield the axis of each action whose size has the symbol, with 1 for upward or counterclockwise."""
    if any(name in symbols_in(x) for x in (*beam.key_points, beam.ei)):
        return
    actions: list[tuple[str, Exact]] = []
    for support in beam.supports:
        actions += [("vertical", -support.settlement), ("turning", support.rotation)]
    for load in beam.loads:
        actions += [("turning", size) if load.is_couple else ("vertical", -size) for size in load.sizes]
    yield from ((axis, known_sign(size) or 0) for axis, size in actions if name in symbols_in(size))
