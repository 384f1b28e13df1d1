"""Reading the `section` of a beam and of its segments, and storing them in a key."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gradekit import limits
from gradekit.beams.model import SectionStretch
from gradekit.beams.reading.rolled_shapes import is_rolled_name, rolled_shape
from gradekit.beams.sections import SHAPES, Section
from gradekit.errors import (
    Conflict,
    GradekitError,
    Misplaced,
    Missing,
    UnknownName,
    quoted,
    suggestion,
    within,
)
from gradekit.values import settings
from gradekit.values.exact import Exact
from gradekit.values.given import NO_VALUES, read_given
from gradekit.values.rational import ZERO
from gradekit.values.units import INERTIA, LENGTH, UnitSystem, unit_of


def read_section(raw: object, units: UnitSystem, values: Mapping[str, Exact] = NO_VALUES) -> Section:
    """A table with a `shape` and its sizes, or just the name of a rolled shape."""
    table = {"shape": raw} if isinstance(raw, str) else settings.open_table(raw)
    name = next((str(value) for key, value in table.items() if settings.folded(key) == "shape"), "")
    if not name:
        raise Missing('"shape" is missing. Write it as in { shape = "rectangle", b = "50 mm", h = "0.2 m" }.')
    if is_rolled_name(name):
        if len(table) > 1:
            raise Misplaced(f"{name} has sizes of its own. Give its name alone.")
        return rolled_shape(name)
    if (shape := settings.folded(name)) not in SHAPES:
        raise UnknownName(
            f'unknown shape {quoted(name)}.{suggestion(name, SHAPES)} A rolled one is named as in "W8x24", '
            '"IPE 200" or "HEB 300".'
        )
    givens = {}
    for place, size, written in _sizes_in(table, shape):
        with within(place):
            givens[size] = read_given(written, values)
            givens[size].in_system(units, LENGTH)  # Refuses a unit of something else.
    unit = min(
        (given.unit or units.length for given in givens.values()), key=lambda u: unit_of(u, LENGTH).factor
    )
    scale = units.scale_to(unit, LENGTH)
    section = Section(shape, tuple((n, g.in_system(units, LENGTH) * scale) for n, g in givens.items()), unit)
    section.check()
    return section


def _sizes_in(table: Mapping[str, Any], shape: str) -> Iterator[tuple[str, str, object]]:
    """Yield each size's place in the table, its name, and what is written for it."""
    sizes = ("rectangles",) if shape == "built_up" else SHAPES[shape].sizes
    table = settings.table(table, ("shape", *sizes), sizes)
    if shape != "built_up":
        yield from ((size, size, table[size]) for size in sizes)
        return
    if not (rectangles := settings.items(table, "rectangles", limits.RECTANGLES)):
        raise Missing(
            '"rectangles" is empty. List them from the bottom, as in [{ b = "0.1 m", h = "40 mm" }].'
        )
    for number, raw in enumerate(rectangles, 1):
        with within(place := f"rectangle {number}"):
            layer = settings.table(raw, ("b", "h"), ("b", "h"))
        yield from ((f"{place}, {size}", f"{size}{number}", layer[size]) for size in "bh")


class SectionReader:
    """Gathers the sections as a beam and its segments are read. `own` is the beam's."""

    def __init__(self, data: Mapping[str, Any], units: UnitSystem, values: Mapping[str, Exact]) -> None:
        self._units, self._values = units, values
        self.own = self._read(data)
        self.any = self.own is not None
        self._has_modulus = "E" in data
        self._segments: list[tuple[Exact, Exact, Section | None]] = []

    def of_segment(self, data: Mapping[str, Any], start: Exact, end: Exact) -> Section | None:
        section = self._read(data)
        # One that changes only E keeps the beam's section. Any other has none that is known.
        if section or not {"I", "EI", "rigid"}.isdisjoint(data):
            self._segments.append((start, end, section))
        return section

    def as_stiffness(self, data: Mapping[str, Any], section: Section | None) -> Mapping[str, Any]:
        """The table with I in place of its section. With no E, EI stays a symbol and only ratios count."""
        if section is None:
            return data
        if self._has_modulus or "E" in data or "EI" in data or self.own is None:
            return {**data, "I": section.inertia}
        if section is self.own:
            return data
        mine, beams = (each.inertia.in_system(self._units, INERTIA) for each in (section, self.own))
        return {**data, "EI": f"({mine / beams})*EI"}

    def along(self, length: Exact) -> tuple[SectionStretch, ...]:
        if not (self.own or any(section for _, _, section in self._segments)):
            return ()
        stretches, reached = [], list[Exact]([ZERO])
        for start, end, section in sorted(self._segments, key=lambda segment: segment[0]):
            stretches += [(reached[-1], start, self.own), (start, end, section)]
            reached.append(end)
        stretches.append((reached[-1], length, self.own))
        return tuple(SectionStretch(a, b, section) for a, b, section in stretches if section and a != b)

    def _read(self, data: Mapping[str, Any]) -> Section | None:
        if "section" not in data:
            return None
        if "I" in data:
            raise Conflict('a "section" gives I. Keep one of the two.')
        with within("section"):
            return read_section(data["section"], self._units, self._values)


def section_table(section: Section) -> dict[str, Any]:
    """A rolled shape is stored with its properties, so that an issued sheet never depends on a table."""
    sizes = {name: str(size) for name, size in section.sizes}
    return {
        "shape": section.shape,
        **settings.present(name=section.name),
        "unit": section.unit,
        "sizes": sizes,
    }


def stretch_table(stretch: SectionStretch) -> dict[str, Any]:
    return {"from": str(stretch.start), "to": str(stretch.end), **section_table(stretch.section)}


def stored_section(table: Mapping[str, Any]) -> Section:
    sizes = tuple((name, read_given(text).amount) for name, text in table["sizes"].items())
    section = Section(
        settings.keyword(table["shape"], SHAPES, "shape"), sizes, table["unit"], settings.text(table, "name")
    )
    unit_of(section.unit, LENGTH)
    layered = [f"{size}{n}" for n in range(1, max(len(sizes) // 2, 1) + 1) for size in "bh"]
    is_in_order = section.shape != "built_up" or list(dict(sizes)) == layered
    if (
        not is_in_order
        or not {*section.formulas.sizes, *(("I", "weight") if section.name else ())} <= dict(sizes).keys()
    ):
        raise GradekitError("a section lacks one of its sizes")
    return section


def stored_sections(
    tables: Sequence[Mapping[str, Any]], values: Mapping[str, Exact]
) -> tuple[SectionStretch, ...]:
    return tuple(
        SectionStretch(
            read_given(t["from"], values).amount, read_given(t["to"], values).amount, stored_section(t)
        )
        for t in tables
    )
