"""The steps that find a determinate beam's reactions, piece by piece."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

from gradekit.beams.loads import Action, actions_of, spread_between
from gradekit.beams.maths.polynomials import scaled
from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.values.exact import Exact
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, ZERO
from gradekit.working.linear import Linear, alone
from gradekit.working.model import Contact, Step
from gradekit.working.statics.free_bodies import FreeBody, loaded_beam, reaction
from gradekit.working.statics.pieces import Piece, pieces_in_order


@dataclass(frozen=True)
class Reactions:
    """A beam's forces and couples by place, as `Linear`s in the `redundants`, and the steps to them."""

    beam: Beam
    redundants: Sequence[Contact]
    forces: Mapping[Exact, Linear]
    couples: Mapping[Exact, Linear]
    steps: Mapping[Piece, Sequence[Step]]

    @cached_property
    def whole(self) -> FreeBody:
        return loaded_beam(self.beam, self.forces, self.couples)

    @cached_property
    def bodies(self) -> dict[Piece, FreeBody]:
        """What acts on each piece between hinges."""
        return {piece: self._body(piece) for piece in self.steps}

    def piece_under(self, start: Exact, end: Exact) -> Piece:
        return next(piece for piece in self.steps if piece.start <= start and end <= piece.end)

    def _body(self, piece: Piece) -> FreeBody:
        """A hinge hands on the sum of the forces beyond it."""
        whole, beam = self.whole, self.beam
        points = [action for action in whole.points if piece.holds(action.at, action.is_couple)]
        others = whole._replace(points=[a for a in whole.points if not piece.holds(a.at, False)])
        for at, beyond in ((piece.start, (ZERO, piece.start)), (piece.end, (piece.end, beam.length))):
            if at in beam.hinges and any(force := Step(others.resultants(*beyond)).value):
                points.append(Action(at, force, False, Contact(at, "hinge"), at in piece.carries))
        points += _end_moments(piece, self.redundants)
        spread = spread_between(beam.spread_loads, piece.start, piece.end)
        return FreeBody(piece.start, piece.end, points, [load for load in spread if any(load.sizes)])


def find_reactions(
    beam: Beam,
    redundants: Sequence[Contact] = (),
    place: Callable[[Any], float] = float,
    first: Sequence[Contact] = (),
) -> Reactions:
    """Solve a determinate beam. Any `redundants` act on it as loads of unknown size.

    Terms go from the left. In symbols, that needs the number that `place` gives each position. The
    reactions that are wanted `first` come straight from a sum of moments where they can.
    """
    sizes = {contact: alone(index) for index, contact in enumerate(redundants)}
    unknown = [reaction(contact, size) for contact, size in sizes.items() if contact.kind != "moment"]
    found: dict[Contact, Linear] = {}
    steps = {}
    for piece in pieces_in_order(beam):
        actions = [action for action in unknown if piece.holds(action.at, action.is_couple)]
        actions += _end_moments(piece, redundants)
        for hinge in (Contact(x, "hinge") for x in piece.carries):
            actions.append(Action(hinge.at, scaled(found[hinge], -ONE), source=hinge, reversed=True))
        actions = [action for action in (*actions, *actions_of(piece.loads(beam))) if any(action.size)]
        steps[piece] = _balance(piece.unknowns(beam), sorted(actions, key=lambda a: place(a.at)), first)
        found |= {cast(Contact, step.name): step.actions[0].size for step in steps[piece]}
    found |= sizes
    forces, couples = ({c.at: size for c, size in found.items() if c.kind == k} for k in ("force", "couple"))
    return Reactions(beam, redundants, forces, couples, steps)


def asked_reactions(asks: Iterable[Ask]) -> list[Contact]:
    """Return the supports' forces that the questions ask for, in their order."""
    return [Contact(ask.points[0], "force") for ask in asks if ask.is_reaction and ask.diagram == "shear"]


def _end_moments(piece: Piece, redundants: Sequence[Contact]) -> list[Action]:
    """Return the couples that redundant bending moments put on the ends of a piece."""
    return [
        Action(at, scaled(alone(index), ONE if at == piece.end else -ONE), True, contact, at != piece.end)
        for index, contact in enumerate(redundants)
        if contact.kind == "moment" and (at := contact.at) in (piece.start, piece.end)
    ]


def _balance(unknowns: Sequence[Contact], actions: Sequence[Action], first: Sequence[Contact]) -> list[Step]:
    """Moments about one unknown force give the other unknown, and the sum of forces gives the first."""
    if len(unknowns) < 2:
        return [Step(actions, c.at if c.kind == "couple" else None).balanced_by(c) for c in unknowns]
    pivot, other = unknowns
    if other.kind != "couple" and next((c for c in first if c in unknowns), None) == pivot:
        pivot, other = other, pivot
    moments = Step(actions, pivot.at).balanced_by(other)
    if other.kind == "couple":
        return [Step(actions).balanced_by(pivot), moments]
    return [moments, Step(moments.actions).balanced_by(pivot)]
