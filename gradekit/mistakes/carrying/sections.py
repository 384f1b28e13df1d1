"""What follows from a student's own centroid and second moment of area."""

from collections.abc import Iterator, Sequence
from typing import cast

from gradekit.beams.maths.extremes import largest
from gradekit.beams.quantities import searched_curve
from gradekit.beams.questions import Ask
from gradekit.mistakes.carrying.model import NONE_USED, Carried, Earlier
from gradekit.mistakes.model import SolvedBeam
from gradekit.values.rational import ONE, ZERO, Q


def section_factors(right: SolvedBeam, ask: Ask, answers: Sequence[Earlier]) -> Iterator[Carried]:
    """Yield each factor by which the student's own section changes an answer, on a beam of one section."""
    beam = right.beam
    wrong = {
        each.ask.quantity: each
        for each in answers
        if each.error and each.ask.row.found == "property" and each.value > 0
    }
    if not wrong or len({stretch.section for stretch in beam.sections}) != 1 or beam.segments:
        return
    section, centroid, own = beam.sections[0].section, wrong.get("centroid"), wrong.get("inertia")
    inertias = [Carried(own.value / (own.value - own.error), own.used)] if own else []
    axis = section.centroid * (centroid.value / (centroid.value - centroid.error) if centroid else ONE)
    if centroid and section.layers and not own:
        about_it = section.inertia_about(axis)
        inertias.append(Carried(cast(Q, about_it / section.inertia.amount), centroid.used))
    if ask.quantity == "inertia":
        yield from inertias
    elif ask.diagram == "shear_stress" or (ask.is_elastic and beam.rigidity and not beam.needs_rigidity):
        yield from (Carried(1 / share, used) for share, used in inertias)
    elif ask.diagram == "stress" and ask.searches:
        reaches = [Carried(ONE, NONE_USED)]
        if centroid:
            theirs = axis, sum(section.fibres, ZERO) - axis
            curve = searched_curve(right.analysis, ask)
            fibre = largest(curve, 1).stretch >= len(curve.pieces) // 2
            share = theirs[fibre] / section.fibres[fibre] if ask.topic else max(theirs) / max(section.fibres)
            reaches.append(Carried(cast(Q, share), centroid.used))
        for reach in reaches:
            yield reach
            yield from (Carried(reach.value / share, reach.used | used) for share, used in inertias)
