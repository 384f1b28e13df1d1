"""The entries on the page of formulas, each a figure with its formulas."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from gradekit.beams.maths.extremes import largest_size
from gradekit.beams.model import Beam, Diagram
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.sections import SHAPES, Section
from gradekit.beams.solver.analysis import analyse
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
)
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.figures.diagrams import outline
from gradekit.documents.figures.free_bodies import draw_dimension
from gradekit.documents.figures.sections import section_figure
from gradekit.documents.maths import laws
from gradekit.documents.maths.amounts import exactly, from_expression
from gradekit.documents.maths.formulas import (
    EI,
    Brackets,
    Formula,
    Name,
    Symbol,
)
from gradekit.documents.maths.section_formulas import in_letters
from gradekit.documents.text import Text
from gradekit.documents.wording.questions import drawn_letter
from gradekit.language.messages import _
from gradekit.language.signs import current_signs
from gradekit.methods.common.spans.lookup import table_formula
from gradekit.values.exact import Exact
from gradekit.values.expressions import parse
from gradekit.values.given import read_value
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from gradekit.values.units import LENGTH
from gradekit.working.continuous import Column, SpanShape
from gradekit.working.tables import formulas as table

_BASE, _HEIGHT, _SPAN, _SAG, _STEPS = 76.0, 22.0, 104.0, 10.0, 24
_TALLEST = 42.0
# Each shape's height, as the coefficients of a polynomial on a base from 0 to 1.
_SHAPES = (
    (_("rectangle"), (1,)),
    (_("triangle"), (0, 1)),
    (_("parabolic spandrel"), (0, 0, 1)),
    (_("cubic spandrel"), (0, 0, 0, 1)),
    (_("half parabola"), (0, 2, -1)),
    (_("parabola"), (0, 4, -4)),
)
# The height of each shape that is the moment of a distributed load.
_LOAD_HEIGHTS: dict[tuple[int, ...], Callable[[Formula], Formula]] = {
    (0, 0, 1): laws.uniform_on_cantilever,
    (0, 0, 0, 1): laws.growing_on_cantilever,
    (0, 4, -4): laws.uniform_on_span,
}
_BUILT_IN = [{"type": "fixed", "at": 0}]
_SIMPLE: list[dict[str, Any]] = [{"type": "pin", "at": 0}, {"type": "roller", "at": "L"}]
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


# Each of superposition's tables, with its beam's length, and the ends of its load's reach.
_TABLES = (
    (table.CANTILEVER, "a + b", "0", "a"),
    (table.WHOLE_SPAN, "L", "0", "L"),
    (table.HALF_SPAN, "2*a", "0", "a"),
    (table.SPAN, "a + b", "0", "a"),
    (table.SPAN_BEYOND, "a + b", "a + b", "b"),
)
_SPAN_LOADS: dict[SpanShape, dict[str, Any]] = {
    "force": {"type": "point", "at": "a", "value": "P"},
    "central": {"type": "point", "at": "L/2", "value": "P"},
    "uniform": _UNIFORM,
    "near": _UNIFORM | {"end_value": 0},
    "far": _UNIFORM | {"value": 0, "end_value": "w"},
    "couple": {"type": "couple", "at": "a", "value": "M"},
    "heat": {"type": "temperature", "value": "T", "depth": "h", "alpha": "alpha"},
}
SPAN_COLUMNS: dict[Column, Formula] = {
    "fixed": Name("FEM"),
    "reduced": Name("FEM", primed=True),
    "load term": Name("T"),
}
_M, _X, _Q = Name("M"), Symbol("x"), Name("Q")


class Topics(NamedTuple):
    """What a sheet's solutions quote besides the usual formulas."""

    has_tables: bool = False
    has_support_terms: bool = False
    shapes: tuple[str, ...] = ()
    has_heat: bool = False
    has_rotational_springs: bool = False
    has_spans: bool = False


