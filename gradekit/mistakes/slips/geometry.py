"""Mistakes in going from tangents and conjugate reactions to the elastic curve."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import pairwise
from typing import cast

from gradekit.beams.questions import Ask
from gradekit.language.messages import _
from gradekit.mistakes.model import (
    TERM_LEFT_OUT,
    SolvedBeam,
    WrongMethod,
    rare_slip,
    slip,
)
from gradekit.mistakes.slips.supports import turned, with_own_sign
from gradekit.values.exact import Exact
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
        method="areas",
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
        implies=(TERM_LEFT_OUT, "tangential deviation"),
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
        method="areas",
    )


@rare_slip
def zero_slope_assumed(right: SolvedBeam, letters: Mapping[Exact, str]) -> Iterator[WrongMethod]:
    """A span is taken as level at a point, in place of the condition at one of its supports."""
    beam = right.beam

    def answers(level: Q, ask: Ask) -> Iterator[Q]:
        body = right.body_of(ask)
        low, high = right.bodies[body]
        if ask.is_elastic and low <= level <= high and (supports := right.supports_on(body)):
            turn = right.at("slope", level, "left" if level == high else "right")
            yield turned(right, ask, level if level in supports else supports[0], -turn)

    if not (beam.redundants or any(support.gives_moment for support in beam.supports)):
        middle = (beam.supports[0].at + beam.supports[-1].at) / 2
        for x, letter in letters.items():
            words = _("It looks as if the slope was taken as zero at {new}, where it is not.", new=letter)
            weight = 0.02 if x in (middle, beam.supports[0].at) else 0.004
            yield WrongMethod("zero slope assumed", words, partial(answers, cast(Q, x)), weight=weight)


@rare_slip
def zero_deflection_assumed(right: SolvedBeam, letters: Mapping[Exact, str]) -> Iterator[WrongMethod]:
    """The beam is held at its end or its middle, in place of the condition at its second support."""
    beam = right.beam
    if beam.redundants or beam.hinges or len(supports := right.supports_on(0)) != 2:
        return

    def answers(held: Q, ask: Ask) -> Iterator[Q]:
        if ask.is_elastic:
            yield turned(right, ask, supports[0], right.at("deflection", held) / (supports[0] - held))

    words = _("It looks as if the deflection was taken as zero at {new}, where it is not.")
    for x in sorted(letters.keys() & {beam.length, sum(supports, ZERO) / 2} - set(supports)):
        why = words(new=letters[x])
        yield WrongMethod("zero deflection assumed", why, partial(answers, cast(Q, x)), weight=0.005)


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
