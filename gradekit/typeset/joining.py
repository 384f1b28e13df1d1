"""Copying pages from PDFs into a new one, while holding only one of them.

The PDF libraries keep every page in memory until they save, which is half a gigabyte for 10,000 sheets. Here
pypdf finds the objects, and each object goes straight to the file under a new number.
"""

import io
import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, BinaryIO

from pypdf import PageObject, PdfReader
from pypdf.generic import IndirectObject, NameObject, PdfObject, StreamObject

_CATALOGUE, _ALL_PAGES = 1, 2
# With no string or comment in an object, whatever looks like a reference is one.
_SIMPLE_OBJECT = re.compile(rb"(\d+) 0 obj\b([^()%]*?)(stream\r?\n|(?<=\s)endobj\b)")
_LENGTH, _STREAM_END = re.compile(rb"/Length (\d+)\s*[/>]"), re.compile(rb"\r?\n?endstream")
_REFERENCE = re.compile(rb"(?<=[\s\[\]>])(\d+)\s+0\s+R\b")


def pages_in(pdf: bytes) -> Sequence[PageObject]:
    return PdfReader(io.BytesIO(pdf)).pages


def split(pdf: bytes, page_counts: Iterable[int]) -> Iterator[bytes]:
    """Yield a PDF for each run of pages, with nothing in it of the other pages."""
    pages = iter(pages_in(pdf))
    for count in page_counts:
        part = JoinedPdf(file := io.BytesIO())
        part.add_pages([_without_unused_pictures(next(pages)) for _ in range(count)])
        part.finish()
        yield file.getvalue()


def _without_unused_pictures(page: PageObject) -> PageObject:
    """Pages may share one list of pictures, which would bring other students' along."""
    changed: Any = page
    listed = changed["/Resources"] if "/Resources" in page else {}
    resources = {key: value.get_object() for key, value in listed.items()}
    if resources.get("/XObject"):
        content = page.get_contents()
        drawn = set(re.findall(rb"(/[^\s/]+)\s+Do\b", b"" if content is None else content.get_data()))
        resources["/XObject"] = {n: v for n, v in resources["/XObject"].items() if _plain(n) in drawn}
        dict.update(changed, {"/Resources": resources})
    return page


