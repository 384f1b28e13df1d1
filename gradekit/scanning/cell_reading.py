"""The number or the choice that a field's cells hold, and how sure that is."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gradekit.scanning.cell_rows import FoundCells
from gradekit.scanning.cell_spelling import (
    DOTS,
    FOLLOWED,
    OTHER_INK,
    OTHER_PEN,
    Meaning,
    Spelling,
    meaning,
    spellings,
)
from gradekit.scanning.cell_views import Floats, row_view
from gradekit.scanning.network import CHARACTERS, SPOILT, TICK, chances

# The least chance of a reading that may be accepted. training/README.md says how it was chosen.
CONFIDENT = 0.85
# What a person is told of each doubt.
DOUBTS = {
    FOLLOWED: "A unit or an arrow follows the number",
    OTHER_INK: "Other writing in or near the cells",
    OTHER_PEN: "Written in a second pen, or in a marker's colour",
}
# A spoilt character is this much rarer on a real sheet than it was in training.
_SPOILT_ODDS = 0.2
# Bare paper is this much likelier in an empty row, and from so many slices after the last character.
_BARE_ODDS, _NEXT_CELL = 10, 7
# Each view of a row: how many pixels it is moved to the right, and how it is stretched.
_VIEWS = ((0.0, 1.0), (-0.8, 1.07), (0.8, 0.93))
_PLAINLY_BLANK = 0.99

Row = Sequence[Spelling]


class CellReading(NamedTuple):
    """What is written, with a point for any decimal mark, and the chance of that.

    With a `doubt`, a key of `DOUBTS`, there is more ink than the text says. `row` is the one that counts.
    """

    text: str = ""
    chance: float = 0.0
    doubt: str = ""
    row: int = 0

    @property
    def is_confident(self) -> bool:
        return self.chance >= CONFIDENT


def row_spellings(found: FoundCells, row: int) -> list[Spelling]:
    """The ways to spell a row, the likeliest first. Several views are less often wrong together than one."""
    views = []
    for shift, stretch in _VIEWS:
        slices = chances(row_view(found.ink, found.left + shift, found.tops[row], found.length, stretch))
        views.append(spellings(_as_on_paper(slices)))
        if _emptiness(views[0]) > _PLAINLY_BLANK:
            break
    shares = (Spelling(marks, chance / len(views)) for view in views for marks, chance in view)
    return sorted(shares, key=lambda spelling: -spelling.chance)


def read_number(first: Row, correction: Row = ()) -> CellReading:
    """Read the number in a row of cells. A correction, if there is one, counts instead of the first row."""
    untouched, reading = _emptiness(correction) if correction else 1.0, _number_in(first)
    if untouched < 0.5 and (corrected := _number_in(correction)).text:
        # A stray stroke can pass for a 1.
        is_slight = len(corrected.text) == 1 and reading.is_confident
        return corrected._replace(chance=0.0 if is_slight else corrected.chance, row=1)
    return reading._replace(
        chance=reading.chance * untouched, doubt=reading.doubt or OTHER_INK * (untouched < 0.5)
    )


def read_choice(row: Row, letters: str) -> CellReading:
    """The box that is ticked. A box that is filled in has been taken back, or is one more tick."""
    likely, sure = defaultdict[str, float](float), defaultdict[str, float](float)
    for marks, chance in row:
        boxes = [
            (letters[min(max(int(place), 0), len(letters) - 1)], character)
            for character, place in marks
            if character not in DOTS
        ]
        kept = [box for box in boxes if box[1] != SPOILT] or boxes
        text = ", ".join(sorted({letter for letter, _ in kept}))
        likely[text] += chance
        sure[text] += chance * ([character for _, character in boxes] in ([], [TICK]))
    text = max(likely, key=likely.__getitem__)
    return CellReading(text, min(sure[text], 1.0))


def _as_on_paper(slices: Floats) -> Floats:
    """The chances for a real sheet, which is barer and less often spoilt than the rows of training."""
    slices[:, CHARACTERS.index(SPOILT)] *= _SPOILT_ODDS
    dots = [CHARACTERS.index(dot) for dot in DOTS]
    written = np.flatnonzero(slices[:, [0, *dots]].sum(1) < 0.5)
    # Specks after the last character mean nothing, and would crowd out the spellings that do.
    after = slices[written[-1] + 1 if len(written) else 0 :]
    after[:, 0] += after[:, dots].sum(1)
    after[:, dots] = 0
    after[_NEXT_CELL if len(written) else 0 :, 0] *= _BARE_ODDS
    shares: Floats = slices / slices.sum(1, keepdims=True)
    return shares


def _number_in(row: Row) -> CellReading:
    """The likeliest number, or nothing. Only spellings with the same doubt, or none, add to its chance."""
    meanings, texts = defaultdict[Meaning, float](float), defaultdict[str, float](float)
    for marks, chance in row:
        if meant := meaning(marks):
            meanings[meant] += chance
            texts[meant.text] += chance
    if not texts:
        return CellReading()
    text = max(texts, key=texts.__getitem__)
    best = max((meant for meant in meanings if meant.text == text), key=meanings.__getitem__)
    return CellReading(text, min(meanings[best], 1.0) * best.is_whole, best.doubt)


def _emptiness(row: Row) -> float:
    """Away from a number, a dot is a speck."""
    return sum(chance for marks, chance in row if all(mark.character in DOTS for mark in marks))
