"""A determinate beam in balance, and what acts on each of its pieces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from gradekit.beams.model import Beam, Couple, DistributedLoad, PointLoad, Support
from gradekit.documents.formulas import Formula
from gradekit.methods.free_bodies import Action, actions_of, force_sum, spread_between
from gradekit.methods.pieces import Piece, pieces_in_order
from gradekit.methods.statics import Reactions
from gradekit.methods.unknowns import Linear, combination, enclosed
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO


class Body(NamedTuple):
    """The forces and couples at points, and the distributed loads."""

    points: Sequence[Action]
    spread: Sequence[DistributedLoad]

    def resultants(self, start: Exact, end: Exact) -> list[Action]:
        """What acts from one point to another, both included."""
        points = [action for action in self.points if start <= action.at <= end]
        return points + actions_of(spread_between(self.spread, start, end))


@dataclass(frozen=True)
class Balance:
    """`names` are those of the unknowns in the reactions.

    `moved` gives the true place of a couple that statics took elsewhere on the same piece.
    """

    reactions: Reactions
    names: Sequence[Formula] = ()
    moved: Mapping[Exact, Exact] = field(default_factory=dict)

    @property
    def beam(self) -> Beam:
        return self.reactions.beam

    @cached_property
    def pieces(self) -> list[Piece]:
        return pieces_in_order(self.beam)

    def piece_under(self, start: Exact, end: Exact) -> Piece:
        return next(piece for piece in self.pieces if piece.start <= start and end <= piece.end)

    @cached_property
    def bodies(self) -> dict[Piece, Body]:
        return {piece: self._body(piece) for piece in self.pieces}

    def _body(self, piece: Piece) -> Body:
        """A hinge hands on the sum of the forces beyond it."""
        points = [action for action in self._points if piece.holds(action.at, action.is_couple)]
        points = [replace(a, at=self.moved[a.at]) if a.at in self.moved else a for a in points]
        others = [action for action in self._points if not piece.holds(action.at, False)]
        for hinge, beyond in ((piece.start, (ZERO, piece.start)), (piece.end, (piece.end, self.beam.length))):
            if hinge in self.beam.hinges:
                force = force_sum(Body(others, self._spread).resultants(*beyond)).value
                points += [self._action(hinge, force)] if any(force) else []
        return Body(points, list(spread_between(self._spread, piece.start, piece.end)))

    def _action(self, at: Exact, size: Linear, is_couple: bool = False) -> Action:
        return Action(at, size, (enclosed(combination(size, self.names)),), is_couple)

    @cached_property
    def _points(self) -> list[Action]:
        found = ((self.reactions.forces, False), (self.reactions.couples, True))
        held = [
            self._action(at, size, kind) for sizes, kind in found for at, size in sizes.items() if any(size)
        ]
        return held + actions_of(load for load in self.beam.loads if isinstance(load, PointLoad | Couple))

    @cached_property
    def _spread(self) -> list[DistributedLoad]:
        spread = (load for load in self.beam.loads if isinstance(load, DistributedLoad))
        return [load for load in spread if load.start_value or load.end_value]


def moves(support: Support) -> bool:
    return bool(support.settlement or support.rotation or support.stiffness)


def holder(beam: Beam, quantity: str, at: Exact | None) -> Support | None:
    """The support that fixes the slope or the deflection at a point, if there is one."""
    support = None if at is None else beam.support_at(at)
    holds = support and (support.gives_moment if quantity == "slope" else support.gives_force)
    return support if holds else None