class JoinedPdf:
    """A PDF being written, with a branch of pages for each part. It is whole once `finish` is called."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        # By object number. Object 0 is never used.
        self._offsets = [0] * (_ALL_PAGES + 1)
        self._branches: list[int] = []
        self._pages = 0
        file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def add_pages(self, pages: Sequence[Any], stamps: Sequence[bytes] = ()) -> None:
        """Copy pages of one PDF, with all that they refer to. Each is drawn over its stamp, if it has one."""
        branch = self._new_number()
        kids = [self._new_number() for _ in pages]
        numbers = {page.indirect_reference.idnum: kid for page, kid in zip(pages, kids, strict=True)}
        unwritten: list[IndirectObject] = []

        def syntax(value: Any) -> bytes:
            if type(value) is IndirectObject:
                if value.idnum not in numbers:
                    numbers[value.idnum] = self._new_number()
                    unwritten.append(value)
                return b"%d 0 R" % numbers[value.idnum]
            if isinstance(value, dict):
                return b"<<%b>>" % entries(value, "/Length" if isinstance(value, StreamObject) else "")
            return b"[%b]" % b" ".join(map(syntax, value)) if isinstance(value, list) else _plain(value)

        def entries(table: dict[str, Any], but: str) -> bytes:
            return b"".join(b"%b %b " % (_plain(key), syntax(v)) for key, v in table.items() if key != but)

        def renumbered(found: re.Match[bytes]) -> bytes:
            return syntax(IndirectObject(int(found[1]), 0, pages[0].pdf))

        for page, kid, stamp in zip(pages, kids, stamps or [b""] * len(pages), strict=True):
            own = dict(page.items())
            if stamp:
                packed, number = zlib.compress(b"q %b Q\n" % stamp, 1), self._new_number()
                self._write(
                    number,
                    b"<</Length %d /Filter /FlateDecode>>\nstream\n%b\nendstream" % (len(packed), packed),
                )
                contents = page.get("/Contents", [])
                parts = (
                    page["/Contents"]
                    if contents and isinstance(page["/Contents"], list)
                    else contents and [contents]
                )
                own["/Contents"] = [f"{number} 0 R", *parts]
            self._write(kid, b"<</Parent %d 0 R %b>>" % (branch, entries(own, "/Parent")))
        while unwritten:
            reference = unwritten.pop()
            if simple := _simple_source(reference):
                self._write(numbers[reference.idnum], _REFERENCE.sub(renumbered, simple[0]) + simple[1])
                continue
            value = reference.get_object()
            # A link to a page that is not copied must not bring that page along.
            is_other_page = isinstance(value, dict) and value.get("/Type") in ("/Page", "/Pages")
            body = b"null" if value is None or is_other_page else syntax(value)
            if isinstance(value, StreamObject):
                # The base class gives the data as it is stored, still compressed.
                data = StreamObject.get_data(value)
                body = b"<</Length %d %b\nstream\n%b\nendstream" % (len(data), body[2:], data)
            self._write(numbers[reference.idnum], body)
        self._write_tree(branch, kids, len(kids), b"/Parent %d 0 R" % _ALL_PAGES)
        self._branches.append(branch)
        self._pages += len(kids)

    def finish(self) -> None:
        self._write_tree(_ALL_PAGES, self._branches, self._pages)
        self._write(_CATALOGUE, b"<< /Type /Catalog /Pages %d 0 R >>" % _ALL_PAGES)
        table, size = self._file.tell(), len(self._offsets)
        self._file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._file.writelines(b"%010d 00000 n \n" % offset for offset in self._offsets[1:])
        self._file.write(b"trailer\n<< /Size %d /Root %d 0 R >>\n" % (size, _CATALOGUE))
        self._file.write(b"startxref\n%d\n%%%%EOF\n" % table)

    def _new_number(self) -> int:
        self._offsets.append(0)
        return len(self._offsets) - 1

    def _write_tree(self, number: int, kids: list[int], pages: int, parent: bytes = b"") -> None:
        listed = b" ".join(b"%d 0 R" % kid for kid in kids)
        self._write(number, b"<< /Type /Pages %b /Kids [%b] /Count %d >>" % (parent, listed, pages))

    def _write(self, number: int, body: bytes) -> None:
        self._offsets[number] = self._file.tell()
        self._file.write(b"%d 0 obj\n%b\nendobj\n" % (number, body))


def _simple_source(reference: Any) -> tuple[bytes, bytes] | None:
    """An object's syntax and any stream, if it can be copied unparsed, as most can. Parsing is slow."""
    source, offset = reference.pdf.stream.getvalue(), reference.pdf.xref.get(0, {}).get(reference.idnum)
    found = None if offset is None else _SIMPLE_OBJECT.match(source, offset)
    if not found or int(found[1]) != reference.idnum or b"/Page" in found[2]:
        return None
    if found[3] == b"endobj":
        return found[2], b""
    length = _LENGTH.search(found[2])
    end = length and _STREAM_END.match(source, found.end() + int(length[1]))
    return (found[2], source[found.start(3) : end.end()]) if end else None


def _plain(value: PdfObject | str) -> bytes:
    """The syntax of a value that holds no others. A plain `str` is syntax of our own."""
    if not isinstance(value, PdfObject):
        return value.encode()
    return _name(str(value)) if isinstance(value, NameObject) else _written(value)


@lru_cache(maxsize=1024)
def _name(name: str) -> bytes:
    """Every page has the same few names, and pypdf is slow to write one."""
    return _written(NameObject(name))


def _written(value: PdfObject) -> bytes:
    value.write_to_stream(written := io.BytesIO())
    return written.getvalue()
