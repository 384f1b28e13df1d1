"""What wrong moments at the ends of a continuous beam's spans do to its answers."""

from collections.abc import Iterator, Mapping
from typing import cast

from gradekit.beams.questions import Ask
from gradekit.beams.spans import End
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q
from gradekit.working.joints import Joints


def from_end_moments(right: SolvedBeam, moments: Mapping[End, Exact], ask: Ask) -> Iterator[Q]:
    """Yield the reaction, the shear or the moment that these counterclockwise end moments give."""
    if ask.at is None or not ask.is_static:
        return
    true, x = right.analysis.real.moment, ask.at
    errors = {end: end.turning * moment - true.at(end.near, end.side) for end, moment in moments.items()}
    shears = {end: (errors[end.other] - error) / (end.far - end.near) for end, error in errors.items()}
    if ask.is_reaction:
        sizes = {end: -shear for end, shear in shears.items()} if ask.diagram == "shear" else errors
        error = sum((end.turning * size for end, size in sizes.items() if end.near == x), ZERO)
        yield right.value(ask) + cast(Q, error)
        return
    for end in (end for end in errors if end.is_left and end.near <= x <= end.far):
        if (x, ask.side) not in ((end.near, "left"), (end.far, "right")):
            error = shears[end] if ask.diagram == "shear" else errors[end] + shears[end] * (x - end.near)
            yield right.value(ask) + cast(Q, error)


def from_joints(
    right: SolvedBeam, joints: Joints, ask: Ask, given: Mapping[Exact, Exact] = {}
) -> Iterator[Q]:
    """Yield what the joints give once they are balanced, with any rotations that are `given`."""
    rotations = joints.rotations(given)
    if ask.diagram == "slope" and ask.at in rotations:
        yield cast(Q, rotations[ask.at])
    yield from from_end_moments(right, joints.moments(rotations), ask)
