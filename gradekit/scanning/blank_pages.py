"""A page as it was before anyone wrote on it, from the PDFs in the exam's folder."""

import re
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path

import pypdfium2
from PIL import Image

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.files.confinement import is_allowed
from gradekit.scanning.page_codes import SIDE, PageCode, outline
from gradekit.scanning.page_pictures import PDFIUM_LOCK
from gradekit.scanning.printings import PAGES_NAME
from gradekit.scanning.straightening import codes_in

# Pixels to a point.
_SCALE = 3
_WHOLE_SET = "sheets.pdf"
_LISTED = re.compile(rb'\{"sheet":"(\w+)","pdf_page":(\d{1,9}),"page":(\d{1,9}),')


def blank_page(folder: Path, code: PageCode) -> Image.Image | None:
    """Return the page as it was printed, or None if its PDF has been removed, replaced or damaged."""
    extra = (*folder.glob(f"sheet_*{code.sheet}*.pdf"), *folder.glob("sheets_*pt.pdf"))
    for path in filter(is_allowed, (folder / _WHOLE_SET, *extra)):
        with (
            suppress(OSError, pypdfium2.PdfiumError),
            PDFIUM_LOCK,
            closing(pypdfium2.PdfDocument(path)) as pdf,
        ):
            if 0 <= (index := _likely_index(path, code)) < len(pdf) and _code_on(pdf[index]) == code:
                return _drawn(pdf[index])
    return None


def piece_of(blank: Image.Image, area: Rectangle, size: tuple[int, int]) -> Image.Image:
    left, top, width, height = (_SCALE * length for length in area)
    terms = (width / size[0], 0, left, 0, height / size[1], top)
    return blank.transform(size, Image.Transform.AFFINE, terms, Image.Resampling.BILINEAR, fillcolor=255)


def _likely_index(path: Path, code: PageCode) -> int:
    if path.name == _WHOLE_SET:
        listing = path.with_name(PAGES_NAME)
        return _listed(listing, listing.stat().st_mtime_ns).get((code.sheet, code.page), -1)
    if path.name.startswith("sheets_"):
        return _searched(path, path.stat().st_mtime_ns).get(code, -1)
    return code.page - 1


@lru_cache(maxsize=1)
def _listed(path: Path, _changed: int) -> dict[tuple[str, int], int]:
    """Read each page's place in the PDF from the start of its line, as pages.json is slow to parse."""
    with path.open("rb") as file:
        entries = filter(None, map(_LISTED.match, file))
        return {(entry[1].decode(), int(entry[3])): int(entry[2]) - 1 for entry in entries}


@lru_cache(maxsize=8)
def _searched(path: Path, _changed: int) -> dict[PageCode | None, int]:
    with closing(pypdfium2.PdfDocument(path)) as pdf:
        return {_code_on(page): index for index, page in enumerate(pdf)}


def _code_on(page: "pypdfium2.PdfPage") -> PageCode | None:
    width, height = page.get_size()
    side = min(2 * outline(0, (width, height))[0][0] + SIDE, width, height)
    return next(iter(codes_in(_drawn(page, width - side, height - side))), None)


def _drawn(page: "pypdfium2.PdfPage", less_right: float = 0, less_below: float = 0) -> Image.Image:
    picture: Image.Image = page.render(_SCALE, crop=(0, less_below, less_right, 0), grayscale=True).to_pil()
    return picture.convert("L")
