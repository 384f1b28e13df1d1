"""A beam: its supports, hinges, loads and stiffness, exact and in the beam's own units.

Loads and settlements are positive downward; couples and support rotations counterclockwise.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count, groupby, pairwise
from string import ascii_uppercase
from typing import Any, Literal, NamedTuple, TypeAlias

from gradekit.beams.loads import (
    Couple,
    DistributedLoad,
    Load,
    MovingLoad,
    PointLoad,
    SortedLoads,
    Temperature,
    sorted_loads,
)
from gradekit.beams.requirements import Inequality, order_of
from gradekit.beams.sections import Section
from gradekit.values.exact import Exact, substitute, with_pi_as_number
from gradekit.values.given import Given
from gradekit.values.lazy import cached_property
from gradekit.values.order import Order
from gradekit.values.rational import ONE, PI_NAME, ZERO, Q
from gradekit.values.symbolic import Symbolic, symbol
from gradekit.values.units import SYSTEMS, UnitSystem

# The four diagrams of a solved beam, and the two stresses that follow from its sections.
Diagram: TypeAlias = Literal["shear", "moment", "slope", "deflection", "stress", "shear_stress"]
Side: TypeAlias = Literal["left", "right"]
SupportKind: TypeAlias = Literal["pin", "roller", "fixed", "guided", "spring"]


class Restraint(NamedTuple):
    """Which reactions a kind of support gives."""

    force: bool
    moment: bool


SUPPORT_KINDS: Mapping[SupportKind, Restraint] = {
    "pin": Restraint(force=True, moment=False),
    "roller": Restraint(force=True, moment=False),
    "fixed": Restraint(force=True, moment=True),
    "guided": Restraint(force=False, moment=True),
    "spring": Restraint(force=True, moment=False),
}

# I and O read as digits, and I is the second moment of area.
_LETTERS = [letter for letter in ascii_uppercase if letter not in "IO"]


@dataclass(frozen=True, slots=True)
class Support:
    """One that lies `across_gap` has the gap as its settlement, since that is how it acts once reached."""

    kind: SupportKind
    at: Exact
    settlement: Exact = ZERO
    rotation: Exact = ZERO
    stiffness: Exact | None = None
    across_gap: bool = False
    rotational_stiffness: Exact | None = None

    @property
    def gives_force(self) -> bool:
        return SUPPORT_KINDS[self.kind].force

    @property
    def gives_moment(self) -> bool:
        return SUPPORT_KINDS[self.kind].moment or self.rotational_stiffness is not None

    @property
    def is_wall(self) -> bool:
        """Whether it gives both a force and a moment, and so can hold a cantilever by itself."""
        return self.gives_force and self.gives_moment

    @property
    def moves(self) -> bool:
        return bool(self.settlement or self.rotation or self.has_spring)

    @property
    def turns(self) -> bool:
        """Whether it gives a moment and yet turns, because it is turned or is a spring."""
        return bool(self.rotation or self.rotational_stiffness)

    @property
    def has_spring(self) -> bool:
        return bool(self.stiffness or self.rotational_stiffness)

    def given(self, turning: bool) -> Exact:
        """Return the movement that it is given: counterclockwise if `turning`, and otherwise upward."""
        return self.rotation if turning else -self.settlement

    def spring(self, turning: bool) -> Exact | None:
        """Return the stiffness of its spring against turning, or of the one against deflection."""
        return self.rotational_stiffness if turning else self.stiffness

    def without(self, force: bool, moment: bool) -> "Support | None":
        """Return what is left of it, if anything, once its force, its moment or both are released."""
        if self.is_wall and force and not moment:
            return replace(self, kind="guided", settlement=ZERO, stiffness=None)
        if self.is_wall and moment and not force:
            kind = "pin" if self.kind == "fixed" else self.kind
            return replace(self, kind=kind, rotation=ZERO, rotational_stiffness=None)
        return None if force or moment else self


@dataclass(frozen=True, slots=True)
class Segment:
    """A stretch whose rigidity is `ratio` times the beam's own EI, or is `RIGID`."""

    start: Exact
    end: Exact
    ratio: Exact


# No real stretch has a ratio of nought, so that stands for one that does not bend.
RIGID = ZERO


@dataclass(frozen=True, slots=True)
class SectionStretch:
    start: Exact
    end: Exact
    section: Section


