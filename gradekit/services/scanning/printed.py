"""Keeping what a scan will need to know of the sheets that were printed."""

from collections.abc import Sequence
from pathlib import Path

from gradekit.errors import CannotWrite, Notice, listed
from gradekit.exams.key.model import Masthead, Sheet
from gradekit.files.output import Output, writing_to
from gradekit.scanning.printings import (
    PAGES_NAME,
    PRINTINGS_NAME,
    Printings,
    printing_of,
    read_printings,
    write_page_map,
    write_printings,
)
from gradekit.typeset.batches import Printed


def keep_printings(
    heading: Masthead, sheets: Sequence[Sheet], printed: Sequence[Printed], output: Output, is_whole: bool
) -> list[Notice]:
    """Add these to the printings on record. The exam's `whole` set of sheets gets its pages.json too."""
    made = [printing_of(heading, sheet, each) for sheet, each in zip(sheets, printed, strict=True)]
    _add({printing.label: printing for printing in made}, output)
    if is_whole:
        write_page_map(made, output.path(PAGES_NAME))
    marked = {field.part for page in made[0].pages for field in page.fields}
    if lacking := [part.id for part in sheets[0].parts if part.id not in marked]:
        cause = f"your layout marks no place for {listed(lacking)}, so a scan will not find those answers."
        return [Notice("layout_lacks", cause, mend="copy_layout")]
    return []


def keep_beside_key(printed_in: Path, exam: Path) -> list[Notice]:
    """Sheets that were printed into another folder are still scanned in the exam's."""
    try:
        with writing_to(exam) as output:
            _add(read_printings(printed_in / PRINTINGS_NAME), output)
    except CannotWrite:
        cause = f"{exam} cannot be written. To scan these, copy its key.json to {printed_in} and scan there."
        return [Notice("printings_elsewhere", cause)]
    return []


def _add(printings: Printings, output: Output) -> None:
    new = output.path(PRINTINGS_NAME)
    earlier = read_printings(new if new.exists() else output.folder / PRINTINGS_NAME)
    write_printings((earlier | printings).values(), new)
