"""Cutting the M/EI diagram into areas: rectangles and triangles where it is straight, parts where curved."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from math import factorial

from gradekit.beams.loads import heat_between
from gradekit.beams.maths.polynomials import scaled
from gradekit.beams.model import Beam, Side
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, Q
from gradekit.working.areas.shapes import HALF_PARABOLA, PARABOLA, RECTANGLE, SPANDRELS, TRIANGLE, Area
from gradekit.working.model import GRADIENT, INTENSITY, SHEAR, Ordinate
from gradekit.working.statics.moment_diagram import MomentDiagram


def cut_into_areas(diagram: MomentDiagram, cuts: Iterable[Exact]) -> list[Area]:
    """Cut it into the fewest areas, numbered from the left.

    None reaches past one of the `cuts`, a support, a hinge or a change of section.
    """
    beam = diagram.beam
    steps = (x for start, end, _ratio in beam.stiffness_steps for x in (start, end))
    stops = {*cuts, *steps, *beam.hinges, *(support.at for support in beam.supports)}
    areas = [area for ends in pairwise(sorted(stops)) for area in cut_stretch(diagram, *ends)]
    return [replace(area, number=number) for number, area in enumerate(areas, 1)]


def cut_stretch(diagram: MomentDiagram, start: Exact, end: Exact) -> list[Area]:
    """Cut a stretch with no support, hinge or change of section in it into the fewest areas, unnumbered."""
    inside = (x for x in diagram.beam.key_points if start < x < end)
    areas = _over_stiffness(diagram.beam, _fewest(diagram, [start, *inside, end]))
    return [*areas, *heat_areas(diagram.beam, start, end)]


def heat_areas(beam: Beam, start: Exact, end: Exact) -> Iterator[Area]:
    """Yield a rectangle for each temperature on a stretch."""
    for whole in beam.temperatures:
        for part in heat_between([whole], start, end):
            height, place = (part.curvature * beam.ei,), Ordinate(part.start, "right")
            yield Area(RECTANGLE, part.end, part.start, height, place, overlaid=True, heat=whole)


def cut_one_way(diagram: MomentDiagram, way: Sequence[Exact], by_parts: bool) -> list[Area]:
    """Cut a stretch of one stiffness with no search for the fewest, as many students do.

    `way` has its points, in the order in which parts would grow. Unless `by_parts`, straight lines and a
    parabola that is whole are taken as they are drawn.
    """
    areas = None
    if not by_parts and not any(_is_curved(diagram, min(ends)) for ends in pairwise(way)):
        areas = [area for ends in pairwise(sorted(way)) for area in _straight(diagram, *ends)]
    elif not by_parts and len(way) == 2 and (whole := _parabola(diagram, way)):
        areas = [whole]
        if whole.shape is PARABOLA:
            areas = [replace(whole, shape=HALF_PARABOLA, low_end=x, tall_end=whole.centroid) for x in way]
    return _over_stiffness(diagram.beam, list(_parts(diagram, way)) if areas is None else areas)


def _over_stiffness(beam: Beam, areas: list[Area]) -> list[Area]:
    """Divide the heights of areas on one stretch by its multiple of EI. A rigid one has none."""
    share = beam.flexibility_after(areas[0].ends[0]) if areas and beam.segments else ONE
    return areas if share == 1 else [replace(a, height=scaled(a.height, share)) for a in areas if share]


def _is_curved(diagram: MomentDiagram, start: Exact) -> bool:
    return any(diagram[Ordinate(start, "right", order)] for order in (INTENSITY, GRADIENT))


def _fewest(diagram: MomentDiagram, points: Sequence[Exact]) -> list[Area]:
    areas: list[Area] = []
    for curved, group in groupby(pairwise(points), key=lambda ends: _is_curved(diagram, ends[0])):
        stretches = list(group)
        if curved:
            way = [stretches[0][0], *(end for _start, end in stretches)]
            areas += [whole] if (whole := _parabola(diagram, way)) else _by_parts(diagram, way)
        else:
            areas += [area for ends in stretches for area in _straight(diagram, *ends)]
    # With redundants in it the diagram's shape is not yet known, so parts may serve for all of it.
    return min(areas, _by_parts(diagram, points), key=_work) if diagram.unknowns else areas


def _straight(diagram: MomentDiagram, start: Exact, end: Exact) -> list[Area]:
    left, right = Ordinate(start, "right"), Ordinate(end, "left")
    first, last = diagram[left], diagram[right]
    if first == last:
        return [Area(RECTANGLE, end, start, first, left)] if first else []
    if len(first) == len(last) == 1:
        sign, growth = known_sign(first[0] * last[0]), known_sign(last[0] * last[0] - first[0] * first[0])
        if sign == 1 and growth:
            low, tall = (left, right) if growth > 0 else (right, left)
            rise = Area(TRIANGLE, low.at, tall.at, diagram.change(tall, low), tall, low)
            return [Area(RECTANGLE, tall.at, low.at, diagram[low], low), rise]
        if sign == -1 and isinstance(share := first[0] / (first[0] - last[0]), Q):
            zero = start + share * (end - start)
            return [
                Area(TRIANGLE, zero, a.at, diagram[a], a, across=b) for a, b in ((left, right), (right, left))
            ]
    # Two triangles on the whole base add up to any straight line.
    return [
        Area(TRIANGLE, other, ordinate.at, diagram[ordinate], ordinate, overlaid=bool(first and last))
        for ordinate, other in ((left, end), (right, start))
        if diagram[ordinate]
    ]


def _parabola(diagram: MomentDiagram, points: Sequence[Exact]) -> Area | None:
    """A parabola that starts from zero is one area if it ends level or back at zero."""
    for way in (points, points[::-1]):
        near, far = _sides(way)
        if diagram[Ordinate(way[0], near)]:
            continue
        parts, end = list(_parts(diagram, way)), Ordinate(way[-1], far)
        if [(part.shape, part.low_end) for part in parts] != [(shape, way[0]) for shape in SPANDRELS[1:3]]:
            continue
        if not diagram[end._replace(order=SHEAR)]:
            return Area(HALF_PARABOLA, way[0], end.at, diagram[end], end)
        if not diagram[end]:
            load = end._replace(order=INTENSITY)
            return Area(PARABOLA, way[-1], way[0], (-diagram[load][0] * parts[0].base ** 2 / 8,), load)
    return None


def _by_parts(diagram: MomentDiagram, points: Sequence[Exact]) -> list[Area]:
    """Let the parts grow from both ends towards whichever point needs fewest."""
    choices = (
        [*_parts(diagram, points[: index + 1]), *_parts(diagram, points[index:][::-1])]
        for index in reversed(range(len(points)))
    )
    parts = min(choices, key=_work)
    return [replace(parts[0], overlaid=False)] if len(parts) == 1 else parts


def _work(areas: Sequence[Area]) -> tuple[int, int]:
    return len(areas), sum(sum(map(bool, area.height)) for area in areas)


def _parts(diagram: MomentDiagram, way: Sequence[Exact]) -> Iterator[Area]:
    """Yield one spandrel for each thing that acts on the way, each growing from there to the way's end."""
    ahead, behind = _sides(way)
    for index, at in enumerate(way[:-1]):
        for order, shape in enumerate(SPANDRELS):
            ordinate, less = Ordinate(at, ahead, order), Ordinate(at, behind, order) if index else None
            if change := diagram.change(ordinate, less):
                height = scaled(change, (way[-1] - at) ** order / factorial(order))
                yield Area(shape, at, way[-1], height, ordinate, less, overlaid=True)


def _sides(way: Sequence[Exact]) -> tuple[Side, Side]:
    """The side of a point that lies ahead on the way, and the one behind."""
    return ("right", "left") if way[0] < way[-1] else ("left", "right")
