"""Taking the degrees off a temperature or its alpha, which no other value has as its unit."""

import re
from collections.abc import Container

from gradekit.errors import GradekitError
from gradekit.values.units import UnitSystem

_DEGREES = re.compile(r"(?:\s*(?:\b1\s*)?/\s*|\s+per\s+|\s+|(?=°))(?:°\s*|deg\s*)?([CFK])\s*$")
KEYS_WITH_DEGREES = ("value", "alpha")


def split_degrees(text: str, names: Container[str]) -> tuple[str, str]:
    """Return the amount, and "C", "F", "K" or nothing.

    A bare letter that is one of the `names` is no unit.
    """
    found = _DEGREES.search(text)
    if not found or ("°" not in found[0] and found[1] in names):
        return text, ""
    # In "1.2e-5 1/K" the 1 belongs to the unit, and in "1/K" it is the amount.
    is_unit = found[0][:1].isspace() or not found[0].startswith("1")
    return text[: found.start() + (not is_unit)], found[1]


def without_degrees(raw: object, units: UnitSystem, names: Container[str]) -> object:
    amount, degrees = split_degrees(raw, names) if isinstance(raw, str) else (raw, "")
    if degrees and (degrees == "F") == units.is_si:
        raise GradekitError(
            f'a beam in {units.name} has temperatures in {units.degrees}. Convert "value" and "alpha".'
        )
    return amount
