"""How much work a beam is, so that everyone in a class can be given the same."""

from collections.abc import Hashable
from typing import cast

from gradekit.beams.loads import Load
from gradekit.beams.maths.polynomials import trimmed
from gradekit.beams.quantities import searched_curve, searched_peaks
from gradekit.beams.questions import Ask
from gradekit.exams.variants.instances import Instance, asked_points
from gradekit.values.rational import Q
from gradekit.working.supports import is_symmetric


def amount_of_work(instance: Instance) -> Hashable:
    """Equal for two beams that take the same steps to solve."""
    if not (beam := instance.analysis.beam).exists:
        return ()
    return (
        len(asked_points(beam, instance.asks)),
        len(beam.segments),
        (*map(_shape, beam.loads), *(bool(each.value) for each in beam.temperatures)),
        sum(bool(support.settlement) + bool(support.rotation) for support in beam.supports),
        beam.key_points[1] + beam.key_points[-2] == beam.length and is_symmetric(beam),
        len(set(instance.asks)),
        tuple(_search_degree(instance, ask) for ask in instance.asks if ask.searches and not ask.topic),
        len(beam.unreached),
    )


def _shape(load: Load) -> tuple[bool, ...]:
    return any(load.sizes), all(load.sizes), len(set(load.sizes)) == 1


def _search_degree(instance: Instance, ask: Ask) -> int:
    """The degree of the equation to solve for the largest deflection; 0 if that is at a lettered point."""
    if instance.analysis.beam.is_symbolic:
        return 0
    curve = searched_curve(instance.analysis, ask)
    top = max(searched_peaks(instance.analysis, ask), key=lambda peak: abs(peak.value))
    length = float(cast(Q, curve.points[-1]))
    if any(abs(top.at - float(cast(Q, x))) < 1e-5 * length for x in curve.points):
        return 0
    return len(trimmed(curve.pieces[top.stretch])) - 2
