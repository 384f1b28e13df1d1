"""A beam's cross-sections, drawn with their sizes."""

from collections.abc import Mapping

from gradekit.beams.maths.extremes import largest as largest_of
from gradekit.beams.model import Beam
from gradekit.beams.quantities import curve_of
from gradekit.beams.sections import Section
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.drawing import (
    ABOVE,
    BELOW,
    BLACK,
    GREY,
    PALE,
    RIGHT,
    THIN,
    WHITE,
    Canvas,
    Drawing,
    Lines,
    Point,
    Spot,
    arrowhead,
    in_rows,
    stacked,
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.maths.amounts import rounded
from gradekit.documents.maths.formulas import Name, with_unit
from gradekit.documents.text import Text
from gradekit.documents.wording import givens
from gradekit.documents.wording.description import stretches_of_sections
from gradekit.language.messages import _
from gradekit.values.exact import Exact
from gradekit.values.rational import Q
from gradekit.values.units import STRESS

_LARGEST, _THINNEST, _GAP = 46.0, 2.0, 14.0
# A size that is a symbol is drawn in these proportions, which give nothing away.
_USUAL = {"b": 0.55, "h": 1.0, "d": 1.0, "t": 0.1, "tf": 0.09, "tw": 0.07}


def with_sections(beam_drawing: Drawing, beam: Beam, letters: Mapping[Exact, str], room: float) -> Drawing:
    """Put the sections to the right of the beam, or under it where there is no room."""
    if not beam.sections:
        return beam_drawing
    sections = sections_figure(beam, letters)
    if beam_drawing.width + sections.width + _GAP > room:
        shift = beam_drawing.box.left + (beam_drawing.width - sections.width) / 2
        under = Canvas()
        under.place(sections, (shift - sections.box.left, 0))
        return stacked([beam_drawing, under.drawing()], beam_drawing.description, _GAP)
    canvas = Canvas()
    canvas.place(beam_drawing, (0, 0))
    canvas.place(
        sections, (beam_drawing.box.right + _GAP - sections.box.left, _LARGEST / 2 - sections.box.top)
    )
    return canvas.drawing(beam_drawing.description)


def sections_figure(beam: Beam, letters: Mapping[Exact, str]) -> Drawing:
    stretches = stretches_of_sections(beam, letters)
    sizes = {section: _drawn_sizes(section) for section in stretches}
    # Sections in one unit are to one scale, so that the deeper one looks it.
    largest = max(max(each.values()) for each in sizes.values())
    drawings = [
        _section(
            section, {n: max(_THINNEST, _LARGEST * x / largest) for n, x in sizes[section].items()}, where
        )
        for section, where in stretches.items()
    ]
    return in_rows(drawings, TEXT_WIDTH, _GAP, _("The cross-section."))


def section_figure(section: Section) -> Drawing:
    """Draw one section by itself."""
    sizes = _drawn_sizes(section)
    return _section(
        section, {name: _LARGEST * size / max(sizes.values()) for name, size in sizes.items()}, ""
    )


def _drawn_sizes(section: Section) -> dict[str, float]:
    sizes = {name: section[name] for name in section.formulas.sizes}
    if section.shape == "built_up":
        drawn = {name: float(size) if isinstance(size, Q) else 0.0 for name, size in sizes.items()}
        drawn = {name: size or max(drawn.values()) / 2 or 1.0 for name, size in drawn.items()}
        return drawn | {"h": sum(size for name, size in drawn.items() if name.startswith("h"))}
    known = {name: float(size) for name, size in sizes.items() if isinstance(size, Q)}
    unit = next((size / _USUAL[name] for name, size in known.items()), 1.0)
    return {name: known.get(name, unit * _USUAL[name]) for name in sizes}


def _section(section: Section, size: Mapping[str, float], where: Text) -> Drawing:
    if section.shape == "built_up":
        return _stacked(section, size, where)
    canvas = Canvas()
    x, y = (size.get(name, size.get("d", 0.0)) / 2 for name in ("b", "h"))
    if "d" in size:
        canvas.circle(0, 0, y, GREY)
        if "t" in size:
            canvas.circle(0, 0, max(y - size["t"], 1), WHITE)
    elif section.shape == "i":
        web, inner = size["tw"] / 2, y - size["tf"]
        half = [(x, y), (x, inner), (web, inner), (web, -inner), (x, -inner), (x, -y)]
        canvas.solid([*half, *((-a, -b) for a, b in half)], fill=GREY)
    elif section.shape == "tee":
        half = [(x, y), (x, y - size["tf"]), (size["tw"] / 2, y - size["tf"]), (size["tw"] / 2, -y)]
        canvas.solid([*half, *((-a, b) for a, b in reversed(half))], fill=GREY)
    else:
        canvas.solid(_corners(x, y), fill=GREY)
        if "t" in size:
            canvas.solid(_corners(max(x - size["t"], 1), max(y - size["t"], 1)), fill=WHITE)
    depth = section.formulas.depth
    draw_ticked_dimension(canvas, (x + 8, -y), (x + 8, y), (3, 0))
    lines: list[Text] = []
    if section.shape == "tee":
        draw_ticked_dimension(canvas, (-x, y + 7), (x, y + 7), (0, 3))
        canvas.label(givens.section_size(section, "b"), [Spot(0, y + 9, ABOVE)])
    elif "b" in size:
        draw_ticked_dimension(canvas, (-x, -y - 7), (x, -y - 7), (0, 3))
        lines.append(givens.section_size(section, "b"))
    canvas.label(givens.section_size(section, depth), [Spot(x + 9, 0, RIGHT)])
    lines += [givens.named_size(section, name) for name in size if name.startswith("t")]
    for line in filter(None, (*lines, section.name.replace("x", "×"), where)):
        canvas.label(line, [Spot(0, canvas.extent().bottom, BELOW)])
    return canvas.drawing()


def _stacked(section: Section, size: Mapping[str, float], where: Text) -> Drawing:
    """Draw a built-up section, with each rectangle's width and height beside it."""
    canvas, low, numbers = Canvas(), -size["h"] / 2, range(1, len(section.layers) + 1)
    edge, pitch = max(size[f"b{n}"] for n in numbers) / 2 + 12, max(size["h"] / len(numbers), 12)
    for n in numbers:
        x, high, level = size[f"b{n}"] / 2, low + size[f"h{n}"], (n - (len(numbers) + 1) / 2) * pitch
        canvas.solid([(x, high), (x, low), (-x, low), (-x, high)], fill=GREY)
        canvas.lines(((x + 1, (low + high) / 2), (edge, level)), stroke=THIN)
        sizes = givens.section_size(section, f"b{n}"), " × ", givens.section_size(section, f"h{n}")
        canvas.label(sizes, [Spot(edge, level, RIGHT)])
        low = high
    for line in filter(None, (_("width × height"), where)):
        canvas.label(line, [Spot(edge, canvas.extent().bottom, BELOW)])
    return canvas.drawing()


def _corners(x: float, y: float) -> list[Point]:
    return [(x, y), (x, -y), (-x, -y), (-x, y)]


def draw_ticked_dimension(canvas: Canvas, start: Point, end: Point, tick: Point) -> None:
    ticks = (((x - tick[0], y - tick[1]), (x + tick[0], y + tick[1])) for x, y in (start, end))
    canvas.lines((start, end), *ticks, stroke=THIN)
    if abs(end[0] - start[0]) + abs(end[1] - start[1]) > 12:
        canvas.add(Lines([arrowhead(start, end, 4), arrowhead(end, start, 4)], 0, BLACK))


def stress_figure(axis: Axis, analysis: Analysis) -> Drawing:
    """Draw the section where the bending stress is largest, and the stress over its depth."""
    beam, curve = axis.beam, curve_of(analysis, "stress")
    extreme = largest_of(axis.in_numbers(curve))
    section = beam.section_after(curve.points[extreme.stretch]) or beam.sections[0].section
    sizes = _drawn_sizes(section)
    sizes = {name: max(_THINNEST, _LARGEST * size / max(sizes.values())) for name, size in sizes.items()}
    canvas, shape = Canvas(), _section(section, sizes, "")
    canvas.place(shape, (0, 0))
    x, y, sags = shape.box.right + 60, sizes.get("h", sizes.get("d", 0.0)) / 2, 1 if extreme.value > 0 else -1
    fibres = [axis.number(each) for each in section.fibres]
    bottom, top = (each / max(fibres) for each in fibres)
    canvas.lines([(x, y), (x - 30 * sags * top, y), (x + 30 * sags * bottom, -y), (x, -y)], fill=PALE)
    unit = "MPa" if beam.units.is_si else "ksi"
    for side, words in ((sags, _("{size} compression")), (-sags, _("{size} tension"))):
        share = Q(top if side > 0 else bottom)
        size = with_unit(rounded(abs(extreme.value) * share * beam.units.scale_to(unit, STRESS)), unit)
        name = Name("σ", "max" if share == 1 else "")
        canvas.label(words(size=name if beam.symbols else size), [Spot(x + 32, side * y, RIGHT)])
    return canvas.drawing(
        _("The stress is zero at the axis, and grows in a straight line to the outer fibres.")
    )
