"""A step's sum of forces or moments, as a person writes it."""

from collections.abc import Sequence

from gradekit.beams.model import Couple, DistributedLoad, PointLoad
from gradekit.beams.polynomials import scaled
from gradekit.documents.amounts import ratio
from gradekit.documents.formulas import NOUGHT, Brackets, Formula, Name, Shown, total
from gradekit.methods.common.equations import combination, enclosed
from gradekit.methods.common.numbers.terms import UNITY, put_in, show, times
from gradekit.methods.common.task import Task
from gradekit.steps.free_bodies import Resultant
from gradekit.steps.model import Action, Step
from gradekit.steps.shapes import Area
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, Q, decimal_places


def written(step: Step, names: Sequence[Formula] | None = (), unknown: Formula | None = None) -> Formula:
    """Write out a step. `names` are those of the redundants, and `unknown` is that of what the step finds.

    With no `names` at all, a reaction that is a sum of symbols gets no brackets.
    """
    terms = []
    for action in step.actions:
        size = (unknown,) if unknown and action.source == step.name else factors(action, names)
        if step.about is not None and not action.is_couple:
            arm = _arm(action, step.about)
            size += (arm if size in ((UNITY,), (-UNITY,)) else _kept(arm),)
        if step.about is not None or not action.is_couple:
            terms.append(put_in(show(Q(step.sign)), *size))
    return total(terms)


def factors(action: Action, names: Sequence[Formula] | None) -> tuple[Formula, ...]:
    """The numbers whose product is an action's size."""
    if isinstance(source := action.source, Resultant):
        length = _kept(show(source.load.end - source.load.start))
        if not source.is_triangle:
            return show(-source.level), length
        return ratio(Q(1, 2)), _difference(source.peak, source.level), length
    if names is None or isinstance(source, PointLoad | Couple):
        return (show(action.size[0]),)
    if action.reversed:
        return (-enclosed(combination(scaled(action.size, -ONE), names)),)
    return (enclosed(combination(action.size, names)),)


def balance_label(task: Task, step: Step) -> Formula:
    """Such as "ΣM_A = 0:"."""
    summed = Name("F", "y") if step.about is None else Name("M", task.letters[step.about])
    return Shown(("Σ", summed, "=", NOUGHT, ":"))


def _arm(action: Action, about: Exact) -> Formula:
    match action.source:
        case Resultant(load, is_triangle=True):
            return _centroid((load.start, load.end), action.at, about)
        case Area() as area:
            return _centroid(area.ends, action.at, about)
    return show(action.at - about)


def _kept(length: Formula) -> Formula:
    """A length of 1 is written, or a moment would look like a force."""
    return {UNITY: Brackets(UNITY), -UNITY: -Brackets(UNITY)}.get(length, length)


def _difference(peak: Exact, level: Exact) -> Formula:
    """The upward intensity of the triangle that stands on the rectangle."""
    if isinstance(peak, Q) and isinstance(level, Q) and peak > level > 0:
        return -(show(peak) - show(level))
    return show(level - peak)


def _centroid(base: tuple[Exact, Exact], at: Exact, about: Exact) -> Formula:
    """The lever arm of a triangle, as the way to its near edge and a third or two of its base."""
    arm = at - about
    if (
        not isinstance(arm, Q)
        or base[0] < about < base[1]
        or (decimal_places(arm) is not None and about in base)
    ):
        return show(arm)
    near = base[0] if arm > 0 else base[1]
    share = (at - near) / (base[1] - base[0])
    assert isinstance(share, Q)
    size = show(near - about if arm > 0 else about - near) + times(ratio(abs(share)), show(base[1] - base[0]))
    return size if arm > 0 else -size


def intensity_working(load: DistributedLoad, at: Exact) -> Formula:
    """A distributed load's intensity at a point, by proportion."""
    if not load.gradient or at in (load.start, load.end):
        return show(load.end_value if at == load.end else load.start_value)
    first, rise = show(load.start_value), show(load.end_value) + -show(load.start_value)
    return first + put_in(rise, show(at - load.start)) / show(load.end - load.start)
