"""A step's sum of forces or moments, as a person writes it."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import cast

from gradekit.beams.loads import Action, ConcentratedLoad, DistributedLoad, Resultant
from gradekit.beams.maths.polynomials import scaled
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.amounts import ratio
from gradekit.documents.maths.formulas import NOUGHT, Brackets, Formula, Name, Shown, total
from gradekit.language.messages import _
from gradekit.methods.common.equations import combination, enclosed
from gradekit.methods.common.numbers.terms import UNITY, put_in, show
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import alike, positive_first, unlike
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, Q
from gradekit.values.units import FORCE_PER_LENGTH
from gradekit.working.areas.shapes import Area
from gradekit.working.model import Step

_MINUS_ONE = -UNITY


def written(
    step: Step, names: Sequence[Formula] | None = (), unknown: Formula | None = None, drawn: bool = False
) -> Formula:
    """Write out a step. `names` are those of the redundants, and `unknown` is that of what the step finds.

    With no `names` at all, a reaction that is a sum of symbols gets no brackets. Resultants and lever arms
    are worked out in the line, unless they are `drawn` with their working on a figure beside it.
    """
    terms = []
    for action in step.actions:
        size = (unknown,) if unknown and action.source == step.name else factors(action, names)
        size = (show(action.size[0]),) if drawn and isinstance(action.source, Resultant) else size
        if step.about is not None and not action.is_couple:
            arm = arm_working(action, step.about)[-1 if drawn else 0]
            arm = -arm if action.at < step.about else arm
            size += (arm if size in ((UNITY,), (_MINUS_ONE,)) else _kept(arm),)
        if step.about is not None or not action.is_couple:
            terms.append(put_in(show(Q(step.sign)), *size))
    return total(terms)


def factors(action: Action, names: Sequence[Formula] | None) -> tuple[Formula, ...]:
    """Return the numbers whose product is an action's size."""
    if isinstance(source := action.source, Resultant):
        length = _kept(show(source.load.end - source.load.start))
        if not source.is_triangle:
            return show(-source.level), length
        return ratio(Q(1, 2)), _difference(source.peak, source.level), length
    if names is None or isinstance(source, ConcentratedLoad):
        return (show(action.size[0]),)
    if action.reversed:
        return (-enclosed(combination(scaled(action.size, -ONE), names)),)
    return (enclosed(combination(action.size, names)),)


def balance_label(task: Task, step: Step) -> Formula:
    """Label an equation of balance, as in "ΣM_A = 0:"."""
    summed = Name("F", "y") if step.about is None else Name("M", task.letters[step.about])
    return Shown(("Σ", summed, "=", NOUGHT, ":"))


def arm_working(action: Action, about: Exact) -> tuple[Formula, ...]:
    """Write a lever arm's length. A centroid's has its working first, by way of a lettered point."""
    way = -1 if action.at < about else 1
    arm = show(way * (action.at - about))
    match action.source:
        case Area() as area:
            edge, onward = area.tall_end, show(way * (action.at - area.tall_end))
        case Resultant(load):
            edge, length = load.start if way > 0 else load.end, load.end - load.start
            share = cast(Q, way * (action.at - edge) / length)
            onward = put_in(show(Q(share.numerator)), show(length)) / show(Q(share.denominator))
            onward = onward if isinstance(length, Q) else show(share * length)
        case _:
            return (arm,)
    working = positive_first(show(way * (edge - about)) + onward)
    return (arm,) if alike(working, arm) else (working, arm)


def _kept(length: Formula) -> Formula:
    """Keep a length of 1 in a product, or a moment would look like a force."""
    return Brackets(UNITY) if length == UNITY else -Brackets(UNITY) if length == _MINUS_ONE else length


def _difference(peak: Exact, level: Exact) -> Formula:
    """Write the upward intensity of the triangle that stands on the rectangle."""
    if known_sign(peak - level) == 1:
        return -(show(peak) + -show(level))
    return positive_first(show(level) + -show(peak))


def intensity_working(load: DistributedLoad, at: Exact) -> Formula:
    """Work out a distributed load's intensity at a point, by proportion."""
    if not load.gradient or at in (load.start, load.end):
        return show(load.end_value if at == load.end else load.start_value)
    first, rise = show(load.start_value), show(load.end_value) + -show(load.start_value)
    return first + put_in(rise, show(at - load.start)) / show(load.end - load.start)


def intensities_at(task: Task, points: Iterable[Exact]) -> list[Block]:
    """Work out each sloping load where one of the points cuts it."""
    lines: list[Block] = []
    for load, x in product(task.beam.spread_loads, points):
        if load.start < x < load.end and load.gradient:
            value = load.intensity(x)
            name, amount = Name("w", task.letters[x], value), task.amount(value, FORCE_PER_LENGTH)
            sides = unlike(name, intensity_working(load, x), amount)
            lines.append(Equation(sides, _("The load at {point}:", point=task.letter(x))))
    return lines
