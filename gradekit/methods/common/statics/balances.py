"""A determinate beam in balance, and what acts on each of its pieces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gradekit.beams.model import Beam
from gradekit.documents.maths.formulas import Formula
from gradekit.methods.common.statics.reactions import WrittenReactions
from gradekit.values.exact import Exact
from gradekit.values.lazy import cached_property
from gradekit.working.energy import with_couples_moved
from gradekit.working.statics.free_bodies import FreeBody
from gradekit.working.statics.pieces import Piece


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

    @property
    def pieces(self) -> list[Piece]:
        return list(self.reactions.steps)

    def piece_under(self, start: Exact, end: Exact) -> Piece:
        return self.reactions.piece_under(start, end)

    @cached_property
    def bodies(self) -> dict[Piece, FreeBody]:
        return {piece: with_couples_moved(body, self.moved) for piece, body in self.reactions.bodies.items()}
