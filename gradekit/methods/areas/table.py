"""The list of areas, with the working for each size."""

from collections import Counter
from collections.abc import Sequence
from functools import reduce

from gradekit.documents.amounts import ratio, unit_on
from gradekit.documents.blocks import TEXT_SIZE, TEXT_WIDTH, Block, Equation, Paragraph, Table
from gradekit.documents.formulas import EI, Formula, Name
from gradekit.documents.givens import equal
from gradekit.documents.measuring import width_of
from gradekit.documents.printing import unit_notation
from gradekit.documents.text import BuiltUp, Text, as_notation, bold, joined
from gradekit.methods.areas.bending import Bending
from gradekit.methods.areas.shapes import SPANDRELS, Area
from gradekit.methods.calculator import leaves
from gradekit.methods.terms import UNITY, put_in, show, times
from gradekit.methods.unknowns import enclosed
from gradekit.values.exact import Exact
from gradekit.values.units import LENGTH, MOMENT, RIGIDITY, Dimension

# In ems. A table may be printed a little smaller than the text, but not much.
_WIDEST = 1.25 * TEXT_WIDTH / TEXT_SIZE
_PADDING = 1.2


def area_name(area: Area, value: Exact) -> Name:
    return Name("A", str(area.number), value)


def numbers_of(areas: Sequence[Area]) -> Text:
    """Such as "areas 1 and 2", or "areas 3 to 6"."""
    if len(areas) > 2:
        return f"areas {areas[0].number} to {areas[-1].number}"
    return ("area " if len(areas) == 1 else "areas ", joined([str(area.number) for area in areas]))


def list_of_areas(bending: Bending, areas: Sequence[Area]) -> list[Block]:
    """A table, unless its lines are so long that they have to be broken."""
    beam = bending.task.beam

    def title(words: Text, dimension: Dimension) -> Text:
        unit = unit_on(beam, dimension)
        return (words, " (", unit_notation(unit), ")") if unit else words

    header = [
        "",
        "Shape",
        title(("Base ", Name("b")), LENGTH),
        title(("Height ", Name("h")), MOMENT),
        title("Area", RIGIDITY),
        title("Centroid", LENGTH),
        "from",
    ]
    for in_full in (True, False):
        rows = [_row(bending, area, in_full) for area in areas]
        columns = zip(header, *rows, strict=True)
        if sum(max(width_of(as_notation(c)) for c in column) + _PADDING for column in columns) <= _WIDEST:
            return [Table(header, rows, "llllllc")]
    return [block for area in areas for block in _written_out(bending, area)]


def how_cut(bending: Bending, areas: Sequence[Area]) -> Text:
    beam = bending.task.beam
    sentences: list[Text] = [("Heights and areas are multiples of 1/", EI, ", negative where the beam hogs.")]
    if any(segment.ratio != 1 for segment in beam.segments):
        sentences.append(
            ("Where the rigidity is a multiple of ", EI, ", divide ", Name("M"), " by that multiple.")
        )
    if any(area.cause for area in areas):
        sentences.append(
            "By parts, each force, moment or load gives its own shape; together they make the diagram."
        )
    if any(area.shape == SPANDRELS[-1] for area in areas):
        sentences.append("A cubic spandrel comes from how much the load changes over its base.")
    return joined(sentences, " ", " ")


def _row(bending: Bending, area: Area, in_full: bool) -> list[Text]:
    """Not `in_full`, b and h are not written again. Only small fractions are stacked, to keep rows low."""
    size, centroid = _size(bending, area), _centroid(area)
    if not in_full:
        letters = Name("b", value=area.base), Name("h", value=bending.value(area.height))
        size = times(ratio(area.shape.share), *letters), size[-1]
        centroid = times(ratio(area.shape.centroid), letters[0]), centroid[-1]
    shares = [_equal(size), _equal(centroid)]
    return [
        area_name(area, bending.value(area.size)),
        _shape(area),
        _equal(_base(area)),
        _equal(_height(bending, area)),
        *(shares if bending.task.beam.symbols else map(BuiltUp, shares)),
        bending.task.letter(area.tall_end),
    ]


def _written_out(bending: Bending, area: Area) -> list[Block]:
    name, height = area_name(area, bending.value(area.size)), bending.value(area.height)
    words = (
        bold(f"Area {area.number}:"),
        " ",
        _shape(area),
        "; base ",
        show(area.base),
        "; centroid ",
        (_centroid(area)[-1], " from ", bending.task.letter(area.tall_end)),
        ".",
    )
    return [
        Paragraph(words, leads=True),
        *([Equation((Name("b", value=area.base), *_base(area)))] if area.base_working else []),
        Equation((Name("h", value=height), *_height(bending, area))),
        Equation((name, *_size(bending, area))),
    ]


def _shape(area: Area) -> Text:
    if not area.cause:
        return area.shape.name
    return (area.shape.name.removeprefix("parabolic "), " (", area.cause, ")")


def _base(area: Area) -> tuple[Formula, ...]:
    return _worked(area.base_working or show(area.base), show(area.base))


def _height(bending: Bending, area: Area) -> tuple[Formula, ...]:
    return _worked(area.working, bending.shown(area.height))


def _size(bending: Bending, area: Area) -> tuple[Formula, ...]:
    product = put_in(ratio(area.shape.share), show(area.base), enclosed(bending.shown(area.height)))
    return _worked(product, bending.shown(area.size))


def _centroid(area: Area) -> tuple[Formula, ...]:
    share = area.shape.centroid
    return _worked(put_in(ratio(share), show(area.base)), show(share * area.base))


def _worked(working: Formula, result: Formula) -> tuple[Formula, ...]:
    """Working that is only the result in another order is left out."""
    parts = [Counter(leaf for leaf in leaves(side) if leaf != UNITY) for side in (working, result)]
    return (result,) if parts[0] == parts[1] else (working, result)


def _equal(sides: Sequence[Formula]) -> Formula:
    return reduce(equal, sides)
