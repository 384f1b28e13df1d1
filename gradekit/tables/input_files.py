"""The files behind a path: itself, those in a folder, or those in a zip. Nothing is unpacked to disk."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from gradekit import limits
from gradekit.errors import Damaged, GradekitError, Missing, TooLarge, printable, quoted, within
from gradekit.files.text import decode, read_bytes

_CLUTTER = ("__macosx", "thumbs.db", "desktop.ini")
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype", "xl/workbook.xml"}
_NESTING = 3
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


@dataclass(frozen=True, slots=True)
class InputFile:
    """A file that was given. `name` is for messages, and `inner` is its path in a folder or a zip."""

    name: str
    inner: str
    data: bytes


class _Allowance:
    """What may still be read. Zips inside zips draw on the same allowance."""

    def __init__(self) -> None:
        self._files = self._bytes = 0

    def spend(self, files: int, size: int) -> None:
        self._files += files
        self._bytes += size
        self.check()

    def check(self) -> None:
        if self._files > limits.ZIP_MEMBERS:
            raise TooLarge(f"it holds more than the limit of {limits.ZIP_MEMBERS:,} files.")
        if self._bytes > limits.UNPACKED_BYTES:
            raise TooLarge(
                f"its content is larger than the limit of {limits.UNPACKED_BYTES // limits.MB} MB. "
                "Give only the files that hold the table or the answers."
            )


def files_in(path: Path, name: str = "") -> list[InputFile]:
    """`name` is what messages call a file, if not by its own."""
    allowance = _Allowance()
    with within(path):
        if path.is_dir():
            files = list(_in_folder(path, allowance))
        else:
            files = [InputFile(name or path.name, path.name, read_bytes(path, limits.TABLE_FILE_BYTES))]
        found = [source for file in files for source in _unpacked(file, allowance, 0, not path.is_dir())]
        if not found:
            raise Missing("there are no files in it.")
    return found


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


@contextmanager
def opened_zip(data: bytes, allowance: _Allowance | None = None) -> Iterator[zipfile.ZipFile]:
    """The archive, once its list of contents is known to be within the limits."""
    allowance = allowance or _Allowance()
    # Counted in the raw bytes, since merely listing millions of entries would fill the memory.
    _Allowance().spend(data.count(b"PK\x01\x02"), 0)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            allowance.spend(len(members), sum(member.file_size for member in members))
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError, NotImplementedError):
        raise Damaged("the file is damaged or was cut short. Download or save it again.") from None


def check_member(member: zipfile.ZipInfo, most_bytes: int) -> None:
    """Refuse a zip's file that cannot be unpacked within the limit."""
    if member.flag_bits & _ENCRYPTED:
        raise Damaged("it has a password. Unpack it, and give the files or their folder.")
    # Python bounds only these two methods by the size that the archive declares.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Damaged("it is packed in an unusual way. Unpack it, and give the files or their folder.")
    if member.file_size > most_bytes:
        most = most_bytes // limits.MB
        raise TooLarge(f"{quoted(member.filename)} in it is larger than the limit of {most:,} MB.")


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    check_member(member, limits.TABLE_FILE_BYTES)
    with archive.open(member) as file:
        return file.read(member.file_size + 1)


def _in_folder(folder: Path, allowance: _Allowance) -> Iterator[InputFile]:
    files = []
    for path in folder.rglob("*"):
        allowance.spend(1, 0)
        if path.is_file() and not is_clutter(inner := path.relative_to(folder).as_posix()):
            allowance.spend(0, path.stat().st_size)
            files.append(inner)
    for inner in sorted(files):
        with within(inner):
            data = read_bytes(folder / inner, limits.TABLE_FILE_BYTES)
        shown = printable(inner)
        yield InputFile(f"{folder.absolute().name}/{shown}", shown, data)


def _unpacked(
    source: InputFile, allowance: _Allowance, depth: int, is_given: bool = False
) -> list[InputFile]:
    if not is_zip(source.data) or depth == _NESTING:
        return [source]
    try:
        with opened_zip(source.data, allowance) as archive:
            if _DOCUMENT_PARTS & set(archive.namelist()):
                return [source]
            members = [(name_of(member), member) for member in archive.infolist()]
            files = [
                InputFile(f"{source.name}/{name}", f"{source.inner}/{name}", read_member(archive, member))
                for name, member in sorted(members, key=lambda pair: pair[0])
                if not name.endswith("/") and not is_clutter(name)
            ]
    except GradekitError:
        if is_given:
            raise
        # One student's bad upload must not stop the class. It is reported when it is read.
        allowance.check()
        return [source]
    return [inner for file in files for inner in _unpacked(file, allowance, depth + 1)]


def name_of(member: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 or a local code page without saying so."""
    name = member.filename
    if not member.flag_bits & _UTF8_NAME and not name.isascii():
        name = decode(member.orig_filename.encode("cp437"))[0]
    return printable(name.replace("\\", "/"))


def is_clutter(name: str) -> bool:
    steps = [step for step in name.lower().split("/") if step not in (".", "..")]
    return any(step.startswith((".", "~$")) or step in _CLUTTER for step in steps)
