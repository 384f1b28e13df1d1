"""The energy methods' cuts: one in each stretch, with the bending moment there as a polynomial."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from gradekit.beams.loads import Action, Couple, DistributedLoad, PointLoad, actions_of
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial, shifted
from gradekit.beams.model import Side
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO
from gradekit.working.statics.free_bodies import FreeBody
from gradekit.working.statics.pieces import Piece
from gradekit.working.statics.reactions import Reactions


@dataclass(frozen=True, slots=True)
class Cut:
    """A cut in a stretch. The free body is on its left and x starts at `start`, unless it is `backward`."""

    start: Exact
    end: Exact
    backward: bool

    @property
    def length(self) -> Exact:
        return self.end - self.start

    @property
    def origin(self) -> Exact:
        return self.end if self.backward else self.start

    @property
    def sense(self) -> int:
        return -1 if self.backward else 1

    def passes_through(self, load: DistributedLoad) -> bool:
        return load.start <= self.start and self.end <= load.end

    def keeps(self, at: Exact) -> bool:
        return self.end <= at if self.backward else at <= self.start

    def curve(self, piece: Polynomial) -> Curve:
        """Return a polynomial in the cut's own x as a curve over its stretch."""
        return Curve((ZERO, self.length), (piece,))

    def from_left(self, piece: Polynomial) -> Polynomial:
        if not self.backward:
            return piece
        return shifted(tuple(c * (-1) ** power for power, c in enumerate(piece)), -self.length)

    def side_of(self, body: FreeBody) -> FreeBody:
        """Return the side of a free body that it keeps. A load that runs past the cut is still whole."""
        points = [action for action in body.points if self.keeps(action.at)]
        spread = [load for load in body.spread if self.keeps(load.end if self.backward else load.start)]
        return FreeBody(body.start, body.end, sorted(points, key=lambda a: self.sense * a.at), spread)

    def acting(self, body: FreeBody) -> tuple[list[Action], list[DistributedLoad]]:
        """Return the forces and couples on its side of a free body, and the loads that run past it."""
        kept = self.side_of(body)
        passing = [load for load in kept.spread if self.passes_through(load)]
        actions = [*kept.points, *actions_of(load for load in kept.spread if load not in passing)]
        return sorted(actions, key=lambda action: action.is_couple), passing

    def arm(self, action: Action) -> Polynomial:
        """Return the sagging moment at the cut that comes of one unit of a force or a couple."""
        return (-self.sense * ONE,) if action.is_couple else (self.sense * (self.origin - action.at), ONE)

    def moment_of(self, load: DistributedLoad) -> Polynomial:
        """Return the sagging moment of a load that runs past the cut: a rectangle, with a triangle on it."""
        (begins, first), (__, last) = list(zip(load.places, load.sizes, strict=True))[:: self.sense]
        growth = (first - last) / (6 * (load.end - load.start))
        return shifted((ZERO, ZERO, -first / 2, growth), self.sense * (self.origin - begins))


def choose_cuts(
    found: Reactions,
    bodies: Mapping[Piece, FreeBody],
    points: Iterable[Exact],
    place: Callable[[Any], float] = float,
) -> list[Cut]:
    """Choose a cut in each stretch. It keeps a side with no reaction, or else the one with less on it."""

    def effort(cut: Cut) -> tuple[bool, int, float]:
        piece = found.piece_under(cut.start, cut.end)
        held = any(cut.keeps(contact.at) for contact in piece.unknowns(found.beam))
        behind = piece.end - cut.end if cut.backward else cut.start - piece.start
        return held, sum(map(len, cut.side_of(bodies[piece])[2:])), place(behind)

    return [min(Cut(*ends, False), Cut(*ends, True), key=effort) for ends in pairwise(sorted(set(points)))]


def unit_load(place: Exact, is_couple: bool, sense: int = 1) -> PointLoad | Couple:
    """Return a unit load that is upward or counterclockwise, if its `sense` is 1."""
    return Couple(place, sense * ONE) if is_couple else PointLoad(place, -sense * ONE)


def statics_place(points: Iterable[Exact], at: Exact, side: Side | None) -> Exact:
    """Return where statics takes a couple: further left if it is just left of a hinge."""
    return (max(x for x in points if x < at) + at) / 2 if side == "left" else at


def with_couples_moved(body: FreeBody, moved: Mapping[Exact, Exact]) -> FreeBody:
    """Put back each couple that statics took at another place."""
    return body._replace(
        points=[a._replace(at=moved.get(a.at, a.at)) if a.is_couple else a for a in body.points]
    )
