"""The members in which the tables can take a determinate beam, and how each is carried by the others."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

from gradekit.beams.maths.polynomials import Polynomial, scaled
from gradekit.beams.model import Beam, Diagram, Side
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.statics.pieces import Piece
from gradekit.working.statics.reactions import Reactions
from gradekit.working.supports import is_symmetric


def apart(first: Exact, second: Exact) -> Exact:
    return second - first if first < second else first - second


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

    def beyond(self, end: Exact) -> tuple[Exact, Exact]:
        """Return the stretch of the piece past one end of the member."""
        return (self.piece.start, end) if end == self.ends[0] else (end, self.piece.end)


class Place(NamedTuple):
    """The point `at`; or, with an `origin`, every point of the stretch around it, a distance x from there."""

    at: Exact
    origin: Exact | None = None
    stretch: tuple[Exact, Exact] = (ZERO, ZERO)

    @property
    def sense(self) -> int:
        return -1 if self.origin is not None and self.at < self.origin else 1

    def right_of(self, point: Exact) -> Polynomial:
        return (self.at - point,) if self.origin is None else (self.origin - point, Q(self.sense))

    def distance(self, point: Exact) -> Polynomial:
        return self.right_of(point) if point <= self.at else scaled(self.right_of(point), -ONE)


class Clamp(NamedTuple):
    """Where a piece that no table has is held fast, and the support that it is then brought back to."""

    at: Exact
    prop: Exact
    reason: Literal["stepped", "symmetric", "guided"]


class PieceMovement(NamedTuple):
    """A slope or deflection of a piece. With `clamp`, it is what it would be were the piece held there."""

    diagram: Diagram
    at: Exact
    piece: Piece
    clamp: Exact | None = None


class Following(NamedTuple):
    """What a movement takes from those at some `points`: each times its share, over a divisor."""

    kind: Literal["turning with", "moving with", "turning about", "chord", "bringing back", "bending"]
    points: tuple[Exact, ...]
    shares: Sequence[tuple[PieceMovement, Polynomial]]
    divisor: Exact = ONE


class Plan(NamedTuple):
    """A movement is what it takes from others, plus the cases on its `member` if it has one."""

    following: list[Following]
    member: Member | None = None
    clamp: Clamp | None = None


@dataclass(frozen=True)
class Frame:
    """The real `beam`, with the `reactions` that hold it once any redundants are released.

    `points` are those that have letters.
    """

    beam: Beam
    reactions: Reactions
    points: Container[Exact]

    def movement(self, diagram: Diagram, at: Exact, side: Side | None = None) -> PieceMovement:
        pieces = sorted((p for p in self.reactions.steps if p.start <= at <= p.end), key=lambda p: p.start)
        return PieceMovement(diagram, at, pieces[0 if side == "left" else -1])

    def owned(self, wanted: PieceMovement) -> PieceMovement:
        """A hinge goes down with the piece that carries it."""
        if wanted.diagram == "deflection" and wanted.clamp is None and wanted.at in wanted.piece.open_ends:
            return wanted._replace(piece=next(p for p in self.reactions.steps if wanted.at in p.carries))
        return wanted

    def plan(self, wanted: PieceMovement) -> Plan:
        """Say how to find a movement that no support sets."""
        diagram, at, piece = wanted[:3]
        clamp = self._clamp(piece, at)
        if clamp is None or wanted.clamp is not None:
            member = self.member_at(piece, at)
            return Plan(following(wanted, Place(at), member), member)
        if at == clamp.at:
            is_level = (diagram, clamp.reason) == ("slope", "symmetric")
            return Plan([] if is_level else [_brought_back(wanted, clamp)], None, clamp)
        bending = Following("bending", (), [(wanted._replace(clamp=clamp.at), (ONE,))])
        return Plan([*_carried(wanted, Place(at), clamp.at), bending], None, clamp)

    def member_at(self, piece: Piece, at: Exact) -> Member:
        """Return the member that holds the point. At a change of section, it is the one nearer the root."""
        first, last = piece.unknowns(self.reactions.beam)
        clamp = self._clamp(piece, at)
        if not clamp and last.kind != "couple" and first.at <= at <= last.at:
            return Member(piece, first.at, last.at, is_span=True)
        root = clamp.at if clamp else first.at if at < first.at else last.at
        low, high = (piece.start, root) if at < root else (root, piece.end)
        ends = [low, *_steps(self.beam, low, high), high][:: -1 if at < root else 1]
        reach = apart(at, root)
        return next(Member(piece, near, far) for near, far in pairwise(ends) if reach <= apart(far, root))

    def _clamp(self, piece: Piece, at: Exact) -> Clamp | None:
        """Find where to hold a piece fast. A cantilever, an overhang or a plain span needs no clamp."""
        beam, (first, last) = self.beam, piece.unknowns(self.reactions.beam)
        if last.kind == "couple":
            return None if first.at == last.at else Clamp(last.at, first.at, "guided")
        if not first.at <= at <= last.at or not _steps(beam, first.at, last.at):
            return None
        middle = beam.length / 2
        if not (self.reactions.redundants or beam.hinges) and middle in self.points and is_symmetric(beam):
            return Clamp(middle, first.at, "symmetric")
        return Clamp(first.at, last.at, "stepped")


def following(wanted: PieceMovement, place: Place, member: Member) -> list[Following]:
    """Return the rigid movement that a member's ends give to a place on it."""
    if not member.is_span:
        return [] if member.root == wanted.clamp else _carried(wanted, place, member.root)
    left, right = (wanted._replace(diagram="deflection", at=end) for end in member.ends)
    shares: list[tuple[PieceMovement, Polynomial]] = [(right, (ONE,)), (left, (-ONE,))]
    if wanted.diagram == "deflection":
        shares = [(left, place.distance(right.at)), (right, place.distance(left.at))]
    return [Following("chord", member.ends, shares, member.length)]


def needs_reactions(beam: Beam, released: Beam) -> bool:
    """The tables need none, except one that acts as a load or that moves a spring."""
    if beam.hinges or (released.hinges and len(released.supports) < len(beam.supports)):
        return True
    if any(support.has_spring or not support.gives_force for support in released.supports):
        return True
    return any(_steps(beam, left.at, right.at) for left, right in pairwise(released.supports))


def _carried(wanted: PieceMovement, place: Place, base: Exact) -> list[Following]:
    slope = wanted._replace(diagram="slope", at=base)
    if wanted.diagram == "slope":
        return [Following("turning with", (base,), [(slope, (ONE,))])]
    return [
        Following("moving with", (base,), [(wanted._replace(at=base), (ONE,))]),
        Following("turning about", (base,), [(slope, place.right_of(base))]),
    ]


def _brought_back(wanted: PieceMovement, clamp: Clamp) -> Following:
    """Return the turn or the slide of the clamp that puts the piece back on its other support."""
    real, length = PieceMovement("deflection", clamp.prop, wanted.piece), clamp.prop - clamp.at
    shares: list[tuple[PieceMovement, Polynomial]] = [
        (real, (ONE,)),
        (real._replace(clamp=clamp.at), (-ONE,)),
    ]
    if wanted.diagram == "slope":
        return Following(
            "bringing back", (clamp.prop,), [*shares, (real._replace(at=clamp.at), (-ONE,))], length
        )
    return Following(
        "bringing back", (clamp.prop,), [*shares, (wanted._replace(diagram="slope"), (-length,))]
    )


def _steps(beam: Beam, low: Exact, high: Exact) -> list[Exact]:
    return [start for start, _, _ in beam.stiffness_steps if low < start < high] if beam.segments else []
