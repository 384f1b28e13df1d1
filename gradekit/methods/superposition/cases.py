"""Splitting what acts on a simple span or a cantilever into the standard cases."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from gradekit.beams.model import DistributedLoad
from gradekit.beams.polynomials import scaled
from gradekit.documents.formulas import Formula
from gradekit.documents.text import Text
from gradekit.methods.balances import Balance
from gradekit.methods.free_bodies import Action, Summed, actions_of, force_sum, moment_sum, spread_between
from gradekit.methods.pieces import Piece
from gradekit.methods.superposition.table import Shape
from gradekit.methods.task import Task
from gradekit.methods.terms import put_in, show
from gradekit.methods.unknowns import Linear
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, ZERO


class Part(NamedTuple):
    """A stretch of one stiffness: a simple span from its left end, or a cantilever from its fixed end."""

    piece: Piece
    root: Exact
    far: Exact
    is_span: bool = False

    @property
    def ends(self) -> tuple[Exact, Exact]:
        return (self.root, self.far) if self.root < self.far else (self.far, self.root)

    @property
    def length(self) -> Exact:
        return abs(self.far - self.root)

    def other(self, end: Exact) -> Exact:
        return self.far if end == self.root else self.root


@dataclass(frozen=True, slots=True)
class Case:
    """The load stands `at` a point, or reaches to it from the `anchor`, an end of the part.

    Its `size` is positive downward or counterclockwise, and `working` says how it comes from the real loads.
    """

    shape: Shape
    size: Linear
    anchor: Exact
    at: Exact
    source: Text
    working: Formula | None = None
    number: int = 0

    @property
    def reach(self) -> Exact:
        return abs(self.at - self.anchor)

    @property
    def sense(self) -> int:
        """The sign of its size, or of the first term of that."""
        return known_sign(next((share for share in self.size if share), ZERO)) or 1


def cases_on(task: Task, balance: Balance, part: Part) -> list[Case]:
    body, (low, high) = balance.body(part.piece), part.ends
    beyond = {end: _beyond(balance, part, end) for end in (part.ends if part.is_span else (part.far,))}
    cases = []
    for load in spread_between(body.spread, low, high):
        cases += _spread_cases(task, part, load)
    for action in sorted(body.points, key=lambda action: action.at):
        at_an_end = action.at in beyond and (action.is_couple or not part.is_span)
        if low < action.at < high or at_an_end:
            size = action.size if action.is_couple else scaled(action.size, -ONE)
            shape: Shape = "couple" if action.is_couple else "force"
            cases.append(Case(shape, size, part.root, action.at, _source(task, balance, action)))
    for end, actions in beyond.items():
        sums: list[tuple[Shape, Summed]] = [("couple", moment_sum(actions, end))]
        sums[:0] = [] if part.is_span else [("force", force_sum(actions, -1))]
        for shape, (formula, size) in sums:
            source = (f"the {shape} at ", task.letter(end), " from what lies beyond it")
            cases.append(Case(shape, size, part.root, end, source, formula))
    return [case for case in cases if any(case.size)]


def _beyond(balance: Balance, part: Part, end: Exact) -> list[Action]:
    piece = part.piece
    ends = (piece.start, end) if end == part.ends[0] else (end, piece.end)
    return [action for action in balance.body(piece).resultants(*ends) if action.at != end]


def _source(task: Task, balance: Balance, action: Action) -> Text:
    beam, letter = task.beam, task.letter(action.at)
    if action in actions_of(beam.loads):
        return ("the couple at " if action.is_couple else "the load at ", letter)
    given = balance.reactions.couples if action.is_couple else balance.reactions.forces
    if given.get(action.at) == action.size:
        return ("the reaction moment at " if action.is_couple else "the reaction at ", letter)
    return ("the force from the hinge ", letter)


def _spread_cases(task: Task, part: Part, load: DistributedLoad) -> Iterator[Case]:
    """Tables start a load at a support. One that starts further on is carried back, and the extra taken off."""
    from_far = part.is_span and load.end == part.far and load.start != part.root
    anchor = part.far if from_far else part.root
    ends = [(load.start, load.start_value), (load.end, load.end_value)]
    (near, first), (far, last) = ends if anchor <= load.start else ends[::-1]
    for reach, level, sign in ((far, last, 1), (near, first, -1)):
        if reach == anchor:
            continue
        stretch = task.stretch(*sorted((anchor, reach)))
        over: Text = (" over " if sign > 0 else " taken off ", stretch)
        share = abs(reach - anchor) / abs(far - near)
        peak = (first - last) * share
        if level and level + peak == 0:
            yield Case("rising", (sign * level,), anchor, reach, ("a triangular load", over))
        elif near == anchor and known_sign(last * last - first * first) == 1:
            yield Case("uniform", (first,), anchor, reach, ("a uniform load", over))
            yield Case("rising", (-peak,), anchor, reach, ("a triangular load", over), _less(last, first))
        else:
            working = _less(first, last) if sign > 0 else _less(last, first)
            if share != 1:
                working = put_in(working, show(abs(reach - anchor))) / show(abs(far - near))
            yield Case("uniform", (sign * level,), anchor, reach, ("a uniform load", over))
            falling = Case("falling", (sign * peak,), anchor, reach, ("a triangular load", over), working)
            whole = part.is_span and reach == part.other(anchor)
            yield replace(falling, shape="rising", anchor=reach, at=anchor) if whole else falling


def _less(first: Exact, second: Exact) -> Formula:
    return show(first) + show(-second)
