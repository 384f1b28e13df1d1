"""The slopes and deflections that the supports set."""

from gradekit.beams.model import Support
from gradekit.beams.polynomials import added, scaled, trimmed
from gradekit.documents import givens
from gradekit.documents.blocks import Block, Paragraph
from gradekit.documents.text import Text
from gradekit.methods.answers import rigidity
from gradekit.methods.areas.bending import Bending
from gradekit.methods.areas.solver import Solver
from gradekit.methods.areas.spans import Movement, slope
from gradekit.methods.task import Task
from gradekit.methods.terms import put_in, show
from gradekit.methods.unknowns import Linear
from gradekit.values.exact import known_sign


def held_movements(bending: Bending) -> dict[Movement, Linear]:
    """Each is multiplied by EI."""
    beam, known = bending.task.beam, {}
    for support in beam.supports:
        if support.gives_force:
            known[Movement("deflection", support.at)] = _times_ei(bending, _rise(bending, support))
        if support.gives_moment:
            known[slope(beam, support.at, None)] = _times_ei(bending, (support.rotation,))
    return known


def moving_supports(solver: Solver) -> list[Block]:
    """A line for each support that does not stay where it was, after the EI that it needs."""
    task, bending = solver.task, solver.bending
    for movement, value in solver.known.items():
        support = task.beam.support_at(movement.at)
        if not value or support is None:
            continue
        amount = show(support.rotation if movement.kind == "slope" else -support.settlement)
        if support.stiffness is not None and any(force := bending.forces[support.at]):
            amount += -solver.shown(force) / show(support.stiffness)
        true = bending.value(value)
        names = solver.name(movement, true), solver.real_name(movement, true)
        solver.blocks.append(Paragraph(_how_it_moves(task, support, movement), leads=True))
        solver.state(names, put_in(show(task.beam.ei), amount), value, movement.kind)
    lines = solver.take()
    return [*rigidity(task), *lines] if lines else []


def _rise(bending: Bending, support: Support) -> Linear:
    if support.stiffness is None:
        return (-support.settlement,)
    return added((-support.settlement,), scaled(bending.forces[support.at], -1 / support.stiffness))


def _times_ei(bending: Bending, movement: Linear) -> Linear:
    """EI may be a symbol, which is not made unless something moves."""
    return trimmed(scaled(movement, bending.task.beam.ei)) if any(movement) else ()


def _how_it_moves(task: Task, support: Support, movement: Movement) -> Text:
    letter = task.letter(support.at)
    if movement.kind == "slope":
        sense = " clockwise:" if known_sign(support.rotation) == -1 else " counterclockwise:"
        return ("The support at ", letter, " is turned ", givens.rotation(support), sense)
    verb = " is raised by " if known_sign(support.settlement) == -1 else " settles by "
    settles: Text = (verb, givens.settlement(task.beam, support))
    if support.stiffness is None:
        return ("The support at ", letter, settles, ":")
    shortens = (" shortens by its force over its stiffness, ", givens.spring(task.beam, support), ":")
    return ("The spring at ", letter, (settles, " and") if support.settlement else "", shortens)
