"""Cutting the M/EI diagram into areas: rectangles and triangles where it is straight, parts where curved."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from math import factorial

from gradekit.beams.model import PointLoad, Side
from gradekit.beams.polynomials import added, scaled, trimmed
from gradekit.documents.figures.axis import point_name
from gradekit.documents.formulas import Brackets, Formula, Name, Number
from gradekit.documents.givens import stiffness_steps
from gradekit.documents.text import Text
from gradekit.methods.areas.bending import GRADIENT, INTENSITY, MOMENT, SHEAR, Bending, Reading
from gradekit.methods.areas.shapes import HALF_PARABOLA, PARABOLA, RECTANGLE, SPANDRELS, TRIANGLE, Area
from gradekit.methods.terms import put_in, show, times
from gradekit.methods.unknowns import Linear, enclosed
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, Q


def cut_into_areas(bending: Bending, cuts: Iterable[Exact]) -> list[Area]:
    """Numbered from the left. None reaches past a cut, a support, a hinge or a change of section."""
    beam = bending.task.beam
    steps = (x for start, end, _ in stiffness_steps(beam) for x in (start, end))
    stops = {*cuts, *steps, *beam.hinges, *(support.at for support in beam.supports)}
    points = sorted({*stops, *beam.key_points})
    areas = []
    for first, last in pairwise(index for index, x in enumerate(points) if x in stops):
        stiffer = beam.ratio_after(points[first])
        areas += [_divided(area, stiffer) for area in _between_stops(bending, points[first : last + 1])]
    return [replace(area, number=number) for number, area in enumerate(areas, 1)]


def _divided(area: Area, stiffer: Exact) -> Area:
    if stiffer == 1:
        return area
    return replace(area, height=scaled(area.height, 1 / stiffer), working=area.working / show(stiffer))


def _between_stops(bending: Bending, points: Sequence[Exact]) -> list[Area]:
    def is_curved(ends: tuple[Exact, Exact]) -> bool:
        return any(bending[Reading(ends[0], "right", order)] for order in (INTENSITY, GRADIENT))

    areas: list[Area] = []
    for curved, group in groupby(pairwise(points), key=is_curved):
        stretches = list(group)
        if curved:
            areas += _curved(bending, [stretches[0][0], *(end for _, end in stretches)])
        else:
            areas += [area for ends in stretches for area in _straight(bending, *ends) if area.height]
    # With redundants in it the diagram's shape is not yet known, so parts may serve for all of it.
    return min(areas, _by_parts(bending, points), key=len) if bending.names else areas


def _straight(bending: Bending, start: Exact, end: Exact) -> list[Area]:
    left, right = (
        Area(TRIANGLE, other, reading.at, bending[reading], bending.shown(bending[reading]), (reading,))
        for reading, other in ((Reading(start, "right"), end), (Reading(end, "left"), start))
    )
    if left.height == right.height:
        return [replace(left, shape=RECTANGLE)]
    if len(left.height) == len(right.height) == 1:
        first, last = left.height[0], right.height[0]
        share, growth = first / (first - last), known_sign(last * last - first * first)
        if known_sign(first * last) == 1 and growth:
            low, tall = (left, right) if growth > 0 else (right, left)
            rise = (tall.height[0] - low.height[0],)
            return [replace(low, shape=RECTANGLE), replace(tall, height=rise, working=_less(tall, low))]
        if known_sign(first * last) == -1 and isinstance(share, Q):
            return _crossing(left, right, share)
    # Two triangles on the whole base add up to any straight line.
    return [
        replace(area, cause=bending.name(area.readings[0])) if left.height and right.height else area
        for area in (left, right)
    ]


def _less(tall: Area, low: Area) -> Formula:
    return tall.working + -enclosed(low.working)


def _crossing(left: Area, right: Area, share: Q) -> list[Area]:
    """Similar triangles find where the moment changes sign."""
    length = left.base
    zero = left.tall_end + share * length
    sizes = [show(abs(area.height[0])) for area in (left, right)]
    first = put_in(show(length), sizes[0]) / (sizes[0] + sizes[1])
    return [
        replace(left, low_end=zero, base_working=first),
        replace(right, low_end=zero, base_working=show(length) - show(share * length)),
    ]


def _curved(bending: Bending, points: Sequence[Exact]) -> list[Area]:
    """A parabola that starts from nought is one area if it ends level or back at nought."""
    for way in (points, points[::-1]):
        parts = list(_parts(bending, way))
        if [(part.shape, part.low_end) for part in parts] != [(shape, way[0]) for shape in SPANDRELS[1:3]]:
            continue
        far = Reading(way[-1], "left" if way[0] < way[-1] else "right")
        if not bending[far._replace(order=SHEAR)]:
            return [Area(HALF_PARABOLA, way[0], far.at, bending[far], bending.shown(bending[far]), (far,))]
        if not bending[far]:
            load, base = -bending[far._replace(order=INTENSITY)][0], parts[0].base
            working = _load_times_square(load, base, 8)
            return [
                Area(
                    PARABOLA,
                    way[-1],
                    way[0],
                    (load * base**2 / 8,),
                    working,
                    (far._replace(order=INTENSITY),),
                )
            ]
    return _by_parts(bending, points)


def _by_parts(bending: Bending, points: Sequence[Exact]) -> list[Area]:
    """The parts grow from both ends towards whichever point needs fewest."""
    choices = (
        [*_parts(bending, points[: index + 1]), *_parts(bending, points[index:][::-1])]
        for index in reversed(range(len(points)))
    )
    parts = min(choices, key=lambda parts: (len(parts), sum(sum(map(bool, part.height)) for part in parts)))
    return [replace(parts[0], cause="")] if len(parts) == 1 else parts


def _parts(bending: Bending, way: Sequence[Exact]) -> Iterator[Area]:
    """One spandrel for each thing that acts on the way, each growing from there to the way's end."""
    ahead: Side
    behind: Side
    sign, ahead, behind = (1, "right", "left") if way[0] < way[-1] else (-1, "left", "right")
    for at in way[:-1]:
        for order in (MOMENT, SHEAR, INTENSITY, GRADIENT):
            reading = Reading(at, ahead, order)
            change = bending[reading]
            if at != way[0]:
                change = trimmed(added(change, scaled(bending[reading._replace(side=behind)], -ONE)))
            if not change:
                continue
            at_section = (
                at == way[0] and order <= SHEAR and (not order or at not in (0, bending.task.beam.length))
            )
            cause = bending.name(reading) if at_section else _cause(bending, at, order, at == way[0])
            readings: tuple[Reading, ...] = (reading,) if at_section or order == INTENSITY else ()
            readings += (reading._replace(side=behind),) if order == INTENSITY and at != way[0] else ()
            readings += (Reading(way[-1], behind, INTENSITY),) if order == GRADIENT else ()
            height, working = _spandrel(bending, scaled(change, Q(sign**order)), order, sign * (way[-1] - at))
            yield Area(SPANDRELS[order], at, way[-1], height, working, readings, cause)


def _cause(bending: Bending, at: Exact, order: int, is_first: bool) -> Text:
    beam, letter = bending.task.beam, bending.task.letters[at]
    if order > SHEAR:
        return "load" if is_first else ("change of load at ", point_name(letter))
    if order == SHEAR and at in bending.forces:
        loaded = any(isinstance(load, PointLoad) and load.at == at for load in beam.loads)
        return ("forces at ", point_name(letter)) if loaded else Name("R", letter)
    return ("load at " if order else "couple at ", point_name(letter))


def _spandrel(bending: Bending, change: Linear, order: int, base: Exact) -> tuple[Linear, Formula]:
    """M, Fb, wb²/2, or wb²/6 where w is what a triangular load has grown to."""
    height = scaled(change, base**order / factorial(order))
    if order <= SHEAR:
        return height, put_in(bending.shown(change), show(base**order))
    load = change[0] * base if order == GRADIENT else change[0]
    return height, _load_times_square(load, base, factorial(order))


def _load_times_square(load: Exact, base: Exact, divisor: int) -> Formula:
    length = Brackets(show(base)) if isinstance(base, Q) else show(base)
    return times(show(load), length**2) / Number(str(divisor))
