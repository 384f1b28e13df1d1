"""What one scanned page holds: whose it is, its readings, and pictures of them for a person."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageOps

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.errors import GradekitError
from gradekit.scanning.cell_reading import Reading, cell_chances, read_choice, read_number
from gradekit.scanning.cell_rows import find_cells
from gradekit.scanning.kept_pictures import keep_picture
from gradekit.scanning.page_codes import PageCode
from gradekit.scanning.page_finding import pages_in
from gradekit.scanning.page_pictures import page_picture
from gradekit.scanning.paper import is_black_and_white, without_dither
from gradekit.scanning.printings import Field, PrintedPage, Printing
from gradekit.scanning.straightening import Corners, Straightened

# Pixels to a point, in the pictures of answers and of whole pages.
_ANSWER_SCALE, _PAGE_SCALE = 2, 1.75
# Points of the page that are shown around cells and other writing. Students write outside both.
_AROUND_CELLS, _AROUND_WRITING = (60, 12), 20


class ScannedPage(NamedTuple):
    """A page of a file, counted from 1. `label` begins the names of its pictures."""

    path: Path
    number: int
    label: str


class PartReading(NamedTuple):
    """An answer as it was read. With a `doubt`, a key of `DOUBTS`, there is more ink than the text says."""

    part: str
    text: str
    chance: float
    picture: str
    doubt: str = ""


class PageReading(NamedTuple):
    """A page that was "read", or is "foreign", "hidden", "blank", "uncoded" or "failed", for this `cause`."""

    outcome: str
    picture: str = ""
    code: PageCode | None = None
    parts: tuple[PartReading, ...] = ()
    cause: str = ""
    is_black_and_white: bool = False

    @property
    def pictures(self) -> list[str]:
        return [name for name in (self.picture, *(part.picture for part in self.parts)) if name]


def read_page(
    printings: Mapping[tuple[str, str, str], Printing], folder: Path, scanned: ScannedPage
) -> list[PageReading]:
    """Read it, and put its pictures in the folder. One picture may show two pages side by side."""
    try:
        picture = without_dither(page_picture(scanned.path, scanned.number - 1).convert("L"))
    except GradekitError as error:
        return [PageReading("failed", cause=error.notice.text)]
    readings = []
    for number, (code, corners, printed, is_hidden) in enumerate(pages_in(picture, printings)):
        pictures = _Pictures(folder, f"{scanned.label}{'+' * number}")
        if code and printed and not is_hidden:
            reading = _read(picture, code, corners, printed, pictures)
            readings.append(reading._replace(is_black_and_white=is_black_and_white(picture)))
        else:
            outcome = "hidden" if is_hidden else "foreign" if code else "uncoded"
            readings.append(PageReading(outcome, pictures.whole(picture), code))
    return readings or [PageReading("blank")]


class _Pictures(NamedTuple):
    folder: Path
    label: str

    def whole(self, picture: Image.Image) -> str:
        return self.saved(
            "page", ImageOps.contain(picture, (1500, 1500)) if max(picture.size) > 1500 else picture
        )

    def saved(self, what: str, picture: Image.Image) -> str:
        name = f"{self.label}-{what}.jpg"
        keep_picture(picture, self.folder / name)
        return name


def _read(
    picture: Image.Image, code: PageCode, corners: Corners, printed: PrintedPage, pictures: _Pictures
) -> PageReading:
    page = Straightened(picture, code, corners, printed.size)
    is_located = len(page.corners) > 2
    cells = {field: find_cells(page, field) for field in printed.fields if field.length}
    # Two codes are enough, if the printed lines then are where they should be.
    is_located |= bool(cells) and all(found.on_lines for found in cells.values())
    whole = pictures.whole(page.piece((0, 0, *printed.size), _PAGE_SCALE) if is_located else picture)
    parts = []
    for field in printed.fields:
        reading, shown, found = Reading(), whole, cells.get(field)
        if found and (found.on_lines or is_located):
            chances = cell_chances(found)
            reading = read_choice(chances[0], field.letters) if field.letters else read_number(chances)
            reading = reading if found.on_lines else reading._replace(chance=0.0)
        if field.kind != "page" and (found.on_lines if found else is_located):
            area = _shown_area(field, printed.size[0], found.moved if found else (0, 0))
            shown = pictures.saved(field.part, page.piece(area, 2 * _ANSWER_SCALE).reduce(2))
        parts.append(PartReading(field.part, reading.text, round(reading.chance, 4), shown))
    return PageReading("read", whole, code, tuple(parts))


def _shown_area(field: Field, page_width: float, moved: tuple[float, float]) -> Rectangle:
    left, top, width, _ = field.rows[0]
    height = field.rows[-1][1] + field.rows[-1][3] - top
    if not field.length:
        return 30, top - _AROUND_WRITING, page_width - 60, height + 2 * _AROUND_WRITING
    beside, beyond = _AROUND_CELLS
    above = beyond + 6 * bool(field.letters)
    return left + moved[0] - beside, top + moved[1] - above, width + 2 * beside, height + above + beyond
