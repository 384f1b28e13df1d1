"""Units of force, length and angle, with exact factors."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from gradekit.errors import GradekitError, UnknownName, quoted
from gradekit.values.rational import ONE, PI, Q


class Dimension(NamedTuple):
    """Powers of force and length. An angle has neither."""

    force: int
    length: int


ANGLE = Dimension(0, 0)
LENGTH = Dimension(0, 1)
FORCE = Dimension(1, 0)
MOMENT = Dimension(1, 1)
FORCE_PER_LENGTH = Dimension(1, -1)
STRESS = Dimension(1, -2)
INERTIA = Dimension(0, 4)
RIGIDITY = Dimension(1, 2)
_SLOPE_ORDINATE = Dimension(-1, 0)
PER_EI = "/EI"

DIMENSION_NAMES = {
    ANGLE: "an angle",
    LENGTH: "a length",
    FORCE: "a force",
    MOMENT: "a moment",
    FORCE_PER_LENGTH: "a force per length",
    STRESS: "a stress",
    INERTIA: "a second moment of area",
    RIGIDITY: "a flexural rigidity",
}


@dataclass(frozen=True, slots=True)
class Unit:
    """A unit, by its size in newtons, metres and radians. Only degrees are inexact (40 figures)."""

    factor: Q
    dimension: Dimension

    def __mul__(self, other: "Unit") -> "Unit":
        mine, theirs = self.dimension, other.dimension
        return Unit(
            self.factor * other.factor, Dimension(mine.force + theirs.force, mine.length + theirs.length)
        )

    def __pow__(self, power: int) -> "Unit":
        return Unit(
            self.factor**power, Dimension(self.dimension.force * power, self.dimension.length * power)
        )


_INCH = Q(254, 10_000)
_KILOGRAM_FORCE = Q(980665, 10**5)
_POUND = Q(45359237, 10**8) * _KILOGRAM_FORCE
DEGREE = Unit(PI / 180, ANGLE)

_SPELLINGS = {
    "m metre metres meter meters": Unit(ONE, LENGTH),
    "cm centimetre centimetres centimeter centimeters": Unit(Q(1, 100), LENGTH),
    "mm millimetre millimetres millimeter millimeters mms": Unit(Q(1, 1000), LENGTH),
    "μm um micron microns micrometre micrometres micrometer micrometers": Unit(Q(1, 10**6), LENGTH),
    'in inch inches ins "': Unit(_INCH, LENGTH),
    "ft foot feet '": Unit(12 * _INCH, LENGTH),
    "N newton newtons": Unit(ONE, FORCE),
    "daN decanewton decanewtons": Unit(Q(10), FORCE),
    "kN kilonewton kilonewtons kns": Unit(Q(1000), FORCE),
    "MN meganewton meganewtons": Unit(Q(10**6), FORCE),
    "kgf": Unit(_KILOGRAM_FORCE, FORCE),
    "tf": Unit(1000 * _KILOGRAM_FORCE, FORCE),
    "lb lbf lbs pound pounds": Unit(_POUND, FORCE),
    "kip kips k klb klbs klbf kilopound kilopounds": Unit(1000 * _POUND, FORCE),
    "plf": Unit(_POUND / (12 * _INCH), FORCE_PER_LENGTH),
    "klf": Unit(1000 * _POUND / (12 * _INCH), FORCE_PER_LENGTH),
    "Pa": Unit(ONE, STRESS),
    "kPa": Unit(Q(1000), STRESS),
    "MPa": Unit(Q(10**6), STRESS),
    "GPa": Unit(Q(10**9), STRESS),
    "psi": Unit(_POUND / _INCH**2, STRESS),
    "ksi": Unit(1000 * _POUND / _INCH**2, STRESS),
    "Msi": Unit(10**6 * _POUND / _INCH**2, STRESS),
    "rad rads radian radians": Unit(ONE, ANGLE),
    "mrad mrads millirad millirads milliradian milliradians": Unit(Q(1, 1000), ANGLE),
    "μrad urad microrad microradian microradians": Unit(Q(1, 10**6), ANGLE),
    "deg degs degree degrees °": DEGREE,
    "arcmin arcmins arcminute arcminutes": Unit(DEGREE.factor / 60, ANGLE),
    "arcsec arcsecs arcsecond arcseconds": Unit(DEGREE.factor / 3600, ANGLE),
}
# Each spelling in lower case, with the unit's usual name and its size.
_UNITS = {
    word.lower(): (words.split()[0], unit) for words, unit in _SPELLINGS.items() for word in words.split()
}
_FACTOR = re.compile(
    r"[\s*·⋅∙•×.\-]*(?P<divide>/\s*)?(?P<word>[^\W\d_]+|[°\"'])\.?(?:\s*(?:\^|\*\*)\s*(?P<raised>-?\d)|(?P<power>\d))?"
)


@lru_cache(maxsize=1024)
def unit_factors(text: str) -> tuple[tuple[str, int], ...] | None:
    """The usual name and the power of each factor, in any letter case: "KNm2" gives kN and m^2."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").strip()
    factors: list[tuple[str, int]] = []
    position = 0
    while position < len(text):
        found = _FACTOR.match(text, position)
        names = _run_together(found["word"].lower()) if found else None
        if not found or not names:
            return None
        sign = -1 if found["divide"] else 1
        factors += [(name, sign) for name in names[:-1]]
        factors.append((names[-1], sign * int(found["raised"] or found["power"] or 1)))
        position = found.end()
    return tuple(factors) or None


