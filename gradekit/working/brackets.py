"""Double integration: the moment in Macaulay's brackets, its integrals, and the conditions on them."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from math import factorial
from typing import NamedTuple

from gradekit.beams.maths.polynomials import Polynomial, added, scaled, shifted
from gradekit.beams.model import RIGID, Beam, Diagram, Side, Support
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO
from gradekit.working.linear import Linear, alone, knowing, value_of
from gradekit.working.model import Contact
from gradekit.working.statics.reactions import Reactions
from gradekit.working.supports import held_movements


class Constant(NamedTuple):
    """A constant of integration. It is EI times a slope if it comes in at the first of the two `times`."""

    number: int
    at: Exact
    times: int


class BracketTerm(NamedTuple):
    """size ⟨x − at⟩ⁿ / n!, where n is the power. Its `source` is a load, a reaction or a constant."""

    at: Exact
    power: int
    size: Linear
    source: Hashable = None

    def integrated(self) -> "BracketTerm":
        return BracketTerm(self.at, self.power + 1, self.size, self.source)


@dataclass(frozen=True, slots=True)
class BracketSum:
    """The terms from M, divided by the stretch's multiple of EI, and those of heat and constants."""

    bending: tuple[BracketTerm, ...]
    constants: tuple[BracketTerm, ...] = ()
    multiple: Exact = ONE

    def integrated(self, *constants: BracketTerm) -> "BracketSum":
        bending, earlier = (tuple(t.integrated() for t in terms) for terms in (self.bending, self.constants))
        return BracketSum(bending, earlier + constants, self.multiple)

    def knowing(self, values: Sequence[Exact | None]) -> "BracketSum":
        def put(terms: tuple[BracketTerm, ...]) -> tuple[BracketTerm, ...]:
            changed = (t._replace(size=knowing(t.size, values)) for t in terms)
            return tuple(t for t in changed if any(t.size))

        return BracketSum(put(self.bending), put(self.constants), self.multiple)

    def acting(self, x: Exact, just_after: bool = False) -> "BracketSum":
        """Leave out the brackets that are still nought at x."""
        return self.kept(lambda t: t.at < x or (t.at == x and not t.power and (just_after or not x)))

    def kept(self, keeps: Callable[[BracketTerm], bool]) -> "BracketSum":
        bending, constants = (tuple(filter(keeps, terms)) for terms in (self.bending, self.constants))
        return BracketSum(bending, constants, self.multiple)

    def with_shares(self) -> list[tuple[BracketTerm, Exact]]:
        """Return every term, with what the stretch's stiffness multiplies it by."""
        return [(t, 1 / self.multiple) for t in self.bending] + [(t, ONE) for t in self.constants]

    def terms_at(self, x: Exact) -> list[Linear]:
        """Return what each term comes to."""
        pairs = self.with_shares()
        return [scaled(t.size, share * (x - t.at) ** t.power / factorial(t.power)) for t, share in pairs]

    def at(self, x: Exact) -> Linear:
        return reduce(added, self.terms_at(x), ())

    def expanded(self) -> Polynomial:
        """Multiply it out in powers of x, once every unknown is known."""
        pieces = (
            shifted((*(ZERO,) * t.power, value_of(t.size, ()) * share / factorial(t.power)), -t.at)
            for t, share in self.with_shares()
        )
        return reduce(added, pieces, ())


class Stretch(NamedTuple):
    """A stretch of one stiffness, with EI times its slope and its deflection."""

    start: Exact
    end: Exact
    slope: BracketSum
    deflection: BracketSum


class BoundaryCondition(NamedTuple):
    """At x, `left` equals what the `support` imposes, or else the next stretch's value, `right`."""

    diagram: Diagram
    x: Exact
    left: BracketSum
    right: BracketSum | None = None
    support: Support | None = None
    imposed: Linear = ()

    @property
    def row(self) -> Linear:
        other = self.right.at(self.x) if self.right else self.imposed
        return added(self.left.at(self.x), scaled(other, -ONE))


