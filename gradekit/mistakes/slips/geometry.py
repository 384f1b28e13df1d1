"""Mistakes in going from tangents and conjugate reactions to the elastic curve."""

from collections.abc import Iterator
from itertools import pairwise
from typing import cast

from gradekit.beams.quantities import Ask
from gradekit.language.messages import _
from gradekit.mistakes.model import SolvedBeam, WrongMethod, slip
from gradekit.mistakes.slips.supports import turned, with_own_sign
from gradekit.values.rational import ZERO, Q


@slip(150)
def conjugate_reactions_swapped(right: SolvedBeam) -> Iterator[WrongMethod]:
    def answers(ask: Ask) -> Iterator[Q]:
        supports = right.supports_on(right.body_of(ask)) if ask.is_elastic else []
        if len(supports) != 2 or any(s.gives_moment and s.at in supports for s in right.beam.supports):
            return
        first, second = supports
        error = -right.at("slope", first, "right") - right.at("slope", second, "left")
        x = right.place(ask)
        for pivot in [first] if x <= first else [second] if x >= second else supports:
            yield turned(right, ask, pivot, error)

    yield WrongMethod(
        "conjugate reactions swapped",
        _("It looks as if the two reactions of the conjugate beam were swapped."),
        answers,
    )


@slip(40)
def overhang_as_cantilever(right: SolvedBeam) -> Iterator[WrongMethod]:
    def answers(ask: Ask) -> Iterator[Q]:
        supports = right.supports_on(right.body_of(ask)) if ask.is_elastic else []
        if supports and not supports[0] <= (x := right.place(ask)) <= supports[-1]:
            root = supports[0] if x < supports[0] else supports[-1]
            yield turned(right, ask, root, -right.at("slope", root, "left" if x < root else "right"))

    yield WrongMethod(
        "overhang as a cantilever",
        _("It looks as if the overhang was treated as a cantilever, without the rotation at its support."),
        answers,
    )


@slip(160)
def tangential_deviation(right: SolvedBeam) -> Iterator[WrongMethod]:
    def answers(ask: Ask) -> Iterator[Q]:
        if ask.diagram != "deflection" or ask.wants_place:
            return
        x = right.place(ask)
        for support in right.supports_on(right.body_of(ask)):
            tangent = right.at("slope", support, "left" if x < support else "right")
            deviation = turned(right, ask, support, -tangent) - right.at("deflection", support)
            yield from with_own_sign(deviation, right.value(ask))

    yield WrongMethod(
        "tangential deviation",
        _(
            "This is the deviation from the tangent at a support; a deflection is measured from the "
            "unloaded beam."
        ),
        answers,
    )


@slip(30)
def midspan_as_largest(right: SolvedBeam) -> Iterator[WrongMethod]:
    def answers(ask: Ask) -> Iterator[Q]:
        if ask.at is not None:
            return
        low, high = cast(tuple[Q, Q], ask.between or (ZERO, right.beam.length))
        for start, end in pairwise(cast(Q, s.at) for s in right.beam.supports):
            if low < (middle := (start + end) / 2) < high:
                yield right.at("deflection", middle) if ask.is_elastic else middle

    yield WrongMethod(
        "midspan taken as largest",
        _("It looks as if the deflection was taken to be largest at midspan, but on this beam it is not."),
        answers,
    )
