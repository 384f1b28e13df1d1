"""CSV files that open in a spreadsheet as they were meant."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
_GUARDED = re.compile(r"'(\s*[-+=@]|[\t\r])")


def inert_cell(cell: str) -> str:
    """An apostrophe stops a spreadsheet from running text as a formula. A number stays a number."""
    if not cell or cell[0].isalnum():
        return cell
    risky = cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
    return f"'{cell}" if risky and not _NUMBER.fullmatch(cell.strip()) else cell


def from_text(cell: str) -> str:
    """Undo `inert_cell`. Moodle guards its downloads in the same way, negative numbers included."""
    return cell[1:].strip() if cell[:1] == "'" and _GUARDED.match(cell) else cell


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    """UTF-8. Excel needs the byte-order mark to see that, so it is there when the text is not all ASCII."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(header)
    writer.writerows([inert_cell(cell) for cell in row] for row in rows)
    text = buffer.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
