"""Whether a reading accounts for every stroke in and around its cells."""

from collections.abc import Sequence

import numpy as np

from gradekit.scanning.cell_rows import FoundCells
from gradekit.scanning.cell_spelling import DOTS, Mark
from gradekit.scanning.cell_views import CELL_PIXELS
from gradekit.scanning.handwriting import Handwriting, is_stroke, row_window
from gradekit.scanning.masks import Blob

_WIDTH, _HEIGHT = CELL_PIXELS
# All lengths are in pixels, of which there are three to a point.
# How far a stroke may stick out of its row, at the left or right, above, and below.
_DIGIT_OUT, _TICK_OUT, _STRIKE_OUT = (10, 15, 27), (30, 30, 21), (45, 24, 24)
# How far to either side of its middle a character reaches.
_DIGIT_REACH, _TICK_REACH = 40, 66
# How far before the cells a minus may end, and the least of it that print may leave to be seen.
_MINUS_OUT, _SHORTEST_MINUS = 36, 9


def has_other_ink(
    found: FoundCells, writing: Handwriting, row: int, marks: Sequence[Mark], is_choice: bool
) -> bool:
    """Whether there are strokes that the reading does not account for.

    `marks` are what was read in the `row` that counts. Any row above it was taken back.
    """
    places = np.array([found.left + mark.place * _WIDTH for mark in marks])
    allowed, reach = (_TICK_OUT, _TICK_REACH) if is_choice else (_DIGIT_OUT, _DIGIT_REACH)
    for stroke in filter(is_stroke, writing.pieces):
        shares = [_share_in(found, each, stroke) for each in range(len(found.tops))]
        home = int(np.argmax(shares))
        if home > row or shares[home] < 0.4:
            return True
        if _sticks_out(found, home, stroke, allowed if home == row else _STRIKE_OUT):
            return True
        if home == row and is_stroke(stroke.part((abs(stroke.xs[:, None] - places) > reach).all(1))):
            return True
    return False


def has_unread_minus(found: FoundCells, writing: Handwriting, row: int, marks: Sequence[Mark]) -> bool:
    """Whether a flat stroke, however short, comes before a number that was read without a sign."""
    (down, across), written = row_window(found, row), [mark for mark in marks if mark.character not in DOTS]
    if not (written and written[0].character.isdigit()):
        return False
    start = found.left + written[0].place * _WIDTH
    return any(
        across.start - _MINUS_OUT < xs.max() < start - 8
        and down.start < ys.mean() < down.stop
        and np.ptp(xs) + 1 >= max(_SHORTEST_MINUS, 1.4 * (np.ptp(ys) + 1))
        for ys, xs in writing.pieces
    )


def has_unread_point(found: FoundCells, writing: Handwriting, row: int, marks: Sequence[Mark]) -> bool:
    """Whether anything lies low between the digits of a number that was read as a whole one."""
    places = [found.left + mark.place * _WIDTH for mark in marks if mark.character.isdigit()]
    pieces = [piece for piece in writing.pieces if _share_in(found, row, piece) > 0.5]
    if not (places and (strokes := list(filter(is_stroke, pieces)))):
        return False
    low = np.quantile(np.concatenate([stroke.ys for stroke in strokes]), 0.65)
    return any(
        ys.min() > low and places[0] < xs.mean() < places[-1] and abs(xs.mean() - places).min() > 9
        for ys, xs in pieces
    )


def _share_in(found: FoundCells, row: int, stroke: Blob) -> float:
    """A comma hangs below its row, so the gap there is taken as part of it."""
    (down, across), (ys, xs) = row_window(found, row), stroke
    return float(
        ((down.start <= ys) & (ys < down.stop + 12) & (across.start <= xs) & (xs < across.stop)).mean()
    )


def _sticks_out(found: FoundCells, row: int, stroke: Blob, allowed: tuple[int, int, int]) -> bool:
    (down, across), (beside, above, below) = row_window(found, row), allowed
    return bool(
        max(across.start - stroke.xs.min(), stroke.xs.max() - across.stop) > beside
        or down.start - stroke.ys.min() > above
        or stroke.ys.max() - down.stop > below
    )
