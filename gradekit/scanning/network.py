"""The small network that names the character in a cell. training/ makes its weights."""

from functools import cache
from importlib.resources import files

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from gradekit.scanning.cell_views import Floats

# A point and a comma are one character here. What is spoilt is struck out, written over, or anything else.
BLANK, TICK, SPOILT = " ", "x", "?"
CHARACTERS = "0123456789-+.e" + BLANK + TICK + SPOILT
STRIDES = (2, 1, 2, 1, 2)
WEIGHTS_NAME = "weights.npz"


def chances(views: Floats) -> Floats:
    """For each view, how likely each of `CHARACTERS` is."""
    weights, values = _weights(), views.transpose(0, 2, 3, 1)
    for layer, stride in enumerate(STRIDES):
        padded = np.pad(values, ((0, 0), (1, 1), (1, 1), (0, 0)))
        patches = sliding_window_view(padded, (3, 3), (1, 2))[:, ::stride, ::stride]
        kernel = weights[f"weight{layer}"].transpose(2, 3, 1, 0)
        summed = np.tensordot(patches.transpose(0, 1, 2, 4, 5, 3), kernel, 3)
        values = np.maximum(summed + weights[f"bias{layer}"], 0)
    flat, layer = values.transpose(0, 3, 1, 2).reshape(len(views), -1), len(STRIDES)
    hidden = np.maximum(flat @ weights[f"weight{layer}"].T + weights[f"bias{layer}"], 0)
    scores = hidden @ weights[f"weight{layer + 1}"].T + weights[f"bias{layer + 1}"]
    odds = np.exp(scores - scores.max(1, keepdims=True))
    shares: Floats = odds / odds.sum(1, keepdims=True)
    return shares


@cache
def _weights() -> dict[str, Floats]:
    with (files(__package__) / WEIGHTS_NAME).open("rb") as file, np.load(file) as stored:
        return {name: stored[name].astype(np.float32) for name in stored}
