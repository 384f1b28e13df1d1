"""Mistakes in the three-moment equation, in slope-deflection and in moment distribution."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.beams.spans import End, ends_of, fixed_end_moment, is_pinned
from gradekit.language.messages import Message, _
from gradekit.mistakes.model import (
    TERM_LEFT_OUT,
    TERMS_SIGN,
    WRONG_END,
    SolvedBeam,
    WrongAnswer,
    WrongMethod,
    slip_at_joints,
    topic_slip,
)
from gradekit.mistakes.wrong_joints import from_end_moments, from_joints
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q
from gradekit.working.continuous import couple_at, overhangs, why_unfit
from gradekit.working.joints import Joints, joints_of

_PINNED_END = "pinned end taken as fixed"
_PINNED_END_WORDS = _(
    "It looks as if a span that ends on a pin was given the stiffness 4EI/L, in place of 3EI/L."
)


@slip_at_joints
def wrong_joints(right: SolvedBeam, _letters: Mapping[Exact, str]) -> Iterator[WrongMethod]:
    beam = right.beam
    if why_unfit(beam, "slope-deflection"):
        return
    joints = joints_of(beam)
    for name, why, wrong in (*_wrongly_held(beam, joints), *_wrongly_shared(beam, joints)):
        plainer = (TERMS_SIGN, TERM_LEFT_OUT)
        yield WrongMethod(
            name, why, partial(from_joints, right, wrong), weight=0.04, method="joints", implies=plainer
        )
    for name, why, moments in _wrong_moments(beam, joints):
        answers = partial(from_end_moments, right, moments)
        yield WrongMethod(name, why, answers, weight=0.04, method="joints", implies=(WRONG_END, TERMS_SIGN))


def _wrongly_held(beam: Beam, joints: Joints) -> Iterator[tuple[str, Message, Joints]]:
    still = beam.at_rest()
    of_loads = {end: end.turning * fixed_end_moment(still, end, False) for end in joints.fixed}
    moved = {end: moment - of_loads[end] for end, moment in joints.fixed.items()}

    def less(errors: Mapping[End, Exact]) -> Joints:
        return joints._replace(fixed={end: m - errors.get(end, ZERO) for end, m in joints.fixed.items()})

    why = _(
        "It looks as if both fixed-end moments of a span were given one sign, but they turn opposite ways."
    )
    for is_left in (False, True):
        errors = {end: 2 * moment for end, moment in of_loads.items() if end.is_left == is_left}
        yield "fixed-end moments of one sign", why, less(errors)
    if any(support.settlement for support in beam.supports):
        why = _("It looks as if the settlement was taken with the wrong sign.")
        yield "settlement reversed", why, less({end: 2 * moment for end, moment in moved.items()})
        spans = {end.span for end, moment in moved.items() if moment}
        why = _("It looks as if the settlement was counted in only one of the spans beside it.")
        for span in sorted(spans) if len(spans) > 1 else ():
            yield "settlement in one span only", why, less({e: m for e, m in moved.items() if e.span == span})
    if overhangs(beam):
        why = _("It looks as if the moment from the overhang was left out at its support.")
        yield (
            "overhang's moment left out",
            why,
            joints._replace(couples={x: couple_at(beam, x) for x in joints.couples}),
        )


def _wrongly_shared(beam: Beam, joints: Joints) -> Iterator[tuple[str, Message, Joints]]:
    near_pins = [end for end in joints.fixed if is_pinned(beam, end.far) and end.near in joints.couples]
    if near_pins:
        # The pin's own turning takes a quarter off again, which leaves 4EI/L.
        stiffer = {end: joints.stiffness[end] * Q(5, 4) for end in near_pins}
        yield _PINNED_END, _PINNED_END_WORDS, joints._replace(stiffness={**joints.stiffness, **stiffer})
    for tip in (tip for tip in overhangs(beam) if tip.near in joints.couples):
        why = _("It looks as if the overhang was given a stiffness, but nothing holds its tip.")
        own = {end: k + 4 / tip.length for end, k in joints.stiffness.items() if end.near == tip.near}
        yield "overhang given stiffness", why, joints._replace(stiffness={**joints.stiffness, **own})
    if to_walls := {end: ZERO for end in joints.fixed if end.far not in joints.couples}:
        why = _("It looks as if nothing was carried over to the fixed end.")
        yield "carry-over left out", why, joints._replace(carried={**joints.carried, **to_walls})


def _wrong_moments(beam: Beam, joints: Joints) -> Iterator[tuple[str, Message, Mapping[End, Exact]]]:
    inner = [x for x in joints.couples if not is_pinned(beam, x)]
    if len(inner) == 1:
        backward = joints.rotations({inner[0]: -joints.rotations()[inner[0]]})
        why = _("It looks as if the unbalanced moment was shared out without being reversed.")
        yield "unbalanced moment not reversed", why, joints.moments(backward)
    # Centroids from the wrong supports give the moments of a beam with each span's loads turned round.
    still = beam.at_rest()
    change = {
        end: fixed_end_moment(still, end.other, False) - fixed_end_moment(still, end, False)
        for end in joints.fixed
    }
    if any(change.values()):
        turned = joints._replace(
            fixed={end: m + end.turning * change[end] for end, m in joints.fixed.items()}
        )
        why = _("It looks as if each load was measured from the wrong end of its span.")
        yield "centroid from the middle support", why, turned.moments(turned.rotations())


@topic_slip("span")
def wrong_span_end(right: SolvedBeam, ask: Ask) -> Iterator[WrongAnswer]:
    beam, end = right.beam, ask.end
    why = (
        _PINNED_END_WORDS
        if ask.is_reduced
        else _("It looks as if a far end was taken as pinned, but the question takes it as fixed.")
    )
    if ask.is_reduced and ask.quantity == "fixed_end_moment":
        why = _("It looks as if a far end was taken as fixed, but the question takes it as pinned.")
    name = _PINNED_END if ask.is_reduced else "fixed end taken as pinned"
    yield WrongAnswer(name, why, right.value(replace(ask, is_reduced=not ask.is_reduced)))
    if ask.quantity == "fixed_end_moment":
        other = replace(ask, at=end.far, far=end.near, side=end.other.side)
        yield WrongAnswer(
            "other end's formula",
            _("This is the fixed-end moment at the span’s other end."),
            right.value(other),
        )
        return
    meeting = [each for each in ends_of(beam) if each.near == end.near]
    if meeting[1:]:
        why = _("This is the factor of the other span at that joint. The stiffer span takes more.")
        yield WrongAnswer("other span's factor", why, 1 - right.value(ask))
        why = _("It looks as if the moment was shared equally, but it goes by each span’s stiffness.")
        yield WrongAnswer("shared equally", why, Q(1, 2))
