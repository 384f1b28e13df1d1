"""Reading a page's answers. A reading has a doubt unless it explains all the ink near it, in one pen."""

from collections import Counter
from collections.abc import Mapping, Sequence

from PIL import Image

from gradekit.scanning.cell_reading import CellReading, read_choice, read_number, row_spellings
from gradekit.scanning.cell_rows import FoundCells
from gradekit.scanning.cell_spelling import OTHER_INK, OTHER_PEN, Mark
from gradekit.scanning.handwriting import Handwriting, handwriting
from gradekit.scanning.other_ink import has_other_ink, has_unread_minus, has_unread_point
from gradekit.scanning.pens import MARKING, pens_by_row, rows_differ_in_darkness
from gradekit.scanning.printings import Field


def read_answers(
    cells: Mapping[Field, FoundCells], fields: Sequence[Field], blank: Image.Image | None
) -> dict[Field, CellReading]:
    """Those in these `cells`, on a page that has these `fields` and was printed as `blank`."""
    read = {field: _read(found, field, fields, blank) for field, found in cells.items()}
    # An answer that the student left empty may have been filled in by someone else.
    used = Counter(pen for _, pens in read.values() if len(pens) == 1 for pen in pens - {MARKING})
    rare = {pen for pen, count in used.items() if 2 * count <= used.total()}
    return {
        field: reading._replace(doubt=OTHER_PEN) if len(pens) > 1 or pens & {MARKING, *rare} else reading
        for field, (reading, pens) in read.items()
    }


def _read(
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
    """The network may overlook what is small or strange to it, so the ink is measured too."""
    read = (found, writing, reading.row, marks)
    if reading.text[:1].isdigit() and has_unread_minus(*read):
        return reading._replace(text=f"-{reading.text}", doubt=reading.doubt or OTHER_INK)
    if has_other_ink(*read, is_choice) or (
        not is_choice and "." not in reading.text and has_unread_point(*read)
    ):
        return reading._replace(doubt=reading.doubt or OTHER_INK)
    return reading
