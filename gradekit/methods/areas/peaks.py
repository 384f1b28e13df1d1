"""The slope and deflection a distance x along a stretch, from the areas over that distance."""

from math import factorial
from typing import NamedTuple

from gradekit.beams.curves import Curve
from gradekit.beams.model import Side
from gradekit.beams.polynomials import derivative, scaled, shifted, trimmed
from gradekit.documents.amounts import ratio
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.formulas import Brackets, Number, total
from gradekit.documents.text import Text, joined
from gradekit.methods.areas.bending import GRADIENT, Reading
from gradekit.methods.areas.shapes import SPANDRELS, Shape
from gradekit.methods.areas.solver import Solver
from gradekit.methods.areas.spans import Movement, slope
from gradekit.methods.largest import Bent
from gradekit.methods.task import Task
from gradekit.methods.terms import distinct, polynomial, put_in, show, term, varying
from gradekit.methods.unknowns import value_of
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q


class Reach(NamedTuple):
    """A stretch, with x measured from its `origin`: to the right if `sign` is 1, and to the left if -1."""

    start: Exact
    end: Exact
    sign: int

    @property
    def origin(self) -> Exact:
        return self.start if self.sign > 0 else self.end

    @property
    def side(self) -> Side:
        return "right" if self.sign > 0 else "left"

    def movements(self, task: Task) -> tuple[Movement, Movement]:
        return slope(task.beam, self.origin, self.side), Movement("deflection", self.origin)

    def readings(self) -> list[Reading]:
        return [Reading(self.origin, self.side, order) for order in range(GRADIENT + 1)]


class _Part(NamedTuple):
    """A spandrel on the base x, whose height is `coefficient` times a power of x."""

    shape: Shape
    power: int
    coefficient: Exact


def simplest_reach(task: Task, start: Exact, end: Exact) -> Reach:
    """From the end that leaves fewer terms."""
    piece = task.analysis.conjugate.moment.between(start, end).pieces[0]
    forward, backward = (sum(map(bool, p)) for p in (piece, shifted(piece, end - start)))
    return Reach(start, end, 1 if forward <= backward else -1)


def along(solver: Solver, reach: Reach, with_slope: bool = True) -> tuple[list[Block], Bent]:
    """The solver's blocks come first, with whatever was still needed at the origin."""
    task, x = solver.task, solver.task.x
    turned, moved = map(solver.number, reach.movements(task))
    found, read = solver.take(), solver.bending.explain(reach.readings())
    start = Paragraph(("Start from ", task.letter(reach.origin), ", where"), leads=True)
    blocks = [*found, *([start, *read] if read else [])]
    parts = _parts(solver, reach)
    deflection = [moved, reach.sign * turned, *[ZERO] * len(SPANDRELS)]
    areas, moments = [], []
    for shape, power, coefficient in parts:
        deflection[power + 2] = coefficient * shape.share * shape.centroid
        area = put_in(ratio(shape.share), x, term(coefficient, x**power)) if power else term(coefficient, x)
        areas.append(area if reach.sign > 0 else -area)
        moments.append(area * Brackets(x / Number(str(1 / shape.centroid))))
    bent = Bent(reach.start, reach.end, trimmed(tuple(deflection)), reach.origin, reach.sign < 0)
    lines = [
        ("slope", [show(turned), *areas], scaled(derivative(bent.deflection), Q(reach.sign))),
        ("deflection", [show(moved), term(deflection[1], x), *moments], bent.deflection),
    ]
    how = solver.words_along(task.letter(reach.origin)) if with_slope else "The deflection there is"
    blocks.append(Paragraph((_words(solver, reach, parts), " ", how), leads=True))
    for kind, terms, piece in lines[not with_slope :]:
        name = varying(solver.name_along(kind), Curve((ZERO, reach.end - reach.start), (piece,)), x)
        tidy = polynomial(piece, x)
        blocks.append(Equation(distinct(name, total(terms) if parts else tidy, tidy)))
    return blocks, bent


def _parts(solver: Solver, reach: Reach) -> list[_Part]:
    stiffer = solver.task.beam.ratio_after(reach.start)
    return [
        _Part(
            shape,
            power,
            value_of(solver.bending[reading], ()) * reach.sign**power / factorial(power) / stiffer,
        )
        for power, (shape, reading) in enumerate(zip(SPANDRELS, reach.readings(), strict=True))
        if solver.bending[reading]
    ]


def _words(solver: Solver, reach: Reach, parts: list[_Part]) -> Text:
    task, x = solver.task, solver.task.x
    origin = task.letter(reach.origin)
    place = (
        "Take a point in ",
        task.stretch(reach.start, reach.end),
        ", a distance ",
        x,
        f" {reach.side} of ",
        origin,
        ". ",
    )
    if not parts:
        return (place, "The beam is straight here.")
    shapes = [
        (
            f"a {shape.name} of height ",
            term(coefficient, x**power) if power else show(coefficient),
        )
        for shape, power, coefficient in parts
    ]
    return (place, "The area over that distance is ", joined(shapes), ".")
