"""What follows from a student's own fixed-end moments, distribution factors and joint rotations."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from gradekit.beams.questions import Ask
from gradekit.mistakes.carrying.model import NONE_USED, Carried, Earlier
from gradekit.mistakes.model import SolvedBeam
from gradekit.mistakes.wrong_joints import from_joints
from gradekit.values.exact import Exact
from gradekit.working.continuous import why_unfit
from gradekit.working.joints import Joints, joints_of


def between_span_ends(right: SolvedBeam, ask: Ask, wrong: Sequence[Earlier]) -> Iterator[Carried]:
    """A joint's factors add up to one, and a span's two fixed-end moments come of one formula."""
    for each in (each for each in wrong if each.ask.quantity == ask.quantity):
        if ask.quantity == "distribution_factor" and each.ask.at == ask.at:
            yield Carried(1 - each.value, each.used)
        elif (
            ask.quantity == "fixed_end_moment" and each.ask.end == ask.end.other and each.value != each.error
        ):
            yield Carried(right.value(ask) * each.value / (each.value - each.error), each.used)


def through_the_joints(right: SolvedBeam, ask: Ask, answers: Sequence[Earlier]) -> Iterator[Carried]:
    """Balance the joints again, from each wrong step alone and from all of them together."""
    steps = [
        each for each in answers if each.error and (each.ask.topic == "span" or each.ask.quantity == "slope")
    ]
    if not steps or why_unfit(right.beam, "slope-deflection"):
        return
    joints = joints_of(right.beam)
    steps = [each for each in steps if each.ask.topic or each.ask.at in joints.couples]
    for group in dict.fromkeys((*combinations(steps, 1), tuple(steps))) if steps else ():
        used = NONE_USED.union(*(each.used for each in group))
        given: dict[Exact, Exact] = {each.ask.points[0]: each.value for each in group if not each.ask.topic}
        for own in _own_joints(right, joints, group):
            yield from (Carried(value, used) for value in from_joints(right, own, ask, given))
            if given:
                # The other rotations may have been found first, and rightly.
                yield from (
                    Carried(value, used) for value in from_joints(right, own, ask, own.rotations() | given)
                )


def _own_joints(right: SolvedBeam, joints: Joints, steps: Sequence[Earlier]) -> Iterator[Joints]:
    """Yield the joints with these values in them, and with each span's other end wrong in proportion too."""
    fixed, twins, stiffness, carried = (
        dict(joints.fixed),
        dict(joints.fixed),
        dict(joints.stiffness),
        dict(joints.carried),
    )
    asked = [each.ask.end for each in steps if each.ask.quantity == "fixed_end_moment"]
    for each in (each for each in steps if each.ask.topic):
        end, true = each.ask.end, each.value - each.error
        if each.ask.quantity == "fixed_end_moment":
            fixed[end] = twins[end] = joints.fixed[end] + end.turning * each.error
            if true and end.other not in asked and not each.ask.is_reduced:
                twins[end.other] = joints.fixed[end.other] * each.value / true
        elif (
            0 < each.value < 1
            and 0 < true < 1
            and all(stiffness[e] == joints.stiffness[e] for e in fixed if e.near == end.near)
        ):
            # The factors at a joint stand as the stiffnesses do, and what is carried over goes with them.
            factor = each.value * (1 - true) / (true * (1 - each.value))
            stiffness[end], carried[end] = factor * stiffness[end], factor * carried[end]
    for moments in (fixed, twins) if twins != fixed else (fixed,):
        yield Joints(moments, stiffness, carried, joints.couples)
