"""The beam with a unit or a dummy load on it, and where each stretch's x starts."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

from gradekit.beams.model import Beam, Couple, Load, PointLoad, Side
from gradekit.documents.drawing import ABOVE, BELOW, BLACK, LEFT, RIGHT, THIN, Canvas, Drawing, Spot
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import letter_spots
from gradekit.documents.figures.loads import PendingLabel, draw_loads
from gradekit.documents.figures.supports import HALF_DEPTH, draw_bar, draw_hinge, draw_support
from gradekit.documents.formulas import Formula
from gradekit.documents.text import Text
from gradekit.methods.common.energy.cuts import Cut
from gradekit.methods.common.numbers.terms import FIGURES
from gradekit.methods.common.task import Task
from gradekit.values.exact import Exact
from gradekit.values.rational import Q, round_to_figures

_ARROW = 22.0
_RADIUS = 17.0
_X_ARROW = 18.0


class Probe(NamedTuple):
    """A named force or couple. It acts upward or counterclockwise if its `sense` is 1."""

    at: Exact
    is_couple: bool
    name: Formula
    sense: int = 1
    side: Side | None = None


def probed_beam(
    task: Task,
    beam: Beam,
    probes: Sequence[Probe],
    cuts: Sequence[Cut],
    description: Text,
    axis: Axis | None = None,
) -> Drawing:
    canvas, axis = Canvas(), copy(axis or task.axis)
    axis.beam = replace(
        beam, loads=tuple(load if load in task.beam.loads else _short(load) for load in beam.loads)
    )
    for support in beam.supports:
        draw_support(canvas, support.kind, axis.x(support.at), beam.outward(support.at))
    draw_bar(canvas, [(0, axis.width, HALF_DEPTH)])
    for hinge in beam.hinges:
        draw_hinge(canvas, axis.x(hinge))
    labels = draw_loads(canvas, axis, lambda _: HALF_DEPTH)
    for probe in probes:
        draw = _draw_couple if probe.is_couple else _draw_force
        labels.insert(0, draw(canvas, beam, probe, axis.x(probe.at)))
    for at in axis.points:
        canvas.label(axis.letter(at), letter_spots(axis, at))
    for wanted in labels:
        canvas.label(*wanted)
    _draw_origins(canvas, axis, task.x, cuts)
    return canvas.drawing(description)


def _short(load: Load) -> Load:
    """A redundant, which is not a given value, to the figures of any other reaction."""
    if isinstance(load, PointLoad | Couple) and isinstance(load.value, Q):
        return replace(load, value=round_to_figures(load.value, FIGURES))
    return load


def _draw_force(canvas: Canvas, beam: Beam, probe: Probe, x: float) -> PendingLabel:
    """It pushes on the beam: from below if it acts upward."""
    if probe.sense < 0:
        far = max(canvas.extent(x - 1, x + 1).top + 15, HALF_DEPTH + 30)
        canvas.arrow((x, far), (x, HALF_DEPTH + 0.6))
        return PendingLabel(probe.name, [Spot(x, far, ABOVE)])
    near = (canvas.extent(x - 1, x + 1).bottom if beam.support_at(probe.at) else -HALF_DEPTH) - 0.8
    far = near - _ARROW
    canvas.arrow((x, far), (x, near))
    return PendingLabel(
        probe.name, [Spot(x + 2, far + 4, RIGHT), Spot(x - 2, far + 4, LEFT), Spot(x, far, BELOW)]
    )


def _draw_couple(canvas: Canvas, beam: Beam, probe: Probe, x: float) -> PendingLabel:
    """At a hinge it stands on the side that it turns."""
    lean = {"left": -1, "right": 1, None: beam.outward(probe.at)}[probe.side]
    angles = {-1: (105, 235), 1: (-55, 75), 0: (15, 165)}[lean]
    canvas.curved_arrow((x, 0), _RADIUS, *angles[:: probe.sense])
    if not probe.side:
        canvas.circle(x, 0, 1.3, BLACK, 0)
    spots = [Spot(x + lean * away, _RADIUS, ABOVE) for away in (9, 16, 24)]
    return PendingLabel(
        probe.name, [spots[0], Spot(x + (lean or 1) * _RADIUS, -_RADIUS / 2, (lean or 1, -1)), *spots]
    )


def _draw_origins(canvas: Canvas, axis: Axis, letter: Formula, cuts: Sequence[Cut]) -> None:
    y = canvas.extent().bottom - 7
    labels = []
    for cut in cuts:
        x = axis.x(cut.origin)
        room = axis.x(cut.end) - axis.x(cut.start)
        tip = x + cut.sense * min(_X_ARROW, 0.4 * room)
        canvas.lines(((x, y + 4), (x, y - 4)), stroke=THIN)
        canvas.arrow((x, y), (tip, y), THIN, 4.5)
        labels.append(PendingLabel(letter, [Spot(tip, y, (cut.sense, 0)), Spot((x + tip) / 2, y - 3, BELOW)]))
    for wanted in labels:
        canvas.label(*wanted)
