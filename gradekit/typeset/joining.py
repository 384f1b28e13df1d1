"""Joining PDFs while holding only one of them.

The PDF libraries keep every page in memory until they save, which is half a gigabyte for 10,000 sheets. Here
pikepdf still does the reading, and each object goes straight to the file under a new number.
"""

import io
import re
from typing import BinaryIO

import pikepdf

# A string is matched too, so that nothing inside it is taken for a reference.
_STRING_OR_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*\)|(\d+) (\d+) R", re.DOTALL)
_CATALOGUE, _ALL_PAGES = 1, 2


class JoinedPdf:
    """Each part's tree of pages becomes a branch of one tree. The file is a PDF once `finish` is called."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        # By object number. Object 0 is never used.
        self._offsets = [0] * (_ALL_PAGES + 1)
        self._branches: list[int] = []
        self._pages = 0
        file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def add(self, pdf: bytes) -> None:
        numbers: dict[tuple[int, int], int] = {}
        unwritten: list[tuple[int, int]] = []

        def renumbered(old: tuple[int, int]) -> int:
            if old not in numbers:
                numbers[old] = len(self._offsets)
                self._offsets.append(0)
                unwritten.append(old)
            return numbers[old]

        def replaced(found: re.Match[bytes]) -> bytes:
            return b"%d 0 R" % renumbered((int(found[1]), int(found[2]))) if found[1] else found[0]

        with pikepdf.open(io.BytesIO(pdf), inherit_page_attributes=False) as part:
            branch = part.Root.Pages.objgen
            self._branches.append(renumbered(branch))
            self._pages += int(part.Root.Pages.Count)
            while unwritten:
                old = unwritten.pop()
                syntax, stream = _written(part.get_object(old))
                syntax = _STRING_OR_REFERENCE.sub(replaced, syntax)
                if old == branch:
                    syntax = b"<< /Parent %d 0 R" % _ALL_PAGES + syntax.removeprefix(b"<<")
                self._write(numbers[old], syntax + stream)

    def finish(self) -> None:
        kids = b" ".join(b"%d 0 R" % number for number in self._branches)
        self._write(_ALL_PAGES, b"<< /Type /Pages /Kids [%b] /Count %d >>" % (kids, self._pages))
        self._write(_CATALOGUE, b"<< /Type /Catalog /Pages %d 0 R >>" % _ALL_PAGES)
        table, size = self._file.tell(), len(self._offsets)
        self._file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._file.writelines(b"%010d 00000 n \n" % offset for offset in self._offsets[1:])
        self._file.write(b"trailer\n<< /Size %d /Root %d 0 R >>\n" % (size, _CATALOGUE))
        self._file.write(b"startxref\n%d\n%%%%EOF\n" % table)

    def _write(self, number: int, body: bytes) -> None:
        self._offsets[number] = self._file.tell()
        self._file.write(b"%d 0 obj\n%b\nendobj\n" % (number, body))


def _written(value: object) -> tuple[bytes, bytes]:
    """What may hold references, and the stream that follows it, still compressed."""
    if isinstance(value, pikepdf.Stream):
        return value.stream_dict.unparse(), b"\nstream\n%b\nendstream" % value.read_raw_bytes()
    if isinstance(value, pikepdf.Object):
        return value.unparse(resolved=True), b""
    # pikepdf hands over numbers, truth values and null as Python's own.
    return pikepdf.Array([value]).unparse()[1:-1], b""
