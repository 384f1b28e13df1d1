"""How supports move, and the redundants that make the released beam move with them."""

from collections.abc import Sequence
from dataclasses import replace

from gradekit.beams.maths.polynomials import added, scaled
from gradekit.beams.model import Support
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.formulas import EI, NOUGHT, Formula, Negative, Product, WithUnit
from gradekit.documents.text import Text
from gradekit.documents.wording import givens
from gradekit.language.messages import _
from gradekit.methods.common.equations import (
    SolvedEquations,
    combination,
    solve_equations,
    tidied_equation,
    with_tidy_form,
)
from gradekit.methods.common.indeterminate.redundants import Redundant, Released
from gradekit.methods.common.numbers.terms import put_in, show
from gradekit.methods.common.task import Task
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, Q
from gradekit.values.units import ANGLE, LENGTH
from gradekit.working.linear import Linear, alone
from gradekit.working.supports import support_movement


def make_compatible(task: Task, released: Released, movements: Sequence[Linear]) -> SolvedEquations:
    """Solve for the redundants. `movements` are EI times the deflection or the slope at each."""
    names = released.names
    blocks: list[Block] = []
    rows: list[Linear] = []
    for index, (redundant, movement) in enumerate(zip(released.redundants, movements, strict=True)):
        shown, allowed = yielding(task, redundant.support, redundant.is_couple, alone(index), names)
        allowed = () if redundant.is_bending else allowed
        rows.append(added(movement, scaled(allowed, -ONE)))
        sides = (combination(movement, names), shown) if any(allowed) else tidied_equation(rows[-1], names)
        line = Equation(sides, _condition(task, redundant, any(allowed)))
        blocks.append(line := with_tidy_form(line, rows[-1], names, len(rows) * bool(names[1:])))
    steps, values = solve_equations(rows, names, released.units)
    if len(rows) == 1 and not line.then and isinstance(found := steps[0], Equation):
        return SolvedEquations([replace(line, then=(found.sides[0], found.sides[-1]))], values)
    return SolvedEquations([*blocks, *steps], values)


def converted_movements(task: Task) -> list[Block]:
    """Convert settlements to the beam's unit of length and rotations to radians, where needed."""
    lines: list[Block] = []
    for support in task.beam.supports:
        for label, stated, size, dimension in (
            (
                _("The settlement at {point}:"),
                givens.settlement(task.beam, support),
                support.settlement,
                LENGTH,
            ),
            (_("The rotation at {point}:"), givens.rotation(support), support.rotation, ANGLE),
        ):
            unit = task.beam.units.spell(dimension)
            if size and isinstance(size, Q) and isinstance(stated, WithUnit) and stated.unit != unit:
                lines.append(
                    Equation((stated, WithUnit(show(abs(size)), unit)), label(point=task.letter(support.at)))
                )
    return lines


def yielding(
    task: Task, support: Support, turning: bool, force: Linear, names: Sequence[Formula] = ()
) -> tuple[Formula, Linear]:
    """Return EI times a support's own movement, written and as a value. `force` is its spring's reaction."""
    shown = show(support.given(turning))
    if (stiffness := support.spring(turning)) is not None and any(force):
        shown += combination(scaled(force, -ONE), names) / show(stiffness)
    value = support_movement(task.beam, support, turning, force)
    return by_rigidity(task, shown) if value else NOUGHT, value


def by_rigidity(task: Task, formula: Formula) -> Formula:
    """Multiply a formula by EI, which is put in if it is a number."""
    rigidity: Exact | None = task.beam.rigidity
    if isinstance(formula, Negative):
        return -by_rigidity(task, formula.size)
    factors = formula.factors if isinstance(formula, Product) else (formula,)
    return put_in(show(rigidity) if isinstance(rigidity, Q) else EI, *factors)


def _condition(task: Task, redundant: Redundant, yields: bool) -> Text:
    if redundant.is_bending:
        words = _("The beam has no kink at {point}:")
    elif redundant.support.spring(redundant.is_couple) and yields:
        words = _("{point} moves with its spring:")
    elif redundant.is_couple:
        words = _("{point} turns with its support:") if yields else _("{point} does not turn:")
    else:
        words = _("{point} moves with its support:") if yields else _("{point} does not move:")
    return words(point=task.letter(redundant.at))
