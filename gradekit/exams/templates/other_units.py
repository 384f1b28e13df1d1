"""A built-in template in the other system of units, with round numbers and real materials.

Each name in [vary] takes its unit from where the beam uses it. Its values are multiplied by a round factor
near the true one, and put on a round step. The result is a template's text, which the key stores as usual.
"""

import re
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from math import log
from typing import Any

from gradekit.beams.questions import Ask
from gradekit.beams.reading import rolled_shapes
from gradekit.beams.reading.beam import LOAD_DIMENSIONS
from gradekit.beams.reading.rolled_shapes import is_rolled_name
from gradekit.errors import Notice
from gradekit.exams.templates.library import is_file_name
from gradekit.exams.templates.model import Template, read_template
from gradekit.exams.templates.sources import TemplateSource
from gradekit.files.text import parse_settings
from gradekit.files.toml_editing import data_in
from gradekit.values.rational import ONE, Q, from_decimal, leading_power, round_to_figures, round_to_places
from gradekit.values.units import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT, SYSTEMS, Dimension

# An SI unit, its US counterpart, and what a number is multiplied by on the way there. A span grows from 4 m
# to 12 ft and a load from 20 kN to 5 kip, so I must grow by 2.2 for the beam to bend as much as it did.
_PAIRS = (
    ("m", "ft", Q(3)),
    ("mm", "in", Q(1, 25)),
    ("kN", "kip", Q(1, 4)),
    ("N", "lb", Q(1, 4)),
    ("MPa", "ksi", Q(145, 1000)),
    ("*1e6 mm^4", "in^4", Q(22, 10)),
)
_SYSTEMS = (("kN-m", "kip-ft"), ("N-m", "lb-ft"), ("N-mm", "lb-in"))
_KSI_PER_GPA = 145
# Steel, titanium, aluminium and concrete, in GPa and in ksi.
_MATERIALS = ((200, 29000), (110, 16000), (70, 10000), (25, 3600))
_PLACES = (
    *("length", "at", "from", "to", "hinges", "between", "unit_load_at", "spacings", "patch_length"),
    *("b", "h", "d", "t", "tf", "tw", "depth"),
)
_DEGREES_F_PER_C = Q(9, 5)
_WITH_UNIT = re.compile(r"(.+?)(\*1e6 mm\^4| [a-zA-Z]+(?:\^4)?)")
_NAME = re.compile(r"(?<![\d.])\b[A-Za-z]\w*")


def in_units(template: Template, units: str) -> tuple[Template, list[Notice]]:
    """The template in the system that `units` names or belongs to. An instructor's own gets a warning."""
    if not units or template.units.is_si == (SYSTEMS[units].is_si if units in SYSTEMS else units == "SI"):
        return template, []
    if "other_units" in parse_settings(template.text):
        return _with_other_ranges(template.source), []
    if not template.beam and not template.system:
        return template, []
    if is_file_name(template.name):
        own = template.system or template.units.name
        cause = f"{template.name} stays in {own}, since only built-in templates change units."
        return template, [Notice("other_units", f'{cause} Write it in {units} units, or take out "units".')]
    return _converted(template.source), []


@cache
def _converted(source: TemplateSource) -> Template:
    from tomlkit import dumps

    return read_template(*source._replace(text=dumps(_Converter(read_template(*source)).table)))


@lru_cache(maxsize=64)
def _with_other_ranges(source: TemplateSource) -> Template:
    """Swap the ranges in [other_units] with those of the same names in [vary]."""
    from tomlkit import dumps

    data, is_si = data_in(source.text), read_template(*source).units.is_si
    vary, others = data.get("vary", {}), data["other_units"]
    data |= {"vary": vary | others, "other_units": {name: vary[name] for name in others}}
    return read_template(*source._replace(text=dumps({**data, "units": "US" if is_si else "SI"})))


