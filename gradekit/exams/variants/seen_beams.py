"""Keeping practice and the exam apart: neither may draw a beam that the other has shown."""

import hashlib
import json
from collections.abc import Set
from enum import IntEnum

from gradekit.beams.model import Beam
from gradekit.beams.writing import beam_table
from gradekit.exams.key.model import Problem


class Seen(IntEnum):
    """How much of a beam has been shown. One that differs only in its stiffness has the same reactions."""

    NOT = 0
    BUT_FOR_STIFFNESS = 1
    WHOLE = 2


def digests_of(problem: Problem) -> set[str]:
    """Two digests that a beam shares with its mirror image: one with its stiffness, and one without.

    The values of an author's own question count as a part of the beam.
    """
    beam, values = problem.beam, "".join(f" {name}={value}" for name, value in problem.values)
    shape = min(_shape(beam), _shape(beam.mirrored()))
    texts = (shape if beam.exists else f"{shape} without{values}", f"{shape} {beam.rigidity}{values}")
    return {hashlib.sha256(text.encode()).hexdigest()[:16] for text in texts}


def how_seen(problem: Problem, digests: Set[str]) -> Seen:
    return Seen(len(digests_of(problem) & digests)) if digests else Seen.NOT


def _shape(beam: Beam) -> str:
    table = beam_table(beam)
    pieces = (entry for name in ("supports", "loads", "hinges") for entry in table.get(name, ()))
    stretches = [(str(each.start), str(each.end), str(each.ratio)) for each in beam.segments]
    moving = [table["moving"]] if beam.moving else []
    return json.dumps([table["units"], table["length"], sorted(map(json.dumps, pieces)), stretches, *moving])
