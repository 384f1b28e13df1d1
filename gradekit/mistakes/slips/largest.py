"""Mistakes in picking the largest shear, moment or stress off a diagram."""

from collections.abc import Iterator
from itertools import pairwise
from typing import cast

from gradekit.beams.quantities import searched_curve, searched_peaks
from gradekit.beams.questions import Ask
from gradekit.language.messages import _
from gradekit.mistakes.model import SolvedBeam, WrongMethod, slip
from gradekit.values.rational import Q


@slip(35)
def wrong_peak(right: SolvedBeam) -> Iterator[WrongMethod]:
    def other_side(ask: Ask) -> Iterator[Q]:
        found = searched_peaks(right.analysis, ask)
        top = max(found, key=lambda peak: abs(peak.value))
        other = min(found, key=lambda peak: peak.value * top.value)
        if other.value * top.value < -1e-6 * top.value**2:
            yield Q(other.at if ask.wants_place else other.value)

    def midspan(ask: Ask) -> Iterator[Q]:
        curve = searched_curve(right.analysis, ask)
        for start, end in pairwise(
            cast(Q, s.at) for s in right.beam.supports if ask.diagram in ("moment", "stress")
        ):
            if curve.points[0] < (middle := (start + end) / 2) < curve.points[-1]:
                yield middle if ask.wants_place else cast(Q, curve.at(middle))

    yield WrongMethod(
        "smaller peak taken",
        _("This is the peak on the other side of the diagram's axis, which is not the largest in size."),
        other_side,
        "diagrams",
    )
    yield WrongMethod(
        "midspan taken as largest",
        _("It looks as if the moment was taken to be largest at midspan, but on this beam it is not."),
        midspan,
        "diagrams",
    )
