"""What acts on a free body, and the step that finds the shear or the moment at a cut through it."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gradekit.beams.loads import Action, DistributedLoad, actions_of, spread_between
from gradekit.beams.model import Beam
from gradekit.beams.solver.statics import Structure
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.working.linear import Linear, alone
from gradekit.working.model import BENDING, SHEAR, Contact, Ordinate, Step


class FreeBody(NamedTuple):
    """A stretch of a beam, with the forces and couples at its points, and its distributed loads."""

    start: Exact
    end: Exact
    points: Sequence[Action]
    spread: Sequence[DistributedLoad] = ()

    def resultants(self, start: Exact, end: Exact) -> list[Action]:
        """What acts from one point to another, both included."""
        points = [action for action in self.points if start <= action.at <= end]
        return points + actions_of(spread_between(self.spread, start, end))

    def cut(self, ordinate: Ordinate, from_left: bool) -> Step:
        """Find a shear or a moment from what acts on one side of it."""
        at, side, order = ordinate
        kept = [a for a in self.points if (a.at < at or (a.at == at and side == "right")) == from_left]
        if self.spread:
            kept += actions_of(
                spread_between(self.spread, *((self.start, at) if from_left else (at, self.end)))
            )
        sign = 1 if from_left else -1
        return Step(kept, None, sign, ordinate) if order else Step(kept, at, -sign, ordinate)


def loaded_beam(beam: Beam, forces: Mapping[Exact, Linear], couples: Mapping[Exact, Linear]) -> FreeBody:
    """The whole beam, with these reactions and its loads."""
    kinds: tuple[tuple[Any, Mapping[Exact, Linear]], ...] = (("force", forces), ("couple", couples))
    held = [
        reaction(Contact(x, kind), size) for kind, sizes in kinds for x, size in sizes.items() if any(size)
    ]
    return FreeBody(ZERO, beam.length, held + actions_of(beam.point_loads), beam.spread_loads)


def unloaded_beam(supports: Structure, earlier_unknowns: int = 0) -> FreeBody:
    """A beam with nothing on it but its reactions, each one an unknown."""
    contacts = enumerate(contacts_of(supports), earlier_unknowns)
    return FreeBody(ZERO, supports.length, [reaction(contact, alone(index)) for index, contact in contacts])


def contacts_of(supports: Structure) -> list[Contact]:
    forces = (Contact(x, "force") for x in supports.force_supports)
    return [*forces, *(Contact(x, "couple") for x in supports.moment_supports)]


def reaction(contact: Contact, size: Linear) -> Action:
    return Action(contact.at, size, contact.kind == "couple", contact)


def zero_ordinates(supports: Structure) -> list[Ordinate]:
    """Where a beam in balance has no shear or no moment: at its releases, and just past its right end."""
    return [
        *(Ordinate(x, "left", SHEAR) for x in supports.shear_releases),
        *(Ordinate(x, "left", BENDING) for x in supports.moment_releases),
        *(Ordinate(supports.length, "right", order) for order in (SHEAR, BENDING)),
    ]
