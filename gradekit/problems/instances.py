"""One beam from a template, with its questions and their answers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import gcd, prod
from string import ascii_lowercase
from typing import Any

from gradekit import limits
from gradekit.beams.analysis import Analysis, analyse
from gradekit.beams.model import Beam
from gradekit.beams.quantities import Ask
from gradekit.beams.reading import check_on_beam, read_beam
from gradekit.errors import GradekitError, within
from gradekit.problems.answers import KeyAnswer, key_answer
from gradekit.problems.key import LONGEST_FRACTION
from gradekit.problems.seeds import Dice
from gradekit.problems.template import Layout, Template
from gradekit.values.evaluation import evaluate
from gradekit.values.exact import Exact
from gradekit.values.given import read_value
from gradekit.values.rational import Q
from gradekit.values.units import LENGTH

# The index of each variable's value, and then 1 if the beam is mirrored.
Choices = tuple[int, ...]

# A pool up to this size is walked without repeats.
SMALL_POOL = 20_000
_SMALLEST = Q(1, 10**25)


@dataclass(frozen=True, slots=True)
class Instance:
    analysis: Analysis
    asks: tuple[Ask, ...]
    answers: tuple[KeyAnswer, ...]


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


def values_of(template: Template, choices: Choices) -> dict[str, Exact]:
    values: dict[str, Exact] = {}
    for variable, choice in zip(template.variables, choices, strict=False):
        with within(f"[vary], {variable.name}"):
            values[variable.name] = variable.value(choice, values)
    return values


def unmet_requirements(template: Template, values: Mapping[str, Exact]) -> list[str]:
    with within("require"):
        return [line for line, condition in template.requirements if not evaluate(condition, values)]


def instance_of(
    template: Template,
    layout: Layout,
    values: Mapping[str, Exact],
    mirrored: bool,
    units: Mapping[str, str] = {},
) -> Instance:
    """`units` holds those that an exam sets instead of the template's, by part's letter."""
    with within("[beam]"):
        beam = read_beam(template.beam_for(layout), values)
        _check_sizes(beam)
        analysis = analyse((beam.mirrored() if mirrored else beam).in_numbers())
    asks, answers = [], []
    for number, data in enumerate(template.asks, 1):
        place, letter = f"ask {number}", ascii_lowercase[number - 1]
        with within(place):
            ask = _ask(data, beam, values)
            asks.append((_mirrored(ask, beam.length) if mirrored else ask).on(analysis.beam))
        with within(f"part {letter} ({data['quantity']})" if letter in units else place):
            answers.append(key_answer(analysis, asks[-1], units.get(letter, data["unit"])))
            _check_length(answers[-1])
    asked_points(analysis.beam, asks)
    return Instance(analysis, tuple(asks), tuple(answers))


def asked_points(beam: Beam, asks: Sequence[Ask]) -> list[Exact]:
    """The beam's key points and those that the questions name, from the left."""
    return sorted({*beam.key_points, *(x for ask in asks for x in ask.points)})


def _check_sizes(beam: Beam) -> None:
    """Within these bounds, every diagram and answer fits a float."""
    gaps = (right - left for left, right in pairwise(beam.key_points))
    loads = (getattr(load, name) for load in beam.loads for name in load.__slots__)
    supports = (value for s in beam.supports for value in (s.settlement, s.rotation, s.stiffness))
    for value in (beam.rigidity, *gaps, *loads, *supports, *(segment.ratio for segment in beam.segments)):
        if isinstance(value, Q) and value and not _SMALLEST <= abs(value) <= 1 / _SMALLEST:
            raise GradekitError("a value is above 1e25 or below 1e-25, as in no real beam. Check the units.")


def _check_length(answer: KeyAnswer) -> None:
    most = limits.EXPRESSION_LENGTH if answer.value is None else LONGEST_FRACTION
    if len(answer.exact or "") > most:
        raise GradekitError(
            f"the exact answer is longer than {most:,} characters. Use fewer symbols, or a simpler beam."
        )


def _ask(data: Mapping[str, Any], beam: Beam, values: Mapping[str, Exact]) -> Ask:
    def position(raw: object) -> Exact:
        return check_on_beam(read_value(raw, beam.units, LENGTH, values), beam.length)

    if "at" in data:
        return Ask(data["quantity"], position(data["at"]), data.get("side"))
    if "between" not in data:
        return Ask(data["quantity"])
    low, high = sorted(map(position, data["between"]))
    if low == high:
        raise GradekitError('"between" needs two different positions.')
    return Ask(data["quantity"], between=(low, high))


def _mirrored(ask: Ask, length: Exact) -> Ask:
    return Ask(
        ask.quantity,
        None if ask.at is None else length - ask.at,
        ask.side and ("left" if ask.side == "right" else "right"),
        ask.between and (length - ask.between[1], length - ask.between[0]),
    )
