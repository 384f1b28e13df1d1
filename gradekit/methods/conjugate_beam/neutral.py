"""Placing a beam in neutral equilibrium: of all its rigid-body positions, the one with the least ∫y² dx."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from gradekit.beams.curves import Curve
from gradekit.beams.polynomials import Polynomial, integrated, multiplied, value_at
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.formulas import NOUGHT, Brackets, Formula, Integral, Name, Shown, total
from gradekit.documents.text import Text, joined
from gradekit.methods.areas.peaks import Reach, along
from gradekit.methods.areas.solver import Solver
from gradekit.methods.areas.spans import Movement
from gradekit.methods.task import Task
from gradekit.methods.terms import polynomial, show, times
from gradekit.methods.unknowns import Linear, enclosed, solve_equations
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO


def trial_position(solver: Solver, loose: Mapping[Movement, Curve]) -> Paragraph:
    names = joined([solver.as_stated(movement, ())[0] for movement in loose])
    return Paragraph(
        (
            "The real beam is free to move without bending, so the conjugate beam has more supports than "
            "statics can solve. As a trial position, take ",
            names,
            " as zero.",
        ),
        leads=True,
    )


def settle(solver: Solver, loose: Mapping[Movement, Curve]) -> tuple[list[Block], Solver]:
    """The working, and a solver for the position that is found."""
    task = solver.task
    blocks: list[Block] = []
    moving = [
        Reach(*ends, 1)
        for index, ends in enumerate(pairwise(task.beam.key_points))
        if any(any(motion.pieces[index]) for motion in loose.values())
    ]
    trial = []
    for reach in moving:
        lines, bent = along(solver, reach, with_slope=False)
        blocks += lines
        trial.append(bent.deflection)
    shapes = [[motion.between(r.start, r.end).pieces[0] for r in moving] for motion in loose.values()]
    rows = [tuple(_product(moving, shape, other) for other in (trial, *shapes)) for shape in shapes]
    sizes = solve_equations(rows, [Name("c")] * len(rows)).values
    names = [Name("c", str(n) if len(rows) > 1 else "", size) for n, size in enumerate(sizes, 1)]
    blocks.append(Paragraph(_convention(task, names), leads=True))
    for shape in shapes:
        integrals = [
            Integral(
                times(
                    _bracketed(task, own),
                    Brackets(
                        total(
                            [
                                polynomial(y, task.x),
                                *(
                                    times(name, _bracketed(task, s[n]))
                                    for name, s in zip(names, shapes, strict=True)
                                ),
                            ]
                        )
                    ),
                ),
                task.x,
                NOUGHT,
                show(r.end - r.start),
            )
            for n, (r, own, y) in enumerate(zip(moving, shape, trial, strict=True))
            if any(own)
        ]
        blocks.append(Equation((total(integrals), NOUGHT)))
    blocks += solve_equations(rows, names).blocks
    found: dict[Movement, Linear] = {m: (size,) if size else () for m, size in zip(loose, sizes, strict=True)}
    settled = solver.again(solver.bending, solver.areas, {**solver.known, **found})
    settled.put_in = solver.put_in
    for (movement, value), name in zip(found.items(), names, strict=True):
        settled.state(
            (settled.name(movement, name.value or ZERO), name), settled.shown(value), value, movement.kind
        )
    return blocks + settled.take(), settled


def _convention(task: Task, names: Sequence[Name]) -> Text:
    squares = Shown(("∫", Name("y") ** 2, Name("d"), task.x))
    return (
        "Moving the beam rigidly adds ",
        joined(names),
        " times a straight line to ",
        Name("M", primed=True),
        " on each stretch. By convention, take the position in which ",
        squares,
        " is least, as on a very soft, even bed. ",
        "There each line times the whole deflection integrates to zero:",
    )


def _bracketed(task: Task, piece: Polynomial) -> Formula:
    return enclosed(polynomial(piece, task.x))


def _product(reaches: Sequence[Reach], first: Sequence[Polynomial], second: Sequence[Polynomial]) -> Exact:
    pieces = zip(reaches, first, second, strict=True)
    return sum((value_at(integrated(multiplied(a, b)), r.end - r.start) for r, a, b in pieces), ZERO)
