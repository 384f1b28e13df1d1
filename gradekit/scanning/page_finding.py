"""The pages that one picture shows: alone, side by side, or one on top of another."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.scanning.page_codes import PageCode
from gradekit.scanning.paper import is_blank
from gradekit.scanning.printings import PrintedPage, Printing
from gradekit.scanning.straightening import Corners, Straightened, codes_in, of_one_paper

Printings = Mapping[tuple[str, str, str], Printing]

# A page that has no record here is taken for A4.
_USUAL_SIZE = (595.0, 842.0)
# Shares of a page. Another may cover a little of it, and most of it must be in the picture.
_MOST_COVERED, _LEAST_SHOWN = 0.2, 0.6
# Paper beside a page is at least this share as bright as the page, and a desk is seldom so.
_AS_BRIGHT = 0.75
# Pixels to a point, to look for writing and to look for codes.
_FOR_WRITING, _FOR_CODES = 1.2, 2.5


class FoundPage(NamedTuple):
    """A page in a picture. It has no `code` if none can be read, and is not `printed` if it is not ours.

    One that `is_hidden` lies under another or over the picture's edge, and cannot be read.
    """

    code: PageCode | None
    corners: Corners
    printed: PrintedPage | None = None
    is_hidden: bool = False


class _Placed(NamedTuple):
    code: PageCode
    page: Straightened
    printed: PrintedPage | None

    @property
    def whole(self) -> Rectangle:
        return 0, 0, *self.page.size


def pages_in(picture: Image.Image, printings: Printings) -> list[FoundPage]:
    """Find the pages, the best seen first. A blank picture has none."""
    found = codes_in(picture)
    if not found and is_blank(picture):
        return []
    if max(map(len, found.values()), default=0) < 2:
        found = codes_in(picture, patiently=True)
    placed = [_placed(picture, code, corners, printings) for code, corners in found.items()]
    has_uncoded = not placed
    # The list grows, since a page that is found here may have another beside it.
    for known in placed:
        for area in _papers_beside(known, placed, picture.size):
            more = (_placed(picture, *each, printings) for each in _codes_around(known.page, area))
            new = [each for each in more if _covered(each.page, each.whole, placed) < _LEAST_SHOWN]
            placed += new
            has_uncoded |= not new
    placed.sort(key=lambda each: -len(each.page.corners))
    pages = [
        FoundPage(each.code, each.page.corners, each.printed, _is_hidden(each, placed, picture.size))
        for each in placed
    ]
    return pages + [FoundPage(None, {})] * has_uncoded


def _placed(picture: Image.Image, code: PageCode, corners: Corners, printings: Printings) -> _Placed:
    printing = printings.get((code.exam, code.sheet, code.printing))
    if not (printing and 0 < code.page <= len(printing.pages)):
        return _Placed(code, Straightened(picture, code, corners, _USUAL_SIZE), None)
    printed = printing.pages[code.page - 1]
    page = Straightened(picture, code, of_one_paper(corners, printed.size), printed.size)
    return _Placed(code, page, printed)


def _is_hidden(one: _Placed, placed: Sequence[_Placed], size: tuple[int, int]) -> bool:
    """Whether a page is under another. The one that shows more codes is on top, and a tie hides both."""
    rivals = [each for each in placed if each is not one and len(each.page.corners) >= len(one.page.corners)]
    return bool(rivals) and (
        _covered(one.page, one.whole, rivals) > _MOST_COVERED
        or _shown(one.page, one.whole, size) < _LEAST_SHOWN
    )


def _papers_beside(known: _Placed, placed: Sequence[_Placed], size: tuple[int, int]) -> Iterator[Rectangle]:
    """The places next to a page that hold paper with something on it, and none of the pages found so far."""
    page, (width, height) = known.page, known.page.size
    if len(page.corners) < 2:
        return
    for left, top in ((width, 0), (-width, 0), (0, height), (0, -height)):
        area = (left, top, width, height)
        if _shown(page, area, size) >= _LEAST_SHOWN and _covered(page, area, placed) < 1 - _LEAST_SHOWN:
            beside = page.piece(area, 2 * _FOR_WRITING).reduce(2)
            own = np.median(np.asarray(page.piece(known.whole, 0.2)))
            if np.median(np.asarray(beside)) > _AS_BRIGHT * own and not is_blank(beside):
                yield area


def _codes_around(page: Straightened, area: Rectangle) -> Iterator[tuple[PageCode, Corners]]:
    """Look closely at a place beside a page, widened on every side but the page's own."""
    x, y, width, height = area
    reach = 0.35 * max(width, height)
    left, right = x - reach * (x <= 0), x + width + reach * (x >= 0)
    top, bottom = y - reach * (y <= 0), y + height + reach * (y >= 0)
    piece = page.piece((left, top, right - left, bottom - top), _FOR_CODES)
    for code, corners in codes_in(piece, patiently=True).items():
        on_page = {corner: np.array(points) / _FOR_CODES + (left, top) for corner, points in corners.items()}
        yield code, {corner: page.in_picture(points).tolist() for corner, points in on_page.items()}


def _shown(page: Straightened, area: Rectangle, size: tuple[int, int]) -> float:
    """The share of a page's area that is inside a picture of this size."""
    return float(_are_inside(_spots(page, area), size).mean())


def _covered(page: Straightened, area: Rectangle, others: Sequence[_Placed]) -> float:
    """The share of a page's area that is on any of the others."""
    spots = _spots(page, area)
    inside = [_are_inside(other.page.on_page(spots), other.page.size) for other in others]
    return float(np.any(inside, axis=0).mean())


def _spots(page: Straightened, area: Rectangle) -> np.ndarray:
    """Places in the picture that are spread evenly over a page's area."""
    shares = (np.indices((20, 20)).reshape(2, -1).T + 0.5) / 20
    return page.in_picture(shares * area[2:] + area[:2])


def _are_inside(spots: np.ndarray, size: tuple[float, float]) -> np.ndarray:
    return np.asarray(((spots >= 0) & (spots <= size)).all(1))
