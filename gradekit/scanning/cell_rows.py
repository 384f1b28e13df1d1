"""Finding a field's cells by their printed lines, since bowed paper moves them from where the codes say."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gradekit.scanning.cell_views import CELL_PIXELS, CellViews, Floats, Frame, ink_of
from gradekit.scanning.printings import Field
from gradekit.scanning.straightening import Straightened

_WIDTH, _HEIGHT = CELL_PIXELS
# In pixels: how far the cells may be from their place, how far their ends may differ, and the margin.
_REACH, _SKEW, _MARGIN = 40, 7, 96


class FoundCells(NamedTuple):
    """The cells of each row. They are `on_lines` if their lines were found, and `moved` is in points."""

    views: CellViews
    rows: list[list[Frame]]
    on_lines: bool
    moved: tuple[float, float]


def find_cells(page: Straightened, field: Field) -> FoundCells:
    left, top, width, height = field.rows[0]
    across, down = field.length * _WIDTH / width, _HEIGHT / height
    tops = [_MARGIN + round((row[1] - top) * down) for row in field.rows]
    size = (field.length * _WIDTH + 2 * _MARGIN, tops[-1] + _HEIGHT + _MARGIN)
    area = (left - _MARGIN / across, top - _MARGIN / down, size[0] / across, size[1] / down)
    ink = ink_of(page.piece(area, across, down))
    # Dark writing must not outweigh a pale line.
    pale = np.minimum(ink, 0.35)
    xs = _MARGIN + _WIDTH * np.arange(field.length + 1)
    ys = np.array([y for start in tops for y in (start, start + _HEIGHT)])
    level = np.array([_ridges(pale[:, x : x + _WIDTH].mean(1)) for x in xs[:-1]])
    drops, level_strengths = _best_shifts(
        lambda cell, shifts: level[cell][shifts[..., None] + ys].mean(-1), field.length
    )
    inside = np.concatenate([np.arange(start + 5, start + _HEIGHT - 5) for start in tops]) + round(
        drops.mean()
    )
    upright = _ridges(pale[inside].mean(0))
    slides, strengths = _best_shifts(lambda line, shifts: upright[xs[line] + shifts], len(xs))
    usual = float(np.median(strengths))
    # With an end line missing, the cells may be one place along from the true ones.
    on_lines = (
        min(usual, np.median(level_strengths)) > 0.02 and min(strengths[0], strengths[-1]) > 0.2 * usual
    )
    edges = xs + slides + 0.5
    rows = [
        [
            (edges[n], start + drops[n] + 0.5, edges[n + 1], start + drops[n] + 0.5 + _HEIGHT)
            for n in range(field.length)
        ]
        for start in tops
    ]
    return FoundCells(CellViews(ink), rows, bool(on_lines), (slides.mean() / across, drops.mean() / down))


def _ridges(profile: Floats) -> Floats:
    """How much each place stands out as a thin line."""
    smooth = np.convolve(profile, (0.25, 0.5, 0.25), "same")
    ridges: Floats = np.maximum(smooth - np.maximum(np.roll(smooth, 5), np.roll(smooth, -5)), 0)
    return ridges


def _best_shifts(
    strength: Callable[[int, np.ndarray], np.ndarray], count: int
) -> tuple[np.ndarray, np.ndarray]:
    """Shift some places onto the gentle curve where they are strongest. Give shifts and strengths."""
    along = np.linspace(-1, 1, count)
    steps = np.arange(-_REACH, _REACH + 1), np.arange(-_SKEW, _SKEW + 1), np.arange(-3, 4, 1.5)
    middle, skew, bow = (each.reshape(-1, 1) for each in np.meshgrid(*steps))
    shifts = np.rint(middle + skew * along + bow * along**2).astype(int)
    strengths = np.stack([strength(place, shifts[:, place]) for place in range(count)], 1)
    best = int(np.argmax(strengths.sum(1)))
    return shifts[best], strengths[best]
