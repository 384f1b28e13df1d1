"""One beam from a template, with its questions and their answers."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from math import gcd, prod
from string import ascii_lowercase
from typing import Any, cast

from gradekit import limits
from gradekit.beams.model import NO_BEAM, Beam
from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.reading.varying import refuse_functions_of_x
from gradekit.beams.requirements import knowing
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.errors import GradekitError, NoSolution, TooLarge, UnfairDraw, listed, quoted, within
from gradekit.exams.templates.model import Layout, Template
from gradekit.exams.templates.placeholders import Placeholders
from gradekit.parts.model import Draw, Margin, Part
from gradekit.parts.tolerances import Tolerance
from gradekit.values.dice import Dice
from gradekit.values.evaluation import evaluate
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.rational import ZERO, Q
from gradekit.values.symbolic import UndecidedOrder

# The index of each variable's value, and then 1 if the beam is mirrored.
Choices = tuple[int, ...]

# A pool up to this size is walked without repeats.
SMALL_POOL = 20_000
_MOST_ORDERS = 8
_SMALLEST = Q(1, 10**25)


@dataclass(frozen=True, slots=True)
class Instance:
    """A solved beam with its answered parts, which have no labels, points or wording yet."""

    analysis: Analysis
    parts: tuple[Part, ...]
    asks: tuple[Ask, ...]
    # The answers that have names, in the template's own units.
    answers: Mapping[str, Exact] = field(default_factory=dict)

    def placeholders(self, template: Template, values: Mapping[str, Exact], mirrored: bool) -> Placeholders:
        words = template.words(values)
        return Placeholders(self.analysis.beam, self.asks, values, mirrored, words, self.answers)

    def margins(self, tolerances: Sequence[Tolerance]) -> Iterator[tuple[str, Margin]]:
        """Yield each part's margins, with its letter."""
        for letter, part, tolerance in zip(ascii_lowercase, self.parts, tolerances, strict=False):
            yield from ((letter, margin) for margin in part.margins(self.analysis, tolerance))


def choice_counts(template: Template) -> list[int]:
    return [*(variable.count for variable in template.variables), 2 if template.mirror else 1]


def throws_of(template: Template, dice: Dice) -> Iterator[Choices]:
    """Yield random choices without end, or in a small pool each one once."""
    counts = choice_counts(template)
    size = prod(counts)
    while size > SMALL_POOL:
        yield tuple(dice.below(count) for count in counts)
    start, stride = dice.below(size), dice.below(size)
    while gcd(stride, size) != 1:
        stride += 1
    for step in range(size):
        rest, choices = start + step * stride, []
        for count in counts:
            rest, choice = divmod(rest, count)
            choices.append(choice)
        yield tuple(choices)


def variable_values(template: Template, choices: Choices) -> dict[str, Exact]:
    values: dict[str, Exact] = {}
    for variable, choice in zip(template.variables, choices, strict=False):
        with within(f"[vary], {variable.name}"):
            values[variable.name] = variable.value(choice, values, approximate=not template.beam)
    return values


def unmet_requirements(template: Template, values: Mapping[str, Exact]) -> list[str]:
    with within("require"):
        holds = partial(evaluate, values=values, approximate=not template.beam)
        return [line for line, condition in template.requirements if not holds(condition)]


def instance_of(
    template: Template,
    layout: Layout,
    values: Mapping[str, Exact],
    mirrored: bool,
    units: Mapping[str, str] = {},
) -> Instance:
    """Make and solve one draw. `units` are those that an exam sets for its parts, by their letters."""
    table, asks, named = template.worded(layout, values)
    draw = partial(_instance, asks=asks, named=named, values=values, mirrored=mirrored, units=units)
    unknowns = {data["kind"].unknown_in(data) for data in asks}
    instance = _in_either_order(draw, table, list(template.orders), unknowns) if table else draw(table)
    for line, condition in template.outcomes:
        with within("require"):
            holds = evaluate(condition, {**values, **instance.answers}, approximate=True)
        if not holds:
            raise UnfairDraw(f"require {quoted(line)} does not hold.")
    return instance


