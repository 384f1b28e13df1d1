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
    # A few at a time stay in the processor's cache.
    return np.concatenate([_chances(views[start : start + 12]) for start in range(0, len(views), 12)])


def _chances(views: Floats) -> Floats:
    weights, values = _weights(), views.transpose(0, 2, 3, 1)
    for layer, stride in enumerate(STRIDES):
        count, side, _, depth = values.shape
        padded = np.zeros((count, side + 2, side + 2, depth), np.float32)
        padded[:, 1:-1, 1:-1] = values
        patches = sliding_window_view(padded, (3, 3), (1, 2))[:, ::stride, ::stride].transpose(
            0, 1, 2, 4, 5, 3
        )
        summed = patches.reshape(-1, 9 * depth) @ weights[f"weight{layer}"] + weights[f"bias{layer}"]
        values = np.maximum(summed, 0).reshape(count, side // stride, side // stride, -1)
    flat, layer = values.transpose(0, 3, 1, 2).reshape(len(views), -1), len(STRIDES)
    hidden = np.maximum(flat @ weights[f"weight{layer}"] + weights[f"bias{layer}"], 0)
    scores = hidden @ weights[f"weight{layer + 1}"] + weights[f"bias{layer + 1}"]
    odds = np.exp(scores - scores.max(1, keepdims=True))
    shares: Floats = odds / odds.sum(1, keepdims=True)
    return shares


@cache
def _weights() -> dict[str, Floats]:
    with (files(__package__) / WEIGHTS_NAME).open("rb") as file, np.load(file) as stored:
        return {name: _as_matrix(stored[name]) for name in stored}


def _as_matrix(stored: Floats) -> Floats:
    """With a column for each output, and a kernel's inputs in the order of a patch."""
    if stored.ndim == 4:
        stored = stored.transpose(0, 2, 3, 1).reshape(len(stored), -1)
    return np.ascontiguousarray(stored.T, np.float32)
