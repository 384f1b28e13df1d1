"""scanned/readings.jsonl: what was read of every page of every batch, a line to a page.

A line is added as soon as its page is read, so a scan that is stopped goes on from there.
"""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from gradekit.errors import NewerFormat, printable
from gradekit.files.confinement import check_allowed, is_allowed
from gradekit.scanning.kept_pictures import PICTURE_NAME
from gradekit.scanning.page_codes import PageCode
from gradekit.scanning.page_reading import PageReading, PartReading

FORMAT = 1
# Whether a page with each outcome has a code.
_HAS_CODE = {"read": True, "foreign": True, "hidden": True, "blank": False, "uncoded": False, "failed": False}
_READING = re.compile(r"[-+.e0-9]*|[A-Z](, [A-Z])*")


class ReadPage(NamedTuple):
    """Page `number` of the file with this name, `digest` and count of `pages`, and what it showed."""

    file: str
    digest: str
    pages: int
    number: int
    found: Sequence[PageReading]

    @property
    def source(self) -> str:
        return f"{self.file}, page {self.number}" if self.pages > 1 else self.file


# By the file's digest and the page's number.
ReadPages = dict[tuple[str, int], ReadPage]


def read_pages(path: Path) -> ReadPages:
    """A later line replaces an earlier one for its page. A damaged one is passed over, as if never read."""
    pages: ReadPages = {}
    if not (path.exists() and is_allowed(path)):
        return pages
    with path.open("rb") as file:
        for line in file:
            with suppress(ValueError, LookupError, TypeError, OverflowError, RecursionError):
                data = json.loads(line)
                if data["format"] > FORMAT:
                    raise NewerFormat("it is from a newer version of gradekit. Upgrade gradekit.", at=path)
                if _is_sound(page := _page(data)):
                    pages[page.digest, page.number] = page
    return pages


@contextmanager
def adding_to(path: Path) -> Iterator[Callable[[ReadPage], None]]:
    check_allowed(path)
    with path.open("a", encoding="utf-8", newline="\n") as file:

        def add(page: ReadPage) -> None:
            # The line break comes first, to end any line that was cut short.
            file.write("\n" + json.dumps({"format": FORMAT, **page._asdict()}, separators=(",", ":")))
            file.flush()

        yield add


def _page(data: dict[str, Any]) -> ReadPage:
    found = [
        PageReading(
            str(outcome),
            str(picture),
            PageCode._make([*(printable(str(each)) for each in code[:-1]), int(code[-1])]) if code else None,
            tuple(_part(*part) for part in parts),
            printable(str(cause)),
            any(black_and_white),
        )
        # The first release did not note which scans were in black and white.
        for outcome, picture, code, parts, cause, *black_and_white in data["found"]
    ]
    name = printable(str(data["file"]))
    return ReadPage(name, str(data["digest"]), int(data["pages"]), int(data["number"]), found)


def _part(part: object, text: object, chance: float, picture: object, doubt: object = "") -> PartReading:
    """The first release noted no doubts."""
    return PartReading(str(part), str(text), float(chance), str(picture), str(doubt))


def _is_sound(page: ReadPage) -> bool:
    return bool(page.found and 1 <= page.number <= page.pages) and all(
        _HAS_CODE.get(found.outcome) is bool(found.code)
        and all(map(PICTURE_NAME.fullmatch, found.pictures))
        and all(0 <= part.chance <= 1 and _READING.fullmatch(part.text) for part in found.parts)
        for found in page.found
    )
