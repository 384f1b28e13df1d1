"""Whose the pages without a code are, as far as the order of a file's pages shows it."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from gradekit.scanning.page_codes import PageCode
from gradekit.services.scanning.readings import ReadPage

# How many more pages without a code than with one a student's own file may end with.
_MOST_LOOSE = 3


class Codeless(NamedTuple):
    """A page with writing and no code, and the nearest codes in its file. A back is that of `before`."""

    page: ReadPage
    before: PageCode | None
    after: PageCode | None
    is_back: bool


def codeless_pages(pages: Sequence[ReadPage]) -> Iterator[Codeless]:
    """Yield the written pages that have no code, among one file's `pages` in order.

    A feeder may give each back after its front, or before it, or all the backs after all the fronts.
    """
    runs = [list(run) for _, run in groupby(pages, _has_no_code)]
    backs_follow = True
    for index, run in enumerate(runs):
        if not _has_no_code(run[0]):
            continue
        before = _codes(runs[index - 1]) if index else []
        after = _codes(runs[index + 1])[0] if runs[index + 1 :] else None
        last = before[-1] if before else None
        is_one_paper = bool(last) and all(_of_one_sheet(code, last) for code in before)
        if _of_one_sheet(last, after):
            is_back = is_one_paper or len(run) == 1
        elif len(runs) == 2:
            is_back = is_one_paper and len(run) <= len(before) + _MOST_LOOSE
        else:
            # A stack that is fed from the wrong side has its pages in reverse, and its backs first.
            numbers = [code.page for code in before if code]
            backs_follow &= not (is_one_paper and numbers != sorted(numbers))
            is_back = backs_follow and is_one_paper and len(run) == 1
            # A loose leaf adds two sides. One more or fewer means that a leaf is turned over.
            backs_follow &= len(run) % 2 == bool(index)
        yield from (Codeless(page, last, after, is_back) for page in run if _is_written(page))


def _has_no_code(page: ReadPage) -> bool:
    return all(found.outcome in ("blank", "uncoded") for found in page.found)


def _is_written(page: ReadPage) -> bool:
    return any(found.outcome == "uncoded" for found in page.found)


def _codes(pages: Sequence[ReadPage]) -> list[PageCode | None]:
    """List the pages' codes, with None for a page that may be anybody's."""
    return [found.code if found.outcome == "read" else None for page in pages for found in page.found]


def _of_one_sheet(one: PageCode | None, other: PageCode | None) -> bool:
    return bool(one and other and one.sheet == other.sheet)
