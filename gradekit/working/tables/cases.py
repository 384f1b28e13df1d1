"""Splitting what acts on a simple span or a cantilever into the standard cases."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gradekit.beams.loads import Action, DistributedLoad, Temperature, heat_between, spread_between
from gradekit.beams.maths.polynomials import scaled
from gradekit.beams.model import Beam
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, ZERO
from gradekit.working.linear import Linear
from gradekit.working.model import Step
from gradekit.working.tables.formulas import LoadShape
from gradekit.working.tables.members import Frame, Member, apart


@dataclass(frozen=True, slots=True, eq=False)
class Case:
    """The load stands `at` a point, or reaches to it from the `anchor`, an end of the member.

    Its `size` is positive downward or counterclockwise. Its `source` is a force or a couple on the member, a
    distributed load, a temperature, or the sum that brings in what acts beyond the member's end.
    """

    shape: LoadShape
    size: Linear
    anchor: Exact
    at: Exact
    source: Action | DistributedLoad | Step | Temperature
    # It cancels the part of a longer case that the real load does not cover.
    cancels: bool = False
    # A triangle's height is the first of these intensities less the second, in proportion to its reach.
    rise: tuple[Exact, Exact] | None = None
    number: int = 0

    @property
    def reach(self) -> Exact:
        return apart(self.at, self.anchor)

    @property
    def sense(self) -> int:
        """The sign of its size, or of the first term of that."""
        return known_sign(next((share for share in self.size if share), ZERO)) or 1


def cases_on(frame: Frame, member: Member) -> list[Case]:
    """Return the cases, with those that hold a redundant last. A rigid member has none."""
    body, (low, high) = frame.reactions.bodies[member.piece], member.ends
    if not frame.beam.flexibility_after(low):
        return []
    open_ends = member.ends if member.is_span else (member.far,)
    cases = [case for load in spread_between(body.spread, low, high) for case in _spread_cases(member, load)]
    cases += (case for each in frame.beam.temperatures for case in _heat_cases(frame.beam, member, each))
    for action in sorted(body.points, key=lambda action: action.at):
        at_an_end = action.at in open_ends and (action.is_couple or not member.is_span)
        if low < action.at < high or at_an_end:
            size = action.size if action.is_couple else scaled(action.size, -ONE)
            cases.append(
                Case("couple" if action.is_couple else "force", size, member.root, action.at, action)
            )
    for end in open_ends:
        actions = [action for action in body.resultants(*member.beyond(end)) if action.at != end]
        sums: list[tuple[LoadShape, Step]] = [("couple", Step(actions, end))]
        sums[:0] = [] if member.is_span else [("force", Step(actions, None, -1))]
        cases += [Case(shape, step.value, member.root, end, step) for shape, step in sums]
    return sorted((case for case in cases if any(case.size)), key=lambda case: any(case.size[1:]))


def _heat_cases(beam: Beam, member: Member, whole: Temperature) -> Iterator[Case]:
    """A temperature is laid out as a uniform load is, and its size is the moment that bends as much."""
    for part in heat_between([whole], *member.ends):
        moment = part.curvature * beam.ei * beam.ratio_after(part.start)
        for case in _spread_cases(member, DistributedLoad(part.start, part.end, moment, moment)):
            yield from [replace(case, shape="heat", source=whole)] if case.shape == "uniform" else []


def _spread_cases(member: Member, load: DistributedLoad) -> Iterator[Case]:
    """Tables start a load at a support, so one further on is carried back, and the extra taken off."""
    from_far = member.is_span and load.end == member.far and load.start != member.root
    anchor = member.far if from_far else member.root
    ends = [(load.start, load.start_value), (load.end, load.end_value)]
    (near, first), (far, last) = ends if anchor <= load.start else ends[::-1]
    for reach, level, is_off in ((far, last, False), (near, -first, True)):
        if reach == anchor:
            continue
        rise = (last, first) if is_off else (first, last)
        peak = (rise[0] - rise[1]) * apart(reach, anchor) / apart(far, near)
        if level and level + peak == 0:
            yield Case("rising", (level,), anchor, reach, load, is_off)
        elif near == anchor and known_sign(last * last - first * first) == 1:
            yield Case("uniform", (first,), anchor, reach, load)
            yield Case("rising", (-peak,), anchor, reach, load, rise=(last, first))
        else:
            yield Case("uniform", (level,), anchor, reach, load, is_off)
            falling = Case("falling", (peak,), anchor, reach, load, is_off, rise)
            whole = member.is_span and reach == member.other(anchor)
            yield replace(falling, shape="rising", anchor=reach, at=anchor) if whole else falling
