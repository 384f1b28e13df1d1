"""Where the largest deflection may be, as a student would judge from the elastic curve."""

from typing import NamedTuple, cast

from gradekit.beams.curves import Curve
from gradekit.beams.extremes import largest as largest_of
from gradekit.beams.extremes import roots
from gradekit.beams.polynomials import derivative, value_at
from gradekit.beams.quantities import Ask, closed_form, searched_curve
from gradekit.documents.blocks import Paragraph
from gradekit.documents.text import Text, joined
from gradekit.methods.task import Task
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q

# A deflection under this share of the largest is plainly smaller on the elastic curve.
_RIVAL = Q(1, 3)


class Candidates(NamedTuple):
    """The `stretches` inside which the slope is zero, the `points` to compare, and why."""

    stretches: list[tuple[Exact, Exact]]
    points: list[Exact]
    reason: Paragraph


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
