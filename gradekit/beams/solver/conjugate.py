"""The conjugate beam: its load is M/EI, and its shear and moment are the real slope and deflection.

As in a hand solution, everything on it is a multiple of 1/EI, where EI is the beam's own rigidity.
"""

from dataclasses import dataclass

from gradekit.beams.maths import polynomials
from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Beam
from gradekit.beams.solver.statics import Equilibrium, Loading, Structure
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO


@dataclass(frozen=True, slots=True)
class ConjugateBeam:
    supports: Structure
    load: Loading
    equilibrium: Equilibrium

    @property
    def shear(self) -> Curve:
        """EI times the real slope."""
        return self.equilibrium.shear

    @property
    def moment(self) -> Curve:
        """EI times the real deflection."""
        return self.equilibrium.moment


def conjugate_supports(beam: Beam) -> Structure:
    """Where the real slope is unknown or jumps, a force support; where the deflection is, a moment support.

    Where a real support settles either one inside the beam, the conjugate beam has a release.
    """
    ends = (ZERO, beam.length)
    deflection_known = [support.at for support in beam.supports if support.gives_force]
    slope_known = [support.at for support in beam.supports if support.gives_moment]
    return Structure(
        beam.length,
        force_supports=tuple(x for x in (ZERO, *beam.hinges, beam.length) if x not in slope_known),
        moment_supports=tuple(x for x in ends if x not in deflection_known),
        moment_releases=tuple(x for x in deflection_known if x not in ends),
        shear_releases=tuple(x for x in slope_known if x not in ends),
    )


def elastic_weight(beam: Beam, moment: Curve) -> Curve:
    """M/EI, upward where the beam sags."""
    if not beam.segments:
        return moment
    pieces = (
        polynomials.scaled(piece, beam.flexibility_after(start)) for start, _, piece in moment.stretches()
    )
    return Curve(moment.points, tuple(pieces))


def conjugate_load(beam: Beam, real: Equilibrium, *, settled: bool = True) -> Loading:
    """The beam's curvature, with a moment imposed where a support sinks and a shear where one turns.

    Without `settled` there is no heat and only the springs move, which is what a redundant does by itself.
    """
    weight = elastic_weight(beam, real.moment)
    if settled and beam.temperatures:
        weight = weight.plus(Curve(weight.points, tuple((beam.heat_after(x),) for x in weight.points[:-1])))
    shears: dict[Exact, Exact] = {}
    moments: dict[Exact, Exact] = {}
    for support in (support for support in beam.supports if support.moves):
        for turning, reactions, imposed in (
            (False, real.reactions, moments),
            (True, real.reaction_moments, shears),
        ):
            moved = support.given(turning) if settled else ZERO
            if (stiffness := support.spring(turning)) is not None:
                moved = moved - reactions[support.at] / stiffness
            if moved:
                imposed[support.at] = moved * beam.ei
    # At an end, a force or a couple from outside is what imposes the value.
    ends = ((ZERO, 1), (beam.length, -1))
    forces = {x: sign * shears[x] for x, sign in ends if x in shears}
    couples = {x: -sign * moments[x] for x, sign in ends if x in moments}
    return Loading(weight, forces, couples, shears, moments)
