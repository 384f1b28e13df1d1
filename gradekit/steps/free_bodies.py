"""What acts on a free body, and the step that finds the shear or the moment at a cut through it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from gradekit.beams.model import Beam, Couple, DistributedLoad, Load
from gradekit.beams.statics import Structure
from gradekit.steps.linear import Linear, alone
from gradekit.steps.model import BENDING, SHEAR, Action, Contact, Ordinate, Step
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ZERO, Q


class Resultant(NamedTuple):
    """The rectangle of a distributed load, or the triangle that stands on that."""

    load: DistributedLoad
    level: Exact
    peak: Exact
    is_triangle: bool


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
    points = actions_of(load for load in beam.loads if not isinstance(load, DistributedLoad))
    return FreeBody(
        ZERO, beam.length, held + points, [w for w in beam.loads if isinstance(w, DistributedLoad)]
    )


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


def spread_between(loads: Iterable[Load], start: Exact, end: Exact) -> Iterator[DistributedLoad]:
    """The distributed loads, cut to the part between two points."""
    for load in loads:
        if isinstance(load, DistributedLoad) and load.start < end and start < load.end:
            ends = max(load.start, start), min(load.end, end)
            first, last = (load.start_value + load.gradient * (x - load.start) for x in ends)
            yield replace(load, start=ends[0], end=ends[1], start_value=first, end_value=last)


def actions_of(loads: Iterable[Load]) -> list[Action]:
    """A distributed load acts through the resultants of its rectangle and its triangle."""
    actions = []
    for load in loads:
        if isinstance(load, DistributedLoad):
            actions += _resultants(load)
        else:
            is_couple = isinstance(load, Couple)
            actions.append(Action(load.at, (load.value if is_couple else -load.value,), is_couple, load))
    return [action for action in actions if any(action.size)]


def _resultants(load: DistributedLoad) -> list[Action]:
    first, last, length = load.start_value, load.end_value, load.end - load.start
    falls = not last or (bool(first) and known_sign(first * first - last * last) == 1)
    level, peak = (last, first) if falls else (first, last)
    centroid = load.start + length * Q(1 if falls else 2, 3)
    return [
        Action(load.start + length / 2, (-level * length,), source=Resultant(load, level, peak, False)),
        Action(centroid, ((level - peak) * length / 2,), source=Resultant(load, level, peak, True)),
    ]
