"""Sets of pixels: widening them, and taking them apart into the pieces that hang together."""

from typing import NamedTuple

import numpy as np

from gradekit.scanning.cell_views import Floats, Mask


class Blob(NamedTuple):
    """The rows and the columns of some pixels."""

    ys: np.ndarray
    xs: np.ndarray

    @property
    def length(self) -> int:
        return int(max(np.ptp(self.ys), np.ptp(self.xs))) + 1

    def part(self, kept: Mask) -> "Blob":
        return Blob(self.ys[kept], self.xs[kept])


def widened(mask: Mask, reach: int) -> Mask:
    for _ in range(2):
        source, mask = mask, mask.copy()
        for step in range(1, reach + 1):
            mask[step:] |= source[:-step]
            mask[:-step] |= source[step:]
        mask = mask.T
    return mask


def smoothed(values: Floats, reach: int) -> Floats:
    """The mean of the square around each pixel."""
    for _ in range(2):
        source, values = values, values.copy()
        for step in range(1, reach + 1):
            values[step:] += source[:-step]
            values[:-step] += source[step:]
        values = values.T
    return values / np.float32((2 * reach + 1) ** 2)


def blobs(mask: Mask) -> list[Blob]:
    """Pixels that touch, even at a corner, are of one blob."""
    # A spare column keeps each run of pixels within its row.
    flat, width = np.pad(mask, ((0, 0), (0, 1))).ravel(), mask.shape[1] + 1
    starts, ends = np.flatnonzero(np.diff(flat, prepend=False)).reshape(-1, 2).T
    if not len(starts):
        return []
    leaders = list(range(len(starts)))

    def leader(run: int) -> int:
        while leaders[run] != run:
            leaders[run] = run = leaders[leaders[run]]
        return run

    firsts, lasts = np.searchsorted(ends, starts - width), np.searchsorted(starts, ends - width, "right")
    for run, (first, last) in enumerate(zip(firsts.tolist(), lasts.tolist(), strict=True)):
        for above in range(first, last):
            leaders[leader(above)] = leader(run)
    labels = np.repeat([leader(run) for run in range(len(starts))], ends - starts)
    order = np.argsort(labels, kind="stable")
    groups = np.split(np.flatnonzero(flat)[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return [Blob(*np.divmod(group, width)) for group in groups]
