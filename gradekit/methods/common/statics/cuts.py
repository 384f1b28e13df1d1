"""The answers that statics gives once the reactions are known: a reaction, a shear or a bending moment."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.formulas import NOUGHT, Name
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import boxed
from gradekit.methods.common.numbers.terms import show
from gradekit.methods.common.statics.free_bodies import (
    body_of,
    cut_arrows,
)
from gradekit.methods.common.statics.sums import intensities_at, written
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.working.linear import value_of, with_sizes
from gradekit.working.model import Contact, ordinate_at
from gradekit.working.statics.free_bodies import FreeBody, loaded_beam
from gradekit.working.statics.reactions import Reactions

_KEEPS = {
    True: _("Cut the beam {where} and keep the part to the left."),
    False: _("Cut the beam {where} and keep the part to the right."),
}
_SUMS = {
    ("shear", True): _("The shear is the sum of the upward forces on it."),
    ("shear", False): _("The shear is the sum of the downward forces on it."),
    ("moment", True): _("The bending moment is the sum of the clockwise moments on it, about the cut."),
    ("moment", False): _(
        "The bending moment is the sum of the counterclockwise moments on it, about the cut."
    ),
}


class Answered(NamedTuple):
    blocks: list[Block]
    value: Any


def static_answer(task: Task, question: Question, found: Reactions, sizes: Sequence[Exact] = ()) -> Answered:
    """Work out and box a question that `is_static`. `sizes` are those of any redundants."""
    ask, forces, couples = question.ask, with_sizes(found.forces, sizes), with_sizes(found.couples, sizes)
    assert ask.at is not None
    over_support = Contact(ask.at, "moment")
    if (
        ask.diagram == "moment"
        and not (ask.is_reaction or ask.side == "right")
        and over_support in found.redundants
    ):
        value = sizes[found.redundants.index(over_support)]
        return Answered(boxed(task, question, value), value)
    if not ask.is_reaction:
        blocks, value = _at_a_cut(task, ask, ask.at, loaded_beam(task.beam, forces, couples))
        return Answered([*blocks, *boxed(task, question, value)], value)
    given, lacks = couples, _("The support at {point} gives no moment.")
    if ask.diagram == "shear":
        given, lacks = forces, _("The support at {point} gives no vertical force.")
    (value,) = given.get(ask.at, (ZERO,))
    said: list[Block] = [] if ask.at in given else [lead(lacks(point=task.letter(ask.at)))]
    return Answered([*said, *boxed(task, question, value)], value)


def _at_a_cut(task: Task, ask: Ask, at: Exact, body: FreeBody) -> Answered:
    """Work out a shear or a moment at a cut, from the side with less on it."""
    ordinate = ordinate_at(ask.diagram, at, ask.side, body.end)
    left = min(True, False, key=lambda left: len(body.cut(ordinate, left).actions))
    step = body.cut(ordinate, left)
    if not ask.side and step.about is not None:
        step = step._replace(actions=[action for action in step.actions if step.arm(action)])
    summed, value = written(step, None, drawn=True), value_of(step.value, ())
    where = task.where(at, ordinate.side if ask.side or at in (0, body.end) else None)
    blocks: list[Block] = [lead(_KEEPS[left](where=where), _SUMS[ask.diagram, left])]
    ends = (ZERO, at) if left else (at, body.end)
    if ends[0] != ends[1]:
        figure = body_of(task, step, ends, cut_arrows(at, left, Name("V"), Name("M")))
        blocks += [*intensities_at(task, [at]), figure.drawing()]
    if summed not in (NOUGHT, show(value)):
        blocks.append(Equation((task.name(ask, value), summed, task.amount(value, ask.dimension))))
    return Answered(blocks, value)
