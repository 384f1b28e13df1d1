"""What the network is shown of a cell. Training and reading both go through here."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

Floats: TypeAlias = NDArray[np.float32]
# Left, top, right and bottom, in pixels.
Frame: TypeAlias = tuple[float, float, float, float]

# Rows are straightened so that a cell is this many pixels wide and high.
CELL_PIXELS = (63, 78)
VIEW_PIXELS = 32
_CLEAR_OF_LINES = 6
_WIDEST, _CLOSEST = 88.0, 40.0
_FAINTEST = 0.15


def ink_of(grey: Image.Image) -> Floats:
    """How dark each pixel is beside the paper around it, from 0 to 1. Shadows are wider than any writing."""
    coarse = closed(grey.reduce(9), 11)
    whole = (0, 0, grey.width / 9, grey.height / 9)
    paper = np.asarray(coarse.resize(grey.size, Image.Resampling.BILINEAR, whole), np.float32)
    ink = 1 - np.asarray(grey, np.float32) / np.maximum(paper, 20)
    level: Floats = np.clip(ink - np.median(ink[::3, ::3]), 0, 1)
    return level


def closed(grey: Image.Image, width: int) -> Image.Image:
    """The picture without anything dark that is narrower than this odd number of pixels."""
    values = np.asarray(grey)
    for keep in (np.maximum, np.maximum, np.minimum, np.minimum):
        padded = np.pad(values, ((width // 2, width // 2), (0, 0)), "edge")
        values = keep.reduce([padded[start : start + len(values)] for start in range(width)]).T
    return Image.fromarray(values)


class CellViews:
    """Views of one row's cells. `ink` reaches at least half a cell beyond them."""

    def __init__(self, ink: Floats) -> None:
        self._picture = Image.fromarray(ink)
        grey = Image.fromarray((255 * ink).astype(np.uint8))
        self._smooth = np.asarray(grey.filter(ImageFilter.BoxBlur(1)), np.float32) / 255
        self._grain = 2.5 * float(np.quantile(self._smooth[::3, ::3], 0.55))

    def of(self, cell: Frame, closeness: tuple[float, ...]) -> list[Floats]:
        """A view for each closeness, from 0 (the whole cell) to 1 (its writing alone).

        Its four layers are the ink, the ink made as dark as it can be, and each pixel's place across and down
        the cell. Only its place tells a comma from a small 1.
        """
        left, top, right, bottom = cell
        x0, y0 = round(left) + _CLEAR_OF_LINES, round(top) + _CLEAR_OF_LINES
        inside = self._smooth[y0 : round(bottom) - _CLEAR_OF_LINES, x0 : round(right) - _CLEAR_OF_LINES]
        darkest = float(inside.max())
        weights = np.clip(inside / max(0.04, self._grain, 0.15 * darkest) - 1, 0, 1) + 1e-3
        (x, across), (y, down) = _spread(weights.sum(0)), _spread(weights.sum(1))
        whole = np.array([(left + right) / 2, (top + bottom) / 2, _WIDEST])
        close = np.array([x0 + x, y0 + y, min(_WIDEST, max(_CLOSEST, 4.6 * max(across, down) + 4))])
        views = []
        for share in closeness:
            x, y, side = whole + share * (close - whole)
            window = (x - side / 2, y - side / 2, x + side / 2, y + side / 2)
            view = np.empty((4, VIEW_PIXELS, VIEW_PIXELS), np.float32)
            view[0] = np.asarray(
                self._picture.resize((VIEW_PIXELS, VIEW_PIXELS), Image.Resampling.HAMMING, window)
            )
            view[1] = np.minimum(view[0] / max(darkest, _FAINTEST), 1)
            steps = side * ((np.arange(VIEW_PIXELS) + 0.5) / VIEW_PIXELS - 0.5)
            view[2] = 2 * (x + steps - whole[0]) / (right - left)
            view[3] = (2 * (y + steps - whole[1]) / (bottom - top))[:, None]
            views.append(view)
        return views


def _spread(weights: Floats) -> tuple[float, float]:
    """Their mean place and its standard deviation."""
    places, total = np.arange(len(weights)) + 0.5, weights.sum()
    mean = float(places @ weights / total)
    return mean, float(np.sqrt((places - mean) ** 2 @ weights / total))
