"""The page of formulas that an exam may end with: every formula that its worked solutions quote."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from gradekit.beams.sections import SHAPES
from gradekit.documents.blocks import TEXT_SIZE, TEXT_WIDTH
from gradekit.documents.drawing import (
    enlarged,
    label_width,
)
from gradekit.documents.maths.formulas import (
    Formula,
    Fraction,
    Name,
    Negative,
    Product,
    Sum,
    Symbol,
)
from gradekit.documents.text import BuiltUp, Text, as_notation
from gradekit.exams.key.model import Problem
from gradekit.language.messages import _
from gradekit.pages.formula_entries import (
    SPAN_COLUMNS,
    Entry,
    Topics,
    areas,
    general,
    particular,
    span_cases,
    span_laws,
    standard_cases,
    table_entries,
)
from gradekit.parallel import batches
from gradekit.working.continuous import CONTINUOUS_METHODS

_ENTRY_WIDTH = 130


def topics_of(problems: Sequence[Problem]) -> Topics:
    shapes = {each.section.shape for problem in problems for each in problem.beam.sections}
    return Topics(
        any(p.method in ("superposition", *CONTINUOUS_METHODS) for p in problems),
        any(
            p.method in ("virtual-work", "castigliano") and (p.beam.needs_rigidity or p.beam.gaps)
            for p in problems
        ),
        tuple(shape for shape in SHAPES if shape in shapes),
        any(problem.beam.temperatures for problem in problems),
        any(support.rotational_stiffness for problem in problems for support in problem.beam.supports),
        any(p.method in CONTINUOUS_METHODS or any(ask.topic == "span" for ask in p.asks) for p in problems),
    )


def sections_of(topics: Topics) -> Iterator[tuple[Text, Text, Sequence[Iterable[Entry]]]]:
    """Yield each section's title, its note, and its entries in groups that each start a row."""
    note = _("The dot is the centroid. A spandrel is level at its point, and a parabola at its top.")
    yield _("Areas and centroids"), note, [areas(), [general()]]
    if topics.has_tables:
        note = _(
            "{y} is upward and {theta} counterclockwise. {x} runs from {A} as far as {B}, and {L} is the "
            "span. A cantilever is straight beyond its load. Mirror a case for its other end.",
            y=Name("y"),
            theta=Name("θ"),
            x=Symbol("x"),
            A=Name("A"),
            B=Name("B"),
            L=Name("L"),
        )
        yield (
            _("Standard cases"),
            note,
            [table_entries(topics.has_heat)],
        )
    else:
        yield (
            _("Standard cases"),
            _("These are sizes. The dashed curve shows the directions."),
            [standard_cases()],
        )
    if topics.has_spans:
        note = _(
            "These are hogging moments at {A}. {fixed} is with both ends fixed, {reduced} with the far end "
            "pinned, and {term} is the load term of the three-moment equation.",
            A=Name("A"),
            fixed=SPAN_COLUMNS["fixed"],
            reduced=SPAN_COLUMNS["reduced"],
            term=SPAN_COLUMNS["load term"],
        )
        yield _("Continuous beams"), note, [span_cases(topics.has_heat), *([law] for law in span_laws())]
    if entries := list(particular(topics)):
        yield _("Further formulas"), "", [entries]


@lru_cache(maxsize=8)
def formula_sections(topics: Topics, scale: float, _language_and_signs: object) -> list[dict[str, Any]]:
    """The page as a layout takes it."""
    across = max(1, min(int(TEXT_WIDTH / (_ENTRY_WIDTH * scale)), 3))
    return [
        {
            "title": title,
            "note": note,
            "rows": [
                [_fields(entry, scale, TEXT_WIDTH / across) for entry in row]
                for entries in groups
                for row in batches(list(entries), across)
            ],
        }
        for title, note, groups in sections_of(topics)
    ]


def _fields(entry: Entry, scale: float, width: float) -> dict[str, Any]:
    lines = [line for name, formula in entry.formulas for line in _lines(name, formula, width / scale)]
    return {"figure": enlarged(entry.figure, scale, width), "lines": lines}


def _lines(name: Formula, formula: Formula, room: float) -> list[Text]:
    """A layout breaks only between lines, so a formula that is too wide gives one for each of its terms."""
    start: Text = (name, "\u00a0=\u00a0")
    if label_width(as_notation((start, BuiltUp(formula))), 0.9 * TEXT_SIZE) > room:
        match formula.size if isinstance(formula, Negative) else formula:
            case Fraction(Product((*factors, Sum((first, *terms)))), bottom):
                front = Product(tuple(factors)) / bottom
                front = -front if isinstance(formula, Negative) else front
                signed: list[Text] = [
                    ("−\u00a0", -t) if isinstance(t, Negative) else ("+\u00a0", t) for t in terms
                ]
                return [(start, BuiltUp(front)), ("×\u00a0[", first), *signed[:-1], (signed[-1], "]")]
    return [(start, BuiltUp(formula))]
