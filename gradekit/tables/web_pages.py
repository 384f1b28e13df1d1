"""The table in a web page or in Excel's old XML, which registrars send under the name of a workbook."""

import re
from html.parser import HTMLParser

from gradekit import limits
from gradekit.errors import Damaged, TooLarge

# No character has so long a number, and one of thousands of digits makes Python's `unescape` fail.
_OVERLONG_REFERENCE = re.compile(r"&#\d{8,};?")
_ROWS, _CELLS = ("tr", "row"), ("td", "th", "cell")
_COUNT = re.compile("[0-9]{1,3}")


def safe_to_unescape(markup: str) -> str:
    return _OVERLONG_REFERENCE.sub(" ", markup)


def is_web_page(text: str) -> bool:
    if re.match(r"\s*<(!doctype|!--|html|head|meta|style|body|div|\?xml|table)", text[:200], re.I):
        return True
    return bool(re.match(r"\s*<[a-zA-Z]", text[:200]) and re.search(r"<table[\s>]", text[:5000], re.I))


def web_table(text: str) -> list[list[str]]:
    """The rows of every table in it. Titles above the header are passed over as in any other file."""
    reader = _Reader()
    reader.feed(safe_to_unescape(text).replace("<![", " "))
    reader.close()
    if not any(reader.rows):
        raise Damaged(
            "this is a web page or XML, and a table is needed. Download it as CSV, or open it in a "
            "spreadsheet and save it as CSV."
        )
    # Where the page itself is not broken into lines, as Moodle's is not, a line break is one that was typed.
    space = r"[^\S\n]+" if "</td><td" in text and "</tr><tr" in text else r"\s+"
    return [[re.sub(space, " ", "".join(cell)).strip() for cell in row] for row in reader.rows]


class _Reader(HTMLParser):
    """A row or a cell ends where the next begins, since closing tags are often left out."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[list[str]]] = []
        self._cell: list[str] | None = None
        self._cells = 0
        # For each column with a cell that spans rows, that cell and the number of the last of them.
        self._spanning: dict[int, tuple[list[str], int]] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _ROWS or (tag in _CELLS and not self.rows):
            self.rows.append([])
        if tag in _CELLS:
            self._start_cell({name: int(text) for name, text in attrs if text and _COUNT.fullmatch(text)})
        elif tag in (*_ROWS, "style", "script", "comment"):
            self._cell = None
        else:
            self.handle_data({"br": " ", "p": " ", "div": " ", "sup": "^"}.get(tag, ""))

    def _start_cell(self, counts: dict[str, int]) -> None:
        row = self.rows[-1]
        before = len(row)
        while (above := self._spanning.get(len(row))) and above[1] >= len(self.rows):
            row.append(above[0])
        row += ([] for _ in range(counts.get("ss:index", 0) - 1 - len(row)))
        self._cell = []
        if (height := counts.get("rowspan", 1)) > 1:
            self._spanning[len(row)] = self._cell, len(self.rows) + height - 1
        width = counts.get("colspan", counts.get("ss:mergeacross", 0) + 1)
        row += [self._cell, *([] for _ in range(width - 1))]
        self._cells += len(row) - before
        if self._cells > limits.FILLED_CELLS:
            raise TooLarge(f"the table has more than the limit of {limits.FILLED_CELLS:,} cells.")

    def handle_endtag(self, tag: str) -> None:
        if tag in (*_CELLS, *_ROWS, "table"):
            self._cell = None
        if tag == "table":
            self._spanning.clear()

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data)
