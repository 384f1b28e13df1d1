"""Whether two straightened scans of a page have the same ink in a place, and so may be of one paper."""

from itertools import product
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.scanning.cell_views import ink_of
from gradekit.scanning.printings import Field, PrintedPage

# How an answer in one scan stands to that in another. Black and white that lost only pale ink has `FADED`.
MORE, LESS, OTHER, FADED = "more", "less", "other", "faded"

# Pixels to a point. The lengths below are in those pixels.
_SCALE = 1.75
# Bowed paper moves a patch by up to `_REACH`, and a stroke within its patch by much less.
_PATCH, _REACH, _PLAY = 140, 12, 1
# How dark a stroke is at least, and how dark the trace of it must be in the other scan.
_STROKE, _TRACE = 0.16, 0.07
# Fewer pixels than this are specks, and not a part of a character.
_SPECKS = 8
# Black and white may lose what is paler than this.
_PALE = 0.55
# In points: how far from its place an answer may be written, and the edge that has codes and staples.
_BESIDE, _BEYOND, _EDGE = 60, 12, 56


class _ExtraInk(NamedTuple):
    """Ink that one scan has and another lacks."""

    pixels: int
    darkness: float

    @property
    def is_writing(self) -> bool:
        return self.pixels >= _SPECKS


def differences(
    first: Image.Image, second: Image.Image, page: PrintedPage, may_have_faded: bool
) -> dict[str, str]:
    """How the second picture differs from the first, for each part where it does.

    It `may_have_faded` if it alone is in black and white. That explains a whole page, or none of it.
    """
    found, has_faded = {}, may_have_faded
    for field in page.fields:
        one, other = (_ink_in(each, page.size[0], _area(field, page)) for each in (first, second))
        lost, gained = _lacking(one, other), _lacking(other, one)
        if gained.is_writing:
            found[field.part], has_faded = OTHER if lost.is_writing else MORE, False
        elif lost.is_writing:
            found[field.part] = LESS
            has_faded &= lost.darkness < _PALE
    return dict.fromkeys(found, FADED) if has_faded else found


def _area(field: Field, page: PrintedPage) -> Rectangle:
    across = page.size[0] - 2 * _EDGE
    if field.kind == "page":
        return _EDGE, _EDGE, across, page.size[1] - 2 * _EDGE
    (left, top, width, _), last = field.rows[0], field.rows[-1]
    height = last[1] + last[3] - top + 2 * _BEYOND
    if not field.length:
        return _EDGE, top - _BEYOND, across, height
    return left - _BESIDE, top - _BEYOND, width + 2 * _BESIDE, height


def _ink_in(picture: Image.Image, page_width: float, area: Rectangle) -> Image.Image:
    """The area's ink, bright on black, with a margin of `_REACH`."""
    left, top, width, height = area
    size = (round(width * _SCALE) + 2 * _REACH, round(height * _SCALE) + 2 * _REACH)
    step = picture.width / page_width / _SCALE
    terms = (step, 0, step * round(left * _SCALE - _REACH), 0, step, step * round(top * _SCALE - _REACH))
    piece = picture.convert("L").transform(size, Image.Transform.AFFINE, terms, fillcolor=255)
    return Image.fromarray((255 * ink_of(piece)).astype(np.uint8))


def _lacking(ink: Image.Image, other: Image.Image) -> _ExtraInk:
    """Measure the ink that the other scan lacks, with each patch laid where it fits that best."""
    smooth, other = (each.filter(ImageFilter.BoxBlur(1)) for each in (ink, other))
    is_bare = np.asarray(other.filter(ImageFilter.MaxFilter(2 * _PLAY + 1))) < 255 * _TRACE
    ys, xs = np.nonzero(np.asarray(smooth)[_REACH:-_REACH, _REACH:-_REACH] > 255 * _STROKE)
    patches = ys // _PATCH * ink.width + xs // _PATCH
    shifts = np.array(list(product(range(0, 2 * _REACH + 1), repeat=2)))
    lacking = np.zeros(len(ys), bool)
    for patch in np.unique(patches):
        inside = patches == patch
        tried = is_bare[ys[inside] + shifts[:, :1], xs[inside] + shifts[:, 1:]]
        lacking[inside] = tried[tried.sum(1).argmin()]
    levels = np.asarray(ink)[ys[lacking] + _REACH, xs[lacking] + _REACH]
    return _ExtraInk(len(levels), float(np.quantile(levels, 0.9)) / 255 if len(levels) else 0.0)
