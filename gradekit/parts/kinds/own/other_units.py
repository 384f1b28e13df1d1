"""Units that are not made of forces, lengths and angles, such as kW or rpm. They are matched as words."""

import re
import unicodedata

from gradekit.errors import GradekitError, quoted
from gradekit.values.rational import ONE, Q
from gradekit.values.units import Unit, find_unit, spell, unit_factors

_PREFIXES = {"": ONE, "G": Q(10**9), "M": Q(10**6), "k": Q(1000), "m": Q(1, 1000), "μ": Q(1, 10**6)}
_PREFIXED = re.compile(rf"([{''.join(_PREFIXES)}]?)(W|J|Hz|g|s|ε)")
_COMMON = ("%", "rpm", "hp", "rad/s", "m/s", "°C", "°F", "K")
# A student's letter case means little, but an author's K is a kelvin, and not a kip.
_NOT_AS_THEY_SEEM = ("K", "mN", "mPa", "Mm")
_LONGEST = 20


def known_unit(unit: str) -> Unit | None:
    return None if unit in _NOT_AS_THEY_SEEM else find_unit(unit)


def spelled(unit: str) -> str:
    """Return an author's unit as a key has it. A plain number has none."""
    unit = " ".join(unit.split())
    if len(unit) > _LONGEST:
        raise GradekitError(f"{quoted(unit)} is too long for a unit.", at="unit")
    if unit in ("1", "-", "–", "—"):
        return ""
    return spell(unit_factors(unit) or ()) if known_unit(unit) else unicodedata.normalize("NFKC", unit)


def is_usual(unit: str) -> bool:
    """Whether a unit is surely no slip of the pen."""
    return not unit or bool(known_unit(unit) or _PREFIXED.fullmatch(unit)) or unit in _COMMON


def size_in(unit: str, other: str) -> Q | None:
    """Return how many of the other unit make one of this, or None if they do not measure the same."""
    if unit == other:
        return ONE
    if (mine := known_unit(unit)) and (theirs := known_unit(other)):
        return mine.factor / theirs.factor if mine.dimension == theirs.dimension else None
    first, second = _PREFIXED.fullmatch(unit), _PREFIXED.fullmatch(other)
    return _PREFIXES[first[1]] / _PREFIXES[second[1]] if first and second and first[2] == second[2] else None


def without_unit(typed: str, unit: str) -> tuple[str, str]:
    """Part an answer from the unit at its end, if that is this one or a multiple of it."""
    base = _PREFIXED.fullmatch(unit)
    exact = [prefix + base[2] for prefix in _PREFIXES] if base else []
    loose = r"\s*".join(map(_loosely, unit.replace(" ", "")))
    for name, pattern in (*((name, _loosely(name)) for name in exact), (unit, f"(?i:{loose})")):
        if found := re.fullmatch(rf"(.*[\d\s).⁰¹²³⁴⁵⁶⁷⁸⁹]){pattern}\s*\.?\s*", typed, re.DOTALL):
            return found[1], name
    return typed, ""


def _loosely(text: str) -> str:
    """Return a pattern for some of a unit's characters, in each way that they are typed."""
    ways = {"*": "[*·⋅.]?", "^": r"\^?", "2": "[2²]", "3": "[3³]", "μ": "[μµu]", "°": "(?:°|º|deg)?"}
    return "".join(ways.get(character, re.escape(character)) for character in text)
