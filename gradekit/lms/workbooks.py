"""The cells of an xlsx, xls or ods workbook, as text."""

import io
import json
import re
import subprocess
import sys
import zipfile
from decimal import Decimal

from gradekit import limits
from gradekit.errors import GradekitError
from gradekit.lms import workbook_cells
from gradekit.lms.sources import is_zip, opened_zip, read_member

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_PART = re.compile(r"^(xl/|_rels/|\[).*\.(xml|rels)$")
_MEND = "Save the sheet as CSV, and give that."


class NumberCell(str):
    """A cell that held a number, so that its point is certainly a decimal point."""

    __slots__ = ()


def is_workbook(data: bytes) -> bool:
    return is_zip(data) or data.startswith(_OLD_EXCEL)


def read_workbook(data: bytes) -> dict[str, list[list[str]]]:
    """The rows of each visible sheet, by its name."""
    if is_zip(data):
        data = _with_errors_as_text(data)
    caps = (limits.WORKBOOK_MEMORY_BYTES, limits.TABLE_CELLS)
    command = [sys.executable, "-P", workbook_cells.__file__, *map(str, caps)]
    try:
        ran = subprocess.run(command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        raise GradekitError(
            f"reading the workbook took more than the limit of {limits.WORKBOOK_SECONDS} seconds. {_MEND}"
        ) from None
    if ran.returncode:
        raise GradekitError(_cause(ran.returncode, ran.stderr))
    sheets = json.loads(ran.stdout)
    return {name: [[_text(cell) for cell in row] for row in rows] for name, rows in sheets.items()}


def _with_errors_as_text(data: bytes) -> bytes:
    """The reader gives nothing for a cell that shows #NAME?, which would pass for an answer left blank."""
    with opened_zip(data) as archive:
        parts = {m.filename: read_member(archive, m) for m in archive.infolist() if _PART.search(m.filename)}
    if not any(b' t="e"' in content for content in parts.values()):
        return data
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name, content in parts.items():
            copy.writestr(name, content.replace(b' t="e"', b' t="str"'))
    return buffer.getvalue()


def _cause(status: int, complaint: bytes) -> str:
    if status == workbook_cells.PASSWORD:
        return "the workbook has a password. Save a copy without one."
    if status == workbook_cells.TOO_LARGE or re.search(rb"(?i)memory|cell limit", complaint):
        return (
            f"the workbook is larger than the limit of {limits.TABLE_CELLS:,} cells or "
            f"{limits.WORKBOOK_MEMORY_BYTES // limits.MB:,} MB of memory. Delete any stray cell far below or "
            "beside the table."
        )
    return f"this is not a workbook, or it is damaged. {_MEND}"


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        # A spreadsheet shows 15 figures; any beyond them are the noise of binary arithmetic.
        number = Decimal(f"{cell:.15g}")
        return NumberCell(f"{number:f}" if abs(number.adjusted()) < 20 else f"{number:e}")
    return str(cell)
