"""The redundants with their names, and the sentences that choose them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from gradekit.beams.loads import Couple, Load, PointLoad
from gradekit.beams.model import Beam, Support
from gradekit.beams.quantities import coefficient
from gradekit.beams.quantity_table import SUPPORT_MOMENT
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Paragraph
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import Name
from gradekit.language.messages import _, all_of, ngettext
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.working.continuous import couple_at
from gradekit.working.model import Contact
from gradekit.working.statics.redundants import choose_redundants, support_moments

# The quantities whose words make a reaction the redundant.
_NAMING: dict[str, Literal["force", "couple", "moment"]] = {
    SUPPORT_MOMENT: "moment",
    "redundant": "force",
    "redundant_moment": "couple",
    "released_deflection": "force",
    "flexibility": "force",
}
_DEGREES = {
    1: _("the first degree"),
    2: _("the second degree"),
    3: _("the third degree"),
    4: _("the fourth degree"),
    5: _("the fifth degree"),
    6: _("the sixth degree"),
}


@dataclass(frozen=True, slots=True)
class Redundant:
    """A support's upward force or counterclockwise couple, or the sagging moment just left of it.

    Its name's value is only there to be checked.
    """

    support: Support
    is_couple: bool
    name: Name
    unit: str
    is_bending: bool = False

    @property
    def at(self) -> Exact:
        return self.support.at

    @property
    def contact(self) -> Contact:
        return Contact(self.at, "moment" if self.is_bending else "couple" if self.is_couple else "force")

    def as_load(self, size: Exact) -> Load:
        return Couple(self.at, size) if self.is_couple else PointLoad(self.at, -size)


class Released(NamedTuple):
    """The determinate `beam` that is left, with all the loads, when the `redundants` are taken away."""

    beam: Beam
    redundants: tuple[Redundant, ...]

    @property
    def names(self) -> list[Name]:
        return [redundant.name for redundant in self.redundants]

    @property
    def has_moments(self) -> bool:
        return any(redundant.is_bending for redundant in self.redundants)

    @property
    def units(self) -> list[str]:
        return [redundant.unit for redundant in self.redundants]


def named_by(asks: Iterable[Ask]) -> tuple[Contact, ...]:
    """Return the reactions that these questions take as redundants."""
    naming = sorted((ask for ask in asks if ask.quantity in _NAMING), key=lambda ask: ask.is_derived)
    return tuple(dict.fromkeys(Contact(ask.points[0], _NAMING[ask.quantity]) for ask in naming))


def release(task: Task) -> Released:
    """Choose the redundants. Once one is a bending moment, so are as many of the others as can be."""
    by_moments = any(contact.kind == "moment" for contact in task.named)
    named = (*task.named, *support_moments(task.beam)) if by_moments else task.named
    beam, dropped = choose_redundants(task.beam, tuple(dict.fromkeys(named)))
    redundants = []
    for at, kind in dropped:
        support, ask = task.beam.support_at(at), Ask("reaction" if kind == "force" else "reaction_moment", at)
        assert support is not None
        ask = Ask("moment", at, "left" if couple_at(task.beam, at) else None) if kind == "moment" else ask
        name, unit = task.name(ask, coefficient(task.analysis, ask)), unit_on(task.beam, ask.dimension)
        redundants.append(Redundant(support, kind != "force", name, unit, kind == "moment"))
    return Released(beam, tuple(redundants))


def choice(released: Released) -> Paragraph:
    """Say which reactions are taken as redundant."""
    count = len(released.redundants)
    degree = _DEGREES.get(count, _("degree {number}", number=count))
    return lead(
        _("Statics alone cannot give the reactions: the beam is indeterminate to {degree}.", degree=degree),
        ngettext(
            "Take {names} as the redundant.",
            "Take {names} as the redundants.",
            count,
            names=all_of(released.names),
        ),
        _("To release a bending moment, put a hinge there, with that moment as a couple on each side of it.")
        if released.has_moments
        else "",
    )
