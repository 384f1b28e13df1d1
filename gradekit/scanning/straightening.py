"""Finding the codes in a picture, and cutting straight pieces out of the page that they mark."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy

import numpy as np
import zxingcpp
from PIL import Image, ImageFilter, ImageOps

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.scanning.cell_views import closed
from gradekit.scanning.page_codes import CORNERS, SIDE, PageCode, outline, read_code

Points = Sequence[tuple[float, float]]
# Where each of a page's codes is in the picture, by its corner.
Corners = dict[int, Points]

_TO_FIX_A_PAGE = 3
# How strongly a fit prefers a flat page. It counts only where codes are too few to show the slant.
_FLATNESS = 0.01
# As a share of a page's width: how far apart two of its codes may put its middle, in a slanted photo.
_ASTRAY = 0.7
_SECOND_LOOKS: tuple[Callable[[Image.Image], Image.Image], ...] = (
    lambda grey: grey.filter(ImageFilter.UnsharpMask(2, 200, 0)),
    lambda grey: grey.filter(ImageFilter.BoxBlur(1)),
    # Toner spreads in some copies, and is thin in others.
    lambda grey: grey.filter(ImageFilter.BoxBlur(1)).point(lambda level: min(255, 2 * level)),
    lambda grey: ImageOps.invert(closed(ImageOps.invert(grey), 3)),
)


def codes_in(picture: Image.Image, patiently: bool = False) -> dict[PageCode, Corners]:
    """The pages whose codes show. Looking `patiently` is slow, and is for when too few were found."""
    found: dict[PageCode, Corners] = defaultdict(dict)
    for look, scale in _looks(picture) if patiently else [(picture, 1.0)]:
        for code, corner, points in _decoded(look):
            found[code].setdefault(corner, [(x / scale, y / scale) for x, y in points])
        if any(len(corners) >= _TO_FIX_A_PAGE for corners in found.values()):
            break
    return dict(found)


def _looks(picture: Image.Image) -> Iterator[tuple[Image.Image, float]]:
    yield picture, 1.0
    for scale in (3200 / max(picture.size), 2300 / max(picture.size)):
        size = (max(1, round(picture.width * scale)), max(1, round(picture.height * scale)))
        sized = picture.resize(size, Image.Resampling.BICUBIC)
        yield from ((look(sized), scale) for look in _SECOND_LOOKS)


def _decoded(picture: Image.Image) -> Iterator[tuple[PageCode, int, Points]]:
    for barcode in zxingcpp.read_barcodes(
        picture, zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.QRCode), try_invert=False
    ):
        if read := read_code(barcode.text):
            at = barcode.position
            yield *read, [(p.x, p.y) for p in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)]


def of_one_paper(corners: Corners, size: tuple[float, float]) -> Corners:
    """The most codes that agree on where their page is. Two copies of a page may lie side by side."""
    middle = np.array([size]) / 2
    alone = {corner: _fitted({corner: points}, size) for corner, points in corners.items()}

    def agree(one: int, other: int) -> bool:
        seen = _mapped(np.linalg.inv(alone[one]) @ alone[other], middle)
        return bool(np.hypot(*(seen - middle)[0]) < _ASTRAY * min(size))

    groups = ({other: corners[other] for other in corners if agree(one, other)} for one in corners)
    return max(groups, key=len)


class Straightened:
    """A page of this `size` in a picture. Places on it are in points from its top left corner."""

    def __init__(
        self, picture: Image.Image, code: PageCode, corners: Corners, size: tuple[float, float]
    ) -> None:
        self._picture, self.size = picture, size
        self.corners = dict(corners)
        self._mapping = _fitted(self.corners, size)
        for corner in sorted(set(CORNERS) - set(corners)):
            self._look_again(code, corner)

    def piece(self, area: Rectangle, across: float, down: float = 0) -> Image.Image:
        """Cut out an area, with so many pixels to a point across and down."""
        left, top, width, height = area
        down = down or across
        mapping = self._mapping @ np.array([[1 / across, 0, left], [0, 1 / down, top], [0, 0, 1]])
        size = (round(width * across), round(height * down))
        terms = tuple((mapping / mapping[2, 2]).ravel()[:8])
        return self._picture.transform(
            size, Image.Transform.PERSPECTIVE, terms, Image.Resampling.BILINEAR, fillcolor="white"
        )

    def showing(self, picture: Image.Image) -> "Straightened":
        """The same page in another version of its picture, such as the one in colour."""
        other = copy(self)
        other._picture = picture
        return other

    def in_picture(self, places: np.ndarray) -> np.ndarray:
        return _mapped(self._mapping, places)

    def on_page(self, pixels: np.ndarray) -> np.ndarray:
        return _mapped(np.linalg.inv(self._mapping), pixels)

    def _look_again(self, code: PageCode, corner: int) -> None:
        """A blurred or skewed code is often read once it is cut out straight."""
        left, top = (start - SIDE for start in outline(corner, self.size)[0])
        piece = ImageOps.autocontrast(self.piece((left, top, 3 * SIDE, 3 * SIDE), 4))
        for look in (Image.Image.copy, *_SECOND_LOOKS):
            for found, at, points in _decoded(look(piece)):
                if (found, at) == (code, corner):
                    self.corners[corner] = self.in_picture(np.array(points) / 4 + (left, top)).tolist()
                    self._mapping = _fitted(self.corners, self.size)
                    return


def _mapped(mapping: np.ndarray, points: np.ndarray) -> np.ndarray:
    mapped = np.column_stack([points, np.ones(len(points))]) @ mapping.T
    return np.asarray(mapped[:, :2] / mapped[:, 2:])


def _fitted(corners: Mapping[int, Points], size: tuple[float, float]) -> np.ndarray:
    """The perspective that best takes the printed codes to where they were found."""
    printed = np.array([point for corner in corners for point in outline(corner, size)])
    seen = np.array([point for points in corners.values() for point in points], float)
    from_page, from_picture = _centring(printed), _centring(seen)
    rows, wanted = [[0.0] * 6 + [_FLATNESS, 0], [0.0] * 7 + [_FLATNESS]], [0.0, 0.0]
    for page, picture in zip(printed, seen, strict=True):
        (x, y, _), (u, v, _) = from_page @ (*page, 1), from_picture @ (*picture, 1)
        rows += [[x, y, 1, 0, 0, 0, -u * x, -u * y], [0, 0, 0, x, y, 1, -v * x, -v * y]]
        wanted += [u, v]
    terms = np.linalg.lstsq(np.array(rows), np.array(wanted), rcond=None)[0]
    mapping: np.ndarray = np.linalg.inv(from_picture) @ np.append(terms, 1).reshape(3, 3) @ from_page
    return mapping


def _centring(points: np.ndarray) -> np.ndarray:
    (x, y), spread = points.mean(0), max(float(points.std(0).max()), 1.0)
    return np.array([[1 / spread, 0, -x / spread], [0, 1 / spread, -y / spread], [0, 0, 1]])
