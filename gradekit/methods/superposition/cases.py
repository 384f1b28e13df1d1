"""Splitting what acts on a simple span or a cantilever into the standard cases."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gradekit.beams.model import DistributedLoad
from gradekit.beams.polynomials import scaled
from gradekit.documents.formulas import Formula
from gradekit.documents.text import Text
from gradekit.methods.balances import Balance
from gradekit.methods.free_bodies import Action, Summed, actions_of, force_sum, moment_sum, spread_between
from gradekit.methods.superposition.frames import Part, apart
from gradekit.methods.superposition.table import Shape
from gradekit.methods.task import Task
from gradekit.methods.terms import put_in, show
from gradekit.methods.unknowns import Linear
from gradekit.methods.wording import worded
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, ZERO


@dataclass(frozen=True, slots=True)
class Case:
    """The load stands `at` a point, or reaches to it from the `anchor`, an end of the part.

    Its `size` is positive downward or counterclockwise, and `working` says how it comes from the real loads.
    """

    shape: Shape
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


def cases_on(task: Task, balance: Balance, part: Part) -> list[Case]:
    body, (low, high) = balance.bodies[part.piece], part.ends
    beyond = {end: _beyond(balance, part, end) for end in (part.ends if part.is_span else (part.far,))}
    cases: list[Case] = []
    for load in spread_between(body.spread, low, high):
        cases += _spread_cases(task, part, load)
    for action in sorted(body.points, key=lambda action: action.at):
        at_an_end = action.at in beyond and (action.is_couple or not part.is_span)
        if low < action.at < high or at_an_end:
            size = action.size if action.is_couple else scaled(action.size, -ONE)
            shape: Shape = "couple" if action.is_couple else "force"
            cases.append(
                Case(
                    shape,
                    size,
                    part.root,
                    action.at,
                    (_named(task, part, shape, action.at), _source(task, balance, action)),
                )
            )
    for end, actions in beyond.items():
        sums: list[tuple[Shape, Summed]] = [("couple", moment_sum(actions, end))]
        sums[:0] = [] if part.is_span else [("force", force_sum(actions, -1))]
        for shape, (formula, size) in sums:
            beyond_it = task.stretch(*_rest(part, end))
            source = worded("{}, from {}", _named(task, part, shape, end), beyond_it)
            cases.append(Case(shape, size, part.root, end, source, formula))
    return sorted((case for case in cases if any(case.size)), key=lambda case: any(case.size[1:]))


def _rest(part: Part, end: Exact) -> tuple[Exact, Exact]:
    """The stretch of the piece past one end of the part."""
    return (part.piece.start, end) if end == part.ends[0] else (end, part.piece.end)


def _beyond(balance: Balance, part: Part, end: Exact) -> list[Action]:
    return [action for action in balance.bodies[part.piece].resultants(*_rest(part, end)) if action.at != end]


def _named(task: Task, part: Part, shape: Shape, at: Exact) -> Text:
    """As a table names it."""
    noun = "couple" if shape == "couple" else "load"
    if at in part.ends:
        return worded("end couple at {}", task.letter(at)) if part.is_span else f"tip {noun}"
    if part.is_span and 2 * at == part.root + part.far:
        return f"central {noun}"
    return worded("couple at {}" if shape == "couple" else "point load at {}", task.letter(at))


def _source(task: Task, balance: Balance, action: Action) -> str:
    if action in actions_of(task.beam.loads):
        return ""
    given = balance.reactions.couples if action.is_couple else balance.reactions.forces
    return ", from the support" if given.get(action.at) == action.size else ", from the hinge"


def _spread_cases(task: Task, part: Part, load: DistributedLoad) -> Iterator[Case]:
    """Tables start a load at a support, so one further on is carried back, and the extra taken off."""
    from_far = part.is_span and load.end == part.far and load.start != part.root
    anchor = part.far if from_far else part.root
    ends = [(load.start, load.start_value), (load.end, load.end_value)]
    (near, first), (far, last) = ends if anchor <= load.start else ends[::-1]
    for reach, level, sign in ((far, last, 1), (near, first, -1)):
        if reach == anchor:
            continue
        stretch = task.stretch(*sorted((anchor, reach)))
        over: Text = (" over " if sign > 0 else " taken off ", stretch)
        share = apart(reach, anchor) / apart(far, near)
        peak = (first - last) * share
        if level and level + peak == 0:
            yield Case("rising", (sign * level,), anchor, reach, ("triangular load", over))
        elif near == anchor and known_sign(last * last - first * first) == 1:
            yield Case("uniform", (first,), anchor, reach, ("uniform load", over))
            yield Case("rising", (-peak,), anchor, reach, ("triangular load", over), _less(last, first))
        else:
            working = _less(first, last) if sign > 0 else _less(last, first)
            if share != 1:
                working = put_in(working, show(apart(reach, anchor))) / show(apart(far, near))
            yield Case("uniform", (sign * level,), anchor, reach, ("uniform load", over))
            falling = Case("falling", (sign * peak,), anchor, reach, ("triangular load", over), working)
            whole = part.is_span and reach == part.other(anchor)
            yield replace(falling, shape="rising", anchor=reach, at=anchor) if whole else falling


def _less(first: Exact, second: Exact) -> Formula:
    return show(first) + show(-second)
