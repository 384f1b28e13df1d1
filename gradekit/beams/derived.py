"""Steps of a method that can be asked for, as sums of values at a point of this beam or another."""

from dataclasses import replace
from typing import Literal, NamedTuple

from gradekit.beams.loads import PointLoad
from gradekit.beams.model import Beam, Side
from gradekit.beams.solver.conjugate import conjugate_supports
from gradekit.beams.solver.mechanisms import free_motions
from gradekit.errors import GradekitError, listed
from gradekit.values.exact import Exact
from gradekit.values.given import Given
from gradekit.values.rational import ONE


class SignedValue(NamedTuple):
    sign: int
    diagram: Literal["moment", "slope", "deflection"]
    side: Side | None = None


def made_of(beam: Beam, quantity: str, at: Exact, side: Side | None) -> tuple[Beam, list[SignedValue]]:
    """The beam to solve, and the values at the point whose sum is the answer."""
    if quantity == "end_moment":
        has_sides = beam.holder("slope", at) or any(
            load.is_couple and load.at == at for load in beam.point_loads
        )
        return beam, [SignedValue(1, "moment", side if has_sides and not beam.outward(at) else None)]
    if quantity in ("released_deflection", "flexibility"):
        rest = released(beam, at, couple=False)
        if quantity == "flexibility":
            rest = replace(rest.at_rest(), loads=(PointLoad(at, -ONE),))
        return rest, [SignedValue(1, "deflection")]
    supports, outward = conjugate_supports(beam), beam.outward(at)
    places = supports.moment_supports if quantity == "conjugate_moment" else supports.force_supports
    if at not in places:
        what = "fixed end" if quantity == "conjugate_moment" else "support"
        others = f" It has one at {listed(map(Given, places))}." if places else ""
        raise GradekitError(f"the conjugate beam has no {what} at {Given(at)}.{others}")
    if quantity == "conjugate_moment":
        return beam, [SignedValue(outward, "deflection")]
    return beam, [SignedValue(-outward, "slope")] if outward else [
        SignedValue(1, "slope", "right"),
        SignedValue(-1, "slope", "left"),
    ]


def released(beam: Beam, at: Exact, couple: bool) -> Beam:
    """The beam without one force or couple of a support. It must still stand, or that was no redundant."""
    support, what = beam.support_at(at), "moment" if couple else "force"
    if support is None or not (support.gives_moment if couple else support.gives_force):
        raise GradekitError(f"no support gives a {what} at {Given(at)}, so that is no redundant.")
    kept = (s.without(not couple, couple) if s is support else s for s in beam.supports)
    rest = replace(beam, supports=tuple(filter(None, kept)))
    if free_motions(rest):
        raise GradekitError(
            f"the beam cannot stand without the {what} at {Given(at)}, so that is no redundant."
        )
    return rest


def check_takes_a_hinge(beam: Beam, at: Exact) -> None:
    """Refuse a bending moment as the redundant, if the beam cannot spare it."""
    if (
        at in beam.hinges
        or beam.outward(at)
        or free_motions(replace(beam, hinges=tuple(sorted((*beam.hinges, at)))))
    ):
        raise GradekitError(
            f"statics alone gives the bending moment at {Given(at)}, so that is no redundant."
        )
