"""What one scanned page holds: whose it is, its readings, and pictures of them for a person."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from gradekit.documents.figures.answer_cells import Rectangle
from gradekit.errors import GradekitError
from gradekit.scanning.blank_pages import blank_page
from gradekit.scanning.cell_reading import CellReading, read_choice, read_number, row_spellings
from gradekit.scanning.cell_rows import FoundCells, find_cells
from gradekit.scanning.cell_spelling import OTHER_INK, OTHER_PEN, Mark
from gradekit.scanning.handwriting import Handwriting, handwriting
from gradekit.scanning.kept_pictures import keep_picture
from gradekit.scanning.other_ink import has_other_ink, has_unread_minus, has_unread_point
from gradekit.scanning.page_codes import PageCode
from gradekit.scanning.page_finding import pages_in
from gradekit.scanning.page_pictures import page_picture
from gradekit.scanning.paper import is_black_and_white, without_dither
from gradekit.scanning.pens import MARKING, pens_by_row, rows_differ_in_darkness
from gradekit.scanning.printings import Field, PrintedPage, Printing
from gradekit.scanning.straightening import Straightened

# Pixels to a point, in the pictures of answers and of whole pages.
_ANSWER_SCALE, _PAGE_SCALE = 2, 1.75
# Points of the page that are shown around a place for free writing. Students write outside it.
_AROUND_WRITING = 20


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
        picture = page_picture(scanned.path, scanned.number - 1)
    except GradekitError as error:
        return [PageReading("failed", cause=error.notice.text)]
    grey, readings = without_dither(picture.convert("L")), []
    shown = grey if picture.mode == "L" else picture
    for number, (code, corners, printed, is_hidden) in enumerate(pages_in(grey, printings)):
        pictures = _Pictures(folder, f"{scanned.label}{'+' * number}")
        if code and printed and not is_hidden:
            kept_in = printings[code.exam, code.sheet, code.printing].folder
            has_cells = any(field.length for field in printed.fields)
            blank = blank_page(kept_in, code) if kept_in and has_cells else None
            page = Straightened(grey, code, corners, printed.size)
            whole, parts = _read(page, shown, printed, blank, pictures)
            readings.append(PageReading("read", whole, code, parts, "", is_black_and_white(grey)))
        else:
            outcome = "hidden" if is_hidden else "foreign" if code else "uncoded"
            readings.append(PageReading(outcome, pictures.whole(shown), code))
    return readings or [PageReading("blank")]


class _Pictures(NamedTuple):
    folder: Path
    label: str

    def whole(self, picture: Image.Image) -> str:
        small = picture.copy()
        small.thumbnail((1500, 1500))
        return self.saved("page", small)

    def saved(self, what: str, picture: Image.Image) -> str:
        name = f"{self.label}-{what}.jpg"
        keep_picture(picture, self.folder / name)
        return name


def _read(
    page: Straightened,
    picture: Image.Image,
    printed: PrintedPage,
    blank: Image.Image | None,
    pictures: _Pictures,
) -> tuple[str, tuple[PartReading, ...]]:
    """The whole page's picture, and each part's reading. Only `picture` may be in colour."""
    shown = page.showing(picture)
    in_colour = None if picture.mode == "L" else shown
    cells = {field: find_cells(page, field, in_colour) for field in printed.fields if field.length}
    # Two codes are enough, if the printed lines then are where they should be.
    is_located = len(page.corners) > 2 or (bool(cells) and all(found.on_lines for found in cells.values()))
    whole = pictures.whole(shown.piece((0, 0, *printed.size), _PAGE_SCALE) if is_located else picture)
    placed = {field: found for field, found in cells.items() if found.on_lines or is_located}
    readings, parts = read_answers(placed, printed.fields, blank), []
    for field in printed.fields:
        reading, name, found = readings.get(field, CellReading()), whole, cells.get(field)
        if field.kind != "page" and (found.on_lines if found else is_located):
            area = _shown_area(field, printed.size[0], found)
            name = pictures.saved(field.part, shown.piece(area, 2 * _ANSWER_SCALE).reduce(2))
        parts.append(PartReading(field.part, reading.text, round(reading.chance, 4), name, reading.doubt))
    return whole, tuple(parts)


def _shown_area(field: Field, page_width: float, found: FoundCells | None) -> Rectangle:
    """Return the area to show a person, which has all the ink that can raise a doubt."""
    if found:
        left, top, width, height = found.area
        return left + found.moved[0], top + found.moved[1], width, height
    top = field.rows[0][1]
    height = field.rows[-1][1] + field.rows[-1][3] - top
    return 30, top - _AROUND_WRITING, page_width - 60, height + 2 * _AROUND_WRITING


def read_answers(
    cells: Mapping[Field, FoundCells], fields: Sequence[Field], blank: Image.Image | None
) -> dict[Field, CellReading]:
    """Read the answers in these `cells`, on a page that has these `fields` and was printed as `blank`.

    A reading has a doubt unless it explains all the ink near it, in one pen.
    """
    read = {field: _read_field(found, field, fields, blank) for field, found in cells.items()}
    # An answer that the student left empty may have been filled in by someone else.
    used = Counter(pen for _, pens in read.values() if len(pens) == 1 for pen in pens - {MARKING})
    rare = {pen for pen, count in used.items() if 2 * count <= used.total()}
    return {
        field: reading._replace(doubt=OTHER_PEN) if len(pens) > 1 or pens & {MARKING, *rare} else reading
        for field, (reading, pens) in read.items()
    }


def _read_field(
    found: FoundCells, field: Field, fields: Sequence[Field], blank: Image.Image | None
) -> tuple[CellReading, set[str]]:
    rows = [row_spellings(found, row) for row in range(len(found.tops))]
    reading = read_choice(rows[0], field.letters) if field.letters else read_number(*rows)
    if not found.on_lines:
        return reading._replace(chance=0.0), set()
    others = (other for other in fields if other != field and other.kind != "page")
    writing = handwriting(found, field, others, blank)
    pens = pens_by_row(found, writing)
    if reading.row:
        first = read_number(rows[0])
        if MARKING in pens[1] - pens[0]:
            # The student's own answer is the one to suggest.
            reading = first._replace(doubt=OTHER_PEN)
        elif first.text and first.chance > 0.1 and rows_differ_in_darkness(found, writing):
            reading = reading._replace(doubt=OTHER_PEN)
    marks = rows[reading.row][0].marks
    return _held_to_the_ink(reading, marks, found, writing, bool(field.letters)), set().union(*pens)


def _held_to_the_ink(
    reading: CellReading, marks: Sequence[Mark], found: FoundCells, writing: Handwriting, is_choice: bool
) -> CellReading:
    """Check a reading against the ink, since the network may overlook what is small or strange to it."""
    read = (found, writing, reading.row, marks)
    if reading.text[:1].isdigit() and has_unread_minus(*read):
        return reading._replace(text=f"-{reading.text}", doubt=reading.doubt or OTHER_INK)
    if has_other_ink(*read, is_choice) or (
        not is_choice and "." not in reading.text and has_unread_point(*read)
    ):
        return reading._replace(doubt=reading.doubt or OTHER_INK)
    return reading
