"""Stating the slopes and deflections of supports that move."""

from gradekit.beams.model import Support
from gradekit.documents.blocks import Block
from gradekit.documents.wording import givens
from gradekit.documents.wording.description import settling, turning
from gradekit.language.messages import Message, _
from gradekit.methods.common.answers.boxes import rigidity
from gradekit.methods.common.areas.solver import Solver
from gradekit.methods.common.indeterminate.compatibility import converted_movements
from gradekit.methods.common.numbers.terms import put_in, show
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
from gradekit.values.exact import known_sign
from gradekit.working.areas.spans import Movement
from gradekit.working.model import Contact


def moving_supports(solver: Solver) -> list[Block]:
    """Write a line for each support that moves, after the EI that it needs."""
    task, bending = solver.task, solver.bending
    for movement, value in solver.known.items():
        support = task.beam.support_at(movement.at)
        if not value or support is None:
            continue
        turns = movement.kind == "slope"
        amount, reaction = (
            show(support.given(turns)),
            (bending.couples if turns else bending.forces)[support.at],
        )
        if (stiffness := support.spring(turns)) is not None and any(reaction):
            amount += -solver.shown(reaction) / show(stiffness)
            bending.reactions_used.add(Contact(support.at, "couple" if turns else "force"))
        true = bending.value(value)
        names = solver.name(movement, true), solver.real_name(movement, true)
        solver.blocks.append(
            lead(_how_it_moves(task, support, movement)(point=task.letter(support.at), stop=":"))
        )
        solver.state(names, put_in(show(task.beam.ei), amount), value, movement.kind)
    lines = solver.take()
    # With temperature, the areas have needed EI already.
    return (
        [*([] if task.beam.temperatures else rigidity(task)), *converted_movements(task), *lines]
        if lines
        else []
    )


def _how_it_moves(task: Task, support: Support, movement: Movement) -> Message:
    if movement.kind == "slope" and support.rotational_stiffness:
        return _("The spring at {point} turns by its moment over its stiffness:")
    if movement.kind == "slope":
        return turning(support)
    if support.stiffness is None:
        return settling(task.beam, support)
    words = _("The spring at {point} shortens by its force over its stiffness, {k}:")
    if known_sign(support.settlement) == -1:
        words = _(
            "The spring at {point} is raised by {size} and shortens by its force over its stiffness, {k}:"
        )
    elif support.settlement:
        words = _(
            "The spring at {point} settles by {size} and shortens by its force over its stiffness, {k}:"
        )
    return words(size=givens.settlement(task.beam, support), k=givens.spring(task.beam, support))