class Integrals(NamedTuple):
    """The equations of a beam. Their unknowns are the redundants and then the `constants`."""

    moment: BracketSum
    stretches: list[Stretch]
    conditions: list[BoundaryCondition]
    constants: list[Constant]


def moment_terms(
    beam: Beam, forces: Mapping[Exact, Linear], couples: Mapping[Exact, Linear]
) -> list[BracketTerm]:
    """Return the clockwise moments about a cut of all that is left of it, in order from the left."""
    terms = [BracketTerm(at, 1, force, Contact(at, "force")) for at, force in forces.items()]
    terms += [BracketTerm(at, 0, scaled(size, -ONE), Contact(at, "couple")) for at, size in couples.items()]
    terms += [BracketTerm(at, n, (size,), load) for load in beam.loads for at, n, size in load.brackets()]
    return sorted((t for t in terms if any(t.size) and t.at != beam.length), key=lambda t: t.at)


def integrate(beam: Beam, found: Reactions) -> Integrals:
    """Set up the equations from the reactions that were `found`, in terms of any redundants."""
    terms, constants = moment_terms(beam, found.forces, found.couples), list[Constant]()

    def constant(at: Exact, times: int) -> BracketTerm:
        constants.append(Constant(len(constants) + 1, at, times))
        return BracketTerm(at, 0, alone(len(found.redundants) + len(constants) - 1), constants[-1])

    stretches = []
    for start, end, multiple in beam.stiffness_steps:
        first, second = constant(ZERO, 1), constant(ZERO, 2)
        jumps = [constant(x, 1) for x in beam.hinges if start < x < end]
        bending = tuple(t for t in terms if t.at < end and multiple != RIGID)
        heat = tuple(t for t in _heat_terms(beam) if t.at < end)
        slope = BracketSum(bending, heat, multiple or ONE).integrated(first, *jumps)
        stretches.append(Stretch(start, end, slope, slope.integrated(second)))
    conditions = sorted(_at_supports(beam, stretches, found) + _at_steps(beam, stretches), key=lambda c: c.x)
    return Integrals(BracketSum(tuple(terms)), stretches, conditions, constants)


def _heat_terms(beam: Beam) -> Iterator[BracketTerm]:
    """Like a distributed load, a temperature runs on for ever and is cancelled from where it ends."""
    for each in (each for each in beam.temperatures if each.value):
        for at, sign in ((each.start, 1), (each.end, -1)):
            yield BracketTerm(at, 0, (sign * each.curvature * beam.ei,), each)


def stretch_at(stretches: Sequence[Stretch], x: Exact, side: Side | None = None) -> Stretch:
    """At a change of section it is the left one, unless the right one is asked for."""
    return next((s for s in stretches if x < s.end or (x == s.end and side != "right")), stretches[-1])


def expression_at(
    stretches: Sequence[Stretch], diagram: Diagram, x: Exact, side: Side | None = None
) -> BracketSum:
    """Return the terms of the slope or the deflection that act at x."""
    stretch = stretch_at(stretches, x, side)
    return (stretch.slope if diagram == "slope" else stretch.deflection).acting(x, side == "right")


def _at_supports(beam: Beam, stretches: list[Stretch], found: Reactions) -> list[BoundaryCondition]:
    held = sorted(held_movements(beam, found).items(), key=lambda pair: pair[0].kind != "slope")
    return [
        BoundaryCondition(
            m.diagram, m.at, expression_at(stretches, m.diagram, m.at), None, beam.support_at(m.at), value
        )
        for m, value in held
    ]


def _at_steps(beam: Beam, stretches: list[Stretch]) -> list[BoundaryCondition]:
    conditions = []
    for left, right in pairwise(stretches):
        x = left.end
        if x not in beam.hinges:
            conditions.append(BoundaryCondition("slope", x, left.slope.acting(x), right.slope.acting(x)))
        sides = left.deflection.acting(x), right.deflection.acting(x)
        conditions.append(BoundaryCondition("deflection", x, *sides))
    return conditions
