"""Solving a beam by the conjugate-beam method."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import wraps
from math import lcm
from typing import Any, TypeVar, cast

from gradekit.beams.model import Beam
from gradekit.beams.solver.conjugate import ConjugateBeam, conjugate_load, conjugate_supports
from gradekit.beams.solver.mechanisms import least_displaced, mechanism_error
from gradekit.beams.solver.real import real_loading, real_structure
from gradekit.beams.solver.statics import Equilibrium, no_loading
from gradekit.errors import TooLarge, Unsolvable
from gradekit.values.algebra import bounded_work
from gradekit.values.exact import Exact
from gradekit.values.rational import Q

Finding = TypeVar("Finding", bound=Callable[..., Any])

# Four times what 150 spans need when each has its own five-figure EI.
_LONGEST_RESULT_BITS = 1_000_000


@dataclass(frozen=True, slots=True)
class Analysis:
    """A solved beam. `neutral` says that it is a mechanism, placed by the least ∫y² dx."""

    beam: Beam
    real: Equilibrium
    conjugate: ConjugateBeam
    neutral: bool = False
    # What has been found from it, since each check of a draw asks for much the same.
    known: dict[Hashable, Any] = field(default_factory=dict, compare=False, repr=False)

    @property
    def redundants(self) -> int:
        """The degree of static indeterminacy. Unlike the beam's own count, it holds for a mechanism too."""
        return len(real_structure(self.beam).redundants())


def kept_with_the_beam(find: Finding) -> Finding:
    """Keep what a function finds from a solved beam with that beam, by the function's further arguments."""

    @wraps(find)
    def once(analysis: Analysis, *arguments: Hashable) -> Any:
        if (found := analysis.known.get(key := (find.__name__, arguments))) is None:
            found = analysis.known[key] = find(analysis, *arguments)
        return found

    return cast(Finding, once)


@bounded_work()
def analyse(beam: Beam) -> Analysis:
    structure, loading = real_structure(beam), real_loading(beam)
    if not beam.exists:
        nothing = structure.equilibrium(loading, ())
        return Analysis(beam, nothing, ConjugateBeam(structure, loading, nothing))
    reactions, indeterminate = structure.reactions(loading)
    if reactions is None:
        raise mechanism_error(beam, balanced=False)
    real = structure.equilibrium(loading, reactions)

    supports = conjugate_supports(beam)
    if indeterminate:
        _check_growth(beam, len(indeterminate))
        # The conjugate beam lacks supports, so only the right redundants keep it in balance.
        unloaded, redundants = no_loading(beam.key_points), structure.redundants()
        weights = [
            conjugate_load(beam, structure.equilibrium(unloaded, unit), settled=False) for unit in redundants
        ]
        balanced, open_ways = supports.reactions(conjugate_load(beam, real), *weights)
        if balanced is None or any(any(way[supports.unknowns :]) for way in open_ways):
            raise Unsolvable(
                "a rigid segment is held by more supports than it needs, so nothing decides how they share "
                "the load. Remove one, make one a spring, or give the segment a stiffness."
            )
        sizes = balanced[supports.unknowns :]
        for size, unit in zip(sizes, redundants, strict=True):
            reactions = [reaction + size * share for reaction, share in zip(reactions, unit, strict=True)]
        real = structure.equilibrium(loading, reactions)

    load = conjugate_load(beam, real)
    found, motions = supports.reactions(load)
    conjugate = supports.equilibrium(load, _solved(found))
    if motions:
        if not beam.neutral_equilibrium:
            raise mechanism_error(beam, balanced=True)
        conjugate = supports.equilibrium(load, least_displaced(beam, _solved(found), conjugate.moment))
    return Analysis(beam, real, ConjugateBeam(supports, load, conjugate), neutral=bool(motions))


def _check_growth(beam: Beam, redundants: int) -> None:
    """Each redundant can lengthen the exact results by as many digits as the beam's divisors have."""
    divisors = [
        *(s.ratio for s in beam.segments),
        *(s.spring(t) for s in beam.supports for t in (False, True)),
    ]
    places = lcm(*(int(x.denominator) for x in beam.key_points if isinstance(x, Q)))
    stiffness = lcm(*(int(value.numerator) for value in divisors if value and isinstance(value, Q)))
    if redundants * (3 * places.bit_length() + stiffness.bit_length()) > _LONGEST_RESULT_BITS:
        raise TooLarge(
            "the exact results would have too many digits. Round the positions and stiffnesses to a few "
            "figures, or use fewer supports."
        )


def _solved(unknowns: list[Exact] | None) -> list[Exact]:
    assert unknowns is not None  # An elastic beam can always bend to meet its supports.
    return unknowns
