"""Mistakes in the area or the centroid of a shape of the M/EI diagram."""

from collections.abc import Iterator
from functools import partial

from gradekit.beams.questions import Ask
from gradekit.language.messages import _
from gradekit.mistakes.conjugate_steps import ConjugateSteps, WrongShapes, true_diagram
from gradekit.mistakes.model import (
    AT_THE_MIDDLE,
    HALF_LEFT_OUT,
    MISPLACED,
    WRONG_END,
    SolvedBeam,
    WrongMethod,
    slip,
)
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, Q
from gradekit.working.areas.shapes import HALF_PARABOLA, SPANDRELS, TRIANGLE, AreaShape

_MOST_REDUNDANTS = 4
_HALF, _THIRD = Q(1, 2), Q(1, 3)
_SPANDREL, _CUBIC = SPANDRELS[2:]
_AS_TRIANGLE = _("It looks as if a curved area of the M/EI diagram was taken as a triangle.")


def _taken(*wrong: tuple[AreaShape, Q, Q]) -> WrongShapes:
    """Each shape with the share of bh, and the centroid from its tall end, that are taken for it."""
    return WrongShapes({true.name: true._replace(share=share, centroid=at) for true, share, at in wrong})


_SLIPS = (
    (
        WRONG_END,
        _(
            "It looks as if a triangle's centroid was measured from the wrong end: "
            "it is a third of the base from the tall end."
        ),
        _taken((TRIANGLE, _HALF, 2 * _THIRD)),
    ),
    (
        AT_THE_MIDDLE,
        _(
            "It looks as if a triangle's centroid was put at its middle: "
            "it is a third of the base from the tall end."
        ),
        _taken((TRIANGLE, _HALF, _HALF)),
    ),
    (
        HALF_LEFT_OUT,
        _("It looks as if the ½ was left out of the area of a triangle."),
        _taken((TRIANGLE, ONE, _THIRD)),
    ),
    (
        "parabola as a triangle",
        _AS_TRIANGLE,
        _taken(*((shape, _HALF, _THIRD) for shape in (_SPANDREL, HALF_PARABOLA, _CUBIC))),
    ),
    (
        "parabola as a triangle",
        _AS_TRIANGLE,
        _taken((_SPANDREL, _HALF, Q(1, 4)), (HALF_PARABOLA, _HALF, Q(3, 8))),
    ),
    (
        "parabola's thirds swapped",
        _("It looks as if one third and two thirds were swapped in the area under a parabola."),
        _taken((_SPANDREL, 2 * _THIRD, Q(1, 4)), (HALF_PARABOLA, _THIRD, Q(3, 8))),
    ),
    (
        "parabola's thirds swapped",
        _("It looks as if the area and centroid of the other kind of parabola were used."),
        _taken((_SPANDREL, 2 * _THIRD, Q(3, 8)), (HALF_PARABOLA, _THIRD, Q(1, 4))),
    ),
    *(
        (
            "parabola's centroid misplaced",
            _("It looks as if the centroid of a parabolic area was misplaced."),
            _taken((_SPANDREL, _THIRD, a), (HALF_PARABOLA, 2 * _THIRD, b)),
        )
        for a, b in ((Q(3, 4), Q(5, 8)), (_THIRD, _THIRD), (_HALF, _HALF), (Q(3, 8), Q(1, 4)))
    ),
)


AREA_SLIPS = frozenset(name for name, *__ in _SLIPS)


@slip(130)
def wrong_areas(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    on_springs = any(support.has_spring for support in beam.supports)
    if right.analysis.neutral or beam.redundants > (0 if on_springs else _MOST_REDUNDANTS):
        return
    workings = _Workings(right)
    # A redundant is seldom found by areas.
    weight = 0.006 if beam.redundants else 0.03
    for name, explanation, wrong in _SLIPS:
        answers = partial(workings.answers, wrong)
        yield WrongMethod(name, explanation, answers, weight=weight, method="areas", implies=(MISPLACED,))


class _Workings:
    def __init__(self, right: SolvedBeam) -> None:
        self._right, self._indeterminate = right, right.beam.redundants > 0

    def answers(self, wrong: WrongShapes, ask: Ask) -> list[Q]:
        if not (ask.is_elastic or self._indeterminate):
            return []
        with_its_shapes = (way for way in self._ways if not way.shapes.isdisjoint(wrong.by_name))
        return [value for way in with_its_shapes for value in way.answers(ask, wrong)]

    @cached_property
    def _ways(self) -> list[ConjugateSteps]:
        """With unknown redundants it can only be drawn by parts. A whole parabola is drawn either way."""
        diagram = true_diagram(self._right)
        ways = [ConjugateSteps(self._right, diagram, by_parts=self._indeterminate)]
        if HALF_PARABOLA.name in ways[0].shapes:
            ways.append(ConjugateSteps(self._right, diagram, by_parts=True))
        return ways
