"""Sorting the pages that were read into each student's paper, and those that a person must see to."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gradekit.exams.key.model import Key, Sheet
from gradekit.scanning.cell_reading import CONFIDENT
from gradekit.scanning.page_reading import PageReading, PartReading
from gradekit.scanning.printings import Printings
from gradekit.services.scanning.readings import ReadPage, ReadPages


class Seen(NamedTuple):
    """One page in a scan, and where it came from."""

    source: str
    reading: PageReading


class StrayPage(NamedTuple):
    """A page that is in nobody's paper. It is "foreign" or "unreadable"."""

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

    @property
    def has_every_answer(self) -> bool:
        return all(self.readings(part.id) for part in self.sheet.parts)

    @property
    def who(self) -> str:
        return str(self.sheet.student or f"sheet {self.sheet.code}")

    @property
    def twice(self) -> dict[int, list[Seen]]:
        return {number: scans for number, scans in sorted(self.pages.items()) if scans[1:]}

    def reading(self, part: str) -> PartReading | None:
        """What goes into the table. Two clear scans that differ leave it unsure."""
        best, *others = self.readings(part) or [None]
        if best and any(other and other.text != best.text and other.chance >= CONFIDENT for other in others):
            return best._replace(chance=0.0)
        return best

    def readings(self, part: str) -> list[PartReading]:
        """Those of every scan of it, the surest first, and of equals the latest."""
        found = [
            r for scans in self.pages.values() for seen in scans for r in seen.reading.parts if r.part == part
        ]
        return sorted(found, key=lambda reading: reading.chance)[::-1]


class SortedPages(NamedTuple):
    """`unseen` has the named sheets of which no page was found."""

    papers: list[Paper]
    strays: list[StrayPage]
    unseen: list[Sheet]


def sort_pages(key: Key, printings: Printings, pages: ReadPages) -> SortedPages:
    papers = {sheet.code: Paper(sheet) for sheet in (*key.sheets, *key.withdrawn)}
    strays, exams = [], {exam for exam, _, _ in printings}
    for page, found in _each(pages):
        if found.outcome == "read" and found.code and found.code.sheet in papers:
            papers[found.code.sheet].pages.setdefault(found.code.page, []).append(Seen(page.source, found))
        elif found.outcome == "foreign" and found.code:
            cause = _why_foreign(found.code.sheet, found.code.exam in exams, found.code.sheet in papers, key)
            strays.append(StrayPage("foreign", page.source, cause, found.picture))
        elif found.outcome == "failed":
            strays.append(StrayPage("unreadable", page.source, found.cause))
    for paper in papers.values():
        codes = (seen.reading.code for scans in paper.pages.values() for seen in scans)
        printed = (printings.get(code[:3]) for code in codes if code)
        count = min((len(printing.pages) for printing in printed if printing), default=0)
        paper.missing = [number for number in range(1, count + 1) if number not in paper.pages]
    for page, found in _each(pages):
        if found.outcome == "uncoded":
            before, after = (_nearest(pages, page, step, papers) for step in (-1, 1))
            # Beside a gap in a paper it is more likely the page that is missing, with its codes spoilt.
            if before and not any(near and near[0].missing for near in (before, after)):
                before[0].backs.append((before[1], Seen(page.source, found)))
            else:
                cause = "no code on it can be read. Scan it again, unless it is a back or a loose sheet."
                strays.append(StrayPage("unreadable", page.source, cause, found.picture))
    found_papers = [paper for paper in papers.values() if paper.pages]
    present = {paper.sheet.student.id for paper in found_papers if paper.sheet.student}
    unseen = [sheet for sheet in key.sheets if sheet.student and sheet.student.id not in present]
    return SortedPages(found_papers, strays, unseen)


def _each(pages: ReadPages) -> Iterator[tuple[ReadPage, PageReading]]:
    return ((page, found) for page in pages.values() for found in page.found)


def _nearest(
    pages: ReadPages, page: ReadPage, step: int, papers: dict[str, Paper]
) -> tuple[Paper, int] | None:
    """The paper and page that come just before or after this one in its file, past any other backs."""
    for distance in range(1, 5):
        near = pages.get((page.digest, page.number + step * distance))
        found: Sequence[PageReading] = near.found if near else ()
        for code in (each.code for each in found if each.code):
            return (
                (papers[code.sheet], code.page) if code.sheet in papers and papers[code.sheet].pages else None
            )
    return None


def _why_foreign(code: str, has_our_title: bool, is_our_sheet: bool, key: Key) -> str:
    if has_our_title and is_our_sheet:
        return (
            f"sheet {code} was printed in a way that this folder has no record of. Print it again here, "
            "just as it was printed then, and scan it again."
        )
    if code in key.outdated:
        return f"sheet {code} is from before the exam was drawn anew. Its key is {key.outdated[code]}."
    return f"it is from another exam: its sheet is {code}."