class Entry(NamedTuple):
    """A figure, and the names and formulas that go under it."""

    figure: Drawing
    formulas: Sequence[tuple[Formula, Formula]]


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
        formulas: list[tuple[Formula, Formula]] = [
            (Symbol("A"), exactly(area * symbol("b") * symbol("h"))),
            (Symbol("c"), exactly((1 - centroid) * symbol("b"))),
        ]
        formulas += [(Symbol("h"), _LOAD_HEIGHTS[heights](Name("b")))] if heights in _LOAD_HEIGHTS else []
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
        axis, solved = Axis(beam, places.values()), analyse(beam).conjugate
        asked: list[tuple[Diagram, str]] = [("slope", at) for at in slopes]
        formulas: list[tuple[Formula, Formula]] = []
        for diagram, at in (*asked, ("deflection", deflection)):
            value = (solved.shear if diagram == "slope" else solved.moment).at(places[at])
            size = value if axis.number(value) > 0 else -value
            name = Name(drawn_letter(diagram), axis.letters[places[at]])
            formulas.append((Brackets(name, "||"), exactly(size / symbol("EI"))))
        yield Entry(_loaded(beam, places.values()), formulas)


def _loaded(beam: Beam, points: Iterable[Exact] = ()) -> Drawing:
    """Draw a case with its elastic curve."""
    axis, curve, canvas = Axis(beam, points, _SPAN), analyse(beam).conjugate.moment, Canvas()
    canvas.lines(
        outline(axis, curve, _SAG / largest_size(axis.in_numbers(curve))), stroke=MEDIUM, dashed=True
    )
    beam_canvas(axis, canvas=canvas).frame(Box(-12, 0, _SPAN + 12, _TALLEST))
    return canvas.drawing()


def table_entries(with_heat: bool) -> Iterator[Entry]:
    return (Entry(_loaded(beam), formulas) for beam, formulas in table_cases(with_heat))


def table_cases(with_heat: bool = False) -> Iterator[tuple[Beam, list[tuple[Formula, Formula]]]]:
    """Yield each case that superposition looks up, as a beam with its formulas."""
    for cases, length, anchor, reach in _TABLES:
        supports = _BUILT_IN if cases is table.CANTILEVER else [_SIMPLE[0], _SIMPLE[1] | {"at": length}]
        for shape, case in (pair for pair in cases.items() if with_heat or pair[0] != "heat"):
            beam = read_beam({"length": length, "supports": supports, "loads": [_load(shape, anchor, reach)]})
            formulas: list[tuple[Formula, Formula]] = [
                (Name(letter) * Brackets(from_expression(parse(at), Name)), _over_rigidity(text))
                for letter, general, short in (
                    ("y", case.deflection, case.deflections_at),
                    ("θ", case.slope, case.slopes_at),
                )
                for at, text in (*short.items(), ("x", general))
            ]
            yield beam, formulas


def _load(shape: table.LoadShape, anchor: str, reach: str) -> dict[str, Any]:
    letter = table.LETTERS[shape]
    if shape in ("force", "couple"):
        return {"type": "point" if shape == "force" else "couple", "at": reach, "value": letter}
    if shape == "heat":
        start, end = (anchor, reach) if anchor == "0" else (reach, anchor)
        return {"type": "temperature", "from": start, "to": end, "value": "T", "depth": "h", "alpha": "alpha"}
    ends = [(anchor, 0 if shape == "rising" else letter), (reach, 0 if shape == "falling" else letter)]
    (start, first), (end, last) = ends if anchor == "0" else ends[::-1]
    return {"type": "distributed", "from": start, "to": end, "value": first, "end_value": last}


def _over_rigidity(text: str) -> Formula:
    above, __, below = text.lstrip("-").partition("/")
    size = from_expression(parse(above), Name) / (from_expression(parse(below), Name) * EI if below else EI)
    return -size if text.startswith("-") else size


