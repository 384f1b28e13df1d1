"""Text whose cells are separated by commas, semicolons, tabs, bars or colons."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import Damaged, TooLarge
from gradekit.files.text import decode
from gradekit.tables.headings import HEADER_ROWS, find_header
from gradekit.tables.json_records import is_json, json_table
from gradekit.tables.web_pages import is_web_page, web_table

# The tab is first, so that a single column of "Last, First" stays whole.
_SEPARATORS = "\t,;|:"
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
    is_web_page: bool = False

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


def decoded_text(data: bytes) -> tuple[str, str]:
    """As `decode`, for a file that may turn out not to be text."""
    kind = next((kind for start, kind in _OTHER_KINDS.items() if data.startswith(start)), "")
    if not kind:
        text, encoding = decode(data)
        text = text.rstrip("\x00\x1a").lstrip("\ufeff")
        if "\x00" not in text:
            return text, encoding
    raise Damaged(f"this is {kind or 'a binary file'}, and plain text, CSV or a workbook is needed.")


def read_delimited(data: bytes) -> tuple[Iterator[list[str]], Dialect]:
    text, encoding = decoded_text(data)
    if is_web_page(text):
        return iter(web_table(text)), Dialect(encoding, is_web_page=True)
    if is_json(text):
        return iter(json_table(text)), Dialect(encoding)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator, text = _separated(text)
    if text.count(separator) > limits.TABLE_CELLS:
        raise TooLarge(f"the table has more than the limit of {limits.TABLE_CELLS:,} cells.")
    # Not at the limit itself: cells hold line breaks, and a spreadsheet may save a million empty rows.
    if max(text.count("\n"), text.count("\r")) > 3 * limits.TABLE_ROWS:
        raise TooLarge(f"the table has more than the limit of {limits.TABLE_ROWS:,} rows.")
    newline = "\r\n" if "\r" in text[:_SAMPLE] else "\n"
    quotes_all = bool(re.match(f'"[^"]*"{re.escape(separator)}"', text))
    return _records(text, separator), Dialect(encoding, separator, newline, quotes_all)


def cells_of_line(line: str, width: int) -> list[str]:
    """The cells of a line that some separator divides into just so many, or else none."""
    for separator in "\t,;":
        # A comma before a space is part of a name or a sentence.
        if separator in line and (separator != "," or re.search(r",\S", line)):
            rows = list(csv.reader(_lines(line), delimiter=separator))
            if len(rows) == 1 and len(rows[0]) == width:
                return rows[0]
    return []


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in _LINE.finditer(text))


class _Fit(NamedTuple):
    """How well a separator suits a text. The wrong one finds no known headings, and leaves quotes about."""

    known: int
    quotes_gone: int
    is_even: bool
    headings: int


def _separated(text: str) -> tuple[str, str]:
    """The separator, and the text. A spreadsheet that expected another one may have made each row a cell."""
    sample = text[:_SAMPLE]
    fit, separator = _best_fit(sample)
    for outer in ";,\t" if fit.headings == 1 and '"' in sample else "":
        inside, inner = _best_fit(_unwrapped(sample, outer))
        if inside.known > fit.known or (inside.is_even and not fit.known):
            return inner, _unwrapped(text, outer)
    return separator, text


def _unwrapped(text: str, outer: str) -> str:
    return "\n".join(outer.join(cells).rstrip(outer) for cells in csv.reader(_lines(text), delimiter=outer))


def _best_fit(sample: str) -> tuple[_Fit, str]:
    fits = {separator: _fit(sample, separator) for separator in _SEPARATORS}
    # Moodle offers the colon, but it is far more often part of a time or follows a label.
    if not (fits[":"].is_even and fits[":"].headings > 3):
        del fits[":"]
    return max(zip(fits.values(), fits, strict=True), key=lambda pair: pair[0])


def _fit(sample: str, separator: str) -> _Fit:
    records = csv.reader(_lines(sample), delimiter=separator, skipinitialspace=True)
    rows = list(islice((cells for cells in records if any(cells)), HEADER_ROWS))
    at, (known, filled) = find_header(rows) if rows else (0, (0, 0))
    alike = sum(len(row) == len(rows[at]) for row in rows[at + 1 :])
    quotes = sum(cell.count('"') for row in rows for cell in row)
    return _Fit(known, -quotes, filled > 1 and 2 * alike >= len(rows), filled)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    """A quotation mark that is never closed would swallow the rows after it, so that is refused."""
    spaced = f'{separator} "' in text
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in _lines(text):
            if len(line) > limits.TABLE_COLUMNS and line.count(separator) > 10 * limits.TABLE_COLUMNS:
                raise TooLarge(f"the table has more than the limit of {limits.TABLE_COLUMNS:,} columns.")
            taken.append(line)
            yield line

    for number, cells in enumerate(csv.reader(lines(), delimiter=separator, skipinitialspace=spaced), 1):
        if len(taken) > 1:
            try:
                next(csv.reader(taken, delimiter=separator, skipinitialspace=spaced, strict=True))
            except csv.Error:
                raise Damaged(
                    f'row {number} opens a quotation mark (") and does not close it, so the rows after it '
                    "cannot be told apart. Close or remove it, or download the file again."
                ) from None
        taken.clear()
        yield cells
