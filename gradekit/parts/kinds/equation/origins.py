"""Noticing an equation that is right, but for where its x is measured from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.language.messages import Words, _
from gradekit.parts.kinds.equation.answers import TypedAnswer
from gradekit.parts.kinds.equation.comparing import distance, size_of
from gradekit.values.rational import ZERO, Q

_OTHER_END = _("It looks as if x was measured from the other end. It runs from the beam's left end.")
_OWN_ORIGIN = _("It looks as if x was measured from an end of the stretch. It runs from the beam's left end.")


class Origin(NamedTuple):
    """What to tell the student, and the share of the function's size by which they then still miss."""

    reason: Words
    miss: float


def other_origin(answer: TypedAnswer, right: Sequence[Curve], tolerance: Q) -> Origin | None:
    """Find an origin for x from which the answer is right.

    Each of the answer's equations may have an origin of its own, and some may have the proper one.
    """
    spans = [answer.spans(index) for index in range(len(right))]
    if len(set(map(len, spans))) > 1:
        return None
    fits = [
        next((origin for origin in _origins(answer, right, number) if origin.miss <= tolerance), None)
        for number in range(len(spans[0]))
    ]
    found = [origin for origin in fits if origin]
    reason: Words = next((origin.reason for origin in found if origin.reason), "")
    return Origin(reason, max(origin.miss for origin in found)) if reason and all(fits) else None


def _origins(answer: TypedAnswer, right: Sequence[Curve], number: int) -> Iterator[Origin]:
    """Yield each origin with its miss, the proper one first. With x reversed, a shear or slope may be too."""
    spans = [answer.spans(index)[number] for index in range(len(right))]
    ways: list[tuple[Words, list[Q], int]] = [
        ("", [ZERO] * len(spans), 1),
        (_OTHER_END, [cast(Q, sample.beam.length) for sample in answer.samples], -1),
        (_OWN_ORIGIN, [-span.low for span in spans], 1),
        (_OWN_ORIGIN, [span.high for span in spans], -1),
    ]
    for reason, origins, way in ways:
        for sign in {1, way} if answer.key.ask.diagram in ("shear", "slope") else {1}:
            misses = (
                distance(answer.measured(index, span, origin, way).scaled(Q(sign)), true.between(*span[1:]))
                / (size_of(true) or 1e-12)
                for index, (span, origin, true) in enumerate(zip(spans, origins, right, strict=True))
            )
            yield Origin(reason, max(misses))
