"""Placing a beam in neutral equilibrium: of all its rigid-body positions, the one with the least ∫y² dx."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial, integrated, multiplied, trimmed, value_at
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.maths.formulas import NOUGHT, Brackets, Formula, Integral, Name, Shown, total
from gradekit.documents.text import Text
from gradekit.language.messages import _, all_of
from gradekit.methods.common.areas.peaks import Reach, along
from gradekit.methods.common.areas.solver import Solver
from gradekit.methods.common.equations import enclosed, solve_equations, with_tidy_form
from gradekit.methods.common.numbers.terms import polynomial, show, times
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.working.areas.spans import Movement


def trial_position(solver: Solver, loose: Mapping[Movement, Curve]) -> Paragraph:
    words = _(
        "The real beam is free to move without bending, so the conjugate beam has more supports than statics "
        "can solve. As a trial position, take {names} as zero."
    )
    return lead(words(names=all_of(solver.as_stated(movement, ())[0] for movement in loose)))


def settle(solver: Solver, loose: Mapping[Movement, Curve]) -> tuple[list[Block], Solver]:
    """Return the working that places the beam, and a solver for that position."""
    task = solver.task
    moving = [
        _reach(solver, *ends)
        for index, ends in enumerate(pairwise(task.beam.key_points))
        if any(any(motion.pieces[index]) for motion in loose.values())
    ]
    worked = [along(solver, reach, with_slope=False) for reach in moving]
    trial = [bent.deflection for __, bent in worked]
    lines = [[_line(motion, reach) for reach in moving] for motion in loose.values()]
    rows = [tuple(_product(moving, line, other) for other in (trial, *lines)) for line in lines]
    sizes = solve_equations(rows, [Name("c")] * len(rows)).values
    names = [Name("c", str(n) if len(rows) > 1 else "", size) for n, size in enumerate(sizes, 1)]
    wholes = [
        total([polynomial(y, task.x), *map(times, names, (_bracketed(task, line) for line in added))])
        for y, *added in zip(trial, *lines, strict=True)
    ]
    blocks = [
        *(block for steps, __ in worked for block in steps),
        Paragraph(_convention(task, names), leads=True),
        *(
            with_tidy_form(
                Equation((_integrals(task, moving, line, wholes), NOUGHT)),
                row,
                names,
                number * bool(rows[1:]),
            )
            for number, (line, row) in enumerate(zip(lines, rows, strict=True), 1)
        ),
        *solve_equations(rows, names).blocks,
    ]
    found = {movement: trimmed((size,)) for movement, size in zip(loose, sizes, strict=True)}
    settled = solver.again(solver.bending, solver.areas, {**solver.known, **found})
    settled.inherit(solver)
    for (movement, value), name, size in zip(found.items(), names, sizes, strict=True):
        settled.state((settled.name(movement, size), name), settled.shown(value), value, movement.kind)
    return blocks + settled.take(), settled


def _reach(solver: Solver, start: Exact, end: Exact) -> Reach:
    """Measure x along a stretch from the end where more is known."""
    reaches = Reach(start, end, 1), Reach(start, end, -1)
    return min(reaches, key=lambda reach: sum(m not in solver.found for m in reach.movements(solver.task)))


def _line(motion: Curve, reach: Reach) -> Polynomial:
    first, last = motion.at(reach.start), motion.at(reach.end)
    return motion.at(reach.origin), reach.sign * (last - first) / (reach.end - reach.start)


def _integrals(
    task: Task, reaches: Sequence[Reach], line: Sequence[Polynomial], wholes: Sequence[Formula]
) -> Formula:
    return total(
        Integral(
            times(_bracketed(task, piece), Brackets(whole)), task.x, NOUGHT, show(reach.end - reach.start)
        )
        for reach, piece, whole in zip(reaches, line, wholes, strict=True)
        if any(piece)
    )


def _convention(task: Task, names: Sequence[Name]) -> Text:
    return _(
        "Moving the beam rigidly adds {names} times a straight line to {M} on each stretch. By convention, "
        "take the position in which {squares} is least, as on a very soft, even bed. There each line times "
        "the whole deflection integrates to zero:",
        names=all_of(names),
        M=Name("M", primed=True),
        squares=Shown(("∫", Name("y") ** 2, Name("d"), task.x)),
    )


def _bracketed(task: Task, piece: Polynomial) -> Formula:
    return enclosed(polynomial(piece, task.x))


def _product(reaches: Sequence[Reach], first: Sequence[Polynomial], second: Sequence[Polynomial]) -> Exact:
    pieces = zip(reaches, first, second, strict=True)
    return sum((value_at(integrated(multiplied(a, b)), r.end - r.start) for r, a, b in pieces), ZERO)
