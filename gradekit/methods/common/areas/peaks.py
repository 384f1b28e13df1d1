"""The slope and deflection a distance x along a stretch, from the areas over that distance."""

from collections.abc import Sequence
from dataclasses import replace
from math import factorial
from typing import NamedTuple

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import derivative, scaled, shifted, trimmed
from gradekit.beams.model import Side
from gradekit.documents.blocks import Block, Equation, Table
from gradekit.documents.drawing import Drawing
from gradekit.documents.maths.amounts import ratio
from gradekit.documents.maths.formulas import Brackets, Formula, Name, Number, total
from gradekit.documents.text import BuiltUp, Text
from gradekit.language.messages import _
from gradekit.methods.common.answers.largest import Bent
from gradekit.methods.common.areas.bending import Bending
from gradekit.methods.common.areas.heights import height_working, shape_and_cause
from gradekit.methods.common.areas.solver import Solver
from gradekit.methods.common.areas.table import load_rules, worked
from gradekit.methods.common.numbers.terms import distinct, polynomial, put_in, show, term, varying
from gradekit.methods.common.statics.free_bodies import Arrow, BodyFigure
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q
from gradekit.working.areas.cutting import heat_areas
from gradekit.working.areas.shapes import SPANDRELS, Area
from gradekit.working.areas.spans import Movement, slope
from gradekit.working.linear import value_of
from gradekit.working.model import GRADIENT, Ordinate

# How far along its stretch the point at x is drawn.
_DRAWN_SHARE = Q(7, 10)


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

    def ordinates(self) -> list[Ordinate]:
        return [Ordinate(self.origin, self.side, order) for order in range(GRADIENT + 1)]


class _Spandrel(NamedTuple):
    """A spandrel on the base x, as it is drawn. Its height is `coefficient` times a power of x."""

    area: Area
    coefficient: Exact

    @property
    def power(self) -> int:
        return self.area.ordinate.order

    def size(self, x: Formula, sense: int = 1) -> Formula:
        return term(sense * self.coefficient * self.area.shape.share, x ** (self.power + 1))

    def arm(self, x: Formula) -> Formula:
        return x / Number(str(self.power + 2))


def simplest_reach(task: Task, start: Exact, end: Exact) -> Reach:
    """Measure x along a stretch from the end that leaves fewer terms."""
    piece = task.analysis.conjugate.moment.between(start, end).pieces[0]
    forward, backward = (sum(map(bool, p)) for p in (piece, shifted(piece, end - start)))
    return Reach(start, end, 1 if forward <= backward else -1)


def along(solver: Solver, reach: Reach, with_slope: bool = True) -> tuple[list[Block], Bent]:
    """Write the slope and deflection at x, after any steps that are still needed at the origin."""
    task, x = solver.task, solver.task.x
    turned, moved = map(solver.number, reach.movements(task))
    found, read = solver.take(), solver.bending.explain(reach.ordinates())
    start = lead(_("Start from {point}, where", point=task.letter(reach.origin)))
    blocks = [*found, *([start, *read] if read else [])]
    cut = reach.origin + reach.sign * _DRAWN_SHARE * (reach.end - reach.start)
    parts = _parts(solver, reach, cut)
    deflection = [moved, reach.sign * turned, *[ZERO] * len(SPANDRELS)]
    for part in parts:
        deflection[part.power + 2] += part.coefficient * part.area.shape.share * part.area.shape.centroid
    bent = Bent(reach.start, reach.end, trimmed(tuple(deflection)), reach.origin, reach.sign < 0)
    areas = [part.size(x, reach.sign) for part in parts]
    moments = [part.size(x) * Brackets(part.arm(x)) for part in parts]
    lines = [
        ("slope", [show(turned), *areas], scaled(derivative(bent.deflection), Q(reach.sign))),
        ("deflection", [show(moved), term(deflection[1], x), *moments], bent.deflection),
    ]
    blocks += _listed(solver.bending, reach, parts)
    blocks.append(
        lead(solver.words_along(task.letter(reach.origin)) if with_slope else _("The deflection there is"))
    )
    blocks += [_figure(solver, reach, cut, parts)] if parts else []
    for kind, terms, piece in lines[not with_slope :]:
        name = varying(solver.name_along(kind), Curve((ZERO, reach.end - reach.start), (piece,)), x)
        tidy = polynomial(piece, x)
        blocks.append(Equation(distinct(name, total(terms) if parts else tidy, tidy)))
    return blocks, bent


def _parts(solver: Solver, reach: Reach, cut: Exact) -> list[_Spandrel]:
    share, parts = solver.task.beam.flexibility_after(reach.start), list[_Spandrel]()
    for power, (shape, ordinate) in enumerate(zip(SPANDRELS, reach.ordinates(), strict=True)):
        if share and (value := solver.bending[ordinate]):
            coefficient = value_of(value, ()) * reach.sign**power / factorial(power) * share
            height = (coefficient * (reach.sign * (cut - reach.origin)) ** power,)
            area = Area(shape, reach.origin, cut, height, ordinate, overlaid=True, number=len(parts) + 1)
            parts.append(_Spandrel(area, coefficient))
    for area in heat_areas(solver.task.beam, min(reach.origin, cut), max(reach.origin, cut)):
        parts.append(_Spandrel(replace(area, number=len(parts) + 1), area.height[0]))
    return parts


def _listed(bending: Bending, reach: Reach, parts: Sequence[_Spandrel]) -> list[Block]:
    """Say where x runs, and list the areas over it."""
    task, x = bending.task, bending.task.x
    take = _("Take a point in {stretch}, a distance {x} left of {origin}.")
    if reach.sign > 0:
        take = _("Take a point in {stretch}, a distance {x} right of {origin}.")
    take = take(stretch=task.stretch(reach.start, reach.end), x=x, origin=task.letter(reach.origin))
    if not parts:
        return [lead(take, _("The beam is straight here."))]
    rows: list[list[Text]] = []
    for part in parts:
        area, height = (
            part.area,
            term(part.coefficient, x**part.power) if part.power else show(part.coefficient),
        )
        size = put_in(ratio(area.shape.share), x, height)
        cells = worked(height_working(bending, area, x), height), worked(size, part.size(x)), part.arm(x)
        rows.append([shape_and_cause(bending, area), *map(BuiltUp, cells)])
    header = [_("Shape"), _("Height {h}", h=Name("h")), _("Area"), _("Centroid from the point")]
    rules = load_rules([part.area for part in parts], x)
    table = Table(header, rows, "lllc", is_working=True)
    return [lead(take, _("These are the areas over that distance."), *rules), table]


def _figure(solver: Solver, reach: Reach, cut: Exact, parts: Sequence[_Spandrel]) -> Drawing:
    task, x = solver.task, solver.task.x
    arrows = solver.arrows_along(reach.movements(task), cut)
    is_beam = bool(arrows)
    for part in parts:
        sense = 1 if task.axis.number(part.coefficient) > 0 else -1
        label = part.size(x, sense if is_beam else 1)
        arrows.append(Arrow(part.area.centroid, label, "force", sense, part.arm(x), part.area))
    heights = {part.area: task.axis.number(part.area.height[0]) for part in parts}
    ends = min(reach.origin, cut), max(reach.origin, cut)
    body = BodyFigure(task, ends, arrows, cut, (), heights, is_beam, [(reach.origin, x)])
    return body.drawing(_("The areas over the distance {x}.", x=x))
