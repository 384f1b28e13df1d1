"""Finding a field's cells by their printed lines, since bowed paper moves them from where the codes say."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.scanning.cell_views import CELL_PIXELS, Floats, ink_of
from gradekit.scanning.printings import Field
from gradekit.scanning.straightening import Straightened

_WIDTH, _HEIGHT = CELL_PIXELS
# In pixels: how far the cells may be from their place, and how far their ends may differ.
_REACH, _SKEW = 40, 7
# In pixels, at the left, top, right and bottom: how far from its cells writing still belongs to an answer.
_AROUND_NUMBER, _AROUND_CHOICE = (180, 48, 225, 48), (180, 84, 225, 84)
# A choice's options are listed below its boxes, from this many points into the page.
_PAGE_MARGIN = 45
_SPARE = _REACH + _SKEW + 4


class FoundCells(NamedTuple):
    """A field with what is around it, straightened until its lines are where they were printed.

    `ink` shows this `area` of the page, and `colours` is the ink in red, green and blue, if the scan has any.
    In those, the rows of `length` cells start at `left` and at `tops`. The cells are `on_lines` if their
    lines were found, and `moved` is how many points from their place.
    """

    ink: Floats
    colours: Floats | None
    area: Rectangle
    left: float
    tops: list[float]
    length: int
    on_lines: bool
    moved: tuple[float, float]


def find_cells(page: Straightened, field: Field, in_colour: Straightened | None = None) -> FoundCells:
    left, top, width, height = field.rows[0]
    across, down = field.length * _WIDTH / width, _HEIGHT / height
    before, above, after, below = _AROUND_CHOICE if field.letters else _AROUND_NUMBER
    before = max(before, round((left - _PAGE_MARGIN) * across)) if field.letters else before
    xs = _SPARE + before + _WIDTH * np.arange(field.length + 1)
    tops = [_SPARE + above + round((row[1] - top) * down) for row in field.rows]
    size = (xs[-1] + after + _SPARE, tops[-1] + _HEIGHT + below + _SPARE)

    def area(inset: int) -> Rectangle:
        x, y = left + (inset - xs[0]) / across, top + (inset - tops[0]) / down
        return float(x), y, float(size[0] - 2 * inset) / across, (size[1] - 2 * inset) / down

    ink = ink_of(page.piece(area(0), across, down))
    slides, drops, on_lines = _lines_in(ink, xs, tops)
    columns = np.arange(_SPARE, size[0] - _SPARE)
    straight = (
        np.arange(_SPARE, size[1] - _SPARE)[:, None] + _between(columns, xs[:-1] + _WIDTH / 2, drops),
        columns + _between(columns, xs, slides),
    )
    bands = in_colour.piece(area(0), across, down).split() if in_colour else ()
    return FoundCells(
        ink[straight],
        np.array([ink_of(band)[straight] for band in bands]) if bands else None,
        area(_SPARE),
        float(xs[0]) - _SPARE + 0.5,
        [start - _SPARE + 0.5 for start in tops],
        field.length,
        on_lines,
        (slides.mean() / across, drops.mean() / down),
    )


def _between(columns: np.ndarray, places: np.ndarray, shifts: np.ndarray) -> np.ndarray:
    """Interpolate the shifts, in whole pixels so that nothing is blurred."""
    return np.asarray(np.rint(np.interp(columns, places, shifts)), int)


def _lines_in(ink: Floats, xs: np.ndarray, tops: list[int]) -> tuple[np.ndarray, np.ndarray, bool]:
    """How far each upright line has slid and each cell has dropped, and whether the lines were found."""
    # Dark writing must not outweigh a pale line.
    pale = np.minimum(ink, 0.35)
    ys = np.array([y for start in tops for y in (start, start + _HEIGHT)])
    level = np.array([_ridges(pale[:, x : x + _WIDTH].mean(1)) for x in xs[:-1]])
    drops, level_strengths = _best_shifts(
        lambda cell, shifts: level[cell][shifts[..., None] + ys].mean(-1), len(level)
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
    return slides, drops, bool(on_lines)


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
