"""Mistakes in finding where the bending moment changes sign."""

from collections.abc import Iterator
from typing import cast

from gradekit.beams.maths.extremes import crossings
from gradekit.beams.quantities import searched_curve
from gradekit.beams.questions import Ask
from gradekit.language.messages import _
from gradekit.mistakes.model import X_FROM_THE_OTHER_END, SolvedBeam, WrongAnswer, topic_slip
from gradekit.values.rational import Q


@topic_slip("contraflexure")
def another_place(right: SolvedBeam, ask: Ask) -> Iterator[WrongAnswer]:
    moment, x = searched_curve(right.analysis, ask), right.value(ask)
    for name, why, curve in (
        (
            "another point of contraflexure",
            _("The moment changes sign here too, but this is not the nearest such point."),
            moment,
        ),
        (
            "zero shear for zero moment",
            _("This is where the shear changes sign, and not the bending moment."),
            moment.derivative(),
        ),
    ):
        yield from (WrongAnswer(name, why, run.start) for run in crossings(curve))
    yield WrongAnswer(
        X_FROM_THE_OTHER_END, _("This is the distance from the other end."), cast(Q, right.beam.length) - x
    )
    if supports := [support.at for support in right.beam.supports if 0 < support.at < x]:
        why = _("This is the distance from a support, and not from the end of the beam.")
        yield WrongAnswer("x from a support", why, x - cast(Q, supports[-1]))
