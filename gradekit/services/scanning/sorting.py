"""Sorting the pages that were read into each student's paper, and those that a person must see to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from gradekit.exams.key.model import Key, Sheet
from gradekit.scanning.page_codes import PageCode
from gradekit.scanning.page_reading import PageReading, PartReading
from gradekit.scanning.printings import Printings
from gradekit.services.scanning.backs import codeless_pages
from gradekit.services.scanning.readings import ReadPage, ReadPages
from gradekit.services.scanning.repeats import AnswerScan, Comparisons, do_differ, ranked, settled
from gradekit.values.lazy import cached_property

_UNPLACED = (
    "it has writing and no code, and the order of the pages does not show whose it is. Look at it when you "
    "mark, or scan that student's pages in a file of their own."
)


class Seen(NamedTuple):
    """One page in a scan, and where it came from."""

    source: str
    reading: PageReading


class StrayPage(NamedTuple):
    """A page that is in nobody's paper. It is "foreign", "unreadable" or "unplaced"."""

    kind: str
    source: str
    cause: str
    picture: str = ""


@dataclass
class Paper:
    """What was found of one sheet: every scan of each page, and each back with the page before it."""

    sheet: Sheet
    pages: dict[int, list[Seen]] = field(default_factory=dict)
    backs: list[tuple[int, Seen]] = field(default_factory=list)
    missing: list[int] = field(default_factory=list)
    comparisons: Comparisons = field(default_factory=dict)

    @property
    def has_every_answer(self) -> bool:
        return all(self.readings(part.id) for part in self.sheet.parts)

    @property
    def who(self) -> str:
        return str(self.sheet.student or f"sheet {self.sheet.code}")

    @property
    def twice(self) -> dict[int, list[Seen]]:
        return {number: scans for number, scans in sorted(self.pages.items()) if scans[1:]}

    @cached_property
    def scans_by_part(self) -> dict[str, list[AnswerScan]]:
        """Every scan of each answer, as they came."""
        found: dict[str, list[AnswerScan]] = {}
        for source, page in (seen for scans in self.pages.values() for seen in scans):
            for reading in page.parts:
                found.setdefault(reading.part, []).append(AnswerScan(source, page, reading))
        return found

    def scans(self, part: str) -> list[AnswerScan]:
        """Return the scans of an answer that count, the best first."""
        return ranked(self.scans_by_part.get(part, ()), self.comparisons)

    def reading(self, part: str) -> PartReading | None:
        """What goes into the table. Scans that differ leave it unsure."""
        return settled(scans) if (scans := self.scans(part)) else None

    def readings(self, part: str) -> list[PartReading]:
        """Return the reading of every scan of an answer, whether it counts or not."""
        return [scan.reading for scan in self.scans_by_part.get(part, ())]

    def differing(self, page: int) -> list[str]:
        """The parts on a page whose scans may not be of one paper."""
        parts = dict.fromkeys(each.part for seen in self.pages[page] for each in seen.reading.parts)
        return [part for part in parts if do_differ(self.scans(part))]


class SortedPages(NamedTuple):
    """Scanned pages, sorted into papers. `unseen` has the named sheets of which no page was found."""

    papers: list[Paper]
    strays: list[StrayPage]
    unseen: list[Sheet]


def sort_pages(key: Key, printings: Printings, pages: ReadPages, comparisons: Comparisons) -> SortedPages:
    papers = {sheet.code: Paper(sheet) for sheet in (*key.sheets, *key.withdrawn)}
    strays, exams = [], {exam for exam, _, _ in printings}
    for page, found in _each(pages):
        if found.outcome == "read" and found.code and found.code.sheet in papers:
            papers[found.code.sheet].pages.setdefault(found.code.page, []).append(Seen(page.source, found))
        elif found.outcome in ("read", "foreign") and found.code:
            cause = _why_foreign(found.code.sheet, found.code.exam in exams, found.code.sheet in papers, key)
            strays.append(StrayPage("foreign", page.source, cause, found.picture))
        elif found.outcome == "failed":
            strays.append(StrayPage("unreadable", page.source, found.cause))
    found_papers = [paper for paper in papers.values() if paper.pages]
    _fill_in(found_papers, printings, comparisons)
    strays += _partly_read(pages, papers)
    strays += _after_filing_backs(pages, papers)
    present = {paper.sheet.student.id for paper in found_papers if paper.sheet.student}
    unseen = [sheet for sheet in key.sheets if sheet.student and sheet.student.id not in present]
    return SortedPages(found_papers, strays, unseen)


