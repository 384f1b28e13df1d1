"""The figure of a beam, as a textbook draws it."""

from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise

from gradekit.beams.model import Beam, Support
from gradekit.beams.solver.statics import Equilibrium
from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.drawing import (
    ABOVE,
    BELOW,
    BLACK,
    LEFT,
    MEDIUM,
    RIGHT,
    THIN,
    Canvas,
    Drawing,
    Lines,
    Spot,
    arrowhead,
    centred,
    enlarged,
)
from gradekit.documents.figures.axis import WIDTH, Axis
from gradekit.documents.figures.loads import PendingLabel, acts_positively, draw_loads
from gradekit.documents.figures.moving_loads import moving_load_figure
from gradekit.documents.figures.sections import with_sections
from gradekit.documents.figures.supports import HALF_DEPTH, draw_bar, draw_coil, draw_hinge, draw_support
from gradekit.documents.maths.amounts import rounded, unit_on
from gradekit.documents.maths.formulas import Symbol, with_unit
from gradekit.documents.wording import givens
from gradekit.documents.wording.description import describe
from gradekit.language.messages import _
from gradekit.values.exact import Exact
from gradekit.values.units import FORCE, MOMENT

_WIDTH_BESIDE_SECTION = 310.0
_LEAST_STRETCH, _ROOM_AT_ENDS = 36.0, 50.0
_DEEPEST, _GAP = 2.4, 5.0


def beam_figure(
    beam: Beam,
    extra_points: Collection[Exact] = (),
    width: float = WIDTH,
    described: bool = True,
    scale: float = 1,
) -> Drawing:
    """Draw the beam as a problem shows it, with its sections. Only a screen needs it `described`.

    For large print, the beam is drawn shorter and then all of it is enlarged by `scale`.
    """
    width = min(width, _WIDTH_BESIDE_SECTION) if beam.sections else width
    if scale > 1:
        least = _LEAST_STRETCH * len(beam.letters(*extra_points))
        width = min(width, max(TEXT_WIDTH / scale - _ROOM_AT_ENDS, least))
    axis = Axis(beam, extra_points, width)
    alone = beam_canvas(axis).drawing(describe(beam, axis.letters) if described else "")
    alone = with_moving_load(alone, beam)
    return enlarged(with_sections(alone, beam, axis.letters, TEXT_WIDTH / scale), scale, TEXT_WIDTH)


def with_moving_load(drawing: Drawing, beam: Beam) -> Drawing:
    if not beam.moving:
        return drawing
    return replace(centred([moving_load_figure(beam), drawing]), description=drawing.description)


def beam_canvas(
    axis: Axis, reactions: Equilibrium | None = None, dimensions: bool = True, canvas: Canvas | None = None
) -> Canvas:
    """Draw the axis's beam with its supports, loads and letters, and with any `reactions`."""
    beam, canvas = axis.beam, canvas or Canvas()
    stretches = _stretches(axis)

    def surface(x: float) -> float:
        return max(half for left, right, half in stretches if left - 0.01 <= x <= right + 0.01)

    supports = (*beam.supports, *beam.unreached)
    for support in supports:
        x = axis.x(support.at)
        is_apart = support.across_gap and (reactions is None or support in beam.unreached)
        draw_support(canvas, support.kind, x, axis.beam.outward(support.at), surface(x) + _GAP * is_apart)
    draw_bar(canvas, stretches)
    for support in (support for support in supports if support.rotational_stiffness):
        draw_coil(canvas, axis.x(support.at), beam.outward(support.at), surface(axis.x(support.at)))
    for hinge in beam.hinges:
        draw_hinge(canvas, axis.x(hinge), surface(axis.x(hinge)))
    for at in axis.points[1:-1]:
        if at not in beam.key_points:
            canvas.circle(axis.x(at), 0, 1.3, BLACK, 0)
    labels = draw_loads(canvas, axis, lambda x: surface(x) + (0.6 if x in map(axis.x, beam.hinges) else 0))
    if reactions is None:
        labels += [wanted for support in supports for wanted in _draw_movement(canvas, axis, support)]
    else:
        labels += _draw_reactions(canvas, axis, reactions)
    for at in axis.points:
        canvas.label(axis.letter(at), letter_spots(axis, at, surface(axis.x(at))))
    for wanted in labels:
        canvas.label(*wanted)
    _label_stiffness(canvas, axis, stretches)
    if dimensions:
        draw_dimensions(canvas, axis)
    return canvas


def letter_spots(axis: Axis, at: Exact, half: float = HALF_DEPTH) -> list[Spot]:
    """List the places for a point's letter: beyond an end, under it, or over or beside a support."""
    x, outward = axis.x(at), axis.beam.outward(at)
    ends = [Spot(x + outward * away, 0, (outward, 0)) for away in (2, 5, 11, 15)] if outward else []
    beside = [Spot(x + side * away, -half - 0.5, (side, -1)) for away in (5.5, 10) for side in (1, -1)]
    above = [Spot(x + side * 3, half + 0.5, (side, 1)) for side in (1, -1)]
    return [*ends, Spot(x, -half - 1, BELOW), Spot(x, half + 0.5, ABOVE), *beside, *above]


