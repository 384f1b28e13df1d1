"""The reactions that a person would take as redundant, and the beam that is left without them."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from gradekit.beams.linear import solve_linear
from gradekit.beams.model import Beam, Couple, Load, PointLoad, Support
from gradekit.beams.quantities import Ask, coefficient
from gradekit.beams.real import real_structure
from gradekit.documents.amounts import unit_on
from gradekit.documents.blocks import Paragraph
from gradekit.documents.formulas import Name
from gradekit.documents.text import Text, joined
from gradekit.methods.task import Task
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.values.units import FORCE, MOMENT

_DEGREES = {1: "first", 2: "second", 3: "third", 4: "fourth", 5: "fifth", 6: "sixth"}


@dataclass(frozen=True, slots=True)
class Redundant:
    """A support's upward force or counterclockwise couple. Its name's value is only there to be checked."""

    support: Support
    is_couple: bool
    name: Name
    unit: str

    @property
    def at(self) -> Exact:
        return self.support.at

    def as_load(self, size: Exact) -> Load:
        return Couple(self.at, size) if self.is_couple else PointLoad(self.at, -size)


class Released(NamedTuple):
    """The determinate `beam` has all the loads, and lacks the `redundants`."""

    beam: Beam
    redundants: tuple[Redundant, ...]

    @property
    def names(self) -> list[Name]:
        return [redundant.name for redundant in self.redundants]

    @property
    def units(self) -> list[str]:
        return [redundant.unit for redundant in self.redundants]


def release(task: Task) -> Released:
    """A cantilever is left where there is a fixed support, and otherwise a beam on its outer supports.

    A determinate beam comes back as it is, with no redundants.
    """
    beam, structure = task.beam, real_structure(task.beam)
    reactions = [(x, False) for x in structure.force_supports] + [
        (x, True) for x in structure.moment_supports
    ]
    columns = dict(zip(reactions, zip(*structure.coefficients(), strict=True), strict=True))
    order = _keeping_order(beam)
    rows = [[*row, ZERO] for row in zip(*(columns[reaction] for reaction in order), strict=True)]
    # A reaction is redundant if those before it can do its work: it is the last that its free vector uses.
    free = solve_linear(rows, len(order)).free
    dropped = sorted(order[max(n for n, share in enumerate(vector) if share)] for vector in free)
    supports = (_without(s, (s.at, False) in dropped, (s.at, True) in dropped) for s in beam.supports)
    return Released(
        replace(beam, supports=tuple(filter(None, supports))) if dropped else beam,
        tuple(_redundant(task, at, is_couple) for at, is_couple in dropped),
    )


def choice(released: Released) -> Paragraph:
    """The sentences that name the redundants."""
    count = len(released.redundants)
    degree = f"the {_DEGREES[count]} degree" if count in _DEGREES else f"degree {count}"
    role: Text = " as the redundant" if count == 1 else " as the redundants"
    return Paragraph(
        (
            f"Statics alone cannot give the reactions: the beam is indeterminate to {degree}. Take ",
            joined(released.names),
            role,
            ".",
        ),
        leads=True,
    )


def _keeping_order(beam: Beam) -> list[tuple[Exact, bool]]:
    """Supports that move are the first to go, since their movement then enters only their own equation."""

    def moves(support: Support) -> bool:
        return bool(support.settlement or support.rotation or support.stiffness)

    walls = [s for s in beam.supports if s.kind == "fixed"]
    wall = min(walls, key=lambda s: (moves(s), s.at not in (0, beam.length)), default=None)
    holding = [s for s in beam.supports if s.gives_force]
    outer = holding[:1] + holding[-1:]
    forces = sorted(holding, key=lambda s: (s is not wall, s.kind == "spring", s not in outer, moves(s)))
    order = [(s.at, False) for s in forces] + [
        (s.at, True) for s in beam.supports if s.gives_moment and s is not wall
    ]
    return order if wall is None else [order[0], (wall.at, True), *order[1:]]


def _without(support: Support, force: bool, couple: bool) -> Support | None:
    if support.kind == "fixed" and force != couple:
        return (
            Support("guided", support.at, rotation=support.rotation)
            if force
            else Support("pin", support.at, support.settlement)
        )
    return None if force or couple else support


def _redundant(task: Task, at: Exact, is_couple: bool) -> Redundant:
    support, ask = task.beam.support_at(at), Ask("reaction_moment" if is_couple else "reaction", at)
    assert support is not None
    name = task.name(ask, coefficient(task.analysis, ask))
    return Redundant(support, is_couple, name, unit_on(task.beam, MOMENT if is_couple else FORCE))