class _Converter:
    def __init__(self, template: Template) -> None:
        data, self.system = tomllib.loads(template.text), template.units
        self.to_us, self.vary, self.symbols = (
            self.system.is_si,
            data.get("vary", {}),
            set(data.get("symbols", ())),
        )
        # What becomes of each name's values: a factor, or None for a modulus.
        self.factors: dict[str, Q | None] = {}
        self._products: list[tuple[list[str], Q]] = []
        beam, asks = self._table(data["beam"]), [self._table(ask) for ask in data["ask"]]
        for names, factor in self._products:
            if self.factors.keys().isdisjoint(names):
                self.factors[max(names, key=self._largest)] = factor
        beam["units"] = next(pair[self.to_us] for pair in _SYSTEMS if self.system.name in pair)
        self.table = data | {
            "beam": beam,
            "ask": asks,
            "vary": {n: self._values(n, v) for n, v in self.vary.items()},
        }
        if "require" in data:
            self.table["require"] = [_NAME.sub(self._as_it_was, line) for line in data["require"]]

    def _other(self, unit: str) -> tuple[str, Q]:
        """The unit's counterpart, and the factor to it."""
        for si, us, factor in _PAIRS:
            if unit == (si if self.to_us else us):
                return (us, factor) if self.to_us else (si, 1 / factor)
        return unit, ONE

    def _factor(self, dimension: Dimension) -> Q:
        force, length = self._other(self.system.force)[1], self._other(self.system.length)[1]
        return force**dimension.force * length**dimension.length

    def _table(self, table: Mapping[str, Any]) -> dict[str, Any]:
        asked = Ask(table["quantity"]).dimension if "quantity" in table else None
        dimensions = dict.fromkeys(_PLACES, LENGTH) | {
            "stiffness": FORCE_PER_LENGTH,
            "uniform": FORCE_PER_LENGTH,
            "axles": FORCE,
            "rotational_stiffness": MOMENT,
            "limit": asked,
            "equals": asked,
        }
        dimensions |= dict.fromkeys(("value", "end_value"), LOAD_DIMENSIONS.get(table.get("type", "")))
        new = {key: self._entry(key, value, dimensions.get(key)) for key, value in table.items()}
        if table.get("type") == "temperature":
            degrees = _DEGREES_F_PER_C if self.to_us else 1 / _DEGREES_F_PER_C
            self._note(table["value"], degrees)
            new["alpha"] = _number(round_to_figures(from_decimal(str(table["alpha"])) / degrees, 2))
        if "unit" in table:
            length, hat, power = table["unit"].partition("^")
            new["unit"] = self._other(length)[0] + hat + power
        if "step" in table:
            new["step"] = _number(_round_step(table["step"] * self._other("mm" if self.to_us else "in")[1]))
        if "shapes" in table:
            new["shapes"] = self._shapes(table["shapes"])
        return new

    def _entry(self, key: str, value: Any, dimension: Dimension | None) -> Any:
        if isinstance(value, list):
            return [self._entry(key, each, dimension) for each in value]
        if isinstance(value, dict):
            return value if key in ("when", "points") else self._table(value)
        if key in ("E", "I", "settlement", "gap") or dimension:
            if found := isinstance(value, str) and "+" not in value and _WITH_UNIT.fullmatch(value):
                return self._with_unit(found[1], found[2].strip(), key == "E")
            if dimension and isinstance(value, str):
                self._note(value, self._factor(dimension))
        return value

    def _with_unit(self, amount: str, unit: str, is_modulus: bool) -> str:
        new, factor = ("ksi" if self.to_us else "GPa", None) if is_modulus else self._other(unit)
        if amount in self.symbols and unit.endswith("^4"):
            return f"{amount} {'in^4' if self.to_us else 'mm^4'}"
        if amount.isidentifier():
            self.factors[amount] = factor
        elif new != unit:
            amount = str(self._value(from_decimal(amount), factor))
        return amount + (new if new.startswith("*") else f" {new}")

    def _note(self, expression: str, factor: Q) -> None:
        """Note each name's unit: that of a term that it stands alone in. Beside a symbol it is a multiple."""
        terms = re.split(r" [+-] ", expression) if "(" not in expression else [expression]
        for names in (_NAME.findall(term) for term in terms):
            if self.symbols.isdisjoint(names) and (len(names) == 1 or "(" in expression):
                self.factors |= dict.fromkeys(names, factor)
            elif self.symbols.isdisjoint(names) and names:
                self._products.append((names, factor))

    def _largest(self, name: str) -> float:
        values = self.vary[name]
        return float(values["to"] if isinstance(values, dict) else max(values))

    def _values(self, name: str, values: Any) -> Any:
        if isinstance(values, list) and isinstance(values[0], dict):
            return [{key: self._values(key, [value])[0] for key, value in row.items()} for row in values]
        if isinstance(values, list) and all(
            isinstance(each, str) and is_rolled_name(each) for each in values
        ):
            return self._shapes(values)
        if name not in self.factors or (factor := self.factors[name]) == 1:
            return values
        if isinstance(values, list):
            return list(dict.fromkeys(self._value(from_decimal(str(value)), factor) for value in values))
        start, end, step = (
            from_decimal(str(values.get(key, 1))) * (factor or ONE) for key in ("from", "to", "step")
        )
        step = _round_step(step)
        ends = (max(_nearest(size, step), step) for size in (start, end))
        return dict(zip(("from", "to", "step"), map(_number, (*ends, step)), strict=True))

    def _value(self, value: Q, factor: Q | None) -> int | float:
        if factor is not None:
            step = _round_step(value * factor / 8)
            return _number(_nearest(value * factor, step))
        near = (pair[self.to_us] for pair in _MATERIALS if abs(value / pair[not self.to_us] - 1) < Q(6, 100))
        return next(near, None) or _number(
            round_to_figures(value * Q(_KSI_PER_GPA) ** (1 if self.to_us else -1), 2)
        )

    def _shapes(self, names: Sequence[str]) -> list[str]:
        """Choose for each shape one of the other system's, the nearest in stiffness and weight."""
        inertia = self._other("*1e6 mm^4" if self.to_us else "in^4")[1] * Q(10) ** (-6 if self.to_us else 6)
        weight, shapes, chosen = Q(2, 3) ** (1 if self.to_us else -1), rolled_shapes.table(), list[str]()
        for own in (shapes[name] for name in names):
            misses = {
                name: 2 * abs(log(other["I"] / own["I"] / inertia))
                + abs(log(other["weight"] / own["weight"] / weight))
                for name, other in shapes.items()
                if name.startswith("W") == self.to_us and name not in chosen
            }
            chosen.append(min(misses, key=misses.__getitem__))
        return chosen

    def _as_it_was(self, name: re.Match[str]) -> str:
        """Scale a name in a requirement back to the size that the line was written for."""
        factor = self.factors.get(name[0])
        return f"({name[0]}/({factor}))" if factor and factor != 1 else name[0]


def _round_step(size: Q) -> Q:
    """The largest of 1, 2, 2.5 and 5 times a power of ten that is not much above the size."""
    most = size * Q(13, 10)
    unit = Q(10) ** leading_power(most)
    return max(
        step for step in (unit, 2 * unit, 5 * unit, unit * Q(5, 2) if unit != 1 else unit) if step <= most
    )


def _nearest(size: Q, step: Q) -> Q:
    return round_to_places(size / step, 0) * step


def _number(value: Q) -> int | float:
    return int(value) if value.denominator == 1 else float(value)
