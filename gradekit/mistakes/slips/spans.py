"""Slips that change several terms of a line alike, in the reactions of a span or in finding a redundant."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from gradekit.language.messages import _
from gradekit.mistakes.line_slips import Move, one_move, stretch_name, working_slip
from gradekit.mistakes.model import TERM_LEFT_OUT, TERMS_SIGN, WRONG_FACTOR, WRONG_LENGTH
from gradekit.mistakes.scenes import WITH_STATICS, Scene
from gradekit.mistakes.slips.terms import FACTOR_WORDS
from gradekit.working.linking.statics import number
from gradekit.working.model import Contact
from gradekit.working.sums import Term


@lru_cache(maxsize=1)
def _by_moments(scene: Scene) -> list[tuple[int, Sequence[Term]]]:
    """Return each line that finds a force from several moments over a span, with the place of its sum."""
    return [
        (place, terms)
        for place, line in enumerate(scene.working.sums)
        if isinstance(line.name, Contact)
        for terms in (line.terms, *line.others)
        if terms[1:] and all(each.lever and each.lengths and each.lengths[-1][1] < 0 for each in terms)
    ]


def _total(scene: Scene, terms: Sequence[Term]) -> float:
    return sum(each.factor * scene.working.values[each.source] for each in terms)


@working_slip(
    WRONG_LENGTH,
    _("In {sum}, it looks as if the moments were divided by a wrong length: {new}."),
    WITH_STATICS,
    stretch_name,
)
def other_divisor(scene: Scene) -> Iterator[Move]:
    """The overall length is taken for the distance between the supports."""
    whole = max(scene.lengths)
    for place, terms in _by_moments(scene):
        if (span := terms[0].lengths[-1][0]) < whole - 1e-9:
            yield one_move(0.01, place, _total(scene, terms) * (span / whole - 1), new=whole)


def _from_end_moments(scene: Scene) -> Iterator[tuple[int, float]]:
    """Yield each reaction that several terms bring end moments to, and what it gains over a simple span's."""
    sums = scene.working.sums
    for place, terms in _by_moments(scene):
        name = sums[place].name
        assert isinstance(name, Contact)
        outside = [
            each
            for each in terms
            if (lever := each.lever)
            and (
                isinstance(sums[each.source].name, Contact)
                if lever.is_couple
                else (lever.at - lever.about) * (number(name.at) - lever.about) < 0
            )
        ]
        if outside[1:]:
            yield place, _total(scene, outside)


@working_slip(
    TERMS_SIGN,
    _("In {sum}, it looks as if the share from the span's end moments has the wrong sign."),
    WITH_STATICS,
)
def end_moments_reversed(scene: Scene) -> Iterator[Move]:
    return (one_move(0.04, place, -2 * share) for place, share in _from_end_moments(scene))


@working_slip(
    TERM_LEFT_OUT,
    _("In {sum}, it looks as if the share from the span's end moments was left out."),
    WITH_STATICS,
)
def end_moments_left_out(scene: Scene) -> Iterator[Move]:
    return (one_move(0.04, place, -share) for place, share in _from_end_moments(scene))


@working_slip(TERM_LEFT_OUT, _("In {sum}, it looks as if only one of the two spans was counted."), ["table"])
def one_span_only(scene: Scene) -> Iterator[Move]:
    """The search for single terms finds the loss of the span that was solved first. This is the other."""
    places, values = scene.working.places, scene.working.values
    for at, kind in scene.links.statics.reactions.redundants:
        if kind == "moment":
            own, beside = places[Contact(at, "force")], places[Contact(at, "hinge")]
            yield one_move(0.06, own, values[beside] - values[own])


@working_slip(WRONG_FACTOR, FACTOR_WORDS, ["table"])
def redundants_factor(scene: Scene) -> Iterator[Move]:
    """What a redundant brings to its equation is halved, as when the three-moment equation loses its 2."""
    working = scene.working
    if len(working.unknowns) == 1:
        (unknown,), (place,) = working.unknowns, working.conditions
        doubling = working.values[unknown] / working.echo(place, unknown)
        yield one_move(0.03, place, doubling, unknown)._replace(multiple=0.5)
