"""scanned/review.html: each picture beside its reading, and the pages that need a person."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from gradekit.exams.key.model import Key, Sheet
from gradekit.grading.submissions import CONFIRMED
from gradekit.lms.responses.layouts.long import status_of
from gradekit.pages.report import page_environment
from gradekit.parts.rules import Rulebook
from gradekit.scanning.cell_reading import DOUBTS
from gradekit.scanning.printings import NAME
from gradekit.services.scanning.answer_table import ScannedAnswer
from gradekit.services.scanning.pictures import PICTURES_FOLDER, is_our_picture
from gradekit.services.scanning.repeats import AnswerScan, are_disputed, settled
from gradekit.services.scanning.sorting import Paper, SortedPages
from gradekit.values.lazy import cached_property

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
        return TO_MARK if row.place in self._manual else status_of(row.status)

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(map(self.status, self.rows))

    @cached_property
    def rows_by_sheet(self) -> dict[str, list[tuple[int, ScannedAnswer]]]:
        """The table's rows by their sheets' codes, each with its number in a spreadsheet."""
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
    def overtaken(self) -> list[tuple[Paper, ScannedAnswer]]:
        """The answers that a person confirmed before a scan showed other writing there."""
        return [
            (paper, row)
            for paper in self.pages.papers
            if paper.twice
            for _, row in self.rows_by_sheet.get(paper.sheet.code, ())
            if self.status(row) == CONFIRMED and _is_overtaken(row, paper.scans(row.place[1]))
        ]

    @cached_property
    def _manual(self) -> set[tuple[str, str]]:
        sheets = (paper.sheet for paper in self.pages.papers)
        return {(sheet.code, part.id) for sheet in sheets for part in sheet.parts if part.marker == "person"}


def _is_overtaken(row: ScannedAnswer, scans: Sequence[AnswerScan]) -> bool:
    """A confirmed row keeps the picture that was seen. A faded scan is not among those that count."""
    pictures = [f"{PICTURES_FOLDER}/{scan.reading.picture}" for scan in scans]
    if not scans or row.picture == pictures[0] or (row.picture in pictures and not are_disputed(scans)):
        return False
    return not row.answer or scans[0].reading.text not in ("", row.answer.replace(",", "."))


def review_html(state: ScanState) -> str:
    environment = page_environment(__name__)
    environment.filters["picture"] = lambda name: f"{PICTURES_FOLDER}/{name}"
    environment.tests["our_picture"] = is_our_picture
    return environment.get_template(REVIEW_NAME).render(
        state=state, why=why_it_waits, rivals=rival_scans, name_field=NAME, rulebook=state.key.rulebook
    )


def rival_scans(paper: Paper, part: str) -> list[AnswerScan]:
    """The scans of an answer that a person must choose among, if there are any."""
    scans = paper.scans(part)
    return scans if are_disputed(scans) else []


def caution(paper: Paper, part: str) -> str:
    """What a person must look for in an answer, beyond whether its characters were read right."""
    if not (scans := paper.scans(part)):
        return ""
    return "Two scans differ" if are_disputed(scans) else DOUBTS.get(settled(scans).doubt, "")


def why_it_waits(paper: Paper, row: ScannedAnswer, rulebook: Rulebook) -> str:
    if words := caution(paper, row.place[1]):
        return words
    part = next((part for part in paper.sheet.parts if part.id == row.place[1]), None)
    if part and part.cells(rulebook[part.id])[0] == "writing":
        return "Type what is written"
    best = next(iter(paper.scans(row.place[1])), None)
    if not (best and best.is_sure):
        return "Hard to read"
    return "Clear, but not full marks" if best.reading.text else "Seems blank"
