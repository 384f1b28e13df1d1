"""A determinate beam in balance, and what acts on each of its pieces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from gradekit.beams.loads import spread_between
from gradekit.beams.model import Beam
from gradekit.documents.formulas import Formula
from gradekit.methods.common.statics import WrittenReactions
from gradekit.steps.free_bodies import FreeBody, loaded_beam, reaction
from gradekit.steps.model import Contact, Step
from gradekit.steps.pieces import Piece, pieces_in_order
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO


@dataclass(frozen=True)
class Balance:
    """A determinate beam in balance.

    `names` are those of the unknowns in the reactions. `moved` gives the true place of a couple that statics
    took elsewhere on the same piece.
    """

    reactions: WrittenReactions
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
    def bodies(self) -> dict[Piece, FreeBody]:
        return {piece: self._body(piece) for piece in self.pieces}

    def _body(self, piece: Piece) -> FreeBody:
        """A hinge hands on the sum of the forces beyond it."""
        whole = loaded_beam(self.beam, self.reactions.forces, self.reactions.couples)
        points = [action for action in whole.points if piece.holds(action.at, action.is_couple)]
        points = [action._replace(at=self.moved.get(action.at, action.at)) for action in points]
        others = whole._replace(points=[a for a in whole.points if not piece.holds(a.at, False)])
        for hinge, beyond in ((piece.start, (ZERO, piece.start)), (piece.end, (piece.end, self.beam.length))):
            if hinge in self.beam.hinges and any(force := Step(others.resultants(*beyond)).value):
                points.append(reaction(Contact(hinge, "hinge"), force))
        spread = spread_between(self.beam.spread_loads, piece.start, piece.end)
        return FreeBody(piece.start, piece.end, points, [w for w in spread if w.start_value or w.end_value])
