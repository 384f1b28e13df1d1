"""Rolled steel shapes by name. docs/beams.md gives the sources of rolled_shapes.csv."""

import csv
import re
from functools import cache
from pathlib import Path

from gradekit.beams.sections import Section
from gradekit.errors import UnknownName, listed, quoted
from gradekit.values.rational import Q, from_decimal, plain, round_to_figures

_W = re.compile(r"W(\d{1,4})X(\d{1,4}(?:\.\d{1,2})?)")
_EUROPEAN = re.compile(r"(IPE|HE[ABM]?)(\d{1,4})([ABM]?)")
_INCH, _POUND_PER_FOOT = Q(254, 10), Q(45359237, 30480000)
_SIZES = ("b", "h", "tf", "tw", "I", "weight")


@cache
def table() -> dict[str, dict[str, Q]]:
    """W shapes are in inches and lb/ft, and the others in millimetres and kg/m. `r` is the root radius."""
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        return {
            row.pop("name"): {size: from_decimal(text) for size, text in row.items()}
            for row in csv.DictReader(file)
        }


def is_rolled_name(text: str) -> bool:
    return bool(_W.fullmatch(_levelled(text)) or _EUROPEAN.fullmatch(_levelled(text)))


def usual_name(text: str) -> str:
    """Spell a name one way: "HEB 200" for "HE 200 B", and "W8x24" for "w 8 × 24"."""
    if found := _W.fullmatch(_levelled(text)):
        return f"W{found[1]}x{plain(from_decimal(found[2]))}"
    found = _EUROPEAN.fullmatch(_levelled(text))
    return f"{found[1]}{found[3]} {found[2]}" if found else text


def rolled_shape(text: str) -> Section:
    name = usual_name(text)
    if name in table():
        sizes = tuple((size, table()[name][size]) for size in _SIZES)
        return Section("i", sizes, "in" if name.startswith("W") else "mm", name)
    if found := _W.fullmatch(name.upper()):
        depth, weight = int(found[1]), from_decimal(found[2])
        twins = [twin for twin in table() if twin.startswith(f"W{round(depth / float(_INCH))}x")]
        misses = {
            twin: abs(table()[twin]["weight"] * _POUND_PER_FOOT / weight - 1) for twin in twins if weight
        }
        if misses and min(misses.values()) < Q(1, 40):
            return _metric(name, table()[min(misses, key=misses.__getitem__)], weight)
    stem = re.split(r"(?<=x)|(?<= )", name)[0]
    others = [other.removeprefix(stem) for other in table() if other.startswith(stem)]
    known = f" After {quoted(stem.strip())} comes {listed(others, 'or')}." if others else ""
    raise UnknownName(f'no rolled shape {quoted(text)} is known.{known} Or give its sizes, with shape = "i".')


def _metric(name: str, inches: dict[str, Q], weight: Q) -> Section:
    """A W shape under its metric name, to the three figures that metric tables give."""
    sizes = ((n, round_to_figures(inches[n] * _INCH ** (4 if n == "I" else 1), 3)) for n in _SIZES[:-1])
    return Section("i", (*sizes, ("weight", weight)), "mm", name)


def _levelled(text: str) -> str:
    return re.sub(r"[\s_-]", "", text.upper()).replace("×", "X").replace("*", "X").replace(",", ".")
