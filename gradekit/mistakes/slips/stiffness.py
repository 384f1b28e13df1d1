"""Mistakes with EI and with changes of section."""

from collections.abc import Iterator
from typing import cast

from gradekit.beams.model import RIGID, Segment
from gradekit.language.messages import _
from gradekit.mistakes.model import SolvedBeam, WrongBeam, WrongMethod, slip
from gradekit.values.rational import Q

NOT_DIVIDED = "not divided by EI"
NOT_DIVIDED_EXPLANATION = _(
    "This is EI times the answer, so it looks as if only the division by EI is missing."
)


@slip(50)
def change_of_section(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    if not beam.segments:
        return

    prismatic = WrongBeam(beam, segments=())
    ratios = sorted({cast(Q, beam.ratio_after(x)) for x in beam.key_points[:-1]} - {RIGID} | {Q(1)})
    yield WrongMethod(
        "change of section ignored",
        _("It looks as if one EI was used all along the beam, but the section changes."),
        lambda ask: [value / r if ask.is_elastic else value for value in prismatic(ask) for r in ratios],
    )
    yield WrongMethod(
        "stiffness ratio inverted",
        _(
            "It looks as if M was multiplied by the ratio of the sections' EI, "
            "where it should be divided by it."
        ),
        WrongBeam(
            beam,
            segments=tuple(Segment(s.start, s.end, beam.flexibility_after(s.start)) for s in beam.segments),
        ),
    )


@slip(10)
def not_divided_by_ei(right: SolvedBeam) -> Iterator[WrongMethod]:
    rigidity = right.beam.rigidity
    if isinstance(rigidity, Q):
        yield WrongMethod(
            NOT_DIVIDED,
            NOT_DIVIDED_EXPLANATION,
            lambda ask: [right.value(ask) * rigidity] if ask.is_elastic else [],
        )
