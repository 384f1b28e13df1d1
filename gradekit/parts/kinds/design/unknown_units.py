"""The unit of a design's unknown, from where a template's beam uses it."""

from collections.abc import Iterator, Mapping
from typing import Any

from gradekit.beams.reading.beam import LOAD_DIMENSIONS
from gradekit.beams.reading.degrees import KEYS_WITH_DEGREES
from gradekit.values import settings
from gradekit.values.expressions import Expression, Operation, names_in, parse_with_rest
from gradekit.values.rational import Q
from gradekit.values.units import (
    ANGLE,
    FORCE_PER_LENGTH,
    INERTIA,
    LENGTH,
    MOMENT,
    RIGIDITY,
    STRESS,
    UnitSystem,
    spell,
    unit_factors,
)

_DIMENSIONS = {
    "e": STRESS,
    "i": INERTIA,
    "ei": RIGIDITY,
    "rotation": ANGLE,
    "stiffness": FORCE_PER_LENGTH,
    "rotational_stiffness": MOMENT,
}
_WORDS = ("type", "units", "shape", "require")
# A factor as large as this, as in "I*1e6 mm^4", is part of the unit.
_SCALING = 100


def unit_of_unknown(name: str, table: Mapping[str, Any], units: UnitSystem) -> str:
    """Return the unit of a value to which the unknown adds, as in "h mm" or "L + a".

    A mere factor, as in "n*EI", has none.
    """
    found = sorted(_uses(name, table, units))
    return found[0][1] if found else units.spell(RIGIDITY) if name == "EI" else ""


def _uses(
    name: str, raw: object, units: UnitSystem, key: str = "", load: str = ""
) -> Iterator[tuple[bool, str]]:
    """Yield for each use of a name whether it is less than the whole value, and that value's unit."""
    if isinstance(raw, Mapping):
        table = {settings.folded(own): value for own, value in raw.items()}
        for own, value in table.items():
            if own not in _WORDS and not (own == "section" and isinstance(value, str)):
                yield from _uses(
                    name, value, units, own if key != "points" else key, settings.folded(table.get("type"))
                )
    elif isinstance(raw, list):
        for entry in raw:
            yield from _uses(name, entry, units, key)
    elif isinstance(raw, str):
        if load == "temperature" and key in KEYS_WITH_DEGREES:
            return
        expression, unit = parse_with_rest(raw)
        if _adds(name, expression):
            dimension = LOAD_DIMENSIONS[load] if key.endswith("value") else _DIMENSIONS.get(key, LENGTH)
            yield expression != name, spell(unit_factors(unit) or ()) if unit else units.spell(dimension)


def _adds(name: str, expression: Expression) -> bool:
    if not isinstance(expression, Operation):
        return expression == name
    if expression.operator in ("+", "-", "neg"):
        return any(_adds(name, operand) for operand in expression.operands)
    first, last = expression.operands[0], expression.operands[-1]
    if expression.operator == "*" and name in names_in(last):
        first, last = last, first
    is_plain = isinstance(last, Q) and last * _SCALING > 1 and last < _SCALING
    return expression.operator in "*/" and is_plain and _adds(name, first)
