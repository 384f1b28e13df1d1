"""Where the answers are on each sheet, for every way that it has been printed."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from gradekit import limits
from gradekit.documents.figures.answer_cells import Rectangle, rows_in
from gradekit.errors import Damaged, GradekitError, NewerFormat
from gradekit.exams.key.codes import answers_of
from gradekit.exams.key.model import Masthead, Sheet
from gradekit.files.text import read_text
from gradekit.scanning.page_codes import PageCode, short, stamp
from gradekit.typeset.batches import Printed
from gradekit.typeset.compiled import Place

FORMAT = 1
PAGES_NAME, PRINTINGS_NAME = "pages.json", "printings.json"
# The place of a student's handwritten name stands among the parts under this label.
NAME = "name"
# In points: a page is between a card and A0, and a cell is large enough to write in.
_SHORTEST_PAGE, _LONGEST_PAGE, _SMALLEST_CELL = 100, 3_400, 4


class Field(NamedTuple):
    """The place for a part's answer: "number", "choice", "writing", or the whole "page".

    Each of a number's or a choice's `rows` has `length` cells. A number's second row is for a correction.
    """

    part: str
    kind: str
    rows: tuple[Rectangle, ...]
    length: int = 0
    letters: str = ""

    def cells(self, row: int) -> list[Rectangle]:
        left, top, width, height = self.rows[row]
        return [
            (left + n * width / self.length, top, width / self.length, height) for n in range(self.length)
        ]


class PrintedPage(NamedTuple):
    size: tuple[float, float]
    fields: tuple[Field, ...]


@dataclass(frozen=True, slots=True)
class Printing:
    """One sheet as it was printed once. `exam`, `sheet` and `name` are in its pages' codes.

    One that was read from a record knows that record's `folder`, where its PDF is likely to be.
    """

    exam: str
    sheet: str
    name: str
    pages: tuple[PrintedPage, ...]
    folder: Path | None = None

    @property
    def label(self) -> tuple[str, str, str]:
        return self.exam, self.sheet, self.name


Printings = dict[tuple[str, str, str], Printing]


def printing_of(heading: Masthead, sheet: Sheet, printed: Printed) -> Printing:
    """Describe how a sheet was printed.

    Its name follows its places and answers, so printing the same pages again gives the same codes.
    """
    pages = tuple(
        PrintedPage(
            (round(width, 1), round(height, 1)),
            tuple(_field(place) for place in printed.places if place.page == number),
        )
        for number, (width, height) in enumerate(printed.sizes, 1)
    )
    exam = _digest([heading.title, heading.course, heading.date], 3)
    return Printing(exam, sheet.code, _digest([pages, list(map(str, answers_of(sheet.problems)))], 4), pages)


def stamps(heading: Masthead, sheet: Sheet, printed: Printed) -> list[bytes]:
    printing = printing_of(heading, sheet, printed)
    return [stamp(PageCode(*printing.label, n), page.size) for n, page in enumerate(printing.pages, 1)]


@lru_cache(maxsize=1024)
def _field(place: Place) -> Field:
    part, kind, cells = [*place.name.split(), "", ""][:3]
    count = int(cells) if cells.isdecimal() else len(cells)
    whole = (place.left, place.top, place.width, place.height)
    rows = tuple(map(_rounded, rows_in(whole, kind, count) if count else [whole]))
    return Field(part, kind, rows, count, cells if kind == "choice" else "")


def _rounded(rectangle: Rectangle) -> Rectangle:
    left, top, width, height = (round(length, 1) for length in rectangle)
    return left, top, width, height


def _digest(facts: object, length: int) -> str:
    return short(int.from_bytes(hashlib.sha256(json.dumps(facts).encode()).digest()), length)


def write_page_map(printings: Iterable[Printing], path: Path) -> None:
    """Write pages.json, which says for other programs where each cell is in the PDF of these printings."""
    pages = ((printing, *page) for printing in printings for page in enumerate(printing.pages, 1))
    entries = (
        {
            "sheet": printing.sheet,
            "pdf_page": pdf_page,
            "page": number,
            "size": page.size,
            "boxes": [_box(field) for field in page.fields if field.kind == "number"],
            "choices": [_box(field) for field in page.fields if field.kind == "choice"],
            "areas": [{"part": f.part, "area": f.rows[0]} for f in page.fields if f.kind == "writing"],
        }
        for pdf_page, (printing, number, page) in enumerate(pages, 1)
    )
    _write_list(path, "pages", entries)


def _box(field: Field) -> dict[str, object]:
    rows = (_rounded_cells(field, row) for row in range(len(field.rows)))
    box: dict[str, object] = {"part": field.part, **dict(zip(("cells", "correction"), rows, strict=False))}
    return box | ({"options": list(field.letters)} if field.letters else {})


@lru_cache(maxsize=1024)
def _rounded_cells(field: Field, row: int) -> list[Rectangle]:
    """Round a row's cells. This is cached, since many sheets have their cells in the same place."""
    return [_rounded(cell) for cell in field.cells(row)]


