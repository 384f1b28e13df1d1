"""What the supports set: the conditions that every method must meet, and symmetry."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from gradekit.beams.maths.polynomials import added, scaled, trimmed
from gradekit.beams.model import Beam, Support
from gradekit.values.exact import Exact
from gradekit.working.areas.spans import Movement, slope
from gradekit.working.linear import Linear


def support_movement(beam: Beam, support: Support, turning: bool, force: Linear = ()) -> Linear:
    """Return EI times a support's own rotation or deflection. `force` is the reaction on a spring."""
    movement: Linear = (support.rotation if turning else -support.settlement,)
    if support.stiffness is not None:
        movement = added(movement, scaled(force, -1 / support.stiffness))
    # EI may be a symbol, which is not made unless something moves.
    return trimmed(scaled(movement, beam.ei)) if any(movement) else ()


def held_movements(beam: Beam, forces: Mapping[Exact, Linear]) -> dict[Movement, Linear]:
    """Return EI times each movement that a support sets, given the supports' forces."""
    known = {}
    for support in beam.supports:
        if support.gives_force:
            known[Movement("deflection", support.at)] = support_movement(
                beam, support, False, forces[support.at]
            )
        if support.gives_moment:
            known[slope(beam, support.at, None)] = support_movement(beam, support, True)
    return known


def is_symmetric(beam: Beam) -> bool:
    """Whether it looks the same from behind. A roller counts as a pin."""

    def look(seen: Beam) -> object:
        supports = [replace(s, kind="pin") if s.kind == "roller" else s for s in seen.supports]
        return supports, seen.hinges, Counter(seen.loads), seen.stiffness_steps

    return look(beam) == look(beam.mirrored())
