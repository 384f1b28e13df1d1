"""The QR code in each corner of a page: what it says, and where it is printed."""

import re
from functools import cache
from typing import NamedTuple, cast

import zxingcpp

# In points. A smaller code is lost in a phone's photo, and a printer may not reach nearer to the edge.
_MODULES, _MODULE, _FROM_EDGE = 21, 1.65, 18.0
_PIECE = _MODULES // 3
SIDE = _MODULES * _MODULE
CORNERS = range(4)
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
# Sixteen characters are the most that the smallest code holds while a quarter of it may be lost.
_FORM = re.compile(r"([0-9A-Z]{3})([A-Z][0-9A-Z]{5})([0-9A-Z]{4})([0-9A-Z]{2})([-+*/])")
_CORNER_SIGNS = "-+*/"
_DARK = re.compile(b"\0+")


class PageCode(NamedTuple):
    """Which page this is. `printing` tells apart the ways that one sheet has been laid out."""

    exam: str
    sheet: str
    printing: str
    page: int

    def text(self, corner: int) -> str:
        return f"{self.exam}{self.sheet}{self.printing}{short(self.page, 2)}{_CORNER_SIGNS[corner]}"


def read_code(text: str) -> tuple[PageCode, int] | None:
    """The page and the corner, or None for a code that is not one of ours."""
    if not (found := _FORM.fullmatch(text)):
        return None
    return PageCode(found[1], found[2], found[3], int(found[4], len(_DIGITS))), _CORNER_SIGNS.index(found[5])


def short(number: int, length: int) -> str:
    """Return a number's last few digits, in the characters that a code holds most tightly."""
    return "".join(_DIGITS[number // len(_DIGITS) ** place % len(_DIGITS)] for place in range(length))[::-1]


def outline(corner: int, size: tuple[float, float]) -> list[tuple[float, float]]:
    """A code's own four corners on the page, clockwise from its top left."""
    left = size[0] - _FROM_EDGE - SIDE if corner % 2 else _FROM_EDGE
    top = size[1] - _FROM_EDGE - SIDE if corner // 2 else _FROM_EDGE
    return [(left, top), (left + SIDE, top), (left + SIDE, top + SIDE), (left, top + SIDE)]


def stamp(code: PageCode, size: tuple[float, float]) -> bytes:
    """The PDF commands that draw a page's codes."""
    return b"".join(_drawn(code, corner, size) for corner in CORNERS)


def _drawn(code: PageCode, corner: int, size: tuple[float, float]) -> bytes:
    barcode = zxingcpp.create_barcode(code.text(corner), zxingcpp.BarcodeFormat.QRCode, ec_level="Q")
    picture = zxingcpp.write_barcode_to_image(barcode, add_quiet_zones=False)
    modules = bytes(memoryview(cast(bytes, picture)))
    left, top = outline(corner, size)[0]
    squares = b"".join([_piece(at, modules[at : at + _PIECE]) for at in range(0, len(modules), _PIECE)])
    return b"q %g 0 0 %g %.2f %.2f cm 0 g\n%bf Q\n" % (_MODULE, -_MODULE, left, size[1] - top, squares)


@cache
def _piece(at: int, modules: bytes) -> bytes:
    """The dark runs in a third of a row. So short a piece has few forms, and is soon known in all of them."""
    row, start = divmod(at, _MODULES)
    return b"".join(
        b"%d %d %d 1 re\n" % (start + run.start(), row, len(run[0])) for run in _DARK.finditer(modules)
    )
