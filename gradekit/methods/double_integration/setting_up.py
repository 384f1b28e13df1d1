"""The equations of slope and deflection with their constants, and the conditions that fix those."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from gradekit.beams.linear import solve_linear
from gradekit.beams.model import Beam, Side, Support
from gradekit.beams.polynomials import added, scaled
from gradekit.documents.amounts import unit_on
from gradekit.documents.formulas import Name
from gradekit.documents.givens import stiffness_steps
from gradekit.methods.double_integration.brackets import Expression, Term, moment_terms
from gradekit.methods.statics import Reactions
from gradekit.methods.unknowns import Linear, alone
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO
from gradekit.values.units import Dimension


class Part(NamedTuple):
    """A stretch of one stiffness, with EI times its slope and its deflection."""

    start: Exact
    end: Exact
    slope: Expression
    deflection: Expression


class Condition(NamedTuple):
    """At x, `left` equals what the `support` imposes, or else the next part's value, `right`."""

    quantity: str
    x: Exact
    left: Expression
    right: Expression | None = None
    support: Support | None = None
    imposed: Linear = ()

    @property
    def row(self) -> Linear:
        return added(
            self.left.at(self.x), scaled(self.right.at(self.x) if self.right else self.imposed, -ONE)
        )


@dataclass(frozen=True)
class Equations:
    """The unknowns are the redundants and then the constants.

    Each of the `motions` is a change in them that moves the beam without bending it.
    """

    moment: Expression
    parts: list[Part]
    conditions: list[Condition]
    names: list[Name]
    units: list[str]
    kinks: dict[Exact, int]
    motions: list[list[Exact]]


def set_up(beam: Beam, found: Reactions) -> Equations:
    """`found` has the reactions, in terms of any redundants."""
    terms = moment_terms(beam, dict(found.forces), dict(found.couples))
    names, units = [r.name for r in found.redundants], [r.unit for r in found.redundants]
    kinks = {}

    def constant(at: Exact, length_power: int) -> Term:
        names.append(Name("C", str(len(names) - len(found.redundants) + 1)))
        units.append(unit_on(beam, Dimension(1, length_power)))
        return Term(at, 0, alone(len(names) - 1))

    parts = []
    for start, end, multiple in stiffness_steps(beam):
        first, second, jumps = constant(ZERO, 2), constant(ZERO, 3), []
        for hinge in (x for x in beam.hinges if start < x < end):
            kinks[hinge] = len(names)
            jumps.append(constant(hinge, 2))
        curvature = Expression(tuple(t for t in terms if t.at < end), (), multiple)
        slope = curvature.integrated(first, *jumps)
        parts.append(Part(start, end, slope, slope.integrated(second)))
    conditions = sorted(_at_supports(beam, parts, found) + _at_steps(beam, parts), key=lambda c: c.x)
    # They are solved here only so that each name can carry its value. The page solves them again, by hand.
    rows = [added(condition.row, (ZERO,) * (len(names) + 1)) for condition in conditions]
    values, motions = solve_linear([[*row[1:], -row[0]] for row in rows], len(names))
    assert values is not None  # An elastic beam can always bend to meet its supports.
    names = [replace(name, value=value) for name, value in zip(names, values, strict=True)]
    return Equations(Expression(tuple(terms)), parts, conditions, names, units, kinks, motions)


def expression_at(parts: list[Part], quantity: str, x: Exact, side: Side | None = None) -> Expression:
    """The terms that act at x. At a step the left part is used, unless the right one is asked for."""
    part = next((p for p in parts if x < p.end or (x == p.end and side != "right")), parts[-1])
    return (part.slope if quantity == "slope" else part.deflection).acting(x, side == "right")


def _at_supports(beam: Beam, parts: list[Part], found: Reactions) -> list[Condition]:
    conditions = []
    for support in beam.supports:
        x = support.at
        if support.gives_moment:
            turned = (support.rotation * beam.ei,) if support.rotation else ()
            conditions.append(Condition("slope", x, expression_at(parts, "slope", x), None, support, turned))
        if support.gives_force:
            sunk: Linear = (support.settlement,) if support.settlement else ()
            if support.stiffness is not None:
                sunk = added(sunk, scaled(found.forces[x], 1 / support.stiffness))
            left = expression_at(parts, "deflection", x)
            conditions.append(
                Condition("deflection", x, left, None, support, sunk and scaled(sunk, -beam.ei))
            )
    return conditions


def _at_steps(beam: Beam, parts: list[Part]) -> list[Condition]:
    conditions = []
    for left, right in pairwise(parts):
        x = left.end
        if x not in beam.hinges:
            conditions.append(Condition("slope", x, left.slope.acting(x), right.slope.acting(x)))
        conditions.append(Condition("deflection", x, left.deflection.acting(x), right.deflection.acting(x)))
    return conditions
