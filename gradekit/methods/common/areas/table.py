"""The list of areas, with the working for each size."""

from collections import Counter
from collections.abc import Sequence
from functools import reduce

from gradekit.beams.model import RIGID
from gradekit.documents.blocks import TEXT_SIZE, TEXT_WIDTH, Block, Equation, Table
from gradekit.documents.maths import laws
from gradekit.documents.maths.amounts import ratio, titled_with_unit
from gradekit.documents.maths.formulas import EI, Formula, Name
from gradekit.documents.text import BuiltUp, Text, bold
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Message, _, all_of, joined, ngettext
from gradekit.methods.common.areas.bending import Bending
from gradekit.methods.common.areas.heights import base_working, height_working, shape_and_cause
from gradekit.methods.common.equations import enclosed
from gradekit.methods.common.numbers.calculator import leaves
from gradekit.methods.common.numbers.terms import UNITY, put_in, show, times
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.units import LENGTH, MOMENT, RIGIDITY
from gradekit.working.areas.shapes import PARABOLA, SPANDRELS, Area
from gradekit.working.model import Contact

# In ems. A table may be printed a little smaller than the text, but not much.
_WIDEST = 1.25 * TEXT_WIDTH / TEXT_SIZE
_PADDING = 1.2


def area_name(area: Area, value: Exact) -> Name:
    return Name("A", str(area.number), value)


def numbers_of(areas: Sequence[Area]) -> Message:
    """Name areas by their numbers, as in "areas 1 and 2" or "areas 3 to 6"."""
    if len(areas) > 2 and areas[-1].number - areas[0].number == len(areas) - 1:
        return _("areas {first} to {last}", first=areas[0].number, last=areas[-1].number)
    return ngettext("area {numbers}", "areas {numbers}", len(areas), numbers=all_of(a.number for a in areas))


def list_of_areas(bending: Bending, areas: Sequence[Area]) -> list[Block]:
    """List the areas in a table, unless its lines are so long that they have to be broken."""
    beam = bending.task.beam

    header: list[Text] = [
        "",
        _("Shape"),
        titled_with_unit(_("Base {b}", b=Name("b")), beam, LENGTH),
        titled_with_unit(_("Height {h}", h=Name("h")), beam, MOMENT),
        titled_with_unit(_("Area"), beam, RIGIDITY),
        titled_with_unit(_("Centroid"), beam, LENGTH),
        _("from"),
    ]
    bending.reactions_used.update(
        Contact(area.ordinate.at, "force") for area in areas if area.overlaid and not area.heat
    )
    for in_full in (True, False):
        table = Table(header, [_row(bending, area, in_full) for area in areas], "llllllc", is_working=True)
        if sum(ems + _PADDING for ems in table.column_ems) <= _WIDEST:
            return [table]
    return [block for area in areas for block in _written_out(bending, area)]


def how_cut(bending: Bending, areas: Sequence[Area]) -> Text:
    sentences = [
        _("Heights and areas are multiples of 1/{EI}, negative where the beam hogs.", EI=EI),
        any(segment.ratio not in (1, RIGID) for segment in bending.beam.segments)
        and _("Where the rigidity is a multiple of {EI}, divide {M} by that multiple.", EI=EI, M=Name("M")),
        any(area.overlaid and not area.heat for area in areas)
        and _("By parts, each force, moment or load gives its own shape; together they make the diagram."),
        *load_rules(areas, Name("b")),
    ]
    return joined(sentences)


def load_rules(areas: Sequence[Area], base: Formula) -> list[Text]:
    """Say how distributed loads give the heights of these areas."""
    shapes = {area.shape for area in areas}
    rules = {
        SPANDRELS[2]: _(
            "A parabolic spandrel is the moment of a uniform load {w} on a cantilever, "
            "so its height is {height}.",
            w=Name("w"),
            height=laws.uniform_on_cantilever(base),
        ),
        PARABOLA: _(
            "A whole parabola is the moment of a uniform load {w} on a simple span, "
            "so its height is {height}.",
            w=Name("w"),
            height=laws.uniform_on_span(base),
        ),
        SPANDRELS[3]: _(
            "A load that grows by {rise} over a length {l} gives a cubic spandrel the height {height}.",
            rise=laws.RISE,
            l=Name("l"),
            height=laws.growing_on_cantilever(base),
        ),
    }
    return [rule for shape, rule in rules.items() if shape in shapes]


def _row(bending: Bending, area: Area, in_full: bool) -> list[Text]:
    """Write an area's row. Unless `in_full`, b and h stay as letters. Only small fractions are stacked."""
    size, centroid = _size(bending, area), _centroid(area)
    if not in_full:
        letters = Name("b", value=area.base), Name("h", value=bending.value(area.height))
        size = times(ratio(area.shape.share), *letters), size[-1]
        centroid = times(ratio(area.shape.centroid), letters[0]), centroid[-1]
    shares = [_equal(size), _equal(centroid)]
    return [
        area_name(area, bending.value(area.size)),
        shape_and_cause(bending, area),
        _equal(_base(bending, area)),
        _equal(_height(bending, area)),
        *(shares if bending.task.beam.symbols else map(BuiltUp, shares)),
        bending.task.letter(area.tall_end),
    ]


def _written_out(bending: Bending, area: Area) -> list[Block]:
    name, height = area_name(area, bending.value(area.size)), bending.value(area.height)
    words = _(
        "{shape}; base {base}; centroid {centroid} from {point}.",
        shape=shape_and_cause(bending, area),
        base=show(area.base),
        centroid=_equal(_centroid(area)),
        point=bending.task.letter(area.tall_end),
    )
    title, base = bold(_("Area {number}:", number=area.number)), Name("b", value=area.base)
    return [
        *(
            [Equation((base, *_base(bending, area)), title), lead(words)]
            if area.across
            else [lead(title, words)]
        ),
        Equation((Name("h", value=height), *_height(bending, area))),
        Equation((name, *_size(bending, area))),
    ]


def _base(bending: Bending, area: Area) -> tuple[Formula, ...]:
    return _worked(base_working(bending, area) or show(area.base), show(area.base))


def _height(bending: Bending, area: Area) -> tuple[Formula, ...]:
    return _worked(height_working(bending, area), bending.shown(area.height))


def _size(bending: Bending, area: Area) -> tuple[Formula, ...]:
    product = put_in(ratio(area.shape.share), show(area.base), enclosed(bending.shown(area.height)))
    return _worked(product, bending.shown(area.size))


def _centroid(area: Area) -> tuple[Formula, ...]:
    share = area.shape.centroid
    return _worked(put_in(ratio(share), show(area.base)), show(share * area.base))


def _worked(working: Formula, result: Formula) -> tuple[Formula, ...]:
    """Write a working and its result, less a working that is only the result in another order."""
    parts = [Counter(leaf for leaf in leaves(side) if leaf != UNITY) for side in (working, result)]
    return (result,) if parts[0] == parts[1] else (working, result)


def worked(working: Formula, result: Formula) -> Formula:
    return _equal(_worked(working, result))


def _equal(sides: Sequence[Formula]) -> Formula:
    return reduce(equal, sides)
