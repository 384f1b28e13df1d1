"""What the supports set: the conditions that every method must meet, and symmetry."""

from collections import Counter
from dataclasses import replace

from gradekit.beams.maths.polynomials import added, scaled, trimmed
from gradekit.beams.model import Beam, Support
from gradekit.working.areas.spans import Movement, slope
from gradekit.working.linear import Linear
from gradekit.working.statics.reactions import Reactions


def support_movement(beam: Beam, support: Support, turning: bool, reaction: Linear = ()) -> Linear:
    """Return EI times a support's own rotation or deflection. Its `reaction` counts if it has a spring."""
    movement: Linear = (support.given(turning),)
    if (stiffness := support.spring(turning)) is not None:
        movement = added(movement, scaled(reaction, -1 / stiffness))
    # EI may be a symbol, which is not made unless something moves.
    return trimmed(scaled(movement, beam.ei)) if any(movement) else ()


def held_movements(beam: Beam, found: Reactions) -> dict[Movement, Linear]:
    """Return EI times each movement that a support sets, given the reactions that were `found`."""
    known = {}
    for support in beam.supports:
        at = support.at
        if support.gives_force:
            known[Movement("deflection", at)] = support_movement(beam, support, False, found.forces[at])
        if support.gives_moment:
            known[slope(beam, at, None)] = support_movement(beam, support, True, found.couples[at])
    return known


def is_symmetric(beam: Beam) -> bool:
    """Whether it looks the same from behind. A roller counts as a pin."""

    def look(seen: Beam) -> object:
        supports = [replace(s, kind="pin") if s.kind == "roller" else s for s in seen.supports]
        return supports, seen.hinges, Counter((*seen.loads, *seen.temperatures)), seen.stiffness_steps

    return look(beam) == look(beam.mirrored())
