"""The beam with a unit or a dummy load on it, and the free body at the cut in each stretch."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from gradekit.beams.loads import Action, DistributedLoad, actions_of
from gradekit.beams.maths.polynomials import scaled, trimmed
from gradekit.beams.model import Beam, Side
from gradekit.documents.blocks import TEXT_WIDTH, Block
from gradekit.documents.drawing import BELOW, THIN, Canvas, Drawing, Spot, in_rows
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import draw_dimensions, letter_spots
from gradekit.documents.figures.free_bodies import Callout, Force, draw_couple, draw_forces
from gradekit.documents.figures.loads import PendingLabel, draw_loads
from gradekit.documents.figures.supports import (
    HALF_DEPTH,
    HINGE_RADIUS,
    draw_bar,
    draw_coil,
    draw_hinge,
    draw_support,
)
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import Formula, Name, with_unit
from gradekit.documents.text import Text
from gradekit.language.messages import _
from gradekit.methods.common.energy.cuts import contacts_in
from gradekit.methods.common.equations import combination
from gradekit.methods.common.indeterminate.redundants import Redundant
from gradekit.methods.common.numbers.late_figures import LateFigure
from gradekit.methods.common.statics.balances import Balance
from gradekit.methods.common.statics.free_bodies import (
    Arrow,
    BodyFigure,
    arrow_of,
    cut_arrows,
    load_arrow,
    shortened,
    valued,
)
from gradekit.methods.common.statics.reactions import REAL, Lettering
from gradekit.methods.common.statics.sums import arm_working
from gradekit.methods.common.task import Task
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import Q
from gradekit.values.units import FORCE, MOMENT
from gradekit.working.energy import Cut
from gradekit.working.model import Contact

_OFF_HINGE = 16.0
_X_ARROW = 18.0
# How far along its stretch a cut is drawn.
_CUT_SHARE = Q(7, 10)
# In points: a free body's length within its own stretch, what each further stretch adds, and the gap.
_SHORTEST_BODY, _FURTHER, _BETWEEN = 56.0, 38.0, 14.0
_V, _M = Name("V"), Name("M")
_CUTS = _("The free body at the cut in each stretch.")


class Probe(NamedTuple):
    """A named force or couple. It acts upward or counterclockwise if its `sense` is 1.

    The force in a hinge has no sense, since it acts both ways.
    """

    at: Exact
    is_couple: bool
    name: Formula
    sense: int = 1
    side: Side | None = None


def probes_for(redundant: Redundant, name: Formula) -> list[Probe]:
    """Show a redundant as a load. A bending moment is a couple on each side of its hinge."""
    if redundant.is_bending:
        return [Probe(redundant.at, True, name, 1, "left"), Probe(redundant.at, True, name, -1, "right")]
    return [Probe(redundant.at, redundant.is_couple, name)]


def cut_beam(
    task: Task,
    balance: Balance,
    probes: Sequence[Probe],
    cuts: Sequence[Cut],
    description: Text,
    axis: Axis | None = None,
    lettering: Lettering = REAL,
) -> LateFigure:
    """Draw what the moments at the `cuts` are made from: loads, reactions, lengths, and where x starts."""
    found, used = balance.reactions, {contact for cut in cuts for contact in contacts_in(balance, cut)}
    held = [(Contact(x, "force"), size) for x, size in found.forces.items()]
    held += [(Contact(x, "couple"), size) for x, size in found.couples.items()]
    # A unit load's reactions are all shown, since they are what holds it up.
    shown = [
        (c, size)
        for c, size in held
        if c not in found.redundants and any(size) and (c in used or not lettering.units)
    ]
    for contact, size in shown:
        sense = -1 if len(size := trimmed(size)) == 1 and known_sign(size[0]) == -1 else 1
        value = combination(scaled(size, Q(sense)), balance.names)
        if lettering.units and len(size) == 1:
            value = with_unit(value, unit_on(task.beam, MOMENT if contact.kind == "couple" else FORCE))
        probes = [*probes, Probe(contact.at, contact.kind == "couple", value, sense)]
    for at, size in found.hinge_forces.items():
        if Contact(at, "hinge") in used and any(size):
            name = Name(lettering.hinge, task.letters[at], primed=lettering.primed)
            probes = [*probes, Probe(at, False, valued(name, combination(size, balance.names)), 0)]
    beam = replace(found.beam, loads=tuple(map(shortened, found.beam.loads)) if lettering.units else ())
    beam = replace(beam, temperatures=())
    draw = partial(_drawn, task, axis or task.axis, beam, probes, cuts, description)
    return LateFigure(labels=[probe.name for probe in probes], draw=draw)


def cut_bodies(task: Task, balance: Balance, cuts: Sequence[Cut]) -> list[Block]:
    """Draw the free body that gives the moment at each cut, side by side."""
    figures = [_cut_body(task, balance, cut).drawing(_CUTS) for cut in cuts]

    def draw(labels: Sequence[Formula]) -> Drawing:
        waiting = iter(labels)
        drawn = [figure.draw(list(islice(waiting, len(figure.labels)))) for figure in figures]
        return in_rows(drawn, TEXT_WIDTH + _BETWEEN, _BETWEEN, _CUTS)

    labels = [label for figure in figures for label in figure.labels]
    return [LateFigure(labels=labels, draw=draw)] if cuts else []


def _cut_body(task: Task, balance: Balance, cut: Cut) -> BodyFigure:
    kept, points = cut.side_of(balance.bodies[balance.piece_under(cut.start, cut.end)]), task.axis.points
    origin, edge = points.index(cut.origin), kept.end if cut.backward else kept.start
    at = cut.origin + _CUT_SHARE * (points[origin + cut.sense] - cut.origin)
    whole = [load for load in kept.spread if not cut.passes_through(load)]
    parts = [
        DistributedLoad(at, load.end, load.intensity(at), load.end_value)
        if cut.backward
        else DistributedLoad(load.start, at, load.start_value, load.intensity(at))
        for load in kept.spread
        if load not in whole
    ]

    def arrow(action: Action) -> Arrow:
        size = trimmed(action.size)
        if isinstance(action.source, Contact):
            sense = -1 if all(known_sign(share) == -1 for share in size if share) else 1
            unit = "" if size[1:] else unit_on(task.beam, MOMENT if action.is_couple else FORCE)
            label = with_unit(combination(scaled(size, Q(sense)), balance.names), unit)
            drawn = arrow_of(task, action, None, label, sense)
        else:
            drawn = load_arrow(task, action, None)
        return drawn if action.is_couple else drawn._replace(arm=task.x + arm_working(action, cut.origin)[-1])

    arrows = [arrow(action) for action in (*kept.points, *actions_of(whole)) if any(action.size)]
    arrows += cut_arrows(at, not cut.backward, _V, _M)
    width = _SHORTEST_BODY + _FURTHER * abs(origin - points.index(edge))
    ends = (at, edge) if cut.backward else (edge, at)
    return BodyFigure(
        task, ends, arrows, at, [*whole, *parts], distances=[(cut.origin, task.x)], widest=width
    )


def _drawn(
    task: Task,
    axis: Axis,
    beam: Beam,
    probes: Sequence[Probe],
    cuts: Sequence[Cut],
    description: Text,
    names: Sequence[Formula],
) -> Drawing:
    canvas, axis = Canvas(), copy(axis)
    axis.beam = beam
    for support in beam.supports:
        draw_support(canvas, support.kind, axis.x(support.at), beam.outward(support.at))
    draw_bar(canvas, [(0, axis.width, HALF_DEPTH)])
    for support in (support for support in beam.supports if support.rotational_stiffness):
        draw_coil(canvas, axis.x(support.at), beam.outward(support.at))
    for hinge in beam.hinges:
        draw_hinge(canvas, axis.x(hinge))
    loads = draw_loads(canvas, axis, lambda _: HALF_DEPTH)
    probes = [probe._replace(name=name) for probe, name in zip(probes, names, strict=True)]
    callouts = [_draw_couple(canvas, axis, probe) for probe in probes if probe.is_couple]
    callouts += draw_forces(
        canvas, [_force(canvas, axis, probe) for probe in probes if probe.sense and not probe.is_couple]
    )
    for x, name in ((axis.x(probe.at), probe.name) for probe in probes if not probe.sense):
        beside = [
            Spot(x + 2 * lean, side * (HINGE_RADIUS + 1), (lean, side))
            for side in (1, -1)
            for lean in (0, 1, -1)
        ]
        callouts.append(Callout(name, (x, -HINGE_RADIUS), beside))
    for at in axis.points:
        canvas.point_at(axis.letter(at), (axis.x(at), 0), letter_spots(axis, at))
    for text, spots in loads:
        canvas.point_at(text, spots[0][:2], spots)
    for callout in callouts:
        canvas.point_at(*callout)
    draw_dimensions(canvas, axis)
    _draw_origins(canvas, axis, task.x, cuts)
    return canvas.drawing(description)


def _force(canvas: Canvas, axis: Axis, probe: Probe) -> Force:
    """Place a force's arrow: a reaction under its support, and a load so that it pushes on the beam."""
    x, support = axis.x(probe.at), axis.beam.support_at(probe.at)
    side = -1 if support else -probe.sense
    return Force(
        x, probe.name, probe.sense, side * ((canvas.reach(x, -1) if support else HALF_DEPTH) + 1), side
    )


