"""Mistakes in the properties of a cross-section."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import cast

from gradekit.beams.fibres import section_at
from gradekit.beams.maths.extremes import largest
from gradekit.beams.quantities import searched_curve
from gradekit.beams.questions import Ask
from gradekit.beams.sections import Section
from gradekit.language.messages import Message, _
from gradekit.mistakes.model import SolvedBeam, WrongAnswer, WrongMethod, slip, topic_slip
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.rational import ZERO, Q

_AT_HALF_DEPTH = "axis at half the depth"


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
    for name, why, inertia in _wrong_inertias(section):
        share = cast(Q, inertia / section.inertia.amount)
        yield name, why, share, share
    if section.shape in ("circle", "tube"):
        why = _("It looks as if the polar moment of the section was used, which is twice its I.")
        yield "polar moment used", why, Q(2), Q(2)
    if section.formulas.hollows and not (section.name or section.layers):
        why = _("It looks as if the section was taken as solid.")
        yield (
            "section taken as solid",
            why,
            *shares(replace(section, shape="circle" if section.shape == "tube" else "rectangle")),
        )


def _wrong_inertias(section: Section) -> Iterator[tuple[str, Message, Exact]]:
    if layers := section.layers:
        own = sum((layer.inertia_about(layer.middle) for layer in layers), ZERO)
        why = _(
            "It looks as if the parallel-axis terms, each area times its distance squared, were left out."
        )
        yield "parallel-axis terms left out", why, own
        why = _("It looks as if each rectangle’s own second moment was left out.")
        yield "rectangles' own I left out", why, section.inertia.amount - own
        why = _("It looks as if the axis was taken at half the depth, but it passes through the centroid.")
        yield _AT_HALF_DEPTH, why, section.inertia_about(layers[-1].high / 2)


@topic_slip("section")
def wrong_property(right: SolvedBeam, ask: Ask) -> Iterator[WrongAnswer]:
    if ask.searches:
        yield from _wrong_fibre(right, ask)
        return
    section, value = section_at(right.beam, ask.at, ask.side), right.value(ask)
    if ask.quantity == "inertia":
        yield from (WrongAnswer(name, why, value * share) for name, why, share, __ in _misread(section))
    elif layers := section.layers:
        middles = sum((layer.middle for layer in layers), ZERO) / len(layers)
        for name, why, height in (
            ("centroid from the top", _("This is the centroid’s distance from the top."), section.fibres[1]),
            (
                _AT_HALF_DEPTH,
                _("This is half the depth, but the section is not symmetric."),
                layers[-1].high / 2,
            ),
            (
                "centroids averaged",
                _("It looks as if the rectangles’ centroids were averaged without their areas."),
                middles,
            ),
        ):
            yield WrongAnswer(name, why, value * cast(Q, height / section.centroid))


def _wrong_fibre(right: SolvedBeam, ask: Ask) -> Iterator[WrongAnswer]:
    value, curve = right.value(ask), searched_curve(right.analysis, ask)
    other = "max_compressive_stress" if ask.quantity == "max_tensile_stress" else "max_tensile_stress"
    why = _("It looks as if tension and compression were swapped.")
    yield WrongAnswer("tension and compression swapped", why, right.value(replace(ask, quantity=other)))
    why = _(
        "It looks as if only one of the sagging and the hogging moment was checked, and the other governs."
    )
    middle = curve.points[len(curve.pieces) // 2]
    for ends in ((curve.points[0], middle), (middle, curve.points[-1])):
        if (lesser := largest(curve.between(*ends), 1).value) > 0:
            yield WrongAnswer("one moment checked", why, lesser)
    if len({stretch.section for stretch in right.beam.sections}) == 1:
        section = right.beam.sections[0].section
        yield from (WrongAnswer(name, why, value / share) for name, why, __, share in _misread(section))
        reach = section.fibres[largest(curve, 1).stretch >= len(curve.pieces) // 2]
        why = _("It looks as if the fibre was taken at half the depth from the axis.")
        yield WrongAnswer(_AT_HALF_DEPTH, why, value * cast(Q, sum(section.fibres, ZERO) / 2 / reach))
