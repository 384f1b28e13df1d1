"""Mistakes in drawing an influence line, and in standing a moving load on it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import cast

from gradekit.beams.influence.envelopes import Envelope, Worst
from gradekit.beams.influence.lines import Station, influence_line, ordinate, unloaded
from gradekit.beams.influence.placing import covering, standing, trains_of, worst_placing
from gradekit.beams.loads import MovingLoad, PointLoad
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import largest
from gradekit.beams.maths.polynomials import value_at
from gradekit.beams.quantities import curve_of, line_of, worst_in_sense, worst_of
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import analyse
from gradekit.errors import GradekitError
from gradekit.language.messages import Message, _
from gradekit.mistakes.model import (
    X_FROM_THE_OTHER_END,
    SolvedBeam,
    WrongAnswer,
    WrongBeam,
    WrongDiagram,
    WrongMethod,
    topic_slip,
)
from gradekit.values.rational import ONE, ZERO, Q

_LEFT_OUT = "load left out"


def wrong_lines(right: SolvedBeam, station: Station) -> Iterator[WrongDiagram]:
    """Yield the lines that a slip gives in place of a station's own."""
    bare, line, at = unloaded(right.beam), line_of(right.analysis, station), station.at
    is_cut = not station.is_reaction and station.diagram in ("shear", "moment")
    if is_cut and at:
        own = Curve((ZERO, at), ((ONE,) if station.diagram == "shear" else (at, -ONE),))
        why = _("It looks as if the unit load itself was left out, where it stands left of the section.")
        if station.diagram == "shear":
            why = _("It looks as if the jump of one unit was missed, where the load crosses the section.")
        yield WrongDiagram("unit load left out", why, line.plus(own))
    if is_cut and not (bare.support_at(at) or bare.outward(at) * (station.diagram == "shear")):
        why = _(
            "This is the diagram for a load that stays at the section. In an influence line, the load moves."
        )
        loaded = analyse(replace(bare, loads=(PointLoad(at, ONE),)))
        yield WrongDiagram("diagram for the line", why, curve_of(loaded, station.diagram))
    inner = [support.at for support in bare.supports[1:-1] if not support.gives_moment]
    others = [
        (
            bare.hinges and replace(bare, hinges=()),
            "hinge ignored",
            _("It looks as if the beam was taken as continuous at the hinge, where it carries no moment."),
        )
    ]
    if 0 < len(inner) <= bare.redundants:
        why = _(
            "It looks as if the spans were taken as separate, but the beam is continuous over its supports."
        )
        others.append(
            (replace(bare, hinges=tuple(sorted({*bare.hinges, *inner}))), "hinge assumed over a support", why)
        )
    for beam, name, why in others:
        with suppress(GradekitError):
            yield from [WrongDiagram(name, why, influence_line(beam, station))] if beam else []
    held = bare.supports[0].at, bare.supports[-1].at
    if held[0] < held[1] and held != (ZERO, bare.length):
        why = _("It looks as if the line was stopped at the support, but it runs on over the overhang.")
        yield WrongDiagram("overhang left out", why, line.between(*held).plus(line.scaled(ZERO)))


def other_lines(right: SolvedBeam, station: Station) -> Iterator[WrongDiagram]:
    """Yield the lines of other quantities, for a choice to offer."""
    bare = unloaded(right.beam)
    stations = [Station("shear", s.at, None, True) for s in bare.supports if s.gives_force]
    stations += [Station(diagram, station.at, station.side or "right") for diagram in ("shear", "moment")]
    for other in stations:
        why = _("This is the influence line for a reaction.")
        if not other.is_reaction:
            why = _("This is the influence line for the shear force there.")
            why = (
                why
                if other.diagram == "shear"
                else _("This is the influence line for the bending moment there.")
            )
        yield WrongDiagram("line of another quantity", why, influence_line(bare, other))


@topic_slip("influence")
def with_a_wrong_line(right: SolvedBeam, ask: Ask) -> Iterator[WrongAnswer | WrongMethod]:
    if ask.at is None:
        return
    station, line = ask.station, line_of(right.analysis, ask.station)
    if (x := ask.unit_load_at) is not None and line.jumps_at(x):
        why = _("This is the value just on the other side of the point, where the diagram jumps.")
        for each in ("left", "right"):
            yield WrongAnswer("other side of the jump", why, cast(Q, line.at(x, each)))
    for name, why, wrong in wrong_lines(right, station):
        if x is not None:
            side = ask.unit_load_side or (None if station.side else "right")
            yield WrongAnswer(name, why, cast(Q, ordinate(wrong, station, x, side)))
        elif right.beam.moving:
            yield WrongMethod(name, why, partial(_placed_on, wrong, right.beam.moving, right))


