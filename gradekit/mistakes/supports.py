"""Mistakes with supports and hinges."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from gradekit.beams.quantities import Ask
from gradekit.beams.real import real_structure
from gradekit.beams.statics import Loading
from gradekit.mistakes.model import Solved, WrongBeam, WrongMethod, balanced, is_left_of
from gradekit.values.rational import Q


def supports_not_changed(right: Solved) -> Iterator[WrongMethod]:
    beam = right.beam

    def answers(ask: Ask) -> Iterator[Q]:
        if not ask.is_elastic:
            return
        unchanged = balanced(beam, Loading(right.analysis.conjugate.load.distributed, {}, {}, {}, {}))
        curve = unchanged.shear if ask.quantity == "slope" else unchanged.moment
        x = right.place(ask)
        if x in (0, beam.length) and len(beam.supports) == 1:
            # The free end then has no shear or moment, so a student reads them at the wall.
            x = cast(Q, beam.supports[0].at)
        value = cast(Q, curve.at(x, ask.side or "right"))
        yield from with_own_sign(value, right.value(ask))

    changed = right.analysis.conjugate.supports != real_structure(beam)
    if changed and beam.redundants == 0 and not right.analysis.neutral:
        yield WrongMethod(
            "supports not changed",
            "It looks as if the conjugate beam kept the real beam's supports, which have to be changed.",
            answers,
        )


def hinge_ignored(right: Solved) -> Iterator[WrongMethod]:
    beam = right.beam
    if not beam.hinges:
        return
    yield WrongMethod(
        "hinge ignored",
        "It looks as if the beam was taken as continuous at the hinge, where it carries no moment.",
        WrongBeam(replace(beam, hinges=())),
    )

    def without_the_kink(ask: Ask) -> Iterator[Q]:
        """The slope is carried across the hinge from a neighbour that stands by itself."""
        body = right.body_of(ask)
        if not ask.is_elastic or right.restraints(body) > 1:
            return
        for neighbour, hinge in zip((body - 1, body + 1), right.bodies[body], strict=True):
            if 0 <= neighbour < len(right.bodies) and right.restraints(neighbour) > 1:
                kink = right.at("slope", hinge, "right") - right.at("slope", hinge, "left")
                yield turned(right, ask, hinge, kink if neighbour > body else -kink)

    yield WrongMethod(
        "slope carried across the hinge",
        "It looks as if the slope was taken as the same on both sides of the hinge, where it jumps.",
        without_the_kink,
    )


def other_side(right: Solved) -> Iterator[WrongMethod]:
    def across(quantities: tuple[str, ...], ask: Ask) -> Iterator[Q]:
        if ask.side and ask.quantity in quantities:
            yield right.value(replace(ask, side="left" if ask.side == "right" else "right"))

    yield WrongMethod(
        "other side of the hinge",
        "This is the slope on the other side of the hinge, where it jumps.",
        lambda ask: across(("slope",), ask),
    )
    yield WrongMethod(
        "other side of the jump",
        "This is the value just on the other side of the point, where the diagram jumps.",
        lambda ask: across(("shear", "moment"), ask),
    )


def reactions_swapped(right: Solved) -> Iterator[WrongMethod]:
    reactions = cast(dict[Q, Q], right.analysis.real.reactions)
    if len(reactions) != 2:
        return
    (first, one), (second, other) = reactions.items()
    errors = {first: other - one, second: one - other}

    def answers(ask: Ask) -> Iterator[Q]:
        if ask.quantity == "reaction" and ask.at in errors:
            yield right.value(ask) + errors[right.place(ask)]
        elif ask.quantity in ("shear", "moment") and right.beam.redundants == 0:
            x, length = right.place(ask), cast(Q, right.beam.length)
            left = [at for at in errors if is_left_of(at, x, ask.side, length)]
            if len(left) == 1:
                for at in (first, second):
                    yield right.value(ask) + errors[first] * (1 if ask.quantity == "shear" else x - at)

    yield WrongMethod("reactions swapped", "It looks as if the two reactions were swapped.", answers)


def turned(right: Solved, ask: Ask, pivot: Q, angle: Q) -> Q:
    """A slope or a deflection after the beam is turned rigidly about a point."""
    return right.value(ask) + angle * (1 if ask.quantity == "slope" else right.place(ask) - pivot)


def with_own_sign(value: Q, right: Q) -> tuple[Q, ...]:
    """The value, and also its size with the right sign, since students tell the direction from a sketch."""
    return (value, -value) if value * right < 0 and value != -right else (value,)
