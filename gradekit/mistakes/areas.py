"""Mistakes in the area or the centroid of a shape of the M/EI diagram."""

from collections.abc import Iterator
from functools import cached_property, partial

from gradekit.beams.quantities import Ask
from gradekit.mistakes.model import Solved, WrongMethod
from gradekit.mistakes.shapes import CUBIC, HALF_PARABOLA, SPANDREL, TRIANGLE, Properties
from gradekit.mistakes.weighing import Errors, Weighing
from gradekit.values.rational import Q

_MOST_REDUNDANTS = 4
_HALF, _THIRD = Q(1, 2), Q(1, 3)
_WHERE = "it is a third of the base from the tall end"
_MISPLACED = "It looks as if the centroid of a parabolic area was misplaced."
_AS_TRIANGLE = "It looks as if a curved area of the M/EI diagram was taken as a triangle."

# A name, the explanation, and the area and centroid (from the tall end) wrongly used for some kinds of shape.
_TABLES: tuple[tuple[str, str, Properties], ...] = (
    (
        "centroid from the wrong end",
        f"It looks as if a triangle's centroid was measured from the wrong end: {_WHERE}.",
        {TRIANGLE: (_HALF, 2 * _THIRD)},
    ),
    (
        "centroid at the middle",
        f"It looks as if a triangle's centroid was put at its middle: {_WHERE}.",
        {TRIANGLE: (_HALF, _HALF)},
    ),
    (
        "triangle's half left out",
        "It looks as if the ½ was left out of the area of a triangle.",
        {TRIANGLE: (Q(1), _THIRD)},
    ),
    (
        "parabola as a triangle",
        _AS_TRIANGLE,
        dict.fromkeys((SPANDREL, HALF_PARABOLA, CUBIC), (_HALF, _THIRD)),
    ),
    ("parabola as a triangle", _AS_TRIANGLE, {SPANDREL: (_HALF, Q(1, 4)), HALF_PARABOLA: (_HALF, Q(3, 8))}),
    (
        "parabola's thirds swapped",
        "It looks as if one third and two thirds were swapped in the area under a parabola.",
        {SPANDREL: (2 * _THIRD, Q(1, 4)), HALF_PARABOLA: (_THIRD, Q(3, 8))},
    ),
    (
        "parabola's thirds swapped",
        "It looks as if the area and centroid of the other kind of parabola were used.",
        {SPANDREL: (2 * _THIRD, Q(3, 8)), HALF_PARABOLA: (_THIRD, Q(1, 4))},
    ),
    *(
        ("parabola's centroid misplaced", _MISPLACED, {SPANDREL: (_THIRD, a), HALF_PARABOLA: (2 * _THIRD, b)})
        for a, b in ((Q(3, 4), Q(5, 8)), (_THIRD, _THIRD), (_HALF, _HALF), (Q(3, 8), Q(1, 4)))
    ),
)


def wrong_areas(right: Solved) -> Iterator[WrongMethod]:
    beam = right.beam
    on_springs = any(support.stiffness for support in beam.supports)
    if right.analysis.neutral or beam.redundants > (0 if on_springs else _MOST_REDUNDANTS):
        return
    diagram = _Diagram(right)
    for index, (name, explanation, _) in enumerate(_TABLES):
        yield WrongMethod(name, explanation, partial(diagram.answers, index))


class _Diagram:
    def __init__(self, right: Solved) -> None:
        self._right = right
        self._indeterminate = right.beam.redundants > 0
        self._errors: dict[int, list[tuple[Weighing, Errors]]] = {}

    def answers(self, index: int, ask: Ask) -> list[Q]:
        if not (ask.is_elastic or self._indeterminate):
            return []
        table = _TABLES[index][2]
        if index not in self._errors:
            with_its_shapes = (way for way in self._ways if way.kinds & table.keys())
            self._errors[index] = [(way, errors) for way in with_its_shapes if (errors := way.errors(table))]
        return [value for way, errors in self._errors[index] for value in way.answers(ask, table, errors)]

    @cached_property
    def _ways(self) -> list[Weighing]:
        """With unknown redundants it can only be drawn by parts. A whole parabola is drawn either way."""
        ways = [Weighing(self._right, by_parts=self._indeterminate)]
        if HALF_PARABOLA in ways[0].kinds:
            ways.append(Weighing(self._right, by_parts=True))
        return ways
