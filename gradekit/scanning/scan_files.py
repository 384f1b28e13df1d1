"""The files of scans behind some paths: themselves, those in folders, and those in zips."""

import errno
import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from itertools import count, islice
from pathlib import Path
from tempfile import gettempdir
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import CannotWrite, Damaged, GradekitError, Misplaced, Missing, TooLarge, printable
from gradekit.files.text import sha256_of
from gradekit.scanning.page_pictures import kind_of, page_count
from gradekit.tables.input_files import check_member, is_clutter, is_zip, name_of

_NESTING, _HEAD = 3, 1024
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)
_DAMAGED = "the file is damaged or was cut short. Download or save it again."
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError, NotImplementedError)
# What an LMS adds to a zip of submissions.
_RECEIPT = re.compile(r"(^|/)index\.html$|_attempt_[\d-]{19}\.txt$")


class ScanFile(NamedTuple):
    """A PDF or a picture. `name` is for messages, and `digest` tells its content from any other's."""

    name: str
    path: Path
    digest: str
    pages: int


class Refused(NamedTuple):
    name: str
    cause: str


def scan_files(paths: Sequence[Path], spare: Path, own: Sequence[Path]) -> list[ScanFile | Refused]:
    """List the files to scan, and those that are refused.

    Zips are unpacked into the `spare` folder. A folder that is given is searched, but for our `own`.
    """
    for path in paths:
        if not path.exists():
            raise Missing("there is no such file or folder.", at=path)
    finder, ours = _Finder(spare), {path.resolve() for path in own}
    found: list[ScanFile | Refused] = []
    try:
        for path in dict.fromkeys(paths):
            found += (
                finder.in_folder(path, ours) if path.is_dir() else finder.opened(printable(path.name), path)
            )
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        cause = (
            "there is no room here to unpack the zips. Make room, or unpack them yourself and give the files."
        )
        raise CannotWrite(cause, at=Path(gettempdir())) from None
    return found


class _Finder:
    def __init__(self, spare: Path) -> None:
        # Numbers, since a name in a zip could point anywhere.
        self._places = (spare / str(number) for number in count())
        self._unpacked = 0

    def in_folder(self, folder: Path, ours: set[Path]) -> Iterator[ScanFile | Refused]:
        inside = list(islice(folder.rglob("*"), limits.ZIP_MEMBERS + 1))
        if len(inside) > limits.ZIP_MEMBERS:
            raise TooLarge(f"it holds more than the limit of {limits.ZIP_MEMBERS:,} files.", at=folder)
        for file in sorted(inside, key=lambda file: _in_order(str(file))):
            name, whole = file.relative_to(folder).as_posix(), file.resolve()
            if file.is_file() and not _is_aside(name) and ours.isdisjoint((whole, *whole.parents)):
                yield from self.opened(printable(f"{folder.resolve().name}/{name}"), file)

    def opened(self, name: str, path: Path, depth: int = 0) -> Iterator[ScanFile | Refused]:
        try:
            if path.stat().st_size > limits.SCAN_FILE_BYTES:
                most = limits.SCAN_FILE_BYTES // limits.MB
                raise TooLarge(f"it is larger than the limit of {most:,} MB. Scan in smaller batches.")
            with path.open("rb") as file:
                head = file.read(_HEAD)
            if is_zip(head) and depth < _NESTING:
                yield from self._in_zip(name, path, depth)
            else:
                pages = page_count(path, kind_of(head))
                yield ScanFile(name, path, sha256_of(path)[:12], pages)
        except GradekitError as error:
            yield Refused(name, error.notice.text)
        except _ZIP_FAULTS:
            yield Refused(name, _DAMAGED)
        except OSError as error:
            if error.errno in _NO_ROOM:
                raise
            yield Refused(name, f"it cannot be read ({error.strerror or error}).")

    def _in_zip(self, name: str, path: Path, depth: int) -> Iterator[ScanFile | Refused]:
        with zipfile.ZipFile(path) as archive:
            members = [(name_of(member), member) for member in archive.infolist()]
            if len(members) > limits.ZIP_MEMBERS:
                raise TooLarge(f"it holds more than the limit of {limits.ZIP_MEMBERS:,} files.")
            if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
                raise Misplaced("it is an office document. Save it as a PDF.")
            wanted = [
                (inner, member)
                for inner, member in members
                if member.file_size or not inner.endswith("/")
                if not _is_aside(inner)
            ]
            if not wanted:
                raise Missing("there are no scans in it.")
            for inner, member in sorted(wanted, key=lambda pair: _in_order(pair[0])):
                try:
                    unpacked = self._unpack(archive, member)
                except GradekitError as error:
                    yield Refused(f"{name}/{inner}", error.notice.text)
                else:
                    yield from self.opened(f"{name}/{inner}", unpacked, depth + 1)

    def _unpack(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Path:
        check_member(member, limits.SCAN_FILE_BYTES)
        if self._unpacked + member.file_size > limits.SCAN_UNPACKED_BYTES:
            most = limits.SCAN_UNPACKED_BYTES // limits.MB
            raise TooLarge(f"the zips unpack to more than the limit of {most:,} MB. Give fewer at a time.")
        try:
            with archive.open(member) as packed:
                if not is_zip(head := packed.read(_HEAD)):
                    kind_of(head)
                self._unpacked += member.file_size
                with (place := next(self._places)).open("wb") as file:
                    file.write(head)
                    shutil.copyfileobj(packed, file)
        except _ZIP_FAULTS:
            raise Damaged(_DAMAGED) from None
        return place


def _is_aside(name: str) -> bool:
    return is_clutter(name) or bool(_RECEIPT.search(name))


def _in_order(name: str) -> list[str]:
    """Return a key for sorting names, by which page 2 comes before page 10."""
    return [piece.zfill(12) if piece.isdecimal() else piece for piece in re.split(r"(\d+)", name.casefold())]
