"""The conjugate beam solved from a table of areas and centroids, which may be wrong ones."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, cast

from gradekit.beams.analysis import Analysis
from gradekit.beams.conjugate import elastic_weight
from gradekit.beams.curves import Curve
from gradekit.beams.linear import solve_linear
from gradekit.beams.quantities import Ask
from gradekit.beams.real import real_structure
from gradekit.beams.statics import Equilibrium, no_loading
from gradekit.mistakes.model import Solved, is_left_of, static_value
from gradekit.mistakes.shapes import TRUE_PROPERTIES, Properties, Shape, runs_of, shapes_of
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q


class Errors(NamedTuple):
    """How far out the conjugate beam's reactions and the redundants come."""

    forces: dict[Q, Q]
    couples: dict[Q, Q]
    redundants: list[Q]


class _Sums(NamedTuple):
    """Over the shapes of one kind: base times height, that times the arm to the tall end, and times the base.

    Every table of areas and centroids is tried on the same sums.
    """

    boxes: Q
    to_tall: Q
    along: Q

    def effect(self, order: int, share: Q, centroid: Q) -> Q:
        return share * (self.to_tall - centroid * self.along if order else self.boxes)


class Weighing:
    """The first diagram is the true M/EI. Each further one is that of a unit redundant."""

    def __init__(self, right: Solved, by_parts: bool) -> None:
        self._right, self._by_parts = right, by_parts
        self._length = cast(Q, right.beam.length)
        self._runs = runs_of(right.beam, right.analysis.real.moment)
        self._units = _unit_redundants(right.analysis)
        self._weights: list[Curve] = [
            right.analysis.conjugate.load.distributed,
            *(elastic_weight(right.beam, unit.moment) for unit in self._units),
        ]
        self._cut: dict[tuple[Q, Q], list[list[Shape]]] = {}
        self._summed: dict[tuple[Q, Q, Q], list[dict[int, _Sums]]] = {}

    @cached_property
    def kinds(self) -> set[int]:
        return {shape.kind for shapes in self._shapes(ZERO, self._length) for shape in shapes}

    @cached_property
    def _equations(self) -> list[tuple[list[Exact], tuple[Q, int]]]:
        """Each row of the conjugate beam's equilibrium, with its place and 0 for shear or 1 for moment."""
        supports = self._right.analysis.conjugate.supports
        cuts = [
            *((cast(Q, x), 0) for x in supports.shear_releases),
            *((cast(Q, x), 1) for x in supports.moment_releases),
            *((self._length, 0), (self._length, 1)),
        ]
        return list(zip(supports.coefficients(), cuts, strict=True))

    def errors(self, wrong: Properties) -> Errors | None:
        """None if the wrong table leaves the conjugate beam without one solution."""
        supports = self._right.analysis.conjugate.supports
        rows: list[list[Exact]] = []
        for row, (x, order) in self._equations:
            error, *units = self._effects(ZERO, x, x, order, wrong)
            rows.append([*row, *units, -error])
        found, free = solve_linear(rows, supports.unknowns + len(self._units))
        if found is None or free:
            return None
        sizes = iter(cast(list[Q], found))
        forces = {cast(Q, x): next(sizes) for x in supports.force_supports}
        return Errors(forces, {cast(Q, x): next(sizes) for x in supports.moment_supports}, list(sizes))

    def answers(self, ask: Ask, wrong: Properties, errors: Errors) -> Iterator[Q]:
        right = self._right
        if not ask.is_elastic:
            if ask.at is not None:
                yield right.value(ask) + _dot(errors.redundants, [static_value(u, ask) for u in self._units])
            return
        x, order = right.place(ask), int(ask.quantity != "slope")
        for from_left in self._sides(x):
            error, *shares = self._effects(*((ZERO, x) if from_left else (x, self._length)), x, order, wrong)
            error += _dot(errors.redundants, shares)
            for at, force in errors.forces.items():
                if is_left_of(at, x, ask.side, self._length) == from_left:
                    error += force * (x - at) ** order
            for at, couple in errors.couples.items():
                if order and is_left_of(at, x, ask.side, self._length) == from_left:
                    error -= couple
            yield right.value(ask) + (error if from_left else -error)

    def _sides(self, x: Q) -> list[bool]:
        """Which free bodies a student would take: at an end its reaction, and else the one with a wall."""
        if x in (ZERO, self._length):
            return [not x]
        walls = [support.at for support in self._right.beam.supports if support.gives_moment]
        return [not walls[0]] if len(walls) == 1 and walls[0] in (ZERO, self._length) else [True, False]

    def _effects(self, low: Q, high: Q, x: Q, order: int, wrong: Properties) -> list[Q]:
        """The area (order 0) or its moment about x: the error in the true diagram, then each unit's whole."""
        if (low, high, x) not in self._summed:
            self._summed[low, high, x] = [_by_kind(shapes, x) for shapes in self._shapes(low, high)]
        true, *units = self._summed[low, high, x]
        error = ZERO
        for kind, sums in true.items():
            if kind in wrong:
                error += sums.effect(order, *wrong[kind]) - sums.effect(order, *TRUE_PROPERTIES[kind])
        return [error, *(_total(unit, order, TRUE_PROPERTIES | wrong) for unit in units)]

    def _shapes(self, low: Q, high: Q) -> list[list[Shape]]:
        if (low, high) not in self._cut:
            self._cut[low, high] = [
                shapes_of(w, self._runs, low, high, self._by_parts) for w in self._weights
            ]
        return self._cut[low, high]


def _unit_redundants(analysis: Analysis) -> list[Equilibrium]:
    if analysis.beam.redundants <= 0:
        return []
    structure, unloaded = real_structure(analysis.beam), no_loading(analysis.beam.key_points)
    return [structure.equilibrium(unloaded, unit) for unit in structure.redundants()]


def _by_kind(shapes: Sequence[Shape], x: Q) -> dict[int, _Sums]:
    found: dict[int, _Sums] = {}
    for kind, thin, tall, height in shapes:
        box = height * abs(tall - thin)
        boxes, to_tall, along = found.get(kind, (ZERO, ZERO, ZERO))
        found[kind] = _Sums(boxes + box, to_tall + box * (x - tall), along + box * (thin - tall))
    return found


def _total(by_kind: dict[int, _Sums], order: int, table: Properties) -> Q:
    return sum((sums.effect(order, *table[kind]) for kind, sums in by_kind.items()), ZERO)


def _dot(first: Sequence[Q], second: Sequence[Q]) -> Q:
    return sum((a * b for a, b in zip(first, second, strict=True)), ZERO)
