"""Answers that say the same as a value at a point, such as a largest value or a conjugate reaction."""

from collections.abc import Iterator, Sequence
from typing import cast

from gradekit.beams.quantities import basis, searched_curve
from gradekit.beams.questions import STRESSES, Ask
from gradekit.mistakes.carrying.model import NONE_USED, Carried, Earlier
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.rational import ZERO, Q


def as_point_values(right: SolvedBeam, answers: Sequence[Earlier]) -> Iterator[Earlier]:
    """The answers in the terms of the methods' own steps. One with no such equivalent is left out."""
    for answer in answers:
        ask = answer.ask
        if ask.has_steps:
            yield answer
        elif ask.is_derived:
            beam, ((sign, term), *others) = basis(right.beam, ask)
            if beam is right.beam and not others:
                yield Earlier(answer.id, term, sign * answer.value, sign * answer.error)
        elif not (ask.wants_place or ask.topic) and ask.diagram not in STRESSES:
            point = Ask(ask.diagram, right.place(ask))
            side = (
                "right"
                if abs(right.value(point) - right.value(ask)) <= abs(right.value(ask)) / 10**6
                else "left"
            )
            yield answer._replace(ask=Ask(ask.diagram, point.at, side))  # type: ignore[arg-type]


def at_the_peak(right: SolvedBeam, ask: Ask, answers: Sequence[Earlier]) -> Iterator[Carried]:
    """A largest value from the student's own place for it, or from their value of what it goes with."""
    source, true = STRESSES.get(ask.diagram, ask.diagram), right.value(ask)
    for answer in (a for a in answers if a.error and a.ask.diagram == source and not ask.wants_place):
        curve = searched_curve(right.analysis, ask)
        if answer.ask.wants_place:
            if curve.points[0] <= answer.value <= curve.points[-1]:
                yield Carried(cast(Q, curve.at(answer.value)), answer.used)
        elif right.place(answer.ask) == right.place(ask) and answer.value != answer.error:
            yield Carried(true * answer.value / (answer.value - answer.error), answer.used)


def from_method_steps(right: SolvedBeam, ask: Ask, answers: Sequence[Earlier]) -> Iterator[Carried]:
    """A redundant from the student's own deflection of the released beam, and their own flexibility."""
    own = {a.ask.quantity: a for a in answers if a.ask.is_derived and a.ask.at == ask.at and a.error}
    if not (
        ask.is_reaction and ask.diagram == "shear" and own.keys() & {"released_deflection", "flexibility"}
    ):
        return
    support = right.beam.support_at(right.place(ask))
    spring = right.beam.ei / support.stiffness if support and support.stiffness else ZERO
    flexibility = right.value(Ask("flexibility", ask.at)) + cast(Q, spring)
    steps = [own.get(name) for name in ("released_deflection", "flexibility")]
    of_deflection, of_flexibility = (step.error if step else ZERO for step in steps)
    if flexibility + of_flexibility:
        value = (right.value(ask) * flexibility - of_deflection) / (flexibility + of_flexibility)
        yield Carried(value, NONE_USED.union(*(step.used for step in steps if step)))