def _in_either_order(
    draw: Callable[[Mapping[str, Any]], Instance],
    table: Mapping[str, Any],
    lines: list[str],
    unknowns: set[str],
) -> Instance:
    """Draw with two points in each order, where a design's unknown decides it. Just one may be solvable."""
    try:
        return draw({**table, "require": lines})
    except UndecidedOrder as undecided:
        first, second = cast(tuple[Exact, Exact], undecided.notice.values.get("pair", (ZERO, ZERO)))
        if unknowns.isdisjoint(symbols_in(first - second)) or len(lines) >= _MOST_ORDERS:
            raise
    found, errors = [], list[GradekitError]()
    for sign in "<>":
        try:
            found.append(_in_either_order(draw, table, [*lines, f"{first} {sign} {second}"], unknowns))
        except GradekitError as error:
            if isinstance(error, UnfairDraw) and not isinstance(error, NoSolution):
                raise
            errors.append(error)
    if len(found) > 1:
        raise UnfairDraw(
            f"more than one value of {listed(sorted(filter(None, unknowns)))} meets the condition. "
            'Narrow it with "range".'
        )
    if not found:
        raise max(errors, key=lambda error: isinstance(error, NoSolution))
    return found[0]


def _instance(
    table: Mapping[str, Any],
    asks: Sequence[Mapping[str, Any]],
    named: Mapping[int, Mapping[str, Any]],
    values: Mapping[str, Exact],
    mirrored: bool,
    units: Mapping[str, str],
) -> Instance:
    with within("[beam]"):
        beam = read_beam(table, values, declared=True) if table else NO_BEAM
        _check_sizes(beam)
        if not any(data["kind"].unknown_in(data) == "x" for data in asks):
            refuse_functions_of_x(beam)
        analysis = analyse((beam.mirrored() if mirrored else beam).in_numbers())
    answered: dict[str, Part] = {}
    draw = Draw(beam, knowing(beam.order, values), mirrored, table, answered)
    for number, data in named.items():
        with within(f"ask {number}"):
            answered[data["name"]] = data["kind"].drawn(data, draw).answered(analysis, data["unit"])
    parts: list[Part] = []
    for number, data in enumerate(asks, 1):
        place, letter = f"ask {number}", ascii_lowercase[number - 1]
        with within(place):
            part = answered.get(data.get("name", "")) or data["kind"].drawn(data, draw)
        with within(f"part {letter} ({data.get('quantity', part.kind)})" if letter in units else place):
            is_done = "name" in data and letter not in units
            parts.append(part if is_done else part.answered(analysis, units.get(letter, data["unit"])))
            _check_length(parts[-1])
    asked = tuple(ask for part in parts for ask in part.asks)
    asked_points(analysis.beam, asked)
    answers = {name: part.value for name, part in answered.items() if part.value is not None}
    return Instance(analysis, tuple(parts), asked, answers)


def asked_points(beam: Beam, asks: Sequence[Ask]) -> list[Exact]:
    """The beam's key points and those that the questions name, from the left."""
    return sorted({*beam.key_points, *(x for ask in asks for x in ask.points)})


def _check_sizes(beam: Beam) -> None:
    """Within these bounds, every diagram and answer fits a float."""
    gaps = (right - left for left, right in pairwise(beam.key_points))
    loads = (value for load in beam.loads for value in (*load.places, *load.sizes))
    supports = (
        value
        for s in beam.supports
        for value in (s.settlement, s.rotation, s.stiffness, s.rotational_stiffness)
    )
    heat = (size for each in beam.temperatures for size in each.sizes)
    for value in (
        beam.rigidity,
        *gaps,
        *loads,
        *supports,
        *heat,
        *(segment.ratio for segment in beam.segments),
    ):
        if isinstance(value, Q) and value and not _SMALLEST <= abs(value) <= 1 / _SMALLEST:
            raise TooLarge("a value is above 1e25 or below 1e-25, as in no real beam. Check the units.")


def _check_length(part: Part) -> None:
    most = limits.EXPRESSION_LENGTH if part.is_formula else limits.STORED_FRACTION
    if len(part.exact or "") > most:
        raise TooLarge(
            f"the exact answer is longer than {most:,} characters. Use fewer symbols, or a simpler beam."
        )