def write_printings(printings: Iterable[Printing], path: Path) -> None:
    entries = ({"exam": p.exam, "sheet": p.sheet, "name": p.name, "pages": p.pages} for p in printings)
    _write_list(path, "printings", entries)


def _write_list(path: Path, name: str, entries: Iterator[dict[str, Any]]) -> None:
    """An entry to a line, so that a large class's are never all in memory."""
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write(f'{{"format": {FORMAT}, "{name}": [')
        for number, entry in enumerate(entries):
            file.write(("," if number else "") + "\n" + json.dumps(entry, separators=(",", ":")))
        file.write("\n]}\n")


def read_printings(path: Path) -> Printings:
    if not path.exists():
        return {}
    try:
        data = json.loads(read_text(path, limits.KEY_FILE_BYTES))
        if data["format"] <= FORMAT:
            printings = (_printing(entry, path.parent) for entry in data["printings"])
            return {printing.label: printing for printing in printings}
    except (GradekitError, ValueError, LookupError, TypeError, OverflowError, RecursionError):
        raise Damaged(
            "it is damaged, and says where the answers are on the printed pages. Restore it from a copy, or "
            "remove it and print again just as before.",
            at=path,
        ) from None
    raise NewerFormat("it is from a newer version of gradekit. Upgrade gradekit.", at=path)


def _printing(entry: dict[str, Any], folder: Path) -> Printing:
    pages = tuple(
        PrintedPage(
            (float(width), float(height)),
            tuple(
                Field(str(part), str(kind), tuple(map(_rounded, rows)), int(count), str(letters))
                for part, kind, rows, count, letters in fields
            ),
        )
        for (width, height), fields in entry["pages"]
    )
    if not all(map(_can_be_printed, pages)):
        raise ValueError
    return Printing(str(entry["exam"]), str(entry["sheet"]), str(entry["name"]), pages, folder)


@lru_cache(maxsize=1024)
def _can_be_printed(page: PrintedPage) -> bool:
    return all(_SHORTEST_PAGE <= side <= _LONGEST_PAGE for side in page.size) and all(
        _can_be_cut_out(field, max(page.size)) for field in page.fields
    )


def _can_be_cut_out(field: Field, reach: float) -> bool:
    """Whether a picture can be cut for a field.

    Its part goes into a picture's name. A layout may put it over the page's edge, but not far.
    """
    (_, top, width, height), *lower = field.rows
    is_near = all(abs(length) <= 2 * reach for row in field.rows for length in row)
    if not (re.fullmatch(r"[\w-]{1,40}", field.part, re.ASCII) and is_near and height >= 0):
        return False
    return not field.length or (
        0 < field.length * _SMALLEST_CELL <= width
        and height >= _SMALLEST_CELL
        and re.fullmatch("[A-Z]*", field.letters) is not None
        and (len(field.letters), len(lower)) in ((field.length, 0), (0, 1))
        and all(0 < row[1] - top <= 3 * height for row in lower)
    )
