"""What the network is shown of a row of cells. Training and reading both go through here."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Floats: TypeAlias = NDArray[np.float32]
Mask: TypeAlias = NDArray[np.bool_]

# Rows are straightened so that a cell is this many pixels wide and high.
CELL_PIXELS = (63, 78)
# In a view: a cell's width, the whole height, and the margins at the left and at the top.
VIEW_CELL, VIEW_HEIGHT, VIEW_LEFT, _VIEW_TOP = 42, 64, 9, 5
_SHRINK = CELL_PIXELS[0] / VIEW_CELL
# The network's strides need a width that is a multiple of this.
_STEP = 8
_CLEAR_OF_LINES = 4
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


def row_view(ink: Floats, left: float, top: float, cells: int, stretch: float = 1) -> Floats:
    """The row that has its top left corner at this place, made taller by `stretch`.

    Its three layers are the ink, the ink made as dark as it can be, and where the printed lines should be.
    Only those tell a 1 from the line that it is written on.
    """
    width, tall = -(-(cells * VIEW_CELL + 2 * VIEW_LEFT) // _STEP) * _STEP, round(CELL_PIXELS[1] / _SHRINK)
    x, y = left - _SHRINK * VIEW_LEFT, top + CELL_PIXELS[1] / 2 - _SHRINK * (_VIEW_TOP + tall / 2) / stretch
    window = (x, y, x + _SHRINK * width, y + _SHRINK * VIEW_HEIGHT / stretch)
    view = np.zeros((3, VIEW_HEIGHT, width), np.float32)
    view[0] = np.asarray(Image.fromarray(ink).resize((width, VIEW_HEIGHT), Image.Resampling.HAMMING, window))
    view[0, :, cells * VIEW_CELL + 2 * VIEW_LEFT :] = 0
    inside = view[0, _VIEW_TOP : _VIEW_TOP + tall, VIEW_LEFT : VIEW_LEFT + cells * VIEW_CELL]
    clear = slice(_CLEAR_OF_LINES, -_CLEAR_OF_LINES)
    writing = inside.reshape(tall, cells, VIEW_CELL)[clear, :, clear].ravel()
    # Not the very darkest pixel, which may be a speck.
    view[1] = np.minimum(view[0] / max(float(np.partition(writing, -20)[-20]), _FAINTEST), 1)
    for line in range(VIEW_LEFT, VIEW_LEFT + cells * VIEW_CELL + 1, VIEW_CELL):
        view[2, _VIEW_TOP : _VIEW_TOP + tall, line - 1 : line + 1] = 1
    return view
