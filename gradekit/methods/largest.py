"""The largest deflection: where the slope is zero, at a hinge, or at an end.

A method asks `candidates` where to look, works out the deflection there in its own way, and hands that to
`largest`. The same working serves the deflection and its place.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

from gradekit.beams.curves import Curve
from gradekit.beams.extremes import largest as largest_of
from gradekit.beams.extremes import roots
from gradekit.beams.polynomials import Polynomial, derivative, shifted, trimmed, value_at
from gradekit.beams.quantities import Ask, closed_form, searched_curve
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.diagrams import elastic_curve
from gradekit.documents.formulas import (
    EI,
    NOUGHT,
    Brackets,
    Formula,
    Name,
    Number,
    Shown,
    SquareRoot,
    Symbol,
    total,
)
from gradekit.documents.text import Text, joined
from gradekit.methods.surds import closed
from gradekit.methods.task import Task
from gradekit.methods.terms import distinct, over_ei, polynomial, put_in, show
from gradekit.values.exact import Exact, to_sympy
from gradekit.values.rational import ZERO, Q, from_decimal
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import LENGTH, Dimension

# A deflection under this share of the largest is plainly smaller on the elastic curve.
_RIVAL = Q(1, 3)
_TIE = 1 + Q(1, 10**30)
_TIMES_RIGIDITY = Dimension(1, 3)


class Candidates(NamedTuple):
    """The `stretches` inside which the slope is zero, the `points` to compare, and why."""

    stretches: list[tuple[Exact, Exact]]
    points: list[Exact]
    reason: Paragraph


class Bent(NamedTuple):
    """EI times the deflection on a stretch, as a polynomial in the distance from `origin`.

    The distance runs to the left if `backward`. `variable` is its letter, if that is not the task's x.
    """

    start: Exact
    end: Exact
    deflection: Polynomial
    origin: Exact
    backward: bool = False
    variable: Symbol | None = None


class Largest(NamedTuple):
    """`at` is measured from the left end, and `value` is EI times the deflection."""

    blocks: list[Block]
    at: Any
    value: Any

    def result(self, ask: Ask) -> Any:
        return self.value if ask.is_elastic else self.at


def candidates(task: Task, ask: Ask) -> Candidates:
    exact = searched_curve(task.analysis, ask)
    curve = task.axis.in_numbers(exact)
    if curve != exact:
        closed_form(exact)  # It refuses a beam on which no one formula holds.
    best = largest_of(curve)
    if not best.value:
        return Candidates([], [exact.points[0]], Paragraph("The beam stays straight and level.", leads=True))
    least = abs(best.value) * _RIVAL
    stretches, points = [], []
    for index, (start, end, piece) in enumerate(curve.stretches()):
        turns = [value_at(piece, x) for x, _ in roots(derivative(piece), cast(Q, end - start))]
        wins = index == best.stretch and start < best.at < end
        # In symbols a rival's root may have no closed form, and the closed form has already ruled it out.
        if wins or (curve == exact and any(abs(turn) > least for turn in turns)):
            stretches.append((exact.points[index], exact.points[index + 1]))
    slope = Curve(curve.points, tuple(map(derivative, curve.pieces)))
    for x, place in zip(exact.points, curve.points, strict=True):
        could = x in (exact.points[0], exact.points[-1], *task.beam.hinges) or not slope.at(place)
        if place == best.at or (could and abs(cast(Q, curve.at(place))) > least):
            points.append(x)
    return Candidates(stretches, points, _reason(task, ask, stretches, points))


def largest(task: Task, bends: Sequence[Bent], deflections: Mapping[Exact, Exact]) -> Largest:
    """Solve each stretch for zero slope, and compare with EI times the `deflections` at the points.

    The caller has printed those deflections, and each stretch's slope and deflection as polynomials.
    """
    blocks: list[Block] = []
    found = [(task.axis.number(x), x, value) for x, value in deflections.items()]
    for bent in bends:
        peak = _peak(task, bent)
        blocks += peak.blocks
        found.append((task.axis.number(bent.start + bent.end) / 2, peak.at, peak.value))
    found.sort(key=lambda place: place[0])
    _, at, value = found[0]
    for _, other_at, other in found[1:]:
        if _size(task, other) > _size(task, value) * _TIE:
            at, value = other_at, other
    if len(found) > 1:
        where: Text = task.letter(at) if at in deflections else _amount(task, at, LENGTH)[-1]
        tied = sum(_size(task, other) * _TIE >= _size(task, value) for _, _, other in found) > 1
        verdict = (
            "The largest in size is reached more than once, first at "
            if tied
            else "The largest in size is at "
        )
        blocks.append(Paragraph((verdict, where, "." if at in deflections else (" from ", Name("A"), "."))))
    return Largest(blocks, at, value)


def bent_beam(task: Task) -> Drawing:
    """The elastic curve, with each asked deflection marked."""
    marks: dict[Any, Text] = {}
    for ask in (question.ask for question in task.questions):
        if ask.at is None:
            place = largest_of(task.axis.in_numbers(searched_curve(task.analysis, ask))).at
            marks.setdefault(float(place), Name("y", "max"))
        elif ask.quantity == "deflection":
            marks.setdefault(task.axis.number(ask.at), task.name(ask))
    return elastic_curve(task.axis, task.analysis, list(marks.items()))


def _reason(task: Task, ask: Ask, stretches: list[tuple[Exact, Exact]], points: list[Exact]) -> Paragraph:
    places: list[Text] = [("the zero slope in ", task.stretch(*ends)) for ends in stretches]
    ends = ask.between or (ZERO, task.beam.length)
    for x in points:
        kind = "the hinge " if x in task.beam.hinges else "the end " if x in ends else "the zero slope at "
        places.append((kind, task.letter(x)))
    start: Text = ("Within ", task.stretch(*ends), " the") if ask.between else "The"
    hinge = " at a hinge," if any(ends[0] < x < ends[1] for x in task.beam.hinges) else ""
    rule = (start, f" deflection is largest where the slope is zero,{hinge} or at an end. ")
    left = ("only ", places[0], ".") if len(places) == 1 else (joined(places), " to compare.")
    return Paragraph((rule, "The shape of the elastic curve leaves ", left), leads=True)


def _peak(task: Task, bent: Bent) -> Largest:
    sign = -1 if bent.backward else 1
    at, value = _turning_point(bent, sign)
    distance = sign * (at - (bent.origin if isinstance(at, Q | Symbolic) else to_sympy(bent.origin)))
    letter = (bent.variable or task.x).name
    x = Name(letter, value=distance)
    slope = trimmed(tuple(sign * c for c in derivative(bent.deflection)))
    forms = _amount(task, distance, LENGTH)
    label = (Shown((Name("θ"), "=", NOUGHT)), " in ", task.stretch(bent.start, bent.end), ":")
    steps = _root_steps(slope, distance)
    note = "(by a calculator’s solver)" if len(slope) > 3 and not steps else ""
    blocks: list[Block] = [Equation((polynomial(slope, x), NOUGHT), label, (x, *steps, *forms), note)]
    shown = show(distance) if isinstance(distance, Q) else closed(distance, final=False)[0]
    put = total(
        (put_in(show(c), Brackets(shown) ** power) if power else show(c))
        for power, c in reversed(list(enumerate(bent.deflection)))
        if c
    )
    blocks.append(
        Equation(
            (EI * over_ei(Name("y", value=value)), put, *_amount(task, value, _TIMES_RIGIDITY)), "There,"
        )
    )
    if bent.origin or bent.backward:
        way = show(bent.origin) - shown if bent.backward else show(bent.origin) + shown
        blocks.append(Equation(distinct(way, *_amount(task, at, LENGTH)), ("From ", Name("A"), " that is")))
    return Largest(blocks, at, value)


def _turning_point(bent: Bent, sign: int) -> tuple[Any, Any]:
    """The place from the left end, and the value."""
    forward = tuple(c * sign**power for power, c in enumerate(bent.deflection))
    piece, length = shifted(forward, bent.start - bent.origin), bent.end - bent.start
    if not all(isinstance(value, Q) for value in (*piece, length, bent.start)):
        return closed_form(Curve((bent.start, bent.end), (piece,)))
    turns = [(bent.start + x, value_at(piece, x)) for x, _ in roots(derivative(piece), cast(Q, length))]
    top = max(abs(value) for _, value in turns)
    return next(turn for turn in turns if abs(turn[1]) * _TIE >= top)


def _root_steps(slope: Polynomial, root: Any) -> list[Formula]:
    """The quadratic formula with its numbers in, or a square root where there is no middle term."""
    if len(slope) != 3 or not all(isinstance(value, Q) for value in (*slope, root)) or not slope[0]:
        return []
    c, b, a = slope if slope[2] > 0 else (-coefficient for coefficient in slope)
    if not b:
        return [SquareRoot(show(-c) / show(a) if a != 1 else show(-c))] if root > 0 else []
    radical = SquareRoot(show(abs(b)) ** 2 + put_in(-Number("4"), show(a), show(c)))
    return [(show(-b) + (radical if 2 * a * root + b > 0 else -radical)) / put_in(Number("2"), show(a))]


def _amount(task: Task, value: Any, dimension: Dimension) -> list[Formula]:
    return [task.amount(value, dimension)] if isinstance(value, Q | Symbolic) else closed(value, final=False)


def _size(task: Task, value: Any) -> Q:
    """With the figure's sample values put in for any symbols."""
    if isinstance(value, Q):
        return abs(value)
    expression = to_sympy(value) if isinstance(value, Symbolic) else value
    sample = {name: to_sympy(task.axis.sample[name.name]) for name in expression.free_symbols}
    return abs(from_decimal(str(expression.xreplace(sample).evalf(40))))