def _draw_couple(canvas: Canvas, axis: Axis, probe: Probe) -> Callout:
    """Draw a couple clear of the loads: beyond an end or under the beam, on its own side of a hinge."""
    beam, at = axis.beam, probe.at
    x = axis.x(at) + {"left": -_OFF_HINGE, "right": _OFF_HINGE, None: 0}[probe.side]
    is_covered = any(canvas.reach(x + away, 1) > 2 * HALF_DEPTH for away in (-13, 0, 13))
    is_crowded = any(load.is_couple and load.at == at for load in beam.point_loads)
    lap = int(is_crowded or (is_covered and not beam.outward(at) and beam.support_at(at) is not None))
    return draw_couple(canvas, x, probe.name, probe.sense, beam.outward(at), -1 if is_covered else 1, lap)


def _draw_origins(canvas: Canvas, axis: Axis, letter: Formula, cuts: Sequence[Cut]) -> None:
    y = canvas.extent().bottom - 8
    labels = []
    for cut in {(cut.origin, cut.sense): cut for cut in cuts}.values():
        x = axis.x(cut.origin)
        room = axis.x(cut.end) - axis.x(cut.start)
        tip = x + cut.sense * min(_X_ARROW, 0.4 * room)
        canvas.lines(((x, y + 4), (x, y - 4)), stroke=THIN)
        canvas.arrow((x, y), (tip, y), THIN, 4.5)
        labels.append(PendingLabel(letter, [Spot(tip, y, (cut.sense, 0)), Spot((x + tip) / 2, y - 3, BELOW)]))
    for wanted in labels:
        canvas.label(*wanted)
