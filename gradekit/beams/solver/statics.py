"""Equilibrium of a straight beam. The real beam and the conjugate beam both use it.

Here forces and distributed loads are positive upward, and couples counterclockwise.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.linear import Solutions, solve_linear
from gradekit.beams.maths.polynomials import Polynomial
from gradekit.values.exact import Exact
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, ZERO

# Values by the place where they act.
Actions = Mapping[Exact, Exact]


@dataclass(frozen=True)
class Loading:
    """What acts on a beam, and the shear and moment that it imposes at releases (zero unless given)."""

    distributed: Curve
    forces: Actions
    couples: Actions
    imposed_shears: Actions
    imposed_moments: Actions

    @cached_property
    def alone(self) -> tuple[Curve, Curve]:
        """Its own shear and moment, summed from the left end."""
        shear = self.distributed.integral(self.forces)
        return shear, shear.integral({x: -couple for x, couple in self.couples.items()})

    def diagrams(self, forces: Actions, couples: Actions) -> tuple[Curve, Curve]:
        """Shear and moment with further forces and couples acting. Those only add straight lines."""
        own_shear, own_moment = self.alone
        shears, moments = list[Polynomial](), list[Polynomial]()
        force: Exact = ZERO
        turn: Exact = ZERO
        for (start, end, shear), moment in zip(own_shear.stretches(), own_moment.pieces, strict=True):
            if start in forces:
                force = force + forces[start]
            if start in couples:
                turn = turn - couples[start]
            at_start = shear[0] + force if shear else force
            shears.append((at_start, *shear[1:]) if at_start or shear[1:] else ())
            bending = moment[0] + turn if moment else turn
            moments.append((bending, *shears[-1][:1], *moment[2:]) if bending or shears[-1] else ())
            if force:
                turn = turn + force * (end - start)
        return Curve(own_shear.points, tuple(shears)), Curve(own_shear.points, tuple(moments))


@dataclass(frozen=True, slots=True)
class Equilibrium:
    """A beam in balance: its reactions, shear and moment."""

    reactions: Actions
    reaction_moments: Actions
    shear: Curve
    moment: Curve


@dataclass(frozen=True, slots=True)
class Structure:
    """Where a beam is held, and where it is cut so that it passes on no moment or no shear."""

    length: Exact
    force_supports: tuple[Exact, ...]
    moment_supports: tuple[Exact, ...]
    moment_releases: tuple[Exact, ...] = ()
    shear_releases: tuple[Exact, ...] = ()

    @property
    def unknowns(self) -> int:
        return len(self.force_supports) + len(self.moment_supports)

    def coefficients(self) -> list[list[Exact]]:
        """What each unit reaction adds to each equation: no shear at a release, or no moment."""
        forces, moments = self.force_supports, self.moment_supports
        rows: list[list[Exact]] = []
        for x in self.shear_releases:
            rows.append([*[ONE if at < x else ZERO for at in forces], *[ZERO] * len(moments)])
        for x in self.moment_releases:
            levers = [x - at if at < x else ZERO for at in forces]
            rows.append([*levers, *[-ONE if at < x else ZERO for at in moments]])
        # Just past the right end there is neither shear nor moment.
        rows.append([*[ONE] * len(forces), *[ZERO] * len(moments)])
        rows.append([*[self.length - at for at in forces], *[-ONE] * len(moments)])
        return rows

    def imbalance(self, loading: Loading) -> list[Exact]:
        """What the reactions must supply in each equation."""
        shear, moment = loading.alone
        return [
            *[loading.imposed_shears.get(x, ZERO) - shear.at(x, "left") for x in self.shear_releases],
            *[loading.imposed_moments.get(x, ZERO) - moment.at(x, "left") for x in self.moment_releases],
            -shear.at(self.length) - loading.forces.get(self.length, ZERO),
            -moment.at(self.length) + loading.couples.get(self.length, ZERO),
        ]

    def reactions(self, loading: Loading, *unknown_loadings: Loading) -> Solutions:
        """The reactions that balance the loading, then the multiple of each loading of unknown size."""
        rows = self.coefficients()
        for unknown in unknown_loadings:
            for row, entry in zip(rows, self.imbalance(unknown), strict=True):
                row.append(-entry)
        for row, entry in zip(rows, self.imbalance(loading), strict=True):
            row.append(entry)
        return solve_linear(rows, self.unknowns + len(unknown_loadings))

    def redundants(self) -> list[list[Exact]]:
        """Sets of reactions that balance by themselves, from the left.

        Each is held by supports to its right, so it leaves the beam to its left unbent. That makes the
        equations of a long continuous beam nearly triangular, and so quick to solve.
        """
        places = (*self.force_supports, *self.moment_supports)
        order = sorted(range(self.unknowns), key=places.__getitem__, reverse=True)
        rows = [[*(row[column] for column in order), ZERO] for row in self.coefficients()]
        back = [order.index(column) for column in range(self.unknowns)]
        return [[free[k] for k in back] for free in reversed(solve_linear(rows, self.unknowns).free)]

    def equilibrium(self, loading: Loading, reactions: Sequence[Exact]) -> Equilibrium:
        forces = dict(zip(self.force_supports, reactions, strict=False))
        couples = dict(zip(self.moment_supports, reactions[len(forces) :], strict=False))
        return Equilibrium(forces, couples, *loading.diagrams(forces, couples))


def no_loading(points: tuple[Exact, ...]) -> Loading:
    return Loading(Curve(points, ((),) * (len(points) - 1)), {}, {}, {}, {})
