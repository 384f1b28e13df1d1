"""Telling bare paper from writing, whatever grain a copier or a camera has given it."""

import numpy as np
from PIL import Image, ImageFilter, ImageOps

from gradekit.scanning.cell_views import closed, ink_of

# The mean step in grey from one pixel to the next. Print and noise give less than half of it.
_DITHERED = 20
# In a picture 1,000 pixels long: a patch's side, a stroke's pixels in one, and the patches of writing.
_PATCH, _STROKE, _WRITING = 12, 11, 3


def without_dither(picture: Image.Image) -> Image.Image:
    """Some copiers make grey out of black dots, which must be grey again before anything is read."""
    rows = np.asarray(picture)[::16].astype(np.int16)
    if picture.width < 2 or np.abs(np.diff(rows)).mean() < _DITHERED:
        return picture
    return picture.filter(ImageFilter.GaussianBlur(1.2))


def is_blank(picture: Image.Image) -> bool:
    """Whether it has no more than specks, and what shows through from the other side."""
    if min(picture.size) < 100:
        return False
    small = ImageOps.pad(
        picture, (1000, 1000), Image.Resampling.BOX, int(np.median(np.asarray(picture)[::16]))
    )
    ground = np.asarray(closed(small.reduce(_PATCH), 7), np.float32)
    if (white := float(np.quantile(ground, 0.9))) < 90:
        # It is too dark to tell.
        return False
    count = len(ground) - 1
    ink = ink_of(small)[: count * _PATCH, : count * _PATCH].reshape(count, _PATCH, count, _PATCH)
    # A dark desk is grainy, so darkness counts for less there.
    dark = (ink * np.minimum(1, 1.3 * ground[:count, None, :count, None] / white) > 0.13).sum((1, 3))
    return int(((dark >= _STROKE) & _clear_of_edges(ground, picture.size)[:count, :count]).sum()) < _WRITING


def _clear_of_edges(ground: np.ndarray, size: tuple[int, int]) -> np.ndarray:
    """The paper's edges, and the picture's, have holes, staples and shadows near them."""
    edges = np.hypot(*np.gradient(ground)) > 0.12 * ground
    across, down = (
        np.abs(np.linspace(-1, 1, len(ground))) * max(size) >= side - 0.01 * max(size) for side in size
    )
    near = (
        Image.fromarray(edges | across[None, :] | down[:, None])
        .convert("L")
        .filter(ImageFilter.MaxFilter(11))
    )
    return ~np.asarray(near, bool)
