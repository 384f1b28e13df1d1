"""How each piece of a determinate beam is held, and the members in which the tables can take it."""

from itertools import pairwise
from typing import Literal, NamedTuple

from gradekit.beams.model import Beam
from gradekit.methods.common.balances import Balance
from gradekit.methods.common.task import Task
from gradekit.steps.pieces import Piece
from gradekit.steps.supports import is_symmetric
from gradekit.values.exact import Exact


def apart(first: Exact, second: Exact) -> Exact:
    return max(first, second) - min(first, second)


class Member(NamedTuple):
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
        return apart(self.far, self.root)

    def other(self, end: Exact) -> Exact:
        return self.far if end == self.root else self.root


class Clamp(NamedTuple):
    """Where a piece that no table has is held fast, and the support that it is then brought back to."""

    at: Exact
    prop: Exact
    reason: Literal["stepped", "symmetric", "guided"]


def clamp_for(task: Task, balance: Balance, piece: Piece, at: Exact) -> Clamp | None:
    """Find where to hold a piece fast. A cantilever, an overhang or a plain span needs no clamp."""
    first, last = piece.unknowns(balance.beam)
    if last.kind == "couple":
        return None if first.at == last.at else Clamp(last.at, first.at, "guided")
    if not first.at <= at <= last.at or not _steps(task.beam, first.at, last.at):
        return None
    middle = task.beam.length / 2
    if not balance.names and not task.beam.hinges and middle in task.letters and is_symmetric(task.beam):
        return Clamp(middle, first.at, "symmetric")
    return Clamp(first.at, last.at, "stepped")


def member_at(task: Task, balance: Balance, piece: Piece, at: Exact) -> Member:
    """The member that holds the point. At a change of section, it is the one nearer the root."""
    first, last = piece.unknowns(balance.beam)
    clamp = clamp_for(task, balance, piece, at)
    if not clamp and last.kind != "couple" and first.at <= at <= last.at:
        return Member(piece, first.at, last.at, is_span=True)
    root = clamp.at if clamp else first.at if at < first.at else last.at
    low, high = (piece.start, root) if at < root else (root, piece.end)
    ends = [low, *_steps(task.beam, low, high), high][:: -1 if at < root else 1]
    return next(
        Member(piece, near, far) for near, far in pairwise(ends) if apart(at, root) <= apart(far, root)
    )


def needs_reactions(task: Task, beam: Beam) -> bool:
    """The tables need none, except one that acts as a load or that shortens a spring."""
    if beam.hinges or any(support.stiffness or not support.gives_force for support in beam.supports):
        return True
    return bool(_steps(task.beam, beam.supports[0].at, beam.supports[-1].at))


def _steps(beam: Beam, low: Exact, high: Exact) -> list[Exact]:
    return [start for start, _, _ in beam.stiffness_steps if low < start < high]
