"""Mistakes with supports and hinges."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import cast

from gradekit.beams.model import Support
from gradekit.beams.questions import Ask
from gradekit.beams.solver.real import real_structure
from gradekit.language.messages import Message, _
from gradekit.mistakes.model import (
    TERM_LEFT_OUT,
    SolvedBeam,
    WrongBeam,
    WrongMethod,
    rare_slip,
    slip,
)
from gradekit.values.exact import Exact
from gradekit.values.rational import Q
from gradekit.working.linear import value_of

_AS_A_PIN = "fixed support taken as a pin"
_MOST_SUPPORTS = 5


@slip(120)
def supports_not_changed(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam

    def answers(ask: Ask) -> Iterator[Q]:
        if not ask.is_elastic:
            return
        unchanged = right.on_real_supports
        curve = unchanged.shear if ask.diagram == "slope" else unchanged.moment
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
            _("It looks as if the conjugate beam kept the real beam's supports, which have to be changed."),
            answers,
            method="areas",
        )


@slip(110)
def hinge_ignored(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    if not beam.hinges:
        return
    yield WrongMethod(
        "hinge ignored",
        _("It looks as if the beam was taken as continuous at the hinge, where it carries no moment."),
        WrongBeam(beam, hinges=()),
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
        _("It looks as if the slope was taken as the same on both sides of the hinge, where it jumps."),
        without_the_kink,
    )


@slip(20)
def other_side(right: SolvedBeam) -> Iterator[WrongMethod]:
    def across(diagrams: tuple[str, ...], ask: Ask) -> Iterator[Q]:
        if ask.side and not ask.is_reaction and ask.diagram in diagrams:
            yield right.value(replace(ask, side="left" if ask.side == "right" else "right"))

    yield WrongMethod(
        "other side of the hinge",
        _("This is the slope on the other side of the hinge, where it jumps."),
        lambda ask: across(("slope",), ask),
    )
    yield WrongMethod(
        "other side of the jump",
        _("This is the value just on the other side of the point, where the diagram jumps."),
        lambda ask: across(("shear", "moment"), ask),
    )


@slip(60)
def reactions_swapped(right: SolvedBeam) -> Iterator[WrongMethod]:
    reactions = cast(dict[Q, Q], right.analysis.real.reactions)
    if len(reactions) != 2:
        return
    one, other = reactions.values()
    errors = [other - one, one - other]

    def answers(ask: Ask) -> Iterator[Q]:
        if not ask.is_static or (ask.diagram == "moment" if ask.is_reaction else right.beam.redundants):
            return
        steps = [right.step(ask, from_left) for from_left in (True, False)]
        if sum(not action.is_couple for action in steps[0].actions) == 1:
            yield from (right.value(ask) + cast(Q, value_of(step.value, errors)) for step in steps)

    yield WrongMethod("reactions swapped", _("It looks as if the two reactions were swapped."), answers)


@slip(115)
def rotational_spring_misread(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    for spring in (support for support in beam.supports if support.rotational_stiffness):
        rigid = replace(spring, kind="fixed", rotational_stiffness=None)
        backward = replace(spring, rotational_stiffness=-cast(Q, spring.rotational_stiffness))
        for name, why, wrong in (
            (
                "spring taken as rigid",
                _("It looks as if the rotational spring was taken as a fixed support, but it turns."),
                rigid,
            ),
            (
                "spring turned the wrong way",
                _("It looks as if the spring was turned the way of its reaction, not against it."),
                backward,
            ),
        ):
            yield WrongMethod(
                name, why, WrongBeam(beam, supports=tuple(wrong if s is spring else s for s in beam.supports))
            )


def misread_supports(right: SolvedBeam) -> Iterator[tuple[str, Message, WrongBeam]]:
    """Yield the name, the words and the beam for each support that may be taken for another kind."""
    beam = right.beam

    def changed(old: Support, new: Support) -> WrongBeam:
        return WrongBeam(beam, supports=tuple(new if s is old else s for s in beam.supports))

    for support in beam.supports:
        if support.is_wall:
            why = _("It looks as if a fixed support was taken as free to turn.")
            yield _AS_A_PIN, why, changed(support, support.without(force=False, moment=True) or support)
        elif not (support.gives_moment or support.stiffness or support.at in beam.hinges):
            why = _("It looks as if the beam was held level at a support where it is free to turn.")
            yield "pin taken as fixed", why, changed(support, replace(support, kind="fixed"))


@rare_slip
def wrong_supports(right: SolvedBeam, _letters: Mapping[Exact, str]) -> Iterator[WrongMethod]:
    beam = right.beam
    if not 1 < len(beam.supports) <= _MOST_SUPPORTS:
        return
    for name, why, wrong in misread_supports(right):
        if name == _AS_A_PIN:
            # With no redundant to spare, a student who frees the wall must overlook a hinge too.
            yield WrongMethod(
                name, why, wrong if beam.redundants else WrongBeam(wrong.beam, hinges=beam.hinges[1:])
            )
    if not beam.redundants:
        return
    if sum(support.is_wall for support in beam.supports) > 1:
        pins = tuple(s.without(force=False, moment=s.is_wall) or s for s in beam.supports)
        why = _("It looks as if a fixed support was taken as free to turn.")
        yield WrongMethod(_AS_A_PIN, why, WrongBeam(beam, supports=pins))
    for support in (support for support in beam.supports if not support.gives_moment):
        why = _("It looks as if a support's reaction was left out, so that the beam is not held there.")
        others = tuple(other for other in beam.supports if other is not support)
        wrong = WrongBeam(beam, supports=others)
        yield WrongMethod("support left out", why, wrong, weight=0.01, implies=(TERM_LEFT_OUT,))
    inner = [s.at for s in beam.supports[1:-1] if not s.gives_moment]
    if 0 < len(inner) <= beam.redundants:
        why = _(
            "It looks as if the spans were taken as separate, but the beam is continuous over its supports."
        )
        wrong = WrongBeam(beam, hinges=tuple(sorted({*beam.hinges, *inner})))
        yield WrongMethod("hinge assumed over a support", why, wrong, weight=0.05)


def turned(right: SolvedBeam, ask: Ask, pivot: Q, angle: Q) -> Q:
    """A slope or a deflection after the beam is turned rigidly about a point."""
    return right.value(ask) + angle * (1 if ask.diagram == "slope" else right.place(ask) - pivot)


def with_own_sign(value: Q, right: Q) -> tuple[Q, ...]:
    """The value, and also its size with the right sign, since students tell the direction from a sketch."""
    return (value, -value) if value * right < 0 and value != -right else (value,)
