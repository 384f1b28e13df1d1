"""Symmetry, which spares a student half of the work."""

from collections import Counter
from dataclasses import replace

from gradekit.beams.model import Beam
from gradekit.documents.givens import stiffness_steps


def is_symmetric(beam: Beam) -> bool:
    """Whether it looks the same from behind. A roller counts as a pin."""

    def look(seen: Beam) -> object:
        supports = [replace(s, kind="pin") if s.kind == "roller" else s for s in seen.supports]
        return supports, seen.hinges, Counter(seen.loads), stiffness_steps(seen)

    return look(beam) == look(beam.mirrored())