def _placed_on(line: Curve, moving: MovingLoad, right: SolvedBeam, ask: Ask) -> list[Q]:
    return [right.value(ask.plain) + worst_placing(line, ask.station, moving, ask.moving_sense).value]


@topic_slip("influence")
def with_a_wrong_load(right: SolvedBeam, ask: Ask) -> Iterator[WrongMethod]:
    if not (moving := right.beam.moving) or not ask.moving:
        return
    wrong: list[tuple[str, Message, MovingLoad]] = []
    if trains_of(moving)[1:]:
        why = _("It looks as if the axles were tried only one way round.")
        wrong += (
            ("train not reversed", why, replace(way, reversible=False)) for way in (moving, moving.mirrored())
        )
    elif moving.mirrored() != moving:
        wrong.append(
            (
                "train reversed",
                _("It looks as if the axles were taken in the other order."),
                moving.mirrored(),
            )
        )
    if moving.axles and moving.uniform:
        wrong.append(
            (
                _LEFT_OUT,
                _("It looks as if the moving uniform load was left out."),
                replace(moving, uniform=ZERO),
            )
        )
        wrong.append(
            (_LEFT_OUT, _("It looks as if the axles were left out."), replace(moving, axles=(), spacings=()))
        )
    if moving.spacings:
        as_one = replace(moving, axles=(sum(moving.axles, ZERO),), spacings=())
        why = _("It looks as if the axles were replaced by their resultant.")
        wrong.append(("load replaced by its resultant", why, as_one))
    if moving.patch_length:
        why = _("It looks as if the uniform load was spread further than its own length.")
        wrong.append(("patch too long", why, replace(moving, patch_length=ZERO)))
    for name, why, other in wrong:
        yield WrongMethod(name, why, WrongBeam(right.beam, moving=other))
    if right.beam.loads:
        why = _("It looks as if the beam’s own loads were left out.")
        yield WrongMethod(_LEFT_OUT, why, WrongBeam(right.beam, loads=()))


@topic_slip("influence")
def wrongly_placed(right: SolvedBeam, ask: Ask) -> Iterator[WrongAnswer]:
    if not (moving := right.beam.moving) or not ask.moving or ask.wants_place:
        return
    worst = worst_of(right.analysis, ask)
    sense = 1 if worst is worst_in_sense(right.analysis, ask, 1) else -1
    station, placing, line = worst.station, worst.placing, line_of(right.analysis, worst.station)
    why = _("This is the extreme in the other direction.")
    yield WrongAnswer("other extreme", why, worst_in_sense(right.analysis, ask, -sense).value)
    if moving.uniform and not moving.patch_length:
        why = _("It looks as if the uniform load covered the whole beam, also where it does the opposite.")
        whole = placing._replace(covered=(covering(line, ZERO, cast(Q, right.beam.length)),))
        yield WrongAnswer("load over both signs", why, worst.own + whole.value)
    peak = largest(line, sense).at
    for train in trains_of(moving):
        for __, offset in train:
            trial = placing._replace(axles=standing(line, station, train, peak - offset, sense).axles)
            why = _("This comes of standing the axles in a place that does not govern. Try each on the peak.")
            yield WrongAnswer("axles misplaced", why, worst.own + trial.value)
            off = [
                (load, x)
                for load, other in train
                if not 0 <= (x := peak - offset + other) <= right.beam.length
            ]
            why = _("It looks as if an axle was counted that stands off the beam.")
            beyond = sum((load * _continued(line, x) for load, x in off), ZERO)
            yield from (
                [WrongAnswer("axle off the beam", why, worst.own + trial.value + beyond)] if off else []
            )


@topic_slip("influence")
def at_a_wrong_section(right: SolvedBeam, ask: Ask) -> Iterator[WrongAnswer]:
    if not ask.moving or ask.at is not None or ask.diagram != "moment":
        return
    worst = worst_of(right.analysis, ask)
    x, ends = worst.station.at, [ZERO, *(support.at for support in right.beam.supports), right.beam.length]
    if x not in ends:
        middle = cast(Q, (max(end for end in ends if end < x) + min(end for end in ends if end > x)) / 2)
        there: Worst = Envelope(right.analysis, 1 if worst.value > 0 else -1).at_section(
            "moment", middle, "left"
        )
        why = _("It looks as if the peak was taken to be at midspan, but it lies under an axle beside that.")
        yield WrongAnswer("peak at midspan", why, middle if ask.wants_place else there.value)
    if ask.wants_place:
        why = _("This is the distance from the other end.")
        yield WrongAnswer(X_FROM_THE_OTHER_END, why, cast(Q, right.beam.length - x))


def _continued(line: Curve, x: Q) -> Q:
    """Return the value that the line would have if it ran on past the end of the beam."""
    index = 0 if x < 0 else len(line.pieces) - 1
    return cast(Q, value_at(line.pieces[index], x - line.points[index]))
