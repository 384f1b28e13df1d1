"""The largest deflection: where the slope is zero, at a hinge, or at an end.

A method asks `candidates` where to look, works out the deflection there in its own way, and hands that to
`largest`. The same working serves the deflection and its place.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

from gradekit.beams.curves import Curve
from gradekit.beams.extremes import roots
from gradekit.beams.polynomials import Polynomial, derivative, shifted, trimmed, value_at
from gradekit.beams.quantities import Ask, closed_form
from gradekit.documents.blocks import Block, Equation, Paragraph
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
from gradekit.documents.text import Text
from gradekit.methods.surds import closed
from gradekit.methods.task import Task
from gradekit.methods.terms import distinct, over_ei, polynomial, put_in, show
from gradekit.values.exact import Exact, to_sympy
from gradekit.values.rational import Q, from_decimal
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import LENGTH, Dimension

_TIE = 1 + Q(1, 10**30)
_TIMES_RIGIDITY = Dimension(1, 3)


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
