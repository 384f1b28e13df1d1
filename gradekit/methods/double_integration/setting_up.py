"""The equations of slope and deflection, with names and units for their unknowns."""

from dataclasses import dataclass, replace

from gradekit.beams.maths.linear import solve_linear
from gradekit.beams.maths.polynomials import added
from gradekit.beams.model import Beam
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import Name
from gradekit.methods.common.statics.reactions import WrittenReactions
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.values.units import Dimension
from gradekit.working.brackets import BoundaryCondition, BracketSum, Stretch, integrate


@dataclass(frozen=True)
class Equations:
    """The equations, in the redundants and then the constants. `kinks` names each hinge's constant.

    Each of the `motions` is a change in them that moves the beam without bending it.
    """

    moment: BracketSum
    parts: list[Stretch]
    conditions: list[BoundaryCondition]
    names: list[Name]
    units: list[str]
    kinks: dict[Exact, Name]
    motions: list[list[Exact]]


def set_up(beam: Beam, found: WrittenReactions) -> Equations:
    moment, parts, conditions, constants = integrate(beam, found)
    names = [r.name for r in found.named] + [Name("C", str(c.number)) for c in constants]
    units = [r.unit for r in found.named] + [unit_on(beam, Dimension(1, c.times + 1)) for c in constants]
    # They are solved here only so that each name can carry its value. The page solves them again, by hand.
    rows = [added(condition.row, (ZERO,) * (len(names) + 1)) for condition in conditions]
    values, motions = solve_linear([[*row[1:], -row[0]] for row in rows], len(names))
    assert values is not None  # An elastic beam can always bend to meet its supports.
    names = [replace(name, value=value) for name, value in zip(names, values, strict=True)]
    kinks = {c.at: name for c, name in zip(constants, names[len(found.named) :], strict=True) if c.at}
    return Equations(moment, parts, conditions, names, units, kinks, motions)
