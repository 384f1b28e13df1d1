"""Reading E, I and EI, for a beam and for its segments."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from gradekit.beams.model import RIGID
from gradekit.errors import Conflict, GradekitError, Missing, quoted, within
from gradekit.values import settings
from gradekit.values.exact import Exact, known_sign, substitute, symbols_in
from gradekit.values.expressions import Operation, names_in, parse_with_rest
from gradekit.values.given import Given, read_given
from gradekit.values.rational import ONE, ZERO
from gradekit.values.symbolic import symbol
from gradekit.values.units import INERTIA, RIGIDITY, STRESS, UnitSystem

STIFFNESS_DIMENSIONS = {"E": STRESS, "I": INERTIA, "EI": RIGIDITY}

INFINITE = ("inf", "infinity", "infinite", "oo", "∞", "rigid")
RIGID_HINT = "For a stretch that does not bend, write segments = [{ from = ..., to = ..., rigid = true }]."

# From, to, and the rigidity there as a multiple of the beam's own.
Stretch = tuple[Exact, Exact, Exact]


class Stiffness:
    """The beam's own stiffness, against which each segment's is measured."""

    def __init__(
        self, data: Mapping[str, Any], units: UnitSystem, values: Mapping[str, Exact], checked: bool
    ) -> None:
        """A value that is `checked` already may be one whose sign its symbols leave open."""
        self._checked = checked
        self._units = units
        self._values = values
        self._own: dict[str, Exact] = {}
        givens = []
        for key in _keys_given(data):
            with within(key):
                givens.append((key, read_given(data[key], values)))
                self._own[key] = self._positive(givens[-1][1], key)
        self.givens = tuple(givens)
        # Where E or I is given alone, the segments must supply the other all along the beam.
        self._lacking = {"E": "I", "I": "E"}.get("".join(self._own))
        if len(self._own) == 2:
            self._own["EI"] = self._own["E"] * self._own["I"]
        self.rigidity = self._own.get("EI")
        if (
            self.rigidity is not None
            and symbols_in(self.rigidity) == {"EI"}
            and self.rigidity == symbol("EI")
        ):
            self.rigidity, self.givens, self._own = None, (), {}

    def ratio(self, segment: Mapping[str, Any]) -> Exact:
        keys = _keys_given(segment)
        if settings.flag(segment, "rigid"):
            if keys:
                raise Conflict("a rigid segment has no stiffness or section. Keep one of the two.")
            return RIGID
        if not keys:
            raise Missing('its stiffness is missing. Give EI = "2*EI", I = "500e6 mm^4" or rigid = true.')
        if self._lacking and self._lacking not in keys:
            raise self._incomplete()
        if keys == ["E", "I"] and not self._own and not all(_is_multiple_of(k, segment[k]) for k in keys):
            return self._product_of(segment) / symbol("EI")
        ratio: Exact = ONE
        for key in keys:
            with within(key):
                ratio = ratio * self._ratio_of(key, segment[key])
        return ratio

    def _product_of(self, segment: Mapping[str, Any]) -> Exact:
        """The rigidity of a segment that has its own E and I, on a beam that has neither."""
        product: Exact = ONE
        for key in ("E", "I"):
            with within(key):
                product = product * self._positive(read_given(segment[key], self._values), key)
        return product

    def _ratio_of(self, key: str, raw: object) -> Exact:
        if key in self._own or key == self._lacking:
            given = read_given(raw, {**self._values, **self._own})
            if given.unit and isinstance(raw, str):
                given = self._with_unit(key, raw, given)
            return self._positive(given, key) / self._own.get(key, ONE)
        if _is_multiple_of(key, raw):
            return self._positive(read_given(raw, {**self._values, key: ONE}), key)
        if key != "EI":
            raise Missing(f'the beam has no {key} of its own. Give its E and I, or write EI = "2*EI" here.')
        return self._positive(read_given(raw, self._values), key) / symbol("EI")

    def _with_unit(self, key: str, raw: str, given: Given) -> Given:
        """In "I + 50e6 mm^4" the beam's own I must be in mm^4 too."""
        named = names_in(parse_with_rest(raw)[0]) & self._own.keys()
        size = Given(ONE, given.unit).in_system(self._units, STIFFNESS_DIMENSIONS[key])
        for name in sorted(named):
            own = self._own[name] / size
            # The name may also be a template's variable, or a symbol in the beam's own stiffness.
            other = symbol(name) if name in symbols_in(own) else self._values.get(name, own)
            if (name != key and size != 1) or other != own:
                raise GradekitError(
                    f"in a segment {name} is the beam's own, with its unit, so {quoted(raw)} is ambiguous. "
                    f'Write a plain multiple such as "2*{key}", or use another name than {name}.'
                )
        own_in_unit = {name: self._own[name] / size for name in named}
        return read_given(raw, {**self._values, **own_in_unit}) if named else given

    def along(self, stretches: list[Stretch], length: Exact) -> tuple[Exact | None, list[Stretch]]:
        """The beam's rigidity, and the stretches that differ from it."""
        for (_, end, _), (start, _, _) in pairwise(stretches):
            if start < end:
                raise Conflict(f"two segments overlap between {Given(start)} and {Given(end)}.")
        rigidity = self.rigidity
        first = next((ratio for _, _, ratio in stretches if ratio != RIGID), RIGID)
        if rigidity is None and first and sum((end - start for start, end, _ in stretches), ZERO) == length:
            # Segments cover the beam, so the first one's stiffness can stand for the beam's.
            if self._lacking:
                ((known, value),) = self._own.items()
                rigidity = first * value
                self.givens = tuple(sorted([(known, self.givens[0][1]), (self._lacking, Given(first))]))
            elif "EI" in symbols_in(first) and "EI" not in symbols_in(first * symbol("EI")):
                rigidity = substitute(first, {"EI": ONE})
            if rigidity is not None:
                stretches = [(start, end, ratio / first) for start, end, ratio in stretches]
        if rigidity is None and self._lacking:
            raise self._incomplete()
        return rigidity, [stretch for stretch in stretches if stretch[2] != 1]

    def _positive(self, given: Given, key: str) -> Exact:
        if known_sign(given.amount) not in ((1, None) if self._checked else (1,)):
            raise GradekitError(f"it must be positive, but it is {given}.")
        return given.in_system(self._units, STIFFNESS_DIMENSIONS[key])

    def _incomplete(self) -> GradekitError:
        return Missing(f'"{self._lacking}" is missing. Give both E and I, or EI, or none of them.')


def _keys_given(data: Mapping[str, Any]) -> list[str]:
    keys = [key for key in STIFFNESS_DIMENSIONS if key in data]
    if "EI" in keys and len(keys) > 1:
        raise Conflict("give E and I (or a section), or EI, but not both.")
    return keys


def check_finite(data: Mapping[str, Any]) -> None:
    """Refuse a stiffness written as "inf", which would pass for a symbol."""
    for key in STIFFNESS_DIMENSIONS:
        if key in data and settings.folded(data[key]).lstrip("+") in INFINITE:
            raise GradekitError(f"{quoted(data[key])} is not a stiffness. {RIGID_HINT}", at=key)


def _is_multiple_of(name: str, raw: object) -> bool:
    """Whether the text is the name times something, which needs no symbol to work out."""
    if not isinstance(raw, str):
        return False
    expression, unit = parse_with_rest(raw)
    while isinstance(expression, Operation) and expression.operator in "*/":
        left, right = expression.operands
        if name not in names_in(right):
            expression = left
        elif expression.operator == "*" and name not in names_in(left):
            expression = right
        else:
            return False
    return expression == name and not unit
