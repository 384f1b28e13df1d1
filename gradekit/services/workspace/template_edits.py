"""Changes to a template's text that take more than one key, so that a form never leaves it half changed."""

from contextlib import suppress
from typing import Any

from gradekit.beams.quantity_table import QUANTITIES
from gradekit.beams.questions import Ask
from gradekit.beams.sections import SHAPES
from gradekit.errors import GradekitError
from gradekit.files.toml_editing import Address, data_in, value_at, with_value
from gradekit.services.workspace.settings_files import NEW_TEMPLATE
from gradekit.values.expressions import parse_with_rest
from gradekit.values.given import Given, read_given
from gradekit.values.units import SYSTEMS, UnitSystem

# The quantities that are looked for between two places. The others are asked at one.
SEARCHED = [name for name in QUANTITIES if Ask(name).searches]
ROLLED = "rolled"
# Sizes to start from, in millimetres and in inches.
_SIZES = {"b": (150, 6), "h": (300, 12), "d": (200, 8), "t": (10, 0.5), "tf": (15, 0.5), "tw": (10, 0.25)}


def units_in(data: Any) -> UnitSystem:
    return SYSTEMS.get(str(value_at(data, ["beam", "units"])), SYSTEMS["kN-m"])


def unit_in(value: Any) -> str:
    """The unit that a value is written with, if any."""
    with suppress(GradekitError):
        return parse_with_rest(value)[1].strip() if isinstance(value, str) else ""
    return ""


def middle_of(length: Any) -> Any:
    """Half of a length, written as a person would."""
    if isinstance(length, int | float):
        return length // 2 if length % 2 == 0 else length / 2
    unit = unit_in(length)
    amount = str(length).strip().removesuffix(unit).strip()
    half = f"{amount}/2" if amount.isidentifier() else f"({amount})/2"
    with suppress(GradekitError):
        if not any(map(str.isalpha, amount)):
            half = str(Given(read_given(half).amount))
    return f"{half} {unit}".strip()


def shape_in(data: Any) -> str:
    """The name of the beam's kind of section, or nothing if it has none."""
    section = value_at(data, ["beam", "section"])
    shape = str(value_at(section, ["shape"]) or section or "").lower()
    return shape if shape in SHAPES or section is None else ROLLED


def with_beam(text: str, is_wanted: bool) -> str:
    """Give the template a beam to start from, or take its beam away with the settings that need one."""
    if is_wanted:
        text = with_value(with_value(text, ["units"], None), ["other_units"], None)
        return with_value(text, ["beam"], data_in(NEW_TEMPLATE)["beam"])
    for key in ("beam", "mirror", "symbols", "method", "deflection"):
        text = with_value(text, [key], None)
    return text


def without_range(text: str, name: str) -> str:
    """Take a name out of [vary], and out of [other_units], which no form shows."""
    return with_value(with_value(text, ["vary", name], None), ["other_units", name], None)


def usual_sizes(units: UnitSystem) -> dict[str, str]:
    return {name: f"{sizes[not units.is_si]} {units.small_length}" for name, sizes in _SIZES.items()}


def with_section(text: str, shape: str) -> str:
    """Give the beam a section in place of I, or I again if there is no `shape`. Sizes that fit it stay."""
    data = data_in(text)
    units, old = units_in(data), value_at(data, ["beam", "section"])
    section: object = None
    usual = usual_sizes(units)
    if shape == "built_up":
        layers = [{"b": usual["tw"], "h": usual["h"]}, {"b": usual["b"], "h": usual["tf"]}]
        section = {"shape": shape, "rectangles": layers}
    elif shape in SHAPES:
        section = {
            "shape": shape,
            **{name: value_at(old, [name]) or usual[name] for name in SHAPES[shape].sizes},
        }
    elif shape:
        section = "IPE 300" if units.is_si else "W12x40"
    has_modulus = value_at(data, ["beam", "E"]) is not None
    inertia = ("100e6 mm^4" if units.is_si else "250 in^4") if has_modulus and not shape else None
    for name, value in (("section", None), ("section", section), ("I", inertia)):
        text = with_value(text, ["beam", name], value)
    return text


def with_design(text: str) -> str:
    """Add a question that seeks the beam's depth or stiffness, which becomes an unknown."""
    data = data_in(text)
    beam, small = value_at(data, ["beam"]), units_in(data).small_length
    asks, symbols = (value_at(data, [name]) or [] for name in ("ask", "symbols"))
    symbols = symbols if isinstance(symbols, list) else [symbols]
    if symbols:
        name = symbols[0]
    elif (shape := shape_in(data)) in SHAPES and SHAPES[shape].inertia:
        name = "h" if "h" in SHAPES[shape].sizes else "d"
        text = with_value(text, ["beam", "section", name], f"{name} {small}")
    elif value_at(beam, ["E"]) is not None:
        name = "I"
        text = with_value(with_value(text, ["beam", "section"], None), ["beam", "I"], f"I {small}^4")
    else:
        name, text = "EI", with_value(text, ["beam", "EI"], None)
    if not symbols and name != "EI":
        text = with_value(text, ["symbols"], [name])
    limit = "15 mm" if small == "mm" else "0.5 in"
    ask = {"kind": "design", "find": name, "quantity": "max_deflection", "limit": limit}
    return with_value(text, ["ask", len(asks) if isinstance(asks, list) else 0], ask)


def without_hidden_keys(text: str, address: Address, chosen: str) -> str:
    """Remove the values of the fields that a choice hides, which would be faults that nobody can see."""
    hidden: tuple[str, ...] = ()
    if address[-1] == "quantity":
        hidden = ("unit", *(("at", "side") if chosen in SEARCHED else ("between", "side")))
    elif address[-1] == "type":
        hidden = ("settlement",) if chosen == "spring" else ("stiffness",)
    for name in hidden:
        text = with_value(text, [*address[:-1], name], None)
    return text
