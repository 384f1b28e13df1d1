"""Telling what was written in and around a field's cells from what was printed there."""

from collections.abc import Iterable
from itertools import product
from math import hypot
from typing import NamedTuple

import numpy as np
from PIL import Image

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.scanning.blank_pages import piece_of
from gradekit.scanning.cell_rows import FoundCells
from gradekit.scanning.cell_views import CELL_PIXELS, Floats, Mask
from gradekit.scanning.masks import Blob, blobs, smoothed, widened
from gradekit.scanning.printings import Field

_WIDTH, _HEIGHT = CELL_PIXELS
# All lengths are in pixels, of which there are three to a point. Print blurs and spreads by `_SPREAD`.
_SPREAD = 3
# Bowed paper moves each patch of print a little, and further the further it is from the cells.
_PATCH, _PLAY, _PLAY_A_PATCH = 160, 3, 2
# The fewest pixels of a pen's dot and of a stroke, and the shortest stroke.
_DOT, _SMALLEST, _SHORTEST = 13, 24, 11
# The limits of how dark writing must be. What is paler was rubbed out, or shows through from the back.
_PALEST, _SURELY_INK = 0.08, 0.17
# A printed line is darker here and there by less than this.
_BULGE = 0.22
# Beside the cells, and above and below them: how much the built-in layouts always leave bare.
_BARE = (17, 24)
# How much of another answer's writing may stick out of its cells.
_OTHERS_MARGIN = 6


class Handwriting(NamedTuple):
    """The `ink` that was written, and its `pieces` but for specks. Print has `hidden` some places."""

    pieces: list[Blob]
    ink: Mask
    hidden: Mask


def handwriting(
    found: FoundCells, field: Field, others: Iterable[Field], blank: Image.Image | None
) -> Handwriting:
    """Find the strokes that a student wrote in and around a field.

    Without the `blank` page, anything that is not close to the cells is taken for print.
    """
    smooth = smoothed(found.ink, 1)
    printed = _print_near(found, blank, smooth) if blank else _print_guessed(found, field)
    hidden = widened(printed, _SPREAD)
    least = _least_darkness(found, smooth, hidden)
    ink = (smooth > least) & ~hidden | (_beside_lines(found, smooth) > max(least, _BULGE))
    # A stroke that crosses a printed line is still one stroke.
    joined = ink | (hidden & widened(ink, _SPREAD + 2))
    theirs = np.zeros_like(ink)
    for row in (row for other in others for row in other.rows):
        theirs[_window(found, row)] = True
    pieces = []
    for blob in blobs(joined):
        written = blob.part(ink[blob])
        if len(written.xs) and theirs[written].mean() > 0.5:
            ink[written] = False
        elif len(written.xs) >= _DOT:
            pieces.append(written)
    return Handwriting(pieces, ink, hidden)


def is_stroke(blob: Blob) -> bool:
    return len(blob.xs) >= _SMALLEST and blob.length >= _SHORTEST


def row_window(found: FoundCells, row: int) -> tuple[slice, slice]:
    left, top = int(found.left), int(found.tops[row])
    return np.s_[top : top + _HEIGHT, left : left + found.length * _WIDTH]


def _least_darkness(found: FoundCells, smooth: Floats, hidden: Mask) -> float:
    """Return how dark ink must be: less where the answer is faint, but always above the paper's grain."""
    bare = np.where(hidden, 0, smooth)
    darkest = max(float(bare[row_window(found, row)].max()) for row in range(len(found.tops)))
    grain = 3 * float(np.quantile(bare[::3, ::3], 0.8))
    return max(min(max(0.35 * darkest, _PALEST), _SURELY_INK), grain)


def _beside_lines(found: FoundCells, smooth: Floats) -> Floats:
    """How much darker the rows are than their upright lines make them. A point may cling to such a line."""
    extra = np.zeros_like(smooth)
    for down, across in (row_window(found, row) for row in range(len(found.tops))):
        window = np.s_[down.start + 7 : down.stop - 6, across.start - 8 : across.stop + 8]
        usual = np.median(smooth[window], 0)
        extra[window] = smooth[window] - np.maximum.reduce([np.roll(usual, step) for step in (-1, 0, 1)])
    return extra


def _print_near(found: FoundCells, blank: Image.Image, smooth: Floats) -> Mask:
    """The blank page's print, with each patch laid where the scan has it."""
    height, width = smooth.shape
    ys, xs = np.nonzero(np.asarray(piece_of(blank, found.area, (width, height))) < 215)
    printed, patches = _lines(found), xs // _PATCH
    for patch in np.unique(patches):
        y, x = ys[patches == patch], xs[patches == patch]
        play = _PLAY + round(_PLAY_A_PATCH * max(found.left / _PATCH - patch - 1, 0))
        shifts = np.array(sorted(product(range(-play, play + 1), repeat=2), key=lambda s: hypot(*s)))
        tried = (y[::3] + shifts[:, :1]).clip(0, height - 1), (x[::3] + shifts[:, 1:]).clip(0, width - 1)
        down, across = shifts[smooth[tried].sum(1).argmax()]
        printed[(y + down).clip(0, height - 1), (x + across).clip(0, width - 1)] = True
    # Print that is just beyond the piece may have moved into it.
    printed[:_PLAY] = printed[-_PLAY:] = printed[:, :_PLAY] = printed[:, -_PLAY:] = True
    return printed


def _print_guessed(found: FoundCells, field: Field) -> Mask:
    left, top, (beside, beyond) = int(found.left), int(found.tops[0]), _BARE
    right, bottom = left + found.length * _WIDTH, int(found.tops[-1]) + _HEIGHT
    printed = np.ones(found.ink.shape, bool)
    printed[top - beyond : bottom + beyond, left - beside : right + beside] = False
    for cell in range(len(field.letters)):
        middle = left + cell * _WIDTH + _WIDTH // 2
        printed[: top - 8, middle - 13 : middle + 13] = True
    return printed | _lines(found)


def _lines(found: FoundCells) -> Mask:
    lines = np.zeros(found.ink.shape, bool)
    for down, across in (row_window(found, row) for row in range(len(found.tops))):
        lines[[down.start, down.stop], across] = True
        lines[down, across.start : across.stop + 1 : _WIDTH] = True
    return widened(lines, 1)


def _window(found: FoundCells, area: Rectangle) -> tuple[slice, slice]:
    """The pixels of an area of the page, with a margin."""
    (left, top, width, height), scale = area, found.ink.shape[1] / found.area[2]
    x, y = scale * (left - found.area[0]) - _OTHERS_MARGIN, scale * (top - found.area[1]) - _OTHERS_MARGIN
    wide, tall = scale * width + 2 * _OTHERS_MARGIN, scale * height + 2 * _OTHERS_MARGIN
    return np.s_[max(round(y), 0) : max(round(y + tall), 0), max(round(x), 0) : max(round(x + wide), 0)]
