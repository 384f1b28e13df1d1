"""Mistakes in taking the loads from the figure."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise
from typing import assert_never, cast

from gradekit.beams.loads import Couple, DistributedLoad, Load, PointLoad, spread_between
from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.language.messages import Message, _
from gradekit.mistakes.model import (
    TERM_LEFT_OUT,
    TERMS_SIGN,
    WRONG_END,
    X_FROM_THE_OTHER_END,
    Answers,
    SolvedBeam,
    WrongBeam,
    WrongMethod,
    rare_slip,
    slip,
)
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q

_ORDINALS = (
    _("first"),
    _("second"),
    _("third"),
    _("fourth"),
    _("fifth"),
    _("sixth"),
    _("seventh"),
    _("eighth"),
)
_POINT_LOADS = _("the point load"), _("the {nth} point load from the left")
_COUPLES = _("the couple"), _("the {nth} couple from the left")
_SPREAD_LOADS = _("the distributed load"), _("the {nth} distributed load from the left")


@slip(70)
def load_left_out(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    settles = any(support.settlement or support.rotation for support in beam.supports)
    if len(beam.loads) + settles + len(beam.temperatures) > 1:
        for index, name in named_loads(beam):
            yield WrongMethod(
                "load left out",
                _("It looks as if {load} was left out.", load=name),
                _with(beam, index),
                implies=(TERM_LEFT_OUT,),
            )
    if settles:
        still = tuple(replace(support, settlement=ZERO, rotation=ZERO) for support in beam.supports)
        yield WrongMethod(
            "support movement left out",
            _("It looks as if the movement of the support was left out."),
            WrongBeam(beam, supports=still),
        )


@rare_slip
def part_of_a_load_left_out(right: SolvedBeam, letters: Mapping[Exact, str]) -> Iterator[WrongMethod]:
    """A distributed load that runs past a hinge or a support is forgotten on one side of it."""
    beam = right.beam
    for index, name in named_loads(beam) if beam.spread_loads else ():
        if not isinstance(load := beam.loads[index], DistributedLoad):
            continue
        for x in (x for x in {*beam.hinges, *(s.at for s in beam.supports)} if load.start < x < load.end):
            halves = [*spread_between([load], load.start, x), *spread_between([load], x, load.end)]
            for lost, kept in (halves, halves[::-1]):
                words = _("It looks as if {load} was left out on {stretch}.")
                why = words(load=name, stretch=letters[lost.start] + letters[lost.end])
                yield WrongMethod(
                    "load left out", why, _with(beam, index, kept), weight=0.02, implies=(TERM_LEFT_OUT,)
                )


@rare_slip
def overhangs_left_out(right: SolvedBeam, _letters: Mapping[Exact, str]) -> Iterator[WrongMethod]:
    beam, low, high = right.beam, right.beam.supports[0].at, right.beam.supports[-1].at
    places = [x for load in beam.loads for x in load.places]
    if low < high and sum(not low <= x <= high for x in places) > 1:
        inside = [load for load in beam.point_loads if low <= load.at <= high]
        wrong = WrongBeam(beam, loads=(*inside, *spread_between(beam.spread_loads, low, high)))
        yield WrongMethod(
            "load left out", _("It looks as if the loads on the overhangs were left out."), wrong
        )


@rare_slip
def load_from_the_other_end(right: SolvedBeam, _letters: Mapping[Exact, str]) -> Iterator[WrongMethod]:
    """The a and b of a formula for a redundant are swapped."""
    beam = right.beam
    for index, name in named_loads(beam) if beam.redundants else ():
        for low, high in pairwise(support.at for support in beam.supports):
            if isinstance(load := beam.loads[index], PointLoad) and low < load.at < high:
                words = _("It looks as if {load} was measured from the other end of its span.", load=name)
                wrong = _with(beam, index, replace(load, at=low + high - load.at))
                yield WrongMethod(X_FROM_THE_OTHER_END, words, wrong, weight=0.01)


@slip(80)
def couple_reversed(right: SolvedBeam) -> Iterator[WrongMethod]:
    for index, name in named_loads(right.beam):
        if (load := right.beam.loads[index]).is_couple:
            yield WrongMethod(
                "couple reversed",
                _("It looks as if {load} was taken as turning the other way.", load=name),
                _with(right.beam, index, load.changed(lambda place: place, lambda size: -size)),
                implies=(TERMS_SIGN,),
            )


@slip(140)
def resultant_too_soon(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    loads = tuple(map(_resultant, beam.loads))
    if loads != beam.loads:
        yield WrongMethod(
            "load replaced by its resultant",
            _(
                "It looks as if the distributed load was replaced by its resultant before the bending moment "
                "was found; the resultant serves only for equilibrium."
            ),
            WrongBeam(beam, loads=loads),
            # A redundant is mostly found from a table, which has the load as it is.
            weight=0.006 if beam.redundants else 0.03,
        )


@slip(90)
def triangular_load(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    if not any(load.gradient for load in beam.spread_loads):
        return

    def redrawn(change: Callable[[DistributedLoad], DistributedLoad]) -> Answers:
        loads = (change(load) if isinstance(load, DistributedLoad) else load for load in beam.loads)
        return WrongBeam(beam, loads=tuple(loads))

    def uniform(load: DistributedLoad, at_peak: bool) -> DistributedLoad:
        ends = cast(tuple[Q, Q], (load.start_value, load.end_value))
        value = max(ends, key=abs) if at_peak else (ends[0] + ends[1]) / 2
        return replace(load, start_value=value, end_value=value)

    yield WrongMethod(
        "triangular load reversed",
        _("It looks as if the triangular load was taken with its high end on the wrong side."),
        redrawn(lambda load: replace(load, start_value=load.end_value, end_value=load.start_value)),
        implies=(WRONG_END,),
    )
    for at_peak, why in (
        (True, _("It looks as if the triangular load was taken as uniform, at its greatest intensity.")),
        (False, _("It looks as if the triangular load was taken as uniform, at its average intensity.")),
    ):
        yield WrongMethod("triangular load taken as uniform", why, redrawn(partial(uniform, at_peak=at_peak)))


@slip(100)
def central_load_formula(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    points = [(index, load) for index, load in enumerate(beam.loads) if isinstance(load, PointLoad)]
    ends = [support.at for support in beam.supports]
    if len(points) != 1 or len(ends) != 2 or beam.hinges or not ends[0] < points[0][1].at < ends[1]:
        return
    (index, load), middle = points[0], (ends[0] + ends[1]) / 2
    centred = _with(beam, index, PointLoad(middle, load.value))

    def answers(ask: Ask) -> Iterator[Q]:
        if ask.diagram in ("moment", "deflection") and not ask.is_reaction and ask.at == load.at:
            yield from centred(replace(ask, at=middle))
        elif ask.at in (None, middle, *ends) and not ask.wants_place:
            yield from centred(ask)

    if load.at != middle:
        yield WrongMethod(
            "central-load formula",
            _("It looks as if the formula for a load at midspan was used, but this load is off centre."),
            answers,
        )


def _with(beam: Beam, index: int, *instead: Load) -> Answers:
    return WrongBeam(beam, loads=(*beam.loads[:index], *instead, *beam.loads[index + 1 :]))


def _resultant(load: Load) -> Load:
    if not isinstance(load, DistributedLoad) or load.start_value * load.end_value < 0:
        return load
    length, total = load.end - load.start, load.start_value + load.end_value
    if not total:
        return load
    return PointLoad(load.start + length * (total + load.end_value) / (3 * total), length * total / 2)


def named_loads(beam: Beam) -> Iterator[tuple[int, Message]]:
    """Each load's index, and words for it. Among very many loads, a match would be mere chance."""
    if len(beam.loads) > len(_ORDINALS):
        return
    in_order = sorted(enumerate(beam.loads), key=lambda pair: (_words(pair[1])[0], pair[1].places[0]))
    for (_rank, only, one_of), group in groupby(in_order, key=lambda pair: _words(pair[1])):
        alike = [index for index, _load in group]
        for ordinal, index in zip(_ORDINALS, alike, strict=False):
            yield index, only if len(alike) == 1 else one_of(nth=ordinal)


def _words(load: Load) -> tuple[int, Message, Message]:
    """Return the kind's place in a list of loads, and words for its only load and for one of several."""
    match load:
        case PointLoad():
            return 0, *_POINT_LOADS
        case Couple():
            return 1, *_COUPLES
        case DistributedLoad():
            return 2, *_SPREAD_LOADS
    assert_never(load)
