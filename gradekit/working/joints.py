"""The joints of a continuous beam in balance, which is where moment distribution ends up."""

from collections.abc import Mapping
from typing import NamedTuple

from gradekit.beams.maths.linear import solve_linear
from gradekit.beams.model import Beam
from gradekit.beams.spans import End, ends_of, fixed_end_moment
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.working.continuous import couple_at, overhangs, relative_stiffness
from gradekit.working.linear import value_of


class Joints(NamedTuple):
    """A continuous beam with its joints held. Moments are counterclockwise, and rotations are times EI.

    One unit of rotation at a joint adds an end's `stiffness` there, and its `carried` at the other end.
    `couples` has what is applied to each joint that can turn, less what an overhang takes.
    """

    fixed: Mapping[End, Exact]
    stiffness: Mapping[End, Exact]
    carried: Mapping[End, Exact]
    couples: Mapping[Exact, Exact]

    def rotations(self, given: Mapping[Exact, Exact] = {}) -> dict[Exact, Exact]:
        """Find the rotations that balance the joints, but for any that are `given`."""
        free = [x for x in self.couples if x not in given]
        held, rows = self.moments(given), []
        for x in free:
            meeting = [end for end in self.fixed if end.near == x]
            shares = {end.far: self.carried[end.other] for end in meeting}
            shares[x] = sum((self.stiffness[end] for end in meeting), ZERO)
            unbalanced = sum((held[end] for end in meeting), -self.couples[x])
            rows.append([*(shares.get(other, ZERO) for other in free), -unbalanced])
        return {**dict(zip(free, solve_linear(rows, len(free)).particular or (), strict=False)), **given}

    def moments(self, rotations: Mapping[Exact, Exact]) -> dict[End, Exact]:
        return {
            end: fixed
            + self.stiffness[end] * rotations.get(end.near, ZERO)
            + self.carried[end.other] * rotations.get(end.far, ZERO)
            for end, fixed in self.fixed.items()
        }


def joints_of(beam: Beam) -> Joints:
    ends = ends_of(beam)
    couples = {s.at: couple_at(beam, s.at) for s in beam.supports if not s.gives_moment}
    for end, step in overhangs(beam).items():
        couples |= (
            {end.near: couples[end.near] - end.turning * value_of(step.value, ())}
            if end.near in couples
            else {}
        )
    return Joints(
        {end: end.turning * fixed_end_moment(beam, end, False) for end in ends},
        {end: 4 * relative_stiffness(beam, end) for end in ends},
        {end: 2 * relative_stiffness(beam, end) for end in ends},
        couples,
    )
