"""What follows from a student's own ordinates of an influence line."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise
from typing import cast

from gradekit.beams.influence.envelopes import Envelope
from gradekit.beams.influence.lines import ordinate
from gradekit.beams.influence.placing import Placing, covering, worst_placing
from gradekit.beams.maths.curves import Curve
from gradekit.beams.quantities import line_of, worst_of
from gradekit.beams.questions import Ask
from gradekit.mistakes.carrying.model import NONE_USED, Carried, Earlier, Used
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q


def along_the_line(right: SolvedBeam, ask: Ask, wrong: Sequence[Earlier]) -> Iterator[Carried]:
    """Yield the values that follow from the `wrong` answers, for an ordinate or a moving load."""
    if ask.at is None:
        yield from _at_own_section(right, ask, wrong)
        return
    station, line = ask.station, line_of(right.analysis, ask.station)
    own = [each for each in wrong if each.ask.unit_load_at is not None and each.ask.station == station]
    for theirs, used in _their_lines(line, own):
        if ask.unit_load_at is not None:
            side = ask.unit_load_side or (None if line.jumps_at(ask.unit_load_at) else "right")
            yield Carried(cast(Q, ordinate(theirs, station, ask.unit_load_at, side)), used)
        elif right.beam.moving:
            worst = worst_of(right.analysis, ask)
            yield Carried(worst.own + _on_another_line(worst.placing, line, theirs), used)
            again = worst_placing(theirs, station, right.beam.moving, ask.moving_sense)
            yield Carried(worst.own + again.value, used)


def _their_lines(line: Curve, answers: Sequence[Earlier]) -> Iterator[tuple[Curve, Used]]:
    """A student scales the whole line by one ordinate, or draws it straight through the ones they have."""
    for each in answers:
        if true := each.value - each.error:
            yield line.scaled(each.value / true), each.used
    if answers:
        places = sorted({*line.points, *(cast(Exact, each.ask.unit_load_at) for each in answers)})
        used = NONE_USED.union(*(each.used for each in answers))
        yield reduce(Curve.plus, (_bump(line, places, each) for each in answers), line), used
        for each in (each for each in answers if line.jumps_at(cast(Exact, each.ask.unit_load_at))):
            # The other side of a jump is one unit away, and so has the same error.
            yield line.plus(_bump(line, places, each, both_sides=True)), each.used


def _bump(line: Curve, places: Sequence[Exact], answer: Earlier, both_sides: bool = False) -> Curve:
    """Return an ordinate's error as a triangle, which falls to nought at the next corners."""
    x, pieces = cast(Exact, answer.ask.unit_load_at), list[tuple[Exact, ...]]()
    is_left = answer.value - answer.error == line.at(x, "left")
    reaches = (True, True) if both_sides or not line.jumps_at(x) else (is_left, not is_left)
    for start, end in pairwise(places):
        slope = answer.error / (end - start)
        rising, falling = end == x and reaches[0], start == x and reaches[1]
        pieces.append((ZERO, slope) if rising else (answer.error, -slope) if falling else ())
    return Curve(tuple(places), tuple(pieces))


def _on_another_line(placing: Placing, line: Curve, theirs: Curve) -> Q:
    """Return the value with the load where it governs, but read off another line."""
    axles = tuple(
        axle._replace(
            ordinate=cast(
                Q, theirs.at(axle.at, "left" if line.at(axle.at, "left") == axle.ordinate else "right")
            )
        )
        for axle in placing.axles
    )
    covered = tuple(covering(theirs, start, end) for start, end, __ in placing.covered)
    return placing._replace(axles=axles, covered=covered).value


def _at_own_section(right: SolvedBeam, ask: Ask, wrong: Sequence[Earlier]) -> Iterator[Carried]:
    """Yield the largest moment at the place that the student has found for it."""
    for each in (each for each in wrong if each.ask.wants_place and each.ask.moving == ask.moving):
        if ask.quantity == "max_moment" and 0 < each.value < right.beam.length:
            envelope = Envelope(right.analysis, 1 if right.value(ask) > 0 else -1)
            yield Carried(envelope.at_section("moment", each.value, "left").value, each.used)
