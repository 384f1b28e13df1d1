"""Simulated answers, with the slips that students make. For the demo, the tests and the benchmarks."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from gradekit.beams.model import Beam
from gradekit.beams.solver.analysis import analyse
from gradekit.exams.key.model import Problem, Sheet
from gradekit.mistakes.catalogue import wrong_answers
from gradekit.parts.kinds.own import OwnPart
from gradekit.parts.kinds.value import ValuePart
from gradekit.parts.kinds.value.answers import unit_scale
from gradekit.parts.kinds.value.numbers import NumberPart
from gradekit.parts.model import marking_of
from gradekit.parts.rules import Rules
from gradekit.values.rational import Q, decimal, round_to_figures

# How often each kind of slip is the one that spoils a problem.
_SLIPS = {"method": 30, "arithmetic": 24, "load": 10, "sign": 14, "unit": 7, "rounding": 5, "unfinished": 10}
# A student's value for each part of a problem; None is a blank.
_Values = list[Q | None]


@dataclass(frozen=True)
class Habits:
    """How one student writes an answer."""

    figures: int = 4
    units: bool = False
    directions: bool = False


def simulated_answers(sheet: Sheet, seed: str, slip_rate: float = 0.5, bare: bool = False) -> dict[str, str]:
    """An honest student's answers by part. `slip_rate` is the share of problems with a slip, over a class.

    `bare` numbers have no unit or direction, as in cells.
    """
    dice = Random(f"{seed} {sheet.code}")
    # Students differ, which is what makes one part's marks go with another's.
    own_rate = dice.betavariate(4 * slip_rate, 4 * (1 - slip_rate))
    habits = Habits(dice.choice((3, 4, 4, 5)), dice.random() < 0.5, dice.random() < 0.2)
    habits = Habits(habits.figures) if bare else habits
    answers: dict[str, str] = {}
    for problem in sheet.problems:
        slips = dice.choices(list(_SLIPS), list(_SLIPS.values()), k=2)
        answers |= {part.id: part.right_answer(Rules()) for part in problem.parts}
        for part in problem.parts:
            if not isinstance(part, NumberPart) and part.marker != "person" and dice.random() < own_rate:
                answers[part.id] = dice.choice(list(part.picks()) or [f"-({answers[part.id]})"])
        parts = [part for part in problem.parts if isinstance(part, ValuePart)]
        values: _Values = [Q(1) if part.value is None else part.value for part in parts]
        for slip in slips[: (dice.random() < own_rate) * (1 + (dice.random() < own_rate / 2)) * bool(parts)]:
            values = _after(slip, problem.beam, parts, values, dice)
        answers |= {
            part.id: typed_answer(part, value, habits) for part, value in zip(parts, values, strict=True)
        }
        shares = {
            part.known_as: value / part.value
            for part, value in zip(parts, values, strict=True)
            if part.known_as and part.value and value
        }
        answers |= _own_answers(problem, shares, own_rate, habits, dice)
    return answers


def _own_answers(
    problem: Problem, shares: dict[str, Q], rate: float, habits: Habits, dice: Random
) -> dict[str, str]:
    """Answer the author's own parts, with one slip at most. Each goes on from the student's `shares`."""
    parts = [part for part in problem.parts if isinstance(part, OwnPart)]
    spoilt = dice.choice(parts) if parts and dice.random() < rate else None
    answers = {}
    for part in parts:
        target = part.target(Rules(), marking_of(problem.beam, [part]))
        values = target.worked(part.formula, shares)
        if part is spoilt:
            named = [wrong.coefficient for wrong in target.mistaken(shares)]
            factors = (Q(dice.randint(1050, 2200), 1000), *(() if part.size_only else (Q(-1),)))
            values = [*named, *(factor * value for factor in factors for value in values)]
        value = dice.choice(values) if values else None
        if part.known_as and part.value and value:
            shares[part.known_as] = value / part.value
        answers[part.id] = typed_answer(part, value, habits)
    return answers


def typed_answer(part: NumberPart, value: Q | None, habits: Habits) -> str:
    """Write a value as a student with these habits would. For a formula, it is a multiple of the key."""
    if value is None:
        return ""
    if part.value is None:
        return f"{part.exact}" if value == 1 else f"{decimal(value, 3)}*({part.exact})"
    if (
        habits.directions
        and isinstance(part, ValuePart)
        and part.ask.diagram == "deflection"
        and part.ask.at is not None
        and value
        and not (part.per_ei or part.size_only or part.unknowns)
    ):
        return f"{decimal(abs(value), habits.figures)} {part.unit} {'up' if value > 0 else 'down'}"
    unit = "/EI" if part.per_ei else f" {part.unit.replace('*', '·')}"
    return decimal(value, habits.figures) + (unit.rstrip() if habits.units else "")


def _after(slip: str, beam: Beam, parts: Sequence[ValuePart], values: _Values, dice: Random) -> _Values:
    start = dice.randrange(len(parts))
    if slip == "method" and (by_method := _by_wrong_method(beam, parts, dice)):
        return [by_method.get(part.id, value) for part, value in zip(parts, values, strict=True)]
    if slip == "unfinished":
        return [*values[:start], *(None for _ in values[start:])]
    if slip == "rounding":
        return [value and round_to_figures(value, 2) for value in values]
    factors = _factors(slip, parts, start, dice)
    return [value and value * factor for value, factor in zip(values, factors, strict=True)]


def _factors(slip: str, parts: Sequence[ValuePart], start: int, dice: Random) -> list[Q]:
    if slip == "load":
        return [dice.choice((Q(4, 5), Q(9, 10), Q(6, 5), Q(5, 4)))] * len(parts)
    if slip == "sign":
        return [Q(-1 if part.ask.is_elastic else 1) for part in parts]
    if slip == "unit":
        return [{"mm": Q(1, 1000), "in": Q(1, 12)}.get(part.unit, Q(1)) for part in parts]
    # Each answer after a slip in the arithmetic is off by its own amount.
    return [
        Q(1) if i < start else Q(dice.randint(1050, 2200), 1000) ** dice.choice((-1, 1))
        for i in range(len(parts))
    ]


def _by_wrong_method(beam: Beam, parts: Sequence[ValuePart], dice: Random) -> dict[str, Q]:
    """What one wrong method gives for the parts that it spoils; nothing if none applies."""
    if beam.is_symbolic or any(part.unknowns for part in parts):
        return {}
    found = wrong_answers(analyse(beam), [part.ask for part in parts])
    names = [wrong.name for answers in found for wrong in answers]
    name = dice.choice(names) if names else ""
    return {
        part.id: wrong.coefficient * unit_scale(beam, part.ask, part.unit)
        for part, answers in zip(parts, found, strict=True)
        for wrong in answers
        if wrong.name == name
    }
