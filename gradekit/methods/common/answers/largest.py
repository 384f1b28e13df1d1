"""The largest deflection: where the slope is zero, at a hinge, or at an end.

A method asks `candidates` where to look, works out the deflection there in its own way, and hands that to
`find_largest`. The same working serves the deflection and its place.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import largest as largest_of
from gradekit.beams.maths.extremes import roots
from gradekit.beams.maths.polynomials import Polynomial, derivative, shifted, trimmed, value_at
from gradekit.beams.quantities import closed_form, searched_curve
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.maths.formulas import EI, NOUGHT, Formula, Name, Symbol
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Message, _, all_of, ngettext
from gradekit.methods.common.numbers.roots import solved_for
from gradekit.methods.common.numbers.surds import closed
from gradekit.methods.common.numbers.terms import distinct, evaluated, over_ei, show
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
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


def level_middles(task: Task, ask: Ask) -> dict[tuple[Exact, Exact], Exact]:
    """Find the middle of each stretch that bends symmetrically and moves furthest there."""
    exact = searched_curve(task.analysis, ask)
    found = {}
    for start, end, piece in exact.stretches():
        centred = shifted(piece, half := (end - start) / 2)
        if any(centred[2:]) and not any(centred[1::2]):
            numbers = task.axis.in_numbers(Curve((start, end), (piece,)))
            if 2 * largest_of(numbers).at == sum(numbers.points):
                found[start, end] = start + half
    return found


def candidates(task: Task, ask: Ask) -> Candidates:
    exact = searched_curve(task.analysis, ask)
    curve = task.axis.in_numbers(exact)
    if curve != exact:
        closed_form(exact)  # It refuses a beam on which no one formula holds.
    best = largest_of(curve)
    if not best.value:
        return Candidates([], [exact.points[0]], lead(_("The beam stays straight and level.")))
    least = abs(best.value) * _RIVAL
    stretches, points, middles = [], [], dict[Exact, tuple[Exact, Exact]]()
    level = level_middles(task, ask)
    for index, (start, end, piece) in enumerate(curve.stretches()):
        turns = [value_at(piece, x) for x, __ in roots(derivative(piece), cast(Q, end - start))]
        wins = index == best.stretch and start < best.at < end
        # In symbols a rival's root may have no closed form, and the closed form has already ruled it out.
        if wins or (curve == exact and any(abs(turn) > least for turn in turns)):
            ends = exact.points[index], exact.points[index + 1]
            if level.get(ends) in task.letters:
                middles[level[ends]] = ends
            else:
                stretches.append(ends)
    slope = curve.derivative()
    for x, place in zip(exact.points, curve.points, strict=True):
        could = x in (exact.points[0], exact.points[-1], *task.beam.hinges) or not slope.at(place)
        if place == best.at or (could and abs(cast(Q, curve.at(place))) > least):
            points.append(x)
    points = sorted([*points, *middles])
    words = _("{stretch} bends symmetrically, so its slope is zero at its middle, {point}.")
    symmetry = [words(stretch=task.stretch(*ends), point=task.letter(x)) for x, ends in middles.items()]
    return Candidates(stretches, points, _reason(task, ask, stretches, points, symmetry))


def _reason(
    task: Task, ask: Ask, stretches: list[tuple[Exact, Exact]], points: list[Exact], symmetry: list[Message]
) -> Paragraph:
    places = [_("the zero slope in {stretch}", stretch=task.stretch(*ends)) for ends in stretches]
    ends = ask.between or (ZERO, task.beam.length)
    for x in points:
        kind = _("the end {point}") if x in ends else _("the zero slope at {point}")
        places.append((_("the hinge {point}") if x in task.beam.hinges else kind)(point=task.letter(x)))
    where = _("where the slope is zero, or at an end")
    if any(ends[0] < x < ends[1] for x in task.beam.hinges):
        where = _("where the slope is zero, at a hinge, or at an end")
    rule = _("The deflection is largest {where}.")
    if ask.between:
        rule = _("Within {stretch} the deflection is largest {where}.", stretch=task.stretch(*ends))
    left = ngettext(
        "The shape of the elastic curve leaves only {places}.",
        "The shape of the elastic curve leaves {places} to compare.",
        len(places),
    )
    return lead(rule(where=where), *symmetry, left(places=all_of(places)))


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
    """The largest deflection times EI, its place from the left end, and the working."""

    blocks: list[Block]
    at: Any
    value: Any

    def result(self, ask: Ask) -> Any:
        return self.at if ask.wants_place else self.value


def find_largest(task: Task, bends: Sequence[Bent], deflections: Mapping[Exact, Exact]) -> Largest:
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
    at, value = found[0][1:]
    for _place, other_at, other in found[1:]:
        if _size(task, other) > _size(task, value) * _TIE:
            at, value = other_at, other
    if len(found) > 1:
        where: Text = task.letter(at) if at in deflections else ""
        where = where or _(
            "{distance} from {point}", distance=_amount(task, at, LENGTH)[-1], point=task.letter(ZERO)
        )
        verdict = _("The largest in size is at {place}.")
        if sum(_size(task, other[2]) * _TIE >= _size(task, value) for other in found) > 1:
            verdict = _("The largest in size is reached more than once, first at {place}.")
        blocks.append(Paragraph(verdict(place=where)))
    return Largest(blocks, at, value)


def _peak(task: Task, bent: Bent) -> Largest:
    sign = -1 if bent.backward else 1
    at, value = _turning_point(bent, sign)
    distance = sign * (at - (bent.origin if isinstance(at, Q | Symbolic) else to_sympy(bent.origin)))
    letter = (bent.variable or task.x).name
    x = Name(letter, value=distance)
    slope = trimmed(tuple(sign * c for c in derivative(bent.deflection)))
    forms = _amount(task, distance, LENGTH)
    label = _(
        "{level} in {stretch}:", level=equal(Name("θ"), NOUGHT), stretch=task.stretch(bent.start, bent.end)
    )
    known = [sign * (end - bent.origin) for end in (bent.start, bent.end)]
    blocks: list[Block] = [replace(solved_for(slope, x, known, forms), label=label)]
    shown = show(distance) if isinstance(distance, Q) else closed(distance, final=False)[0]
    put = evaluated(bent.deflection, shown)
    blocks.append(
        Equation(
            (EI * over_ei(Name("y", value=value)), put, *_amount(task, value, _TIMES_RIGIDITY)), _("There,")
        )
    )
    if bent.origin or bent.backward:
        way = show(bent.origin) - shown if bent.backward else show(bent.origin) + shown
        blocks.append(
            Equation(
                distinct(way, *_amount(task, at, LENGTH)), _("From {point} that is", point=task.letter(ZERO))
            )
        )
    return Largest(blocks, at, value)


def _turning_point(bent: Bent, sign: int) -> tuple[Any, Any]:
    """Return a turning point's place from the left end, and EI times its deflection."""
    forward = tuple(c * sign**power for power, c in enumerate(bent.deflection))
    piece, length = shifted(forward, bent.start - bent.origin), bent.end - bent.start
    if not all(isinstance(value, Q) for value in (*piece, length, bent.start)):
        return closed_form(Curve((bent.start, bent.end), (piece,)))
    turns = [(bent.start + x, value_at(piece, x)) for x, __ in roots(derivative(piece), cast(Q, length))]
    top = max(abs(value) for __, value in turns)
    return next(turn for turn in turns if abs(turn[1]) * _TIE >= top)


def _amount(task: Task, value: Any, dimension: Dimension) -> list[Formula]:
    return [task.amount(value, dimension)] if isinstance(value, Q | Symbolic) else closed(value, final=False)


def _size(task: Task, value: Any) -> Q:
    """Return a value's size, with the figure's sample values put in for any symbols."""
    if isinstance(value, Q):
        return abs(value)
    expression = to_sympy(value) if isinstance(value, Symbolic) else value
    sample = {name: to_sympy(task.axis.sample[name.name]) for name in expression.free_symbols}
    return abs(from_decimal(str(expression.xreplace(sample).evalf(40))))