def _each(pages: ReadPages) -> Iterator[tuple[ReadPage, PageReading]]:
    return ((page, found) for page in pages.values() for found in page.found)


def _fill_in(papers: list[Paper], printings: Printings, comparisons: Comparisons) -> None:
    """Give each paper the numbers of its missing pages, and its own comparisons."""
    standards: dict[str, list[str]] = {}
    for standard, other in comparisons:
        standards.setdefault(other, []).append(standard)
    for paper in papers:
        found = [seen.reading for scans in paper.pages.values() for seen in scans]
        printed = (printings.get(page.code[:3]) for page in found if page.code)
        count = min((len(printing.pages) for printing in printed if printing), default=0)
        paper.missing = [number for number in range(1, count + 1) if number not in paper.pages]
        pairs = ((standard, page.picture) for page in found for standard in standards.get(page.picture, ()))
        paper.comparisons = {pair: comparisons[pair] for pair in pairs}


def _partly_read(pages: ReadPages, papers: Mapping[str, Paper]) -> Iterator[StrayPage]:
    """The pages that share a picture with another, and could not be read there."""
    for page, found in _each(pages):
        if found.outcome == "uncoded" and page.found[1:]:
            cause = "it seems to show one more page, with no code that can be read. Scan that page alone."
            yield StrayPage("unreadable", page.source, cause, found.picture)
        elif found.outcome == "hidden" and found.code:
            paper = papers.get(found.code.sheet)
            if not (paper and found.code.page in paper.pages):
                cause = f"{_page_name(found.code, papers)} is partly hidden or cut off. Scan that page alone."
                yield StrayPage("unreadable", page.source, cause, found.picture)


def _after_filing_backs(pages: ReadPages, papers: Mapping[str, Paper]) -> list[StrayPage]:
    """Put each back into its paper, and return the other pages that have no code."""
    files: dict[str, list[ReadPage]] = {}
    for page in pages.values():
        files.setdefault(page.digest, []).append(page)
    strays = []
    for file in files.values():
        for each in codeless_pages(sorted(file, key=lambda page: page.number)):
            before, after = (papers.get(code.sheet) if code else None for code in (each.before, each.after))
            seen = Seen(each.page.source, each.page.found[0])
            # Beside a gap in a paper it is more likely the page that is missing, with its codes spoilt.
            if not (before or after) or any(near and near.missing for near in (before, after)):
                cause = "no code on it can be read. Scan it again, unless it is a back or a loose sheet."
                strays.append(StrayPage("unreadable", seen.source, cause, seen.reading.picture))
            elif each.is_back and before and each.before:
                before.backs.append((each.before.page, seen))
            else:
                strays.append(StrayPage("unplaced", seen.source, _UNPLACED, seen.reading.picture))
    return strays


def _page_name(code: PageCode, papers: Mapping[str, Paper]) -> str:
    return f"page {code.page} of {papers[code.sheet].who if code.sheet in papers else f'sheet {code.sheet}'}"


def _why_foreign(code: str, has_our_title: bool, is_our_sheet: bool, key: Key) -> str:
    if has_our_title and is_our_sheet:
        return (
            f"sheet {code} was printed in a way that this folder has no record of. Print it again here, "
            "just as it was printed then, and scan it again."
        )
    if code in key.outdated:
        return f"sheet {code} is from before the exam was drawn anew. Its key is {key.outdated[code]}."
    return f"it is from another exam: its sheet is {code}."
