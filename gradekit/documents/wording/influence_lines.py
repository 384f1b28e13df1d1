"""An influence line explained by Müller-Breslau's principle: the released beam's shape, and the ordinates."""

from collections.abc import Callable, Iterable
from itertools import pairwise

from gradekit.beams.influence.lines import Station
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import trimmed
from gradekit.beams.quantities import line_of
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.blocks import Block, Paragraph
from gradekit.documents.drawing import MEDIUM, THIN, Canvas, Drawing, Spot, stacked
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import diagram, fitting_scale, outline, titled, with_letters
from gradekit.documents.figures.supports import draw_hinge, draw_support
from gradekit.documents.maths.amounts import rounded, titled_with_unit
from gradekit.documents.maths.formulas import EI, Formula, Name
from gradekit.documents.text import Text
from gradekit.documents.wording.questions import beside
from gradekit.language.messages import _, joined
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO
from gradekit.values.units import ANGLE, times_rigidity

_RELEASES = {
    "reaction": _("Let go of the support {where}, and lift the beam there by one unit."),
    "reaction_moment": _("Let the support {where} turn, and turn it counterclockwise by one radian."),
    "shear": _(
        "Cut the beam {where}, and slide the right face one unit above the left, keeping them parallel."
    ),
    "moment": _("Put a hinge {where}, and bend the beam there by one radian, into a peak."),
    "deflection": _("Put a downward unit force {where}."),
    "slope": _("Put a clockwise unit couple {where}."),
}
_HEIGHT = 34.0


def muller_breslau(
    axis: Axis,
    analysis: Analysis,
    ask: Ask,
    is_reversed: bool = False,
    show: Callable[[Exact], Formula] = rounded,
) -> list[Block]:
    """Say how the beam is released, and draw its shape above the line. The line may be in other signs."""
    line, station = line_of(analysis, ask.station), ask.station
    law = _("By Müller-Breslau’s principle, the shape that the beam then takes is the influence line.")
    shape = _("The released beam is a mechanism, so each piece of it stays straight.")
    if ask.is_elastic:
        law = _("By Maxwell’s law, the deflection that this gives is the influence line.")
    elif not is_straight(line):
        shape = _("The released beam is still held, so it bends, and the line is curved.")
    words = joined([
        _RELEASES[ask.quantity](where=beside(axis.letters[station.at], station.side)),
        law,
        not ask.is_elastic and shape,
        is_reversed and _("In the signs that are asked for, the line is that shape upside down."),
    ])  # fmt: skip
    figures = [
        _released_shape(axis, line, station),
        line_figure(axis, line.scaled(-ONE) if is_reversed else line, ask, axis.points, show),
    ]
    return [Paragraph(words, leads=True), with_letters(axis, stacked(figures))]


def is_straight(line: Curve) -> bool:
    return all(len(trimmed(piece)) <= 2 for piece in line.pieces)


def line_figure(
    axis: Axis, line: Curve, ask: Ask, points: Iterable[Exact], show: Callable[[Exact], Formula]
) -> Drawing:
    """Draw an influence line, with its ordinates at its corners and at these further points."""
    dimension = Ask(ask.quantity, ZERO, unit_load_at=ZERO).dimension
    name: Text = Name("η")
    if ask.is_elastic:
        name = titled_with_unit(EI * Name("η"), axis.beam, times_rigidity(dimension))
    elif dimension != ANGLE:
        name = titled_with_unit(name, axis.beam, dimension)
    return diagram(axis, line.on(tuple(sorted({*line.points, *points}))), [name], 44, show)


def _released_shape(axis: Axis, line: Curve, station: Station) -> Drawing:
    beam, canvas, scale = axis.beam, Canvas(), fitting_scale(axis, line, _HEIGHT)
    canvas.lines(((0, 0), (axis.width, 0)), stroke=THIN, dashed=True)
    for support in beam.supports:
        released = station.is_reaction and support.at == station.at
        kept = (
            support.without(station.diagram == "shear", station.diagram == "moment") if released else support
        )
        if kept:
            draw_support(canvas, kept.kind, axis.x(support.at), beam.outward(support.at), 1.0)
    breaks = [x for x in line.points if line.jumps_at(x)]
    for start, end in pairwise((ZERO, *breaks, beam.length)):
        canvas.lines(outline(axis, line.between(start, end), scale), stroke=2.0)
    x, (before, after) = (
        axis.x(station.at),
        (scale * axis.number(line.at(station.at, s)) for s in ("left", "right")),
    )
    hinges = {*beam.hinges, *([station.at] if station[::3] == ("moment", False) else [])}
    for at in hinges:
        draw_hinge(canvas, axis.x(at), y=scale * axis.number(line.at(at)))
    if station.diagram == "shear":
        low, high = (before, after) if breaks else sorted((0.0, after))
        if high - low > 8:
            canvas.arrow((x, low), (x, high - 1), stroke=MEDIUM, head=5)
            canvas.label("1", [Spot(x + side, (low + high) / 2, (side, 0)) for side in (1, -1)])
    return titled(canvas, str(_("Released\nbeam")).split("\n"), _("The shape of the released beam."))
