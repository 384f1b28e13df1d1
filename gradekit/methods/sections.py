"""The answers that statics gives once the reactions are known: a reaction, a shear or a bending moment."""

from typing import Any, NamedTuple

from gradekit.beams.model import Couple, PointLoad, Side
from gradekit.beams.quantities import Ask
from gradekit.beams.statics import Equilibrium
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.formulas import NOUGHT
from gradekit.documents.text import Text
from gradekit.methods.answers import boxed
from gradekit.methods.free_bodies import Action, actions_of, force_sum, known, moment_sum, spread_between
from gradekit.methods.task import Question, Task
from gradekit.methods.terms import show
from gradekit.methods.unknowns import value_of
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO

STATIC = ("reaction", "reaction_moment", "shear", "moment")
_SUMS = {
    ("shear", "left"): "The shear is the sum of the upward forces on it.",
    ("shear", "right"): "The shear is the sum of the downward forces on it.",
    ("moment", "left"): "The bending moment is the sum of the clockwise moments on it, about the cut.",
    (
        "moment",
        "right",
    ): "The bending moment is the sum of the counterclockwise moments on it, about the cut.",
}


class Answered(NamedTuple):
    blocks: list[Block]
    value: Any


def static_answer(task: Task, question: Question, real: Equilibrium) -> Answered:
    """The working and the box for one of the `STATIC` quantities. Only the reactions of `real` are used."""
    ask = question.ask
    assert ask.at is not None
    if ask.quantity in ("shear", "moment"):
        blocks, value = _at_a_cut(task, ask, ask.at, real)
        return Answered([*blocks, *boxed(task, question, value)], value)
    is_force = ask.quantity == "reaction"
    found = real.reactions if is_force else real.reaction_moments
    value = found.get(ask.at, ZERO)
    lacks = (
        "The support at ",
        task.letter(ask.at),
        f" gives no {'vertical force' if is_force else 'moment'}.",
    )
    said: list[Block] = [] if ask.at in found else [Paragraph(lacks, leads=True)]
    return Answered([*said, *boxed(task, question, value)], value)


def _at_a_cut(task: Task, ask: Ask, at: Exact, real: Equilibrium) -> Answered:
    """The side with less on it is kept."""
    side: Side = "right" if at == 0 else "left" if at == task.beam.length else ask.side or "right"
    left, right = _parts(task, at, side, real)
    kept, actions = ("left", left) if len(left) <= len(right) else ("right", right)
    sign = 1 if kept == "left" else -1
    summed = force_sum(actions, sign) if ask.quantity == "shear" else moment_sum(actions, at, -sign)
    value = value_of(summed.value, ())
    where: Text = (f"just {side} of " if ask.side or at in (0, task.beam.length) else "at ", task.letter(at))
    words = ("Cut the beam ", where, f" and keep the part to the {kept}. ", _SUMS[ask.quantity, kept])
    blocks: list[Block] = [Paragraph(words, leads=True)]
    if summed.formula not in (NOUGHT, show(value)):
        blocks.append(Equation((task.name(ask, value), summed.formula, task.amount(value, ask.dimension))))
    return Answered(blocks, value)


def _parts(task: Task, at: Exact, side: Side, real: Equilibrium) -> tuple[list[Action], list[Action]]:
    beam = task.beam
    points = [known(x, force) for x, force in real.reactions.items() if force]
    points += [known(x, couple, is_couple=True) for x, couple in real.reaction_moments.items() if couple]
    points += actions_of(load for load in beam.loads if isinstance(load, PointLoad | Couple))
    on_left = [action.at < at or (action.at == at and side == "right") for action in points]
    left = [action for action, is_left in zip(points, on_left, strict=True) if is_left]
    right = [action for action, is_left in zip(points, on_left, strict=True) if not is_left]
    return (
        left + actions_of(spread_between(beam.loads, ZERO, at)),
        right + actions_of(spread_between(beam.loads, at, beam.length)),
    )