def _run_together(word: str) -> list[str] | None:
    """One unit, or a force and a length with nothing between them ("kNm", "ftlb")."""
    if word in _UNITS:
        return [_UNITS[word][0]]
    for cut in range(len(word) - 1, 0, -1):
        first, second = _UNITS.get(word[:cut]), _UNITS.get(word[cut:])
        if first and second and (first[1] * second[1]).dimension == MOMENT and word != "km":
            return [first[0], second[0]]
    return None


@lru_cache(maxsize=1024)
def find_unit(text: str) -> Unit | None:
    factors = unit_factors(text)
    if factors is None:
        return None
    unit = Unit(ONE, ANGLE)
    for name, power in factors:
        unit = unit * _UNITS[name.lower()][1] ** power
    return unit


def unit_of(text: str, dimension: Dimension) -> Unit:
    """The unit that the text names, which must be of the given kind."""
    unit = find_unit(text)
    if unit is None:
        raise UnknownName(f"{quoted(text)} is not a unit that gradekit knows. {_examples(dimension)}")
    if unit.dimension != dimension:
        found = DIMENSION_NAMES.get(unit.dimension, "something else")
        wanted = DIMENSION_NAMES.get(dimension, "another kind")
        raise GradekitError(
            f"{quoted(text)} is the unit of {found}, but {wanted} is needed. {_examples(dimension)}"
        )
    return unit


def _examples(dimension: Dimension) -> str:
    special = {STRESS: "GPa or ksi", INERTIA: "mm^4 or in^4", ANGLE: "rad"}
    usual = f"{SYSTEMS['kN-m'].spell(dimension)} or {SYSTEMS['kip-ft'].spell(dimension)}"
    return f"Use one such as {special.get(dimension, usual)}."


@lru_cache(maxsize=1024)
def spell(factors: tuple[tuple[str, int], ...]) -> str:
    """Factors in the spelling that files use: "kN*m^2", "kip/ft", "m^-1"."""
    if all(power <= 0 for _, power in factors):
        return "*".join(f"{name}^{power}" for name, power in factors if power) or "rad"
    raised = [(name if abs(power) == 1 else f"{name}^{abs(power)}", power) for name, power in factors]
    above = "*".join(text for text, power in raised if power > 0)
    return "/".join([above, *(text for text, power in raised if power < 0)])


@dataclass(frozen=True)
class UnitSystem:
    """The force and length in which a beam's plain numbers and results are given."""

    force: str
    length: str

    @property
    def name(self) -> str:
        return f"{self.force}-{self.length}"

    @property
    def degrees(self) -> str:
        return "°C" if self.is_si else "°F"

    @property
    def is_si(self) -> bool:
        return self.force.endswith("N")

    @property
    def small_length(self) -> str:
        """The unit in which deflections and settlements are usually quoted."""
        return "mm" if self.is_si else "in"

    def spell(self, dimension: Dimension) -> str:
        if dimension == _SLOPE_ORDINATE:
            return f"rad/{self.force}"
        return spell(((self.force, dimension.force), (self.length, dimension.length)))

    def size_of(self, unit: Unit) -> Q:
        """How many of this system's own units make one of the given unit."""
        return unit.factor / _factor(self.force, self.length, unit.dimension)

    def scale_to(self, unit: str, dimension: Dimension) -> Q:
        """What turns a value in this system's units into the named unit. With none named, it stays."""
        return 1 / self.size_of(unit_of(unit, dimension)) if unit else ONE


@cache
def _factor(force: str, length: str, dimension: Dimension) -> Q:
    return (_UNITS[force.lower()][1] ** dimension.force * _UNITS[length][1] ** dimension.length).factor


SYSTEMS = {
    name: UnitSystem(*name.split("-"))
    for name in ("kN-m", "N-m", "N-mm", "kip-ft", "kip-in", "lb-ft", "lb-in")
}


def times_rigidity(dimension: Dimension) -> Dimension:
    """The dimension of EI times a slope or a deflection."""
    return Dimension(dimension.force + 1, dimension.length + 2)
