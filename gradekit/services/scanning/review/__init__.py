"""scanned/review.html: each picture beside its reading, and the pages that need a person."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from gradekit.exams.key.model import Key, Sheet
from gradekit.lms.responses.layouts.long import status_of
from gradekit.pages.report import page_environment
from gradekit.parts.rules import Rulebook
from gradekit.scanning.cell_reading import CONFIDENT
from gradekit.scanning.printings import NAME
from gradekit.services.scanning.answer_table import ScannedAnswer
from gradekit.services.scanning.pictures import PICTURES_FOLDER, is_our_picture
from gradekit.services.scanning.sorting import Paper, SortedPages

REVIEW_NAME = "review.html"
TO_MARK = "mark"


@dataclass(frozen=True)
class ScanState:
    """All that has been scanned of an exam, with the table as it stands."""

    key: Key
    pages: SortedPages
    rows: Sequence[ScannedAnswer]

    def status(self, row: ScannedAnswer) -> str:
        """A part that a person marks has no reading to confirm."""
        return TO_MARK if row.place[1] in self._manual else status_of(row.status)

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(map(self.status, self.rows))

    @cached_property
    def rows_by_sheet(self) -> dict[str, list[tuple[int, ScannedAnswer]]]:
        """Each with its number in a spreadsheet."""
        rows: dict[str, list[tuple[int, ScannedAnswer]]] = {}
        for number, row in enumerate(self.rows, 2):
            rows.setdefault(row.place[0], []).append((number, row))
        return rows

    @cached_property
    def nameless(self) -> list[Paper]:
        named = {row.place[0] for row in self.rows if row.id or row.name}
        return [
            paper for paper in self.pages.papers if not paper.sheet.student and paper.sheet.code not in named
        ]

    @cached_property
    def unseen(self) -> list[Sheet]:
        """The sheets of students who have no page at all, nor a spare sheet under their ID."""
        present = {row.id for row in self.rows}
        return [sheet for sheet in self.pages.unseen if sheet.student and sheet.student.id not in present]

    @cached_property
    def _manual(self) -> set[str]:
        return {part.id for part in self.key.sheets[0].parts if part.marker == "person"}


def review_html(state: ScanState) -> str:
    environment = page_environment(__name__)
    environment.filters["picture"] = lambda name: f"{PICTURES_FOLDER}/{name}"
    environment.tests["our_picture"] = is_our_picture
    return environment.get_template(REVIEW_NAME).render(
        state=state, why=why_it_waits, name_field=NAME, rulebook=state.key.rulebook
    )


def why_it_waits(paper: Paper, row: ScannedAnswer, rulebook: Rulebook) -> str:
    readings = paper.readings(row.place[1])
    sure = {reading.text for reading in readings if reading.chance >= CONFIDENT}
    part = next((part for part in paper.sheet.parts if part.id == row.place[1]), None)
    if part and part.cells(rulebook[part.id])[0] == "writing":
        return "Type what is written"
    if len(sure) > 1:
        return "Two scans differ"
    return "Hard to read" if not sure else "Seems blank" if "" in sure else "Clear, but not full marks"
