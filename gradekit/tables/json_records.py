"""The table in Moodle's JSON download. Any other JSON is refused."""

import json
import re
from typing import Any

from gradekit.errors import Damaged

_NOT_A_TABLE = (
    "this is JSON, and it does not hold a table that can be read. Download it again as an HTML table, "
    "CSV or a workbook."
)
_START = re.compile(r'[\s\[]*(\{\s*("|\})|\[\s*("[^"]*"\s*[,\]]|\]|(-?[\d.]+|null|true|false)\s*,))')
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")


def is_json(text: str) -> bool:
    return bool(_START.match(text[:2000]))


def json_table(text: str) -> list[list[str]]:
    """The header and the rows. Moodle writes a list of sheets, each a list with an object for each row."""
    try:
        data = json.loads(text, parse_int=str, parse_float=str)
    except (ValueError, RecursionError):
        raise Damaged(_NOT_A_TABLE) from None
    match data:
        case [[dict() as first, *others]] if all(_is_row(row, first) for row in (first, *others)):
            # Moodle keeps only a heading's ASCII letters. With none, a right answer overwrites a response.
            if not all(re.search("[a-z]", heading) for heading in first):
                raise Damaged(
                    "Moodle's JSON download loses columns in this language. Download it as an HTML table."
                )
            rows = (first, *(row.values() for row in (first, *others)))
            return [[_HALF_A_CHARACTER.sub("\ufffd", cell or "") for cell in row] for row in rows]
    raise Damaged(_NOT_A_TABLE)


def _is_row(row: Any, first: dict[str, Any]) -> bool:
    is_alike = isinstance(row, dict) and list(row) == list(first)
    return is_alike and all(isinstance(cell, str | None) for cell in row.values())
