"""From the table that a user writes to a checked beam."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal, TypeAlias, TypeVar, assert_never, get_args

from gradekit import limits
from gradekit.beams.loads import Couple, DistributedLoad, Load, MovingLoad, PointLoad, Temperature
from gradekit.beams.model import SUPPORT_KINDS, Beam, Segment, Support
from gradekit.beams.reading.degrees import KEYS_WITH_DEGREES, without_degrees
from gradekit.beams.reading.sections import SectionReader
from gradekit.beams.reading.stiffness import Stiffness, check_finite
from gradekit.beams.reading.varying import refuse_functions_of_x
from gradekit.beams.requirements import knowing, order_of, read_inequalities
from gradekit.beams.sections import Section
from gradekit.beams.solver.gaps import with_gaps_settled
from gradekit.errors import Conflict, GradekitError, Misplaced, Missing, counted, listed, quoted, within
from gradekit.values import settings
from gradekit.values.algebra import bounded_work
from gradekit.values.exact import Exact, known_sign, symbols_in
from gradekit.values.given import NO_VALUES, Given, read_value
from gradekit.values.rational import ZERO
from gradekit.values.units import ANGLE, FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT, SYSTEMS, Dimension

T = TypeVar("T")

BEAM_KEYS = (
    "units",
    "length",
    "E",
    "I",
    "EI",
    "segments",
    "hinges",
    "supports",
    "loads",
    "neutral_equilibrium",
    "section",
    "points",
    "moving",
)
SUPPORT_KEYS = ("type", "at", "settlement", "rotation", "stiffness", "gap", "rotational_stiffness")
SEGMENT_KEYS = ("from", "to", "E", "I", "EI", "section", "rigid")
LOAD_KEYS = ("type", "at", "from", "to", "value", "end_value", "depth", "alpha")
MOVING_KEYS = ("axles", "spacings", "reversible", "uniform", "patch_length")
LoadKind: TypeAlias = Literal["point", "couple", "distributed", "temperature"]
LOAD_DIMENSIONS: dict[str, Dimension] = {
    "point": FORCE,
    "couple": MOMENT,
    "distributed": FORCE_PER_LENGTH,
}
_LOAD_KEYS: dict[LoadKind, tuple[str, ...]] = {
    "point": ("at", "value"),
    "couple": ("at", "value"),
    "distributed": ("from", "to", "value", "end_value"),
    "temperature": ("from", "to", "value", "depth", "alpha"),
}
LOAD_KINDS: tuple[LoadKind, ...] = get_args(LoadKind)


@bounded_work()
def read_beam(raw: object, values: Mapping[str, Exact] = NO_VALUES, declared: bool = False) -> Beam:
    """Read a beam's table. `values` gives numbers to names; any other name is a symbol.

    Where the symbols are `declared`, as in a template or a key, "inf" is one, and x is not checked here.
    """
    data = settings.table(raw, (*BEAM_KEYS, "require"), ("length",))
    beam = with_gaps_settled(_Reader(data, values, declared).beam())
    if not declared:
        refuse_functions_of_x(beam)
    return beam


def check_on_beam(x: Exact, length: Exact, key: str = "") -> Exact:
    if not 0 <= x <= length:
        raise GradekitError(f"{Given(x)} is off the beam, which runs from 0 to {Given(length)}.", key=key)
    return x


class _Reader:
    def __init__(self, data: Mapping[str, Any], values: Mapping[str, Exact], declared: bool) -> None:
        self._data, self._declared = data, declared
        with within("require"):
            self._inequalities = read_inequalities(settings.words(data, "require"), values)
        values = knowing(order_of(self._inequalities), values)
        self._units = SYSTEMS[settings.keyword(data.get("units", "kN-m"), SYSTEMS, "units")]
        self._sections = SectionReader(data, self._units, values)
        own = self._stiffness_in(data, self._sections.own)
        self._stiffness = Stiffness(own, self._units, values, declared or self._sections.any)
        rigidity = self._stiffness.rigidity
        # EI in a load or a spring is the beam's rigidity, unless that is itself written in the symbol EI.
        self._values = values
        if rigidity is not None and "EI" not in symbols_in(rigidity):
            self._values = {**values, "EI": rigidity}
        self._length = self._positive(data, "length", LENGTH)

    def beam(self) -> Beam:
        supports = sorted(self._each("supports", limits.SUPPORTS, self._support), key=lambda s: s.at)
        hinges = sorted(self._each("hinges", limits.HINGES, self._hinge))
        acting = self._each("loads", limits.LOADS, self._load)
        stretches = sorted(self._each("segments", limits.SEGMENTS, self._segment), key=lambda s: s[0])
        _check_joints(supports, hinges, acting)
        rigidity, segments = self._stiffness.along(stretches, self._length)
        beam = Beam(
            self._length,
            tuple(supports),
            tuple(load for load in acting if not isinstance(load, Temperature)),
            tuple(hinges),
            tuple(Segment(*segment) for segment in segments),
            rigidity,
            self._units,
            settings.flag(self._data, "neutral_equilibrium"),
            self._stiffness.givens,
            sections=self._sections.along(self._length),
            named_points=self._named_points(),
            inequalities=self._inequalities,
            moving=self._moving() if "moving" in self._data else None,
            temperatures=tuple(load for load in acting if isinstance(load, Temperature)),
        )
        # This refuses positions whose order the symbols leave open.
        _ = beam.letters() if beam.named_points else beam.key_points
        if any(
            beam.heat_after(x) and not beam.flexibility_after(x)
            for x in beam.key_points[:-1]
            if beam.temperatures
        ):
            raise Conflict(
                'a rigid segment cannot bend, so keep the temperature off it, with "from" and "to".'
            )
        if beam.temperatures and rigidity is None and not beam.symbols and (beam.loads or beam.redundants):
            raise Missing(
                'what a temperature does to this beam depends on its stiffness. Give "E" and "I", or "EI".'
            )
        return beam

    def _stiffness_in(self, data: Mapping[str, Any], section: Section | None) -> Mapping[str, Any]:
        if not self._declared:
            check_finite(data)
        return self._sections.as_stiffness(data, section)

    def _moving(self) -> MovingLoad:
        with within("moving"):
            data = settings.table(self._data["moving"], MOVING_KEYS)
            axles, spacings = (
                tuple(
                    self._positive({key: raw}, key, dimension)
                    for raw in settings.items(data, key, limits.AXLES)
                )
                for key, dimension in (("axles", FORCE), ("spacings", LENGTH))
            )
            if len(spacings) != max(len(axles) - 1, 0):
                raise GradekitError(
                    f'"spacings" runs from each axle to the next. With {counted(len(axles), "axle")}'
                    f" it needs {max(len(axles) - 1, 0)}, and it has {len(spacings)}."
                )
            uniform = self._positive(data, "uniform", FORCE_PER_LENGTH) if "uniform" in data else ZERO
            if not (axles or uniform):
                raise Missing('give it "axles", a "uniform" load, or both.')
            if "patch_length" in data and not uniform:
                raise Missing('"patch_length" is the length of the "uniform" load, which is missing.')
            patch = self._positive(data, "patch_length", LENGTH) if "patch_length" in data else ZERO
            return MovingLoad(axles, spacings, settings.flag(data, "reversible"), uniform, patch)

    def _named_points(self) -> tuple[tuple[Exact, str], ...]:
        named: dict[Exact, str] = {}
        with within("points"):
            for letter in (table := settings.open_table(self._data.get("points", {}))):
                if not re.fullmatch(r"[A-Za-z][0-9]?", letter):
                    raise GradekitError(f"{quoted(letter)} is not a letter such as B or B1.")
                if (other := named.setdefault(self._position(table, letter), letter)) != letter:
                    raise Conflict(f"{other} and {letter} are the same point.")
        return tuple(sorted(named.items()))

    def _each(self, key: str, most: int, read: Callable[[object], T]) -> list[T]:
        results = []
        for number, raw in enumerate(settings.items(self._data, key, most), 1):
            with within(f"{key[:-1]} {number}"):
                results.append(read(raw))
        return results

    def _value(self, data: Mapping[str, Any], key: str, dimension: Dimension) -> Exact:
        if key not in data:
            raise Missing(f'"{key}" is missing.')
        with within(key):
            return read_value(data[key], self._units, dimension, self._values)

    def _positive(self, data: Mapping[str, Any], key: str, dimension: Dimension) -> Exact:
        value = self._value(data, key, dimension)
        if known_sign(value) != 1:
            always = " whatever its symbols are" if symbols_in(value) else ""
            raise GradekitError(f'"{key}" must be positive{always}, but it is {Given(value)}.')
        return value

    def _position(self, data: Mapping[str, Any], key: str) -> Exact:
        return check_on_beam(self._value(data, key, LENGTH), self._length, key)

    def _stretch(self, data: Mapping[str, Any]) -> tuple[Exact, Exact]:
        start, end = self._position(data, "from"), self._position(data, "to")
        if not start < end:
            raise GradekitError(f'"from" ({Given(start)}) must be less than "to" ({Given(end)}).')
        return start, end

    def _support(self, raw: object) -> Support:
        data = settings.table(raw, SUPPORT_KEYS, ("type",))
        kind = settings.keyword(data["type"], SUPPORT_KINDS, "support type")
        support = Support(
            kind,
            self._position(data, "at"),
            self._value(data, "settlement", LENGTH) if "settlement" in data else ZERO,
            self._value(data, "rotation", ANGLE) if "rotation" in data else ZERO,
            self._positive(data, "stiffness", FORCE_PER_LENGTH) if kind == "spring" else None,
        )
        if "rotational_stiffness" in data:
            if support.gives_moment:
                raise Misplaced(
                    f'a {kind} support does not turn, so it has no "rotational_stiffness". Use type = "pin".'
                )
            support = replace(
                support, rotational_stiffness=self._positive(data, "rotational_stiffness", MOMENT)
            )
        if "gap" in data:
            if support.gives_moment or support.settlement:
                raise Misplaced('only a pin, a roller or a spring that does not settle can have a "gap".')
            support = replace(support, settlement=self._positive(data, "gap", LENGTH), across_gap=True)
        if "stiffness" in data and kind != "spring":
            raise Misplaced(f'a {kind} support has no "stiffness". Use type = "spring".')
        if support.rotation and not support.gives_moment:
            raise GradekitError(
                f'a {kind} turns freely, so it cannot impose a "rotation". Use type = "fixed".'
            )
        if support.settlement and not support.gives_force:
            raise Misplaced('a guided support slides freely, so it has no "settlement". Use type = "fixed".')
        return support

    def _hinge(self, raw: object) -> Exact:
        x = check_on_beam(read_value(raw, self._units, LENGTH, self._values), self._length)
        if x in (ZERO, self._length):
            raise GradekitError("a hinge at an end joins nothing. For a hinged end, use a pin support.")
        return x

    def _load(self, raw: object) -> Load | Temperature:
        data = settings.table(raw, LOAD_KEYS, ("type",))
        kind = settings.keyword(data["type"], LOAD_KINDS, "load type")
        for key in (key for key in LOAD_KEYS[1:] if key in data and key not in _LOAD_KEYS[kind]):
            instead = '"from" and "to"' if key == "at" else listed(f'"{own}"' for own in _LOAD_KEYS[kind])
            raise Misplaced(f'a {kind} load takes {instead}, not "{key}".')
        match kind:
            case "point":
                return PointLoad(self._position(data, "at"), self._value(data, "value", FORCE))
            case "couple":
                return Couple(self._position(data, "at"), self._value(data, "value", MOMENT))
            case "distributed":
                first = self._value(data, "value", FORCE_PER_LENGTH)
                last = self._value(data, "end_value", FORCE_PER_LENGTH) if "end_value" in data else first
                return DistributedLoad(*self._stretch(data), first, last)
            case "temperature":
                given = (key for key in KEYS_WITH_DEGREES if key in data)
                plain = {key: without_degrees(data[key], self._units, self._values) for key in given}
                ends = self._stretch({"from": ZERO, "to": self._length, **data})
                depth, alpha = self._positive(data, "depth", LENGTH), self._positive(plain, "alpha", ANGLE)
                return Temperature(*ends, self._value(plain, "value", ANGLE), depth, alpha)
        assert_never(kind)

    def _segment(self, raw: object) -> tuple[Exact, Exact, Exact]:
        data = settings.table(raw, SEGMENT_KEYS)
        ends = self._stretch(data)
        return *ends, self._stiffness.ratio(self._stiffness_in(data, self._sections.of_segment(data, *ends)))


def _check_joints(supports: list[Support], hinges: list[Exact], loads: list[Load | Temperature]) -> None:
    for name, places in (("supports", [support.at for support in supports]), ("hinges", hinges)):
        for first, second in pairwise(places):
            if first == second:
                raise Conflict(f"there are two {name} at {Given(first)}. Remove or move one.")
    for support in supports:
        if support.gives_moment and support.at in hinges:
            raise GradekitError(
                f"the {support.kind} support at {Given(support.at)} is on a hinge, so it is not clear which "
                "side it holds. Use a pin there, or move the hinge."
            )
    for number, load in enumerate(loads, 1):
        if isinstance(load, Couple) and load.value and (at := load.at) in hinges:
            raise GradekitError(
                f"load {number}: a couple exactly on the hinge at {Given(at)} is ambiguous, since it "
                "could act on either side. Move it a little to the side on which it acts."
            )