def draw_dimensions(canvas: Canvas, axis: Axis) -> None:
    """Draw a chain of dimensions below all that is drawn."""
    y = canvas.extent().bottom - 15
    places = [axis.x(at) for at in axis.points]
    tops = [min(canvas.extent(x - 1.5, x + 1.5).bottom, 0) - 2 for x in places]
    canvas.lines(*(((x, top), (x, y - 3.5)) for x, top in zip(places, tops, strict=True)), stroke=THIN)
    canvas.lines(((places[0], y), (places[-1], y)), stroke=THIN)
    wide = [(left, right) for left, right in pairwise(places) if right - left > 12]
    if wide:
        heads = [arrowhead((a, y), (b, y), 4.5) for ends in wide for a, b in (ends, ends[::-1])]
        canvas.add(Lines(heads, 0, BLACK))
    for (left, right), length in zip(pairwise(places), axis.dimensions, strict=True):
        if not canvas.try_label(length, [Spot((left + right) / 2, y, ABOVE)]):
            canvas.label(length, [Spot((left + right) / 2, y - 3.5, BELOW)])


def _stretches(axis: Axis) -> list[tuple[float, float, float]]:
    """List each stretch's left, right and half depth, in points. Stiffer stretches are deeper."""
    steps = axis.beam.stiffness_steps
    ratios = [abs(axis.number(ratio)) for __, __, ratio in steps]
    least = min(filter(None, ratios), default=1.0)
    return [
        (axis.x(start), axis.x(end), HALF_DEPTH * min(_DEEPEST, (ratio / least) ** 0.75 or _DEEPEST))
        for (start, end, __), ratio in zip(steps, ratios, strict=True)
    ]


def _label_stiffness(canvas: Canvas, axis: Axis, stretches: list[tuple[float, float, float]]) -> None:
    if not axis.beam.segments:
        return
    for (left, right, half), (start, *__) in zip(stretches, axis.beam.stiffness_steps, strict=True):
        if not (stiffness := givens.stiffness_after(axis.beam, start)):
            continue
        # Between two lettered points, so that "B" and "2EI" do not read as one.
        edges = [x for x in map(axis.x, axis.points) if left - 0.01 <= x <= right + 0.01]
        middles = [(a + b) / 2 for a, b in sorted(pairwise(edges), key=lambda gap: round(gap[0] - gap[1], 2))]
        spots = [Spot(x, -half - drop, BELOW) for drop in (1, 12) for x in middles]
        canvas.label(("  ", stiffness, "  "), spots)


def _draw_movement(canvas: Canvas, axis: Axis, support: Support) -> list[PendingLabel]:
    x = axis.x(support.at)
    low = canvas.extent(x - 1, x + 1).bottom
    labels = []
    if support.stiffness is not None:
        spots = [Spot(x + 6, low + 9, RIGHT), Spot(x - 6, low + 9, LEFT)]
        labels.append(PendingLabel(givens.spring(axis.beam, support), [Spot(x, low, BELOW), *spots]))
    if support.rotational_stiffness is not None:
        spots = [Spot(x, low, BELOW), Spot(x, 12, ABOVE)]
        labels.append(PendingLabel(givens.rotational_spring(axis.beam, support), spots))
    if support.across_gap:
        beside = [Spot(x + side * 11, -HALF_DEPTH - _GAP - 4, (side, 0)) for side in (1, -1)]
        text = _("gap {size}", size=givens.settlement(axis.beam, support))
        labels.append(PendingLabel(text, [Spot(x, low, BELOW), *beside]))
    elif support.settlement:
        sinks = acts_positively(support.settlement)
        ends = ((x, low - 2), (x, low - 14))
        canvas.arrow(*(ends if sinks else ends[::-1]), stroke=MEDIUM, head=5)
        spots = [Spot(x + 4, low - 8, RIGHT), Spot(x - 4, low - 8, LEFT)]
        size = givens.settlement(axis.beam, support)
        # Named, so that the arrow is not taken for a force.
        named = size if isinstance(size, Symbol) else givens.equal(Symbol("Delta"), size)
        labels.append(PendingLabel(named, spots[:: -1 if x >= axis.width else 1]))
    if support.rotation:
        turn = " ↺" if acts_positively(support.rotation) else " ↻"
        labels.append(PendingLabel((givens.rotation(support), turn), [Spot(x, low, BELOW)]))
    return labels


def _draw_reactions(canvas: Canvas, axis: Axis, real: Equilibrium) -> list[PendingLabel]:
    """Draw the reactions, each with an arrow that points the way that it really acts."""
    labels = []
    for support in axis.beam.supports:
        x, outward = axis.x(support.at), axis.beam.outward(support.at)
        if force := real.reactions.get(support.at):
            low = canvas.extent(x - 1, x + 1).bottom - 1.5
            upward = acts_positively(force)
            ends = ((x, low - 18), (x, low))
            canvas.arrow(*(ends if upward else ends[::-1]))
            text = with_unit(rounded(force if upward else -force), unit_on(axis.beam, FORCE))
            spots = [Spot(x + 2, low - 12, RIGHT), Spot(x - 2, low - 12, LEFT), Spot(x, low - 18, BELOW)]
            labels.append(PendingLabel(text, [spots[1], spots[0], spots[2]] if outward > 0 else spots))
        if couple := real.reaction_moments.get(support.at):
            counterclockwise = acts_positively(couple)
            start, end = {-1: (125, 235), 1: (-55, 55), 0: (20, 160)}[outward]
            canvas.curved_arrow((x, 0), 20, *((start, end) if counterclockwise else (end, start)))
            text = with_unit(rounded(couple if counterclockwise else -couple), unit_on(axis.beam, MOMENT))
            spots = [Spot(x + outward * away, 18, ABOVE) for away in (12, 20, 28)]
            labels.append(PendingLabel(text, spots))
    return labels
