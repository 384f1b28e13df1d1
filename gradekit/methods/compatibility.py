"""How supports move, and the redundants that make the released beam move with them."""

from collections.abc import Sequence
from dataclasses import replace

from gradekit.beams.model import Support
from gradekit.beams.polynomials import added, scaled
from gradekit.documents import givens
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.formulas import EI, NOUGHT, Formula, Negative, Product, WithUnit
from gradekit.documents.text import Text
from gradekit.methods.redundants import Redundant, Released
from gradekit.methods.task import Task
from gradekit.methods.terms import put_in, show
from gradekit.methods.unknowns import Linear, Solved, alone, combination, numbered, solve_equations, tidied
from gradekit.methods.wording import worded
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, Q
from gradekit.values.units import ANGLE, LENGTH


def make_compatible(task: Task, released: Released, movements: Sequence[Linear]) -> Solved:
    """`movements` are EI times the deflection or the slope at each redundant."""
    names = released.names
    several = len(names) > 1
    blocks: list[Block] = []
    rows: list[Linear] = []
    for index, (redundant, movement) in enumerate(zip(released.redundants, movements, strict=True)):
        shown, allowed = yielding(task, redundant.support, redundant.is_couple, alone(index), names)
        rows.append(added(movement, scaled(allowed, -ONE)))
        label = _condition(task, redundant, any(allowed))
        if any(allowed):
            blocks.append(Equation((combination(movement, names), shown), label))
            label = ""
        if several:
            blocks.append(replace(numbered(tidied(rows[-1], names), index + 1), label=label))
    steps, values = solve_equations(rows, names, released.units, stated=several)
    if not several and isinstance(steps[0], Equation):
        steps[0] = replace(steps[0], label=label)
    return Solved([*blocks, *steps], values)


def converted_movements(task: Task) -> list[Block]:
    """Settlements in the beam's unit of length and rotations in radians, where they are stated otherwise."""
    lines: list[Block] = []
    for support in task.beam.supports:
        for noun, stated, size, dimension in (
            ("settlement", givens.settlement(task.beam, support), support.settlement, LENGTH),
            ("rotation", givens.rotation(support), support.rotation, ANGLE),
        ):
            unit = task.beam.units.spell(dimension)
            if size and isinstance(size, Q) and isinstance(stated, WithUnit) and stated.unit != unit:
                label = worded(f"The {noun} at {{}}:", task.letter(support.at))
                lines.append(Equation((stated, WithUnit(show(abs(size)), unit)), label))
    return lines


def yielding(
    task: Task, support: Support, turning: bool, force: Linear, names: Sequence[Formula] = ()
) -> tuple[Formula, Linear]:
    """EI times a support's own rotation or deflection, written and as a value. `force` is on its spring."""
    given = support.rotation if turning else -support.settlement
    written = show(given)
    value: Linear = (given,)
    if support.stiffness is not None and any(force):
        pressed = scaled(force, -ONE)
        written = written + combination(pressed, names) / show(support.stiffness)
        value = added(value, scaled(pressed, 1 / support.stiffness))
    if not any(value):
        return NOUGHT, ()
    return by_rigidity(task, written), scaled(value, task.beam.ei)


def by_rigidity(task: Task, formula: Formula) -> Formula:
    """The formula times EI, which is put in if it is a number."""
    rigidity: Exact | None = task.beam.rigidity
    if isinstance(formula, Negative):
        return -by_rigidity(task, formula.size)
    factors = formula.factors if isinstance(formula, Product) else (formula,)
    return put_in(show(rigidity) if isinstance(rigidity, Q) else EI, *factors)


def _condition(task: Task, redundant: Redundant, yields: bool) -> Text:
    verb = "turn" if redundant.is_couple else "move"
    holder = "spring" if redundant.support.stiffness else "support"
    return worded(
        f"{{}} {verb}s with its {holder}:" if yields else f"{{}} does not {verb}:", task.letter(redundant.at)
    )