@dataclass(frozen=True)
class Beam:
    """Supports, hinges and segments are in order from the left. `rigidity` is None while EI is a symbol."""

    length: Exact
    supports: tuple[Support, ...]
    loads: tuple[Load, ...] = ()
    hinges: tuple[Exact, ...] = ()
    segments: tuple[Segment, ...] = ()
    rigidity: Exact | None = None
    units: UnitSystem = SYSTEMS["kN-m"]
    neutral_equilibrium: bool = False
    # "E" and "I", or "EI", as the author wrote them, for printing.
    stiffness_givens: tuple[tuple[str, Given], ...] = ()
    # The beam that `in_numbers` made this one from.
    with_pi: "Beam | None" = field(default=None, compare=False)
    sections: tuple[SectionStretch, ...] = ()
    # Supports across a gap that the beam does not close. They hold nothing, and are not in `supports`.
    unreached: tuple[Support, ...] = ()
    # The author's own letters, by their places.
    named_points: tuple[tuple[Exact, str], ...] = ()
    inequalities: tuple[Inequality, ...] = ()
    # The sizes that figures give its symbols, where any will not do: a design is drawn at its answer.
    drawn_sizes: tuple[tuple[str, Q], ...] = ()
    # It is not among the `loads`, and counts only where a question asks for it.
    moving: MovingLoad | None = None
    # A file lists these among its loads. Statics never meets them.
    temperatures: tuple[Temperature, ...] = ()

    @property
    def exists(self) -> bool:
        """Whether it is a beam at all, and not `NO_BEAM`."""
        return bool(self.length)

    @property
    def ei(self) -> Exact:
        """The rigidity, or the symbol EI (which costs importing SymPy)."""
        return symbol("EI") if self.rigidity is None else self.rigidity

    @cached_property
    def key_points(self) -> tuple[Exact, ...]:
        """The ends and every place where something acts or changes, from the left."""
        points = {ZERO, self.length, *self.hinges, *(s.at for s in (*self.supports, *self.unreached))}
        points.update(x for load in self.loads for x in load.places)
        stretches: list[Segment | SectionStretch | Temperature] = [*self.segments, *self.sections]
        stretches += self.temperatures
        points.update(x for stretch in stretches for x in (stretch.start, stretch.end))
        return tuple(sorted(points))

    @cached_property
    def _sorted_loads(self) -> SortedLoads:
        return sorted_loads(self.loads)

    @property
    def point_loads(self) -> list[PointLoad | Couple]:
        """The forces and the couples."""
        return self._sorted_loads.at_points

    @property
    def spread_loads(self) -> list[DistributedLoad]:
        return self._sorted_loads.spread

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The symbols in the beam's values. An EI that was merely left out is not among them."""
        items: list[Any] = [
            *self.supports,
            *self.unreached,
            *self.segments,
            *self.sections,
            *self.temperatures,
        ]
        values = [getattr(item, name) for item in items for name in item.__slots__]
        values += (value for load in self.loads for value in (*load.places, *load.sizes))
        values += self.moving.sizes if self.moving else ()
        values += [self.length, self.rigidity, *self.hinges, *dict(self.named_points)]
        values += (size for stretch in self.sections for _, size in stretch.section.sizes)
        return frozenset().union(*(value.names for value in values if isinstance(value, Symbolic)))

    @cached_property
    def order(self) -> Order | None:
        return order_of(self.inequalities)

    def in_order(self, sizes: Mapping[str, Q]) -> dict[str, Q]:
        """Turn any positive sizes for the symbols into ones that meet the beam's inequalities."""
        return self.order.kept_by(sizes) if self.order else dict(sizes)

    @property
    def gaps(self) -> list[Support]:
        """The supports across a gap, whether the beam reaches them or not."""
        return sorted((s for s in (*self.supports, *self.unreached) if s.across_gap), key=lambda s: s.at)

    @cached_property
    def redundants(self) -> int:
        """The degree of static indeterminacy, for a beam that is not a mechanism."""
        return sum(s.gives_force + s.gives_moment for s in self.supports) - len(self.hinges) - 2

    @property
    def needs_rigidity(self) -> bool:
        """Whether EI is more than a divisor of its results, because a support moves or heat bends it."""
        return bool(self.temperatures) or any(support.moves for support in self.supports)

    @property
    def is_symbolic(self) -> bool:
        """Whether its answers are formulas: it has symbols, or EI is one and is more than a divisor."""
        return bool(self.symbols) or (self.rigidity is None and self.needs_rigidity)

    def support_at(self, x: Exact) -> Support | None:
        return next((support for support in self.supports if support.at == x), None)

    def outward(self, x: Exact) -> int:
        """Which way leads off the beam: -1 at its left end, 1 at its right, and 0 in between."""
        return -1 if x == 0 else 1 if x == self.length else 0

    def holder(self, diagram: Diagram, x: Exact | None) -> Support | None:
        """The support that fixes the "slope" or the "deflection" at a point, if there is one."""
        support = None if x is None else self.support_at(x)
        holds = support and (support.gives_moment if diagram == "slope" else support.gives_force)
        return support if holds else None

    def ratio_after(self, x: Exact) -> Exact:
        """The rigidity just right of x, as a multiple of the beam's own."""
        return next((segment.ratio for segment in self.segments if segment.start <= x < segment.end), ONE)

    def flexibility_after(self, x: Exact) -> Exact:
        """What M is multiplied by just right of x, besides 1/EI."""
        ratio = self.ratio_after(x)
        return ZERO if ratio == RIGID else 1 / ratio

    def heat_after(self, x: Exact) -> Exact:
        """EI times the curvature that temperature gives just right of x."""
        heated = [each.curvature for each in self.temperatures if each.start <= x < each.end]
        return self.ei * sum(heated, ZERO) if heated else ZERO

    def section_after(self, x: Exact) -> Section | None:
        return next((each.section for each in self.sections if each.start <= x < each.end), None)

    @cached_property
    def stiffness_steps(self) -> list[tuple[Exact, Exact, Exact]]:
        """From, to and the multiple of EI, for each stretch of one stiffness."""
        groups = groupby(pairwise(self.key_points), key=lambda ends: self.ratio_after(ends[0]))
        return [((stretches := list(group))[0][0], stretches[-1][1], ratio) for ratio, group in groups]

    def letters(self, *extra_points: Exact) -> dict[Exact, str]:
        """A, B, C, ... for the key points and any others, from the left. After Z come A1, B1, ...

        A point that the author has named keeps that letter, and no other takes it.
        """
        named, points = dict(self.named_points), sorted({*self.key_points, *extra_points})
        if not named and len(points) <= len(_LETTERS):
            return dict(zip(points, _LETTERS, strict=False))
        every = (f"{letter}{lap or ''}" for lap in count() for letter in _LETTERS)
        free = (letter for letter in every if letter not in named.values())
        return {x: named.get(x) or next(free) for x in sorted({*points, *named})}

    def substitute(self, point: Mapping[str, Exact]) -> "Beam":
        """The beam with symbols, EI among them, replaced by values that keep its points in order."""
        beam = self._with_values(lambda value: substitute(value, point))
        rigidity = point.get("EI") if beam.rigidity is None else beam.rigidity
        return replace(beam, rigidity=rigidity, stiffness_givens=(), inequalities=())

    def in_numbers(self) -> "Beam":
        """The beam in plain numbers if only π keeps it from being so, as with a round bar; else itself."""
        if self.rigidity is None or self.symbols != {PI_NAME}:
            return self
        givens = tuple((n, Given(with_pi_as_number(g.amount), g.unit)) for n, g in self.stiffness_givens)
        return replace(self._with_values(with_pi_as_number), stiffness_givens=givens, with_pi=self)

    def at_rest(self) -> "Beam":
        """The beam with none of the movements that are given: no settlement, rotation or heat."""
        still = tuple(replace(s, settlement=ZERO, rotation=ZERO, across_gap=False) for s in self.supports)
        return replace(self, supports=still, unreached=(), temperatures=())

    def with_stiffness_left_out(self) -> "Beam":
        """The beam with EI as a plain symbol, if that is no more than a divisor of its results."""
        if self.needs_rigidity or self.unreached:
            return self
        return replace(self, rigidity=None, stiffness_givens=(), sections=(), with_pi=None)

    @property
    def key_format(self) -> int:
        """The oldest format of key.json that can hold it."""
        has_springs = any(support.rotational_stiffness for support in self.supports)
        has_layers = any(stretch.section.layers for stretch in self.sections)
        if not self.exists or self.moving or self.temperatures or has_springs or has_layers:
            return 4
        is_rigid = any(segment.ratio == RIGID for segment in self.segments)
        return 2 if is_rigid or self.sections or self.gaps or self.named_points or self.inequalities else 1

    def mirrored(self) -> "Beam":
        """The beam seen from behind."""
        end = self.length
        return replace(
            self,
            supports=tuple(replace(s, at=end - s.at, rotation=-s.rotation) for s in reversed(self.supports)),
            loads=tuple(load.mirrored(end) for load in self.loads),
            hinges=tuple(end - x for x in reversed(self.hinges)),
            segments=tuple(Segment(end - s.end, end - s.start, s.ratio) for s in reversed(self.segments)),
            sections=tuple(replace(s, start=end - s.end, end=end - s.start) for s in reversed(self.sections)),
            unreached=tuple(replace(s, at=end - s.at) for s in reversed(self.unreached)),
            named_points=tuple((end - x, letter) for x, letter in reversed(self.named_points)),
            moving=self.moving and self.moving.mirrored(),
            temperatures=tuple(each.mirrored(end) for each in self.temperatures),
        )

    def _with_values(self, change: Callable[[Exact], Exact]) -> "Beam":
        def optional(value: Exact | None) -> Exact | None:
            return None if value is None else change(value)

        def support(s: Support) -> Support:
            values = change(s.at), change(s.settlement), change(s.rotation), optional(s.stiffness)
            return Support(s.kind, *values, s.across_gap, optional(s.rotational_stiffness))

        return replace(
            self,
            length=change(self.length),
            supports=tuple(map(support, self.supports)),
            unreached=tuple(map(support, self.unreached)),
            sections=tuple(
                SectionStretch(change(s.start), change(s.end), s.section.with_sizes(change))
                for s in self.sections
            ),
            named_points=tuple((change(x), letter) for x, letter in self.named_points),
            loads=tuple(load.changed(change, change) for load in self.loads),
            hinges=tuple(map(change, self.hinges)),
            segments=tuple(Segment(change(s.start), change(s.end), change(s.ratio)) for s in self.segments),
            rigidity=optional(self.rigidity),
            moving=self.moving and self.moving.changed(change),
            temperatures=tuple(each.changed(change) for each in self.temperatures),
        )


# What a problem has in place of a beam, where all its questions are the author's own.
NO_BEAM = Beam(ZERO, ())
