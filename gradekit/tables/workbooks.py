"""The cells of an xlsx, xls or ods workbook, as text."""

import io
import json
import re
import sys
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from decimal import Decimal
from subprocess import PIPE, Popen

from gradekit import limits
from gradekit.errors import Damaged, TooLarge
from gradekit.tables import workbook_cells
from gradekit.tables.input_files import is_zip, opened_zip, read_member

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
    if _has_password(data):
        raise Damaged("the workbook has a password. Save a copy without one.")
    if is_zip(data):
        data = _with_errors_as_text(data)
    sheets = json.loads(_run_reader(data))
    return {name: [[_text(cell) for cell in row] for row in rows] for name, rows in sheets.items()}


def _has_password(data: bytes) -> bool:
    """The reader cannot tell a locked xlsx or ods from a damaged one, unless it has the file's name."""
    if not is_zip(data):
        return "EncryptedPackage".encode("utf-16-le") in data
    with opened_zip(data) as archive:
        manifests = (member for member in archive.infolist() if member.filename == "META-INF/manifest.xml")
        return any(b":encryption-data" in read_member(archive, member) for member in manifests)


def _run_reader(data: bytes) -> bytes:
    """Run the reading program, and stop it if it passes the limit of time or memory."""
    import psutil

    caps = (limits.WORKBOOK_MEMORY_BYTES, limits.TABLE_CELLS)
    command = [sys.executable, "-P", workbook_cells.__file__, *map(str, caps)]
    deadline = time.monotonic() + limits.WORKBOOK_SECONDS
    with ThreadPoolExecutor(1) as thread, Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE) as reader:
        running = [psutil.Process(reader.pid)]
        output = thread.submit(reader.communicate, data)
        try:
            while not output.done():
                # Only Linux enforces the reader's own cap. On Windows, it may be a launcher's child.
                with suppress(psutil.Error):
                    running[1:] = running[0].children()
                    if sum(process.memory_info().rss for process in running) > limits.WORKBOOK_MEMORY_BYTES:
                        raise TooLarge(_cause(workbook_cells.TOO_LARGE, b""))
                if time.monotonic() > deadline:
                    raise TooLarge(
                        f"reading the workbook took more than the limit of {limits.WORKBOOK_SECONDS} "
                        f"seconds. {_MEND}"
                    )
                wait([output], timeout=0.02)
        finally:
            for process in running:
                with suppress(psutil.Error):
                    process.kill()
            cells, complaint = output.result()
    if reader.returncode:
        raise Damaged(_cause(reader.returncode, complaint))
    return cells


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
