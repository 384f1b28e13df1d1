"""The real beam's shear and moment, which on an indeterminate beam still hold the redundants."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from gradekit.beams.curves import Curve
from gradekit.beams.model import Couple, DistributedLoad, PointLoad, Side
from gradekit.beams.polynomials import derivative, scaled, trimmed
from gradekit.beams.quantities import Ask
from gradekit.beams.real import real_loading
from gradekit.beams.statics import no_loading
from gradekit.documents.amounts import unit_on
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.formulas import Formula, Name, Sum, total, with_unit
from gradekit.methods.calculator import leaves
from gradekit.methods.free_bodies import Action, Summed, actions_of, force_sum, moment_sum, spread_between
from gradekit.methods.task import Task
from gradekit.methods.terms import Rounded, distinct, put_in, show, times
from gradekit.methods.unknowns import Linear, combination, enclosed, value_of
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO
from gradekit.values.units import FORCE_PER_LENGTH, Dimension

MOMENT, SHEAR, INTENSITY, GRADIENT = range(4)


class Reading(NamedTuple):
    """The bending moment just to one side of a point, or its derivative of some `order`."""

    at: Exact
    side: Side
    order: int = MOMENT


class Bending:
    """The reactions are each a `Linear` in the redundants that are `names`d."""

    def __init__(
        self,
        task: Task,
        forces: Mapping[Exact, Linear],
        couples: Mapping[Exact, Linear],
        names: Sequence[Name] = (),
    ) -> None:
        self.task, self.names, self.forces, self.couples = task, names, forces, couples
        # What the redundants will turn out to be: for drawing, and for names to stand for. Never printed.
        self.sizes = [name.value or ZERO for name in names]
        loadings = [real_loading(task.beam), *[no_loading(task.beam.key_points)] * len(names)]
        moments = [
            loading.diagrams(_shares(forces, index), _shares(couples, index))[1]
            for index, loading in enumerate(loadings)
        ]
        self._curves = [moments]
        for _ in (SHEAR, INTENSITY, GRADIENT):
            self._curves.append([Curve(c.points, tuple(map(derivative, c.pieces))) for c in self._curves[-1]])
        self._read: dict[Reading, Linear] = {}
        self._explained: set[Name] = set()

    def __getitem__(self, reading: Reading) -> Linear:
        if reading not in self._read:
            curves = self._curves[reading.order]
            self._read[reading] = trimmed(tuple(curve.at(reading.at, reading.side) for curve in curves))
        return self._read[reading]

    def put(self, sizes: Sequence[Exact]) -> "Bending":
        """With the redundants known."""
        forces, couples = (
            {at: (value_of(linear, sizes),) for at, linear in found.items()}
            for found in (self.forces, self.couples)
        )
        return Bending(self.task, forces, couples)

    def shown(self, linear: Linear) -> Formula:
        return combination(linear, self.names)

    def value(self, linear: Linear) -> Exact:
        return value_of(linear, self.sizes)

    def amount(self, linear: Linear, dimension: Dimension) -> Formula:
        """With its unit, if it is a plain number."""
        plain = any(linear[:1]) and not any(linear[1:])
        return with_unit(self.shown(linear), unit_on(self.task.beam, dimension) if plain else "")

    def name(self, reading: Reading) -> Name:
        name = self.task.name(self._ask(reading), self.value(self[reading]))
        return Name("w", name.below, -self.value(self[reading])) if reading.order == INTENSITY else name

    def explain(self, readings: Iterable[Reading]) -> list[Block]:
        """A line for each value that has not had one. A number that needs no working is on the drawings."""
        blocks: list[Block] = []
        for reading in sorted(readings, key=lambda r: (self.task.axis.number(r.at), r.side, r.order)):
            if reading.order == GRADIENT or not self[reading] or self.name(reading) in self._explained:
                continue
            self._explained.add(self.name(reading))
            if reading.order == INTENSITY:
                blocks += self._load_at(reading)
            elif (steps := self._working(reading)) or len(self[reading]) > 1:
                amount = self.amount(self[reading], self._ask(reading).dimension)
                blocks.append(Equation(distinct(self.name(reading), *steps, amount)))
        return blocks

    def _load_at(self, reading: Reading) -> list[Block]:
        """The downward intensity, where loads overlap or one is part of the way along."""
        at, right = reading.at, reading.side == "right"
        loads = (load for load in self.task.beam.loads if isinstance(load, DistributedLoad))
        here = [w for w in loads if (w.start <= at < w.end if right else w.start < at <= w.end)]
        working, value = total(_intensity(load, at) for load in here), -self[reading][0]
        if working == show(value):
            return []
        return [Equation((self.name(reading), working, self.task.amount(value, FORCE_PER_LENGTH)))]

    def _working(self, reading: Reading) -> list[Formula]:
        """The moment next to a wall is its reaction, which at the left end turns the other way."""
        at, value = reading.at, self[reading]
        sign = -ONE if reading.side == "right" else ONE
        if not reading.order and value == trimmed(scaled(self.couples.get(at, ()), sign)):
            return [times(show(sign), Name("M", self.task.letters[at], sign * self.value(value)))]
        formula = min((self._sum(reading, sign).formula for sign in (1, -1)), key=_effort)
        return [] if formula in (self.shown(value), enclosed(self.shown(value))) else [formula]

    def _ask(self, reading: Reading) -> Ask:
        jumps = self[reading._replace(side="left")] != self[reading._replace(side="right")]
        return Ask("shear" if reading.order else "moment", reading.at, reading.side if jumps else None)

    def _sum(self, reading: Reading, sign: int) -> Summed:
        """Over the part to the left of the cut if `sign` is 1, and to the right if it is -1."""
        beam, at = self.task.beam, reading.at
        points = [
            Action(x, size, (enclosed(self.shown(size)),), is_couple)
            for is_couple, found in ((False, self.forces), (True, self.couples))
            for x, size in found.items()
            if any(size)
        ]
        points += actions_of(load for load in beam.loads if isinstance(load, PointLoad | Couple))
        kept = [a for a in points if (a.at < at or (a.at == at and reading.side == "right")) == (sign > 0)]
        kept += actions_of(spread_between(beam.loads, *((ZERO, at) if sign > 0 else (at, beam.length))))
        return force_sum(kept, sign) if reading.order else moment_sum(kept, at, -sign)


def _shares(found: Mapping[Exact, Linear], index: int) -> dict[Exact, Exact]:
    return {at: linear[index] for at, linear in found.items() if index < len(linear)}


def _intensity(load: DistributedLoad, at: Exact) -> Formula:
    if not load.gradient or at in (load.start, load.end):
        return show(load.end_value if at == load.end else load.start_value)
    first, rise = show(load.start_value), show(load.end_value) + -show(load.start_value)
    return first + put_in(rise, show(at - load.start)) / show(load.end - load.start)


def _effort(formula: Formula) -> tuple[int, int]:
    terms = len(formula.terms) if isinstance(formula, Sum) else 1
    return terms, sum(isinstance(leaf, Rounded | Name) for leaf in leaves(formula))
