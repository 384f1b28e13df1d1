"""Splitting what acts on a simple span or a cantilever into the standard cases."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gradekit.beams.loads import Action, DistributedLoad, spread_between
from gradekit.beams.polynomials import scaled
from gradekit.documents.formulas import Formula
from gradekit.documents.text import Text
from gradekit.language.messages import Message, _
from gradekit.methods.common.balances import Balance
from gradekit.methods.common.numbers.terms import put_in, show
from gradekit.methods.common.sums import written
from gradekit.methods.common.task import Task
from gradekit.methods.superposition.frames import Member, apart
from gradekit.steps.linear import Linear
from gradekit.steps.model import Contact, Step
from gradekit.steps.standard_cases import LoadShape
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, ZERO


@dataclass(frozen=True, slots=True)
class Case:
    """The load stands `at` a point, or reaches to it from the `anchor`, an end of the member.

    Its `size` is positive downward or counterclockwise, and `working` says how it comes from the real loads.
    """

    shape: LoadShape
    size: Linear
    anchor: Exact
    at: Exact
    title: Text
    working: Formula | None = None
    number: int = 0

    @property
    def reach(self) -> Exact:
        return apart(self.at, self.anchor)

    @property
    def sense(self) -> int:
        """The sign of its size, or of the first term of that."""
        return known_sign(next((share for share in self.size if share), ZERO)) or 1


def cases_on(task: Task, balance: Balance, member: Member) -> list[Case]:
    body, (low, high) = balance.bodies[member.piece], member.ends
    beyond = {
        end: _beyond(balance, member, end) for end in (member.ends if member.is_span else (member.far,))
    }
    cases: list[Case] = []
    for load in spread_between(body.spread, low, high):
        cases += _spread_cases(task, member, load)
    for action in sorted(body.points, key=lambda action: action.at):
        at_an_end = action.at in beyond and (action.is_couple or not member.is_span)
        if low < action.at < high or at_an_end:
            size = action.size if action.is_couple else scaled(action.size, -ONE)
            shape: LoadShape = "couple" if action.is_couple else "force"
            cases.append(Case(shape, size, member.root, action.at, _titled(task, member, shape, action)))
    for end, actions in beyond.items():
        sums: list[tuple[LoadShape, Step]] = [("couple", Step(actions, end))]
        sums[:0] = [] if member.is_span else [("force", Step(actions, None, -1))]
        for shape, step in sums:
            named, stretch = _named(task, member, shape, end), task.stretch(*_rest(member, end))
            source = _("{load}, from {stretch}", load=named, stretch=stretch)
            cases.append(Case(shape, step.value, member.root, end, source, written(step, balance.names)))
    return sorted((case for case in cases if any(case.size)), key=lambda case: any(case.size[1:]))


def _rest(member: Member, end: Exact) -> tuple[Exact, Exact]:
    """The stretch of the piece past one end of the member."""
    return (member.piece.start, end) if end == member.ends[0] else (end, member.piece.end)


def _beyond(balance: Balance, member: Member, end: Exact) -> list[Action]:
    return [
        action for action in balance.bodies[member.piece].resultants(*_rest(member, end)) if action.at != end
    ]


def _named(task: Task, member: Member, shape: LoadShape, at: Exact) -> Message:
    """Name a case as a table does."""
    names = (_("point load at {point}"), _("couple at {point}"))
    if at in member.ends:
        names = (_("end couple at {point}"),) * 2 if member.is_span else (_("tip load"), _("tip couple"))
    elif member.is_span and 2 * at == member.root + member.far:
        names = (_("central load"), _("central couple"))
    return names[shape == "couple"](point=task.letter(at))


def _titled(task: Task, member: Member, shape: LoadShape, action: Action) -> Message:
    load = _named(task, member, shape, action.at)
    if not isinstance(action.source, Contact):
        return load
    return (_("{load}, from the hinge") if action.source.kind == "hinge" else _("{load}, from the support"))(
        load=load
    )


def _spread_cases(task: Task, member: Member, load: DistributedLoad) -> Iterator[Case]:
    """Tables start a load at a support, so one further on is carried back, and the extra taken off."""
    from_far = member.is_span and load.end == member.far and load.start != member.root
    anchor = member.far if from_far else member.root
    ends = [(load.start, load.start_value), (load.end, load.end_value)]
    (near, first), (far, last) = ends if anchor <= load.start else ends[::-1]
    for reach, level, sign in ((far, last, 1), (near, first, -1)):
        if reach == anchor:
            continue
        stretch = task.stretch(*sorted((anchor, reach)))
        titles = (_("uniform load over {stretch}"), _("triangular load over {stretch}"))
        if sign < 0:
            titles = (_("uniform load taken off {stretch}"), _("triangular load taken off {stretch}"))
        uniform, triangular = (title(stretch=stretch) for title in titles)
        share = apart(reach, anchor) / apart(far, near)
        peak = (first - last) * share
        if level and level + peak == 0:
            yield Case("rising", (sign * level,), anchor, reach, triangular)
        elif near == anchor and known_sign(last * last - first * first) == 1:
            yield Case("uniform", (first,), anchor, reach, uniform)
            yield Case("rising", (-peak,), anchor, reach, triangular, _less(last, first))
        else:
            working = _less(first, last) if sign > 0 else _less(last, first)
            if share != 1:
                working = put_in(working, show(apart(reach, anchor))) / show(apart(far, near))
            yield Case("uniform", (sign * level,), anchor, reach, uniform)
            falling = Case("falling", (sign * peak,), anchor, reach, triangular, working)
            whole = member.is_span and reach == member.other(anchor)
            yield replace(falling, shape="rising", anchor=reach, at=anchor) if whole else falling


def _less(first: Exact, second: Exact) -> Formula:
    return show(first) + show(-second)
