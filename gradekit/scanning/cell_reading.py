"""From the chances of each cell's characters to the number or the choice that they spell."""

from collections.abc import Iterator
from math import prod
from typing import NamedTuple

import numpy as np

from gradekit.scanning.cell_rows import FoundCells
from gradekit.scanning.cell_views import Floats
from gradekit.scanning.network import BLANK, CHARACTERS, SPOILT, TICK, chances

# The least chance of a reading that may be accepted. training/README.md says how it was chosen.
CONFIDENT = 0.85
# Why a reading does not account for the ink, however clear its characters are.
FOLLOWED, OTHER_INK, OTHER_PEN = "followed", "other ink", "other pen"
DOUBTS = {
    FOLLOWED: "A unit or an arrow follows the number",
    OTHER_INK: "Other writing in or near the cells",
    OTHER_PEN: "Written in a second colour",
}
# A spoilt cell is this much rarer on a real sheet than it was in training.
_SPOILT_ODDS = 0.25
_FIRST_VIEW, _CLOSER_VIEWS = (0.3,), (0.7, 1.0)
_PLAINLY_BLANK = 0.97
_DIGITS = "0123456789"
# What may follow each stage of a number, and the stage that it leads to.
_GRAMMAR = {
    "start": (("-+", "signed"), (_DIGITS, "whole"), (".", "bare point")),
    "signed": ((_DIGITS, "whole"), (".", "bare point")),
    "whole": ((_DIGITS, "whole"), (".", "bare point"), ("e", "e")),
    "bare point": ((_DIGITS, "fraction"),),
    "fraction": ((_DIGITS, "fraction"), ("e", "e")),
    "e": (("-+", "signed e"), (_DIGITS, "power")),
    "signed e": ((_DIGITS, "power"),),
    "power": ((_DIGITS, "power"),),
    "ended": (),
}
_ENDINGS = ("whole", "fraction", "power", "ended")
# An empty cell in a number may be a sign or a point that a copier lost, so it is never read with confidence.
_GAP = 0.02
_OFTEN_EMPTY, _MOSTLY_EMPTY = 3.0, 30.0


class Reading(NamedTuple):
    """What is written, with a point for any decimal mark, and the chance that this is all that is there."""

    text: str = ""
    chance: float = 0.0

    @property
    def is_confident(self) -> bool:
        return self.chance >= CONFIDENT


def cell_chances(found: FoundCells) -> Floats:
    """By row, cell and character. Several views of a cell are less often wrong together than one is."""
    cells = [cell for row in found.rows for cell in row]
    first = chances(np.array([found.views.of(cell, _FIRST_VIEW)[0] for cell in cells]))
    if len(written := np.flatnonzero(first[:, CHARACTERS.index(BLANK)] < _PLAINLY_BLANK)):
        closer = chances(
            np.array([view for n in written for view in found.views.of(cells[n], _CLOSER_VIEWS)])
        )
        first[written] = (first[written] + closer.reshape(len(written), len(_CLOSER_VIEWS), -1).sum(1)) / (
            1 + len(_CLOSER_VIEWS)
        )
    first[:, CHARACTERS.index(SPOILT)] *= _SPOILT_ODDS
    first /= first.sum(1, keepdims=True)
    return first.reshape(len(found.rows), -1, len(CHARACTERS))


def read_number(rows: Floats) -> Reading:
    """A correction, if there is one, counts instead of the first row."""
    first, correction = rows
    untouched = prod(map(_empty, correction))
    if untouched < 0.5 and (corrected := _spelt(correction)).text:
        # A stray stroke can pass for a 1.
        is_slight = len(corrected.text) == 1 and _spelt(first).is_confident
        return corrected._replace(chance=0.0) if is_slight else corrected
    reading = _spelt(first)
    return reading._replace(chance=reading.chance * untouched)


def read_choice(cells: Floats, letters: str) -> Reading:
    """The box that is ticked. A box that is filled in has been taken back, or is one more tick."""
    empties = list(map(_empty, cells))
    marked = [index for index, empty in enumerate(empties) if empty < 0.5]
    if not marked:
        return Reading("", prod(empties))
    kept = [index for index in marked if _chance(cells[index], SPOILT) < 0.5] or marked
    others = prod(empty for index, empty in enumerate(empties) if index != kept[0])
    return Reading(", ".join(letters[index] for index in kept), others * _chance(cells[kept[0]], TICK))


def _spelt(cells: Floats) -> Reading:
    """The likeliest number, or nothing."""
    best = {"start": Reading("", 1.0)}
    for cell in cells:
        steps = sorted(_steps(best, cell), key=lambda step: step[1].chance)
        best = dict(steps)
    number = max((best[stage] for stage in _ENDINGS if stage in best), key=lambda reading: reading.chance)
    nothing = prod(map(_empty, cells))
    return number if number.chance > nothing else Reading("", nothing)


def _steps(best: dict[str, Reading], cell: Floats) -> Iterator[tuple[str, Reading]]:
    gap = _GAP * _chance(cell, BLANK)
    for stage, (text, chance) in best.items():
        for characters, after in _GRAMMAR[stage]:
            character = max(characters, key=lambda each: _chance(cell, each))
            yield after, Reading(text + character, chance * _chance(cell, character))
        if stage in _ENDINGS:
            yield (
                "ended",
                Reading(text, chance * _empty(cell, _MOSTLY_EMPTY if stage == "ended" else _OFTEN_EMPTY)),
            )
        if stage == "whole":
            yield "bare point", Reading(f"{text}.", chance * gap)
        elif stage != "ended":
            yield stage, Reading(text, chance * gap)


def _empty(cell: Floats, odds: float = _MOSTLY_EMPTY) -> float:
    """Away from a number, a dot is a speck. `odds` says how much likelier that is here than in training."""
    empty = min(_chance(cell, BLANK) + _chance(cell, "."), 1.0)
    return odds * empty / (odds * empty + 1 - empty)


def _chance(cell: Floats, character: str) -> float:
    # Never nought, so that even a scribble has a likeliest reading.
    return max(float(cell[CHARACTERS.index(character)]), 1e-9)
