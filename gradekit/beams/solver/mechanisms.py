"""Beams that can move without bending: refusing them, or placing them in neutral equilibrium."""

from gradekit.beams.maths import polynomials
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.linear import solve_linear
from gradekit.beams.model import Beam
from gradekit.beams.solver.conjugate import conjugate_supports
from gradekit.beams.solver.statics import no_loading
from gradekit.errors import GradekitError, Unsolvable, listed
from gradekit.values.exact import Exact
from gradekit.values.given import Given
from gradekit.values.rational import ZERO


def free_motions(beam: Beam) -> list[tuple[list[Exact], Curve]]:
    """Each rigid-body motion: conjugate reactions that balance with no load, and the deflection they give."""
    supports, unloaded = conjugate_supports(beam), no_loading(beam.key_points)
    return [(free, supports.equilibrium(unloaded, free).moment) for free in supports.reactions(unloaded).free]


def mechanism_error(beam: Beam, *, balanced: bool) -> GradekitError:
    motions = [motion for _, motion in free_motions(beam)]
    moving: list[list[Exact]] = []
    for index, (start, end, _) in enumerate(motions[0].stretches()):
        if any(any(motion.pieces[index]) for motion in motions):
            if moving and moving[-1][1] == start:
                moving[-1][1] = end
            else:
                moving.append([start, end])
    where = listed(f"from {Given(start)} to {Given(end)}" for start, end in moving)
    mend = "Add a support or remove a hinge." if beam.hinges else "Add a support, or make one fixed."
    if balanced:
        mend += " Its loads do balance, so neutral_equilibrium = true would let it be solved."
    elif beam.neutral_equilibrium:
        mend = f"Its loads do not balance, so it is not in neutral equilibrium. {mend}"
    stretches = f"the stretches {where} are" if len(moving) > 1 else f"the stretch {where} is"
    return Unsolvable(f"the beam is a mechanism: {stretches} free to move. {mend}")


def least_displaced(beam: Beam, reactions: list[Exact], deflection: Curve) -> list[Exact]:
    """The conjugate reactions of the rigid-body position that has the least ∫y² dx."""
    motions = free_motions(beam)
    equations = [
        [*(_overlap(motion, other) for _, other in motions), -_overlap(motion, deflection)]
        for _, motion in motions
    ]
    amounts = solve_linear(equations, len(motions)).particular
    assert amounts is not None  # Independent motions have a regular Gram matrix.
    for amount, (free, _) in zip(amounts, motions, strict=True):
        reactions = [reaction + amount * change for reaction, change in zip(reactions, free, strict=True)]
    return reactions


def _overlap(first: Curve, second: Curve) -> Exact:
    product = Curve(first.points, tuple(map(polynomials.multiplied, first.pieces, second.pieces)))
    return product.integral({}).at(first.points[-1]) if product.pieces else ZERO
