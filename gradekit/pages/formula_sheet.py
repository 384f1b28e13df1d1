"""The page of formulas that an exam may end with: areas, centroids, and the standard beams."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from gradekit.beams.analysis import analyse
from gradekit.beams.extremes import largest_size
from gradekit.beams.reading import read_beam
from gradekit.documents.amounts import exactly
from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.drawing import (
    ABOVE,
    BLACK,
    LEFT,
    MEDIUM,
    PALE,
    RIGHT,
    THIN,
    Box,
    Canvas,
    Drawing,
    Spot,
    enlarged,
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.figures.diagrams import outline
from gradekit.documents.figures.free_bodies import draw_dimension
from gradekit.documents.formulas import Brackets, Formula, Name, Symbol
from gradekit.documents.questions import drawn_letter
from gradekit.documents.text import BuiltUp, Text
from gradekit.language.messages import _
from gradekit.parallel import batches
from gradekit.values.given import read_value
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from gradekit.values.units import LENGTH

_BASE, _HEIGHT, _SPAN, _SAG, _STEPS = 76.0, 22.0, 104.0, 10.0, 24
_ENTRY_WIDTH, _TALLEST = 130, 42.0
# Each shape's height, as the coefficients of a polynomial on a base from 0 to 1.
_SHAPES = (
    (_("rectangle"), (1,)),
    (_("triangle"), (0, 1)),
    (_("parabolic spandrel"), (0, 0, 1)),
    (_("cubic spandrel"), (0, 0, 0, 1)),
    (_("half parabola"), (0, 2, -1)),
    (_("parabola"), (0, 4, -4)),
)
_BUILT_IN = [{"type": "fixed", "at": 0}]
_SIMPLE = [{"type": "pin", "at": 0}, {"type": "roller", "at": "L"}]
_UNIFORM = {"type": "distributed", "from": 0, "to": "L", "value": "w"}
# The supports, the load, and the places of the slopes and of the deflection.
_CASES: tuple[tuple[Any, Any, tuple[str, ...], str], ...] = (
    (_BUILT_IN, {"type": "point", "at": "L", "value": "P"}, ("L",), "L"),
    (_BUILT_IN, {"type": "couple", "at": "L", "value": "-M"}, ("L",), "L"),
    (_BUILT_IN, _UNIFORM, ("L",), "L"),
    (_BUILT_IN, _UNIFORM | {"end_value": 0}, ("L",), "L"),
    (_SIMPLE, {"type": "point", "at": "L/2", "value": "P"}, ("0",), "L/2"),
    (_SIMPLE, _UNIFORM, ("0",), "L/2"),
    (_SIMPLE, {"type": "couple", "at": 0, "value": "-M"}, ("0", "L"), "L/2"),
    (_SIMPLE, _UNIFORM | {"value": 0, "end_value": "w"}, ("0", "L"), "L/2"),
    (_SIMPLE, {"type": "point", "at": "a", "value": "P"}, ("0",), "a"),
)


class Entry(NamedTuple):
    """A figure, and the names and formulas that go under it."""

    figure: Drawing
    formulas: Sequence[tuple[Formula, Formula]]


@lru_cache(maxsize=2)
def formula_sections(scale: float, _language_and_signs: object) -> list[dict[str, Any]]:
    """The page as a layout takes it. Every sheet has the same one."""
    sections = (
        (
            _("Areas and centroids"),
            _("The dot is the centroid. A spandrel is level at its point, and a parabola at its top."),
            areas(),
        ),
        (_("Standard cases"), _("These are sizes. The dashed curve shows the directions."), standard_cases()),
    )
    across = max(1, min(int(TEXT_WIDTH / (_ENTRY_WIDTH * scale)), 3))
    return [
        {
            "title": title,
            "note": note,
            "rows": [
                [_fields(entry, scale, TEXT_WIDTH / across) for entry in row]
                for row in batches(list(entries), across)
            ],
        }
        for title, note, entries in sections
    ]


def _fields(entry: Entry, scale: float, width: float) -> dict[str, Any]:
    lines: list[Text] = [(name, "\u00a0=\u00a0", BuiltUp(formula)) for name, formula in entry.formulas]
    return {"figure": enlarged(entry.figure, scale, width), "lines": lines}


def areas() -> Iterator[Entry]:
    for name, heights in _SHAPES:
        area, moment = (sum((Q(c, n + k) for n, c in enumerate(heights)), Q(0)) for k in (1, 2))
        canvas, centroid = Canvas(), moment / area
        along = [step / _STEPS for step in range(_STEPS + 1)]
        top = [(_BASE * t, _HEIGHT * sum(c * t**n for n, c in enumerate(heights))) for t in along]
        canvas.lines([(0, 0), *top, (_BASE, 0)], fill=PALE)
        x, y = _BASE * float(centroid), sum(y * y for __, y in top) / (2 * sum(y for __, y in top))
        canvas.circle(x, y, 1.4, BLACK, 0)
        canvas.lines(((x, y), (x, -7)), ((0, -1), (0, -16)), ((_BASE, -1), (_BASE, -16)), stroke=THIN)
        for start, end in (
            ((x, -5.5), (_BASE, -5.5)),
            ((0, -15), (_BASE, -15)),
            ((_BASE + 6, 0), (_BASE + 6, _HEIGHT)),
        ):
            draw_dimension(canvas, start, end)
        canvas.label(Symbol("c"), [Spot(x - 1, -7, LEFT)])
        canvas.label(Symbol("b"), [Spot(-1, -14, LEFT)])
        canvas.label(Symbol("h"), [Spot(_BASE + 7, _HEIGHT / 2, RIGHT)])
        canvas.label(name, [Spot(_BASE / 2, _HEIGHT, ABOVE)])
        formulas = [
            (Symbol("A"), exactly(area * symbol("b") * symbol("h"))),
            (Symbol("c"), exactly((1 - centroid) * symbol("b"))),
        ]
        yield Entry(canvas.drawing(), formulas)


def standard_cases() -> Iterator[Entry]:
    """The formulas are the solver's own, for each beam in symbols."""
    for supports, load, slopes, deflection in _CASES:
        length = "a + b" if deflection == "a" else "L"
        supports = [each | {"at": length} if each["at"] else each for each in supports]
        beam = read_beam({"length": length, "supports": supports, "loads": [load]})
        places = {
            text: read_value(text.replace("L", f"({length})"), beam.units, LENGTH)
            for text in (*slopes, deflection)
        }
        axis, solved, canvas = Axis(beam, places.values(), _SPAN), analyse(beam).conjugate, Canvas()
        bent = axis.in_numbers(solved.moment)
        canvas.lines(outline(axis, solved.moment, _SAG / largest_size(bent)), stroke=MEDIUM, dashed=True)
        beam_canvas(axis, canvas=canvas).frame(Box(-12, 0, _SPAN + 12, _TALLEST))
        asked = [*(("slope", solved.shear, at) for at in slopes), ("deflection", solved.moment, deflection)]
        formulas: list[tuple[Formula, Formula]] = []
        for diagram, curve, at in asked:
            value = curve.at(places[at])
            size = value if axis.number(value) > 0 else -value
            name = Name(drawn_letter(diagram), axis.letters[places[at]])
            formulas.append((Brackets(name, "||"), exactly(size / symbol("EI"))))
        yield Entry(canvas.drawing(), formulas)
