"""Text whose cells are separated by commas, semicolons, tabs or bars."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from gradekit import limits
from gradekit.errors import GradekitError
from gradekit.files.text import decode
from gradekit.lms.headings import HEADER_ROWS, find_header

# The tab is first, so that a single column of "Last, First" stays whole.
_SEPARATORS = "\t,;|"
_LINE = re.compile(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n")
_DECLARED = re.compile(r'"?sep=([^\w\s"]|\t)"?[,;\t]*(\r\n?|\n)', re.IGNORECASE)
_SAMPLE = 1 * limits.MB
_OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a word processor's file",
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
}

csv.field_size_limit(limits.TABLE_FILE_BYTES)


@dataclass(frozen=True, slots=True)
class Dialect:
    encoding: str = "utf-8"
    separator: str = ","
    newline: str = "\r\n"
    quotes_all: bool = False

    def written(self, rows: Iterable[Sequence[str]]) -> bytes:
        buffer = io.StringIO()
        writer = csv.writer(
            buffer,
            delimiter=self.separator,
            lineterminator=self.newline,
            quoting=csv.QUOTE_ALL if self.quotes_all else csv.QUOTE_MINIMAL,
        )
        writer.writerows(rows)
        return buffer.getvalue().encode(self.encoding)


def plain_text(data: bytes) -> tuple[str, str]:
    """As `decode`, for a file that may turn out not to be text."""
    kind = next((kind for start, kind in _OTHER_KINDS.items() if data.startswith(start)), "")
    if not kind:
        text, encoding = decode(data)
        text = text.rstrip("\x00\x1a").lstrip("\ufeff")
        if "\x00" not in text:
            return text, encoding
    raise GradekitError(f"this is {kind or 'a binary file'}, and plain text, CSV or a workbook is needed.")


def read_delimited(data: bytes) -> tuple[Iterator[list[str]], Dialect]:
    text, encoding = plain_text(data)
    if re.match(r"\s*<(!doctype|html|\?xml|table)", text[:200], re.IGNORECASE):
        raise GradekitError(
            "this is a web page or XML, and a table is needed. Download it as CSV, or open it in a "
            "spreadsheet and save it as CSV."
        )
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:_SAMPLE], candidate))
    if text.count(separator) > limits.TABLE_CELLS:
        raise GradekitError(f"the table has more than the limit of {limits.TABLE_CELLS:,} cells.")
    # Not at the limit itself: cells hold line breaks, and a spreadsheet may save a million empty rows.
    if max(text.count("\n"), text.count("\r")) > 3 * limits.TABLE_ROWS:
        raise GradekitError(f"the table has more than the limit of {limits.TABLE_ROWS:,} rows.")
    newline = "\r\n" if "\r" in text[:_SAMPLE] else "\n"
    quotes_all = bool(re.match(f'"[^"]*"{re.escape(separator)}"', text))
    return _records(text, separator), Dialect(encoding, separator, newline, quotes_all)


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in _LINE.finditer(text))


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How many headings this separator brings to light: known ones, then any."""
    records = csv.reader(_lines(sample), delimiter=separator, skipinitialspace=True)
    rows = list(islice((cells for cells in records if any(cells)), HEADER_ROWS))
    return find_header(rows)[1] if rows else (0, 0)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """A quotation mark that is never closed would swallow the rows after it, so that is refused."""
    spaced = f'{separator} "' in text
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in _lines(text):
            if len(line) > limits.TABLE_COLUMNS and line.count(separator) > 10 * limits.TABLE_COLUMNS:
                raise GradekitError(f"the table has more than the limit of {limits.TABLE_COLUMNS:,} columns.")
            taken.append(line)
            yield line

    for number, cells in enumerate(csv.reader(lines(), delimiter=separator, skipinitialspace=spaced), 1):
        if len(taken) > 1:
            try:
                next(csv.reader(taken, delimiter=separator, skipinitialspace=spaced, strict=True))
            except csv.Error:
                raise GradekitError(
                    f'row {number} opens a quotation mark (") and does not close it, so the rows after it '
                    "cannot be told apart. Close or remove it, or download the file again."
                ) from None
        taken.clear()
        yield cells
