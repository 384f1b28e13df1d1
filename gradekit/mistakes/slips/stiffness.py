"""Mistakes with EI and with changes of section."""

from collections.abc import Iterator, Mapping
from typing import cast

from gradekit.beams.model import RIGID, Segment
from gradekit.language.messages import _
from gradekit.mistakes.line_slips import Change, term_slip
from gradekit.mistakes.model import GIVEN_MISREAD, SolvedBeam, WrongBeam, WrongMethod, rare_slip, slip
from gradekit.mistakes.scenes import Scene
from gradekit.mistakes.telling import fraction
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.areas.shapes import Area
from gradekit.working.linking.statics import number
from gradekit.working.linking.tables import FromCase
from gradekit.working.sums import Sum, Term
from gradekit.working.tables.members import Member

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


@rare_slip
def sections_misread(right: SolvedBeam, _letters: Mapping[Exact, str]) -> Iterator[WrongMethod]:
    steps = right.beam.stiffness_steps if right.beam.segments else []
    if len(ratios := {ratio for *__, ratio in steps}) == 2 and RIGID not in ratios:
        both = sum(ratios, ZERO)
        yield WrongMethod(
            "stiffness ratio on the wrong part",
            _("It looks as if each section's EI was used for the other part of the beam."),
            WrongBeam(
                right.beam, segments=tuple(Segment(start, end, both - own) for start, end, own in steps)
            ),
            weight=0.02,
        )
        if (stiffer := both - 1) != 2 and stiffer > 1 and 1 in ratios:
            words = _("It looks as if {name} was copied as {wrong} for {right}.", name="EI")
            doubled = tuple(Segment(start, end, Q(2)) for start, end, own in steps if own != 1)
            why = words(wrong="2EI", right=f"{fraction(number(stiffer))}EI")
            yield WrongMethod(GIVEN_MISREAD, why, WrongBeam(right.beam, segments=doubled), weight=0.01)


@term_slip(
    "stiffness ratio misapplied",
    _("In {sum}, it looks as if the term from {source} was divided by the wrong multiple of EI."),
    is_habit=True,
)
def with_another_stiffness(scene: Scene, line: Sum, each: Term) -> Iterator[Change]:
    """It is made in an area, in a table's formula, or where an area is worked out afresh for its moment."""
    if not scene.beam.segments:
        return
    match line.name, scene.working.sums[each.source].name:
        case (Area(ends=ends), _) | (FromCase(member=Member(ends=ends)), _):
            weight = 0.6
        case _, Area(ends=ends) if each.lever:
            weight = 0.25
        case _:
            return
    for ratio in {ratio for *__, ratio in scene.beam.stiffness_steps if ratio} | {ONE}:
        yield Change(weight, number(scene.beam.ratio_after(ends[0]) / ratio))


@slip(10)
def not_divided_by_ei(right: SolvedBeam) -> Iterator[WrongMethod]:
    rigidity = right.beam.rigidity
    if isinstance(rigidity, Q):
        yield WrongMethod(
            NOT_DIVIDED,
            NOT_DIVIDED_EXPLANATION,
            lambda ask: [right.value(ask) * rigidity] if ask.is_elastic else [],
        )
