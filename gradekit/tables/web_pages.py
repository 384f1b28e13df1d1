"""The table in a web page, which many registrars' systems send under the name of a workbook."""

import re
from html.parser import HTMLParser

from gradekit import limits
from gradekit.errors import Damaged, TooLarge

# No character has so long a number, and one of thousands of digits makes Python's `unescape` fail.
_OVERLONG_REFERENCE = re.compile(r"&#\d{8,};?")


def safe_to_unescape(markup: str) -> str:
    return _OVERLONG_REFERENCE.sub(" ", markup)


def is_web_page(text: str) -> bool:
    return bool(re.match(r"\s*<(!doctype|!--|html|head|meta|style|body|div|\?xml|table)", text[:200], re.I))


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

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr" or (tag in ("td", "th") and not self.rows):
            self.rows.append([])
        if tag in ("td", "th"):
            span = dict(attrs).get("colspan") or ""
            width = max(int(span), 1) if re.fullmatch("[0-9]{1,2}", span) else 1
            self._cell, self._cells = [], self._cells + width
            self.rows[-1] += [self._cell, *([] for _ in range(width - 1))]
        elif tag in ("tr", "style", "script"):
            self._cell = None
        else:
            self.handle_data({"br": " ", "p": " ", "div": " ", "sup": "^"}.get(tag, ""))
        if self._cells > limits.FILLED_CELLS:
            raise TooLarge(f"the table has more than the limit of {limits.FILLED_CELLS:,} cells.")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._cell.append(data)
