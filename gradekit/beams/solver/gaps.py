"""Supports that lie a little below the beam: finding which of them it comes to rest on."""

from dataclasses import replace
from itertools import combinations

from gradekit.beams.model import Beam, Support
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.errors import TooLarge, Unsolvable
from gradekit.values.exact import known_sign

_MOST_GAPS = 6


def with_gaps_settled(beam: Beam) -> Beam:
    """Set aside the supports that the beam does not reach. Where symbols leave it open, it reaches them."""
    if not any(support.across_gap for support in beam.supports):
        return beam
    gaps = beam.gaps
    if len(gaps) > _MOST_GAPS:
        raise TooLarge(f"more than {_MOST_GAPS} supports have a gap.")
    for count in range(len(gaps) + 1):
        for unreached in combinations(gaps, count):
            trial = without(beam, *unreached)
            try:
                if gaps_hold(analyse(trial)):
                    return trial
            except Unsolvable:
                if not unreached:
                    raise
    raise Unsolvable("the beam would lift off a support that has a gap, and then be free to move.")


def without(beam: Beam, *unreached: Support) -> Beam:
    """The beam as if it never came down to these supports."""
    supports = tuple(support for support in beam.supports if support not in unreached)
    return replace(beam, supports=supports, unreached=(*beam.unreached, *unreached))


def gaps_hold(analysis: Analysis) -> bool:
    """Whether no support across a gap pulls on the beam, and the beam passes through none."""
    beam = analysis.beam
    pushes = [analysis.real.reactions[s.at] for s in beam.supports if s.across_gap]
    clearances = [analysis.conjugate.moment.at(s.at) / beam.ei + s.settlement for s in beam.unreached]
    return all(known_sign(value) != -1 for value in (*pushes, *clearances))
