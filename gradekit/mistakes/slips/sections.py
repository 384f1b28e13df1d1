"""Mistakes in the properties of a cross-section."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import cast

from gradekit.beams.quantities import Ask
from gradekit.beams.sections import Section
from gradekit.language.messages import Message, _
from gradekit.mistakes.model import SolvedBeam, WrongMethod, slip
from gradekit.values.exact import with_pi_as_number
from gradekit.values.rational import Q


@slip(45)
def wrong_section(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    if not beam.sections:
        return

    def scaled(of_inertia: Q, of_modulus: Q, ask: Ask) -> list[Q]:
        if ask.diagram == "stress":
            return [right.value(ask) / of_modulus]
        return (
            [right.value(ask) / of_inertia]
            if ask.is_elastic and of_inertia != 1 and not beam.needs_rigidity
            else []
        )

    yield WrongMethod(
        "whole depth for half",
        _("It looks as if the whole depth was taken for the distance from the axis to the outer fibre."),
        partial(scaled, Q(1), Q(1, 2)),
        "both",
    )
    if (
        beam.rigidity is not None
        and len({stretch.section for stretch in beam.sections}) == 1
        and not beam.segments
    ):
        for name, explanation, first, second in _misread(beam.sections[0].section):
            yield WrongMethod(name, explanation, partial(scaled, first, second), "both")


def _misread(section: Section) -> Iterator[tuple[str, Message, Q, Q]]:
    """Each slip, with the multiples of the right I and of the right section modulus that it gives."""

    def shares(wrong: Section) -> tuple[Q, Q]:
        inertia = wrong.inertia.amount / section.inertia.amount
        modulus = wrong.modulus.amount / section.modulus.amount
        return cast(Q, with_pi_as_number(inertia)), cast(Q, with_pi_as_number(modulus))

    if section.shape in ("rectangle", "box"):
        turned = tuple(({"b": "h", "h": "b"}.get(name, name), size) for name, size in section.sizes)
        why = _("It looks as if the width and the depth of the section were swapped.")
        yield "width and depth swapped", why, *shares(replace(section, sizes=turned))
    if section.shape in ("circle", "tube"):
        why = _("It looks as if the polar moment of the section was used, which is twice its I.")
        yield "polar moment used", why, Q(2), Q(2)
    if section.formulas.hollows and not section.name:
        why = _("It looks as if the section was taken as solid.")
        yield (
            "section taken as solid",
            why,
            *shares(replace(section, shape="circle" if section.shape == "tube" else "rectangle")),
        )
