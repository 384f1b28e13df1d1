"""The small network that reads along a row of cells. training/ makes its weights."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gradekit.scanning.cell_views import Floats

# A point and a comma are one character here, and a `DOT` is one that is too high for a decimal mark. What is
# spoilt is struck out or written over. What is `RAISED` is off the line, as an exponent is.
BLANK, DOT, TICK, LETTER, ARROW, RAISED, SPOILT = " ", "*", "x", "u", ">", "^", "?"
CHARACTERS = BLANK + "0123456789-+.e" + DOT + TICK + LETTER + ARROW + RAISED + SPOILT
# The network names a character for each slice of a view that is this many pixels wide.
SLICE = 4
WEIGHTS_NAME = "weights.npz"


class Layer(NamedTuple):
    """A convolution, with its sizes as (down, across). One that `is_added` adds to what it was given."""

    channels: int
    kernel: tuple[int, int] = (3, 3)
    stride: tuple[int, int] = (1, 1)
    padding: tuple[int, int] = (1, 1)
    spread: int = 1
    is_added: bool = False


LAYERS = (
    Layer(32, (4, 4), (2, 2)),
    Layer(48, stride=(2, 2)),
    Layer(48, is_added=True),
    Layer(96, stride=(2, 2)),
    Layer(96, is_added=True),
    Layer(112, stride=(2, 1)),
    Layer(160, (4, 3), padding=(0, 1)),
    Layer(160, (1, 3), padding=(0, 2), spread=2, is_added=True),
    Layer(160, (1, 3), padding=(0, 4), spread=4, is_added=True),
)


def chances(view: Floats) -> Floats:
    """Return, for each slice of a view, how likely each of `CHARACTERS` is to have its middle there."""
    weights, values = _weights(), view.transpose(1, 2, 0)
    for number, layer in enumerate(LAYERS):
        (tall, wide), (down, across), (above, beside) = layer.kernel, layer.stride, layer.padding
        padded = np.pad(values, ((above, above), (beside, beside), (0, 0)))
        windows = sliding_window_view(padded, (tall, (wide - 1) * layer.spread + 1), (0, 1))
        patches = windows[::down, ::across, :, :, :: layer.spread].transpose(0, 1, 3, 4, 2)
        kernels = weights[f"weight{number}"]
        summed = patches.reshape(-1, len(kernels)) @ kernels + weights[f"bias{number}"]
        made = np.maximum(summed, 0).reshape(*patches.shape[:2], -1)
        values = values + made if layer.is_added else made
    last = len(LAYERS)
    scores = (values[0] @ weights[f"weight{last}"] + weights[f"bias{last}"]).reshape(-1, len(CHARACTERS))
    odds = np.exp(scores - scores.max(1, keepdims=True))
    shares: Floats = odds / odds.sum(1, keepdims=True)
    return shares


@cache
def _weights() -> dict[str, Floats]:
    with (files(__package__) / WEIGHTS_NAME).open("rb") as file, np.load(file) as stored:
        return {name: _as_matrix(stored[name]) for name in stored}


def _as_matrix(stored: Floats) -> Floats:
    """Arrange weights with a column for each output, and a kernel's inputs in the order of a patch."""
    if stored.ndim == 4:
        stored = stored.transpose(0, 2, 3, 1).reshape(len(stored), -1)
    return np.ascontiguousarray(stored.T, np.float32)
