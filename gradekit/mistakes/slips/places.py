"""Slips in which the working is right, but for another place."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from gradekit.beams.maths.extremes import peaks
from gradekit.beams.quantities import curve_of
from gradekit.beams.questions import DIAGRAMS
from gradekit.language.messages import _
from gradekit.mistakes.model import OTHER_POINT, X_FROM_THE_OTHER_END
from gradekit.mistakes.theories import Evidence, Seen, Telling, Theory, answer_slip
from gradekit.working.linking.statics import number

_AT_THE_PEAK = _("This is the largest value, which is not at the point that was asked for.")


@answer_slip
def other_points(evidence: Evidence) -> Iterator[Theory]:
    right, seen, first = evidence[:3]
    answer, ask = seen[first], seen[first].ask
    letters = right.beam.letters(*(x for other in seen for x in other.ask.points))
    if ask.wants_place:
        yield from _other_places(number(right.beam.length), letters, seen, first)
    if ask.is_derived or ask.wants_place or ask.diagram not in DIAGRAMS:
        return
    curve, real = curve_of(right.analysis, ask.diagram), right.analysis.real
    name, words = OTHER_POINT, _("This is the value at {point}, which is not the point that was asked for.")
    at: Callable[[Any], Any] = curve.at
    if ask.is_reaction:
        name, words = (
            "reactions swapped",
            _("This is the reaction at {point}, so it looks as if two were swapped."),
        )
        at = (real.reactions if ask.diagram == "shear" else real.reaction_moments).get
    found = {number(at(x) or 0): letter for x, letter in letters.items()}
    if ask.is_reaction and ask.diagram == "shear":
        # A student who expects this reaction's direction gives the other's size with that sign.
        found |= {-value: letter for value, letter in found.items() if value * answer.right < 0}
    if not ask.is_reaction:
        peak = max((peak.value for peak in peaks(curve)), key=abs)
        if all(abs(peak - value) > 1e-6 * abs(peak) for value in found):
            found[peak] = ""
    for value, letter in found.items():
        if value and answer.is_near(value):
            said = words(point=letter) if letter else _AT_THE_PEAK
            # The answer that this one changed places with would have this one's value.
            swapped = (other.ask.quantity == ask.quantity and other.is_key(value) for other in seen)
            values = [
                (value,) if other is answer else (answer.right,) * is_pair
                for other, is_pair in zip(seen, swapped, strict=True)
            ]
            yield Theory(name, 0.03 / len(found), values, partial(Telling, said), idea=name)


def _other_places(
    length: float, letters: dict[Any, str], seen: Sequence[Seen], first: int
) -> Iterator[Theory]:
    answer, words = seen[first], _("This is the distance to {point}, but the largest value is not there.")
    found = {number(x): (OTHER_POINT, words(point=letter)) for x, letter in letters.items() if x}
    found[length - answer.right] = X_FROM_THE_OTHER_END, _("This is the distance from the other end.")
    for x, (name, said) in found.items():
        if answer.is_near(x):
            yield Theory(
                name, 0.05, [(x,) if other is answer else () for other in seen], partial(Telling, said)
            )
