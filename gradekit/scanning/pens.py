"""Which pens an answer was written with, as far as a scan shows."""

from collections import Counter

import numpy as np

from gradekit.scanning.cell_rows import FoundCells
from gradekit.scanning.cell_views import Floats
from gradekit.scanning.handwriting import Handwriting, row_window
from gradekit.scanning.masks import Blob, smoothed, widened

# Pencil and black ink are `DARK`. `MARKING` is red, green, or any other colour but blue.
DARK, BLUE, MARKING = "dark", "blue", "marking"
# Tints are shares of the ink's darkness. Between the first two, a scan may have made or lost the colour.
_GREY, _COLOURED, _VIVID = 0.07, 0.2, 0.4
# A scan's noise tints the paper around faint writing by less than this.
_NOISE = 0.02
# In degrees from red, by way of green: from turquoise to violet.
_BLUES = (185, 285)
# In pixels: how far a JPEG or a lens smears colour, and a short stroke.
_SMEAR, _STROKE = 5, 60
# One pen is at least this share as dark in one row as in the other.
_AS_DARK = 0.86


def pens_by_row(found: FoundCells, writing: Handwriting) -> list[set[str]]:
    """Return the pens used in each row, or nearer to it than to the other. A scan in grey shows none."""
    counts = [Counter[str]() for _ in found.tops]
    if found.colours is not None:
        tints, darkness = _tints(found, found.colours, writing)
        middles = [
            (down.start + down.stop) / 2 for down, _ in (row_window(found, n) for n in range(len(counts)))
        ]
        for piece in writing.pieces:
            row = int(np.argmin(abs(piece.ys.mean() - np.array(middles))))
            counts[row] += _pens_of(piece, tints, darkness)
    # A blot of blue looks dark, but even a dot of a marker's changes a number.
    return [{pen for pen, count in each.items() if count >= _STROKE or pen == MARKING} for each in counts]


def rows_differ_in_darkness(found: FoundCells, writing: Handwriting) -> bool:
    """Whether one row is much darker than the other, which is all that grey keeps of a second colour."""
    windows, written = (
        [row_window(found, row) for row in range(len(found.tops))],
        writing.ink & ~writing.hidden,
    )
    levels = [found.ink[window][written[window]] for window in windows]
    darkness = [float(np.quantile(each, 0.9)) for each in levels if len(each)]
    return bool(darkness) and min(darkness) < _AS_DARK * max(darkness)


def _tints(found: FoundCells, colours: Floats, writing: Handwriting) -> tuple[np.ndarray, Floats]:
    """The colour around each pixel, as a complex number whose angle is the hue, and the darkness there."""
    is_bare = ~widened(writing.ink, _SMEAR)
    grain = (
        colours[:, is_bare & ~writing.hidden].mean(1) if (is_bare & ~writing.hidden).any() else np.zeros(3)
    )
    red, green, blue = bands = colours - grain[:, None, None].astype(np.float32)
    # Ink of a colour is dark in the other two.
    tint = (green + blue) / 2 - red + 1j * np.float32(np.sqrt(0.75)) * (blue - green)
    # The print is black, so any tint that it has is the lamp's or the camera's.
    printed, grey = widened(writing.hidden, 2) & is_bare, bands.mean(0)
    tint -= grey * tint[printed].sum() / max(float(grey[printed].sum()), 1.0)
    # A lens fringes a line with opposite colours, which cancel only if both sides are taken.
    shown = ~widened(writing.hidden, 1)
    return smoothed(tint * shown, _SMEAR), smoothed(bands.max(0) * shown, _SMEAR)


def _pens_of(piece: Blob, tints: np.ndarray, darkness: Floats) -> Counter[str]:
    """How many of its pixels are in each. Where one pen has written over another, only a vivid one shows."""
    tint, dark, pens = tints[piece], darkness[piece], Counter[str]()
    if abs(tint.mean()) > max(_COLOURED * dark.mean(), _NOISE):
        pens[BLUE if _are_blue(tint.mean()) else MARKING] = len(tint)
    elif abs(tint.mean()) < _GREY * dark.mean():
        pens[DARK] = len(tint)
    if (
        vivid := int(((abs(tint) > np.maximum(_VIVID * dark, 3 * _NOISE)) & ~_are_blue(tint)).sum())
    ) > _STROKE / 2:
        pens[MARKING] += vivid
    return pens


def _are_blue(tints: np.ndarray) -> np.ndarray:
    hues = np.degrees(np.angle(tints)) % 360
    return np.asarray((_BLUES[0] < hues) & (hues < _BLUES[1]))