def span_cases(with_heat: bool) -> Iterator[Entry]:
    for shape, load in _SPAN_LOADS.items():
        if with_heat or shape != "heat":
            length = "a + b" if load.get("at") == "a" else "L"
            beam = read_beam(
                {"length": length, "supports": [_SIMPLE[0], _SIMPLE[1] | {"at": length}], "loads": [load]}
            )
            formulas = [(name, table_formula(column, shape)) for column, name in SPAN_COLUMNS.items()]
            yield Entry(_loaded(beam), formulas)


def span_laws() -> Iterator[Entry]:
    first, second = laws.THREE_MOMENTS
    yield Entry(
        _caption(_("Three moments")),
        [(second, first), (Name("T"), laws.LOAD_TERM), (Name("T", "h"), -laws.FROM_SETTLEMENT)],
    )
    yield Entry(
        _caption(_("Slope-deflection")), [laws.slope_deflection("φ" if current_signs().turning < 0 else "θ")]
    )
    moved = [(Name("FEM", "Δ", primed=pinned), laws.from_settlement(pinned)) for pinned in (False, True)]
    yield Entry(_caption(_("Moment distribution")), [(Name("K"), laws.STIFFNESS), *moved])


def general() -> Entry:
    """The formulas that hold for any beam."""
    energy = Name("U")
    return Entry(
        _caption(_("Bending, work and energy")),
        [
            (laws.bending(_X), _M),
            (Name("Δ"), laws.over_rigidity(_M * Name("m"), _X)),
            (Name("δ", "ij"), laws.over_rigidity(Name("m", "i") * Name("m", "j"), _X)),
            (energy, laws.strain_energy(_X)),
            (laws.slashed(energy, _Q), laws.energy_rate(_Q, _X)),
        ],
    )


def particular(topics: Topics) -> Iterator[Entry]:
    """The formulas for the sheet's own sections, and for its supports that move."""
    if topics.shapes:
        yield Entry(
            _caption(_("Stresses")), [(Name("σ"), laws.BENDING_STRESS), (Name("τ"), laws.SHEAR_STRESS)]
        )
    if layered := [name for name in topics.shapes if not SHAPES[name].inertia]:
        yield Entry(
            _caption(_("A stack of rectangles")),
            [(laws.CENTROID_NAME, laws.CENTROID), (Name("I"), laws.PARALLEL_AXES)],
        )
    for name in (name for name in topics.shapes if name not in layered):
        shape = SHAPES[name]
        figure = section_figure(Section(name, tuple((size, symbol(size)) for size in shape.sizes), ""))
        formulas = {"I": shape.inertia, "Q": shape.first_moment}
        yield Entry(figure, [(Name(letter), in_letters(text)) for letter, text in formulas.items()])
    if topics.has_heat:
        work = [
            (Name("Δ", "T"), laws.heat_term(m, _X))
            for m in (Name("m"), laws.slashed(_M, _Q))
            if topics.has_support_terms
        ]
        yield Entry(
            _caption(_("Temperature")), [(Name("κ"), laws.CURVATURE_FROM_HEAT), (_M, EI * Name("κ")), *work]
        )
    if topics.has_rotational_springs:
        pairs = (Name("m"), _M), (laws.slashed(Name("M", "i"), _Q), Name("M", "i"))
        work = [
            (Name("Δ", "θ"), laws.rotational_spring_term(*pair)) for pair in pairs if topics.has_support_terms
        ]
        yield Entry(_caption(_("Rotational springs")), [(Name("θ"), -Name("M", "R") / Name("k", "θ")), *work])
    if topics.has_support_terms:
        force, couple = Name("R", "i"), Name("M", "i")
        by_work = laws.support_terms(Name("r"), Name("m"), Name("R"))
        by_energy = laws.support_terms(laws.slashed(force, _Q), laws.slashed(couple, _Q), force)
        names = [Name("Δ", index) for index in "sφk"]
        yield Entry(
            _caption(_("Supports that move")),
            [*zip(names, by_work, strict=True), *zip(names, by_energy, strict=True)],
        )


def _caption(words: Text) -> Drawing:
    canvas = Canvas()
    canvas.label(words, [Spot(0, 0)])
    return canvas.drawing(words)
