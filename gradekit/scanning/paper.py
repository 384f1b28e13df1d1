"""Telling bare paper from writing, whatever grain a copier or a camera has given it."""

import numpy as np
from PIL import Image, ImageFilter, ImageOps

from gradekit.scanning.cell_views import closed, ink_of

# The mean step in grey from one pixel to the next. Print and noise give less than half of it.
_DITHERED = 20
# In a picture 1,000 pixels long: a patch's side, a stroke's pixels in one, and the patches of writing.
_PATCH, _STROKE, _WRITING = 12, 11, 3


def without_dither(picture: Image.Image) -> Image.Image:
    """Return the picture with a copier's black dots blurred back to the grey that they stand for."""
    rows = np.asarray(picture)[::16].astype(np.int16)
    if picture.width < 2 or np.abs(np.diff(rows)).mean() < _DITHERED:
        return picture
    return picture.filter(ImageFilter.GaussianBlur(1.2))


def is_black_and_white(picture: Image.Image) -> bool:
    """Whether a scan has next to no grey, and so may have lost pale writing."""
    counts = picture.histogram()
    return sum(counts[64:192]) < sum(counts[:64]) / 4


def is_blank(picture: Image.Image) -> bool:
    """Whether it has no more than specks, and what shows through from the other side."""
    small = (
        ImageOps.contain(picture, (1000, 1000), Image.Resampling.BOX) if min(picture.size) > 99 else picture
    )
    if min(small.size) < 100:
        return False
    rows, columns = small.height // _PATCH, small.width // _PATCH
    ground = np.asarray(closed(small.reduce(_PATCH), 7), np.float32)[:rows, :columns]
    if (white := float(np.quantile(ground, 0.9))) < 90:
        # It is too dark to tell.
        return False
    # A punched hole is solid, as no stroke is.
    solid = ink_of(closed(small, 9).filter(ImageFilter.MinFilter(7))) > 0.3
    ink = np.where(solid, 0, ink_of(small))[: rows * _PATCH, : columns * _PATCH].reshape(
        rows, _PATCH, columns, _PATCH
    )
    # A dark desk is grainy, so darkness counts for less there.
    dark = (ink * np.minimum(1, 1.3 * ground[:, None, :, None] / white) > 0.13).sum((1, 3))
    return int(((dark >= _STROKE) & ~_near_edges(ground)).sum()) < _WRITING


def _near_edges(ground: np.ndarray) -> np.ndarray:
    """The paper's edges, and the picture's, have holes, staples and shadows near them."""
    edges = np.hypot(*np.gradient(ground)) > 0.12 * ground
    edges[[0, -1]] = edges[:, [0, -1]] = True
    return np.asarray(Image.fromarray(edges).convert("L").filter(ImageFilter.MaxFilter(9)), bool)
