"""Reading a user's text file, in whatever encoding it was saved."""

import codecs
import hashlib
import json
import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from gradekit import limits
from gradekit.errors import Damaged, Missing, TooLarge, within
from gradekit.files.code_pages import is_mostly_utf8, likeliest_code_page, with_stray_bytes
from gradekit.files.confinement import check_allowed
from gradekit.files.drafts import drafted
from gradekit.files.toml_faults import check_backslashes, toml_fault

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def path_from(folder: Path, name: str) -> Path:
    """The file that a setting names, which may have been written with the backslashes of Windows."""
    return folder / name.replace("\\", "/")


def read_bytes(path: Path, most: int) -> bytes:
    check_allowed(path)
    if (draft := drafted(path)) is not None:
        return draft
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except FileNotFoundError:
        raise Missing("there is no such file. Check its name and folder.") from None
    except OSError as error:
        cause = (
            "this is a folder, and a file is needed"
            if path.is_dir()
            else f"cannot be read ({error.strerror})"
        )
        raise Damaged(f"{cause}.") from None
    if len(data) > most:
        raise TooLarge(f"the file is larger than the limit of {most // limits.MB} MB.")
    return data


def sha256_of(path: Path) -> str:
    if (draft := drafted(path)) is not None:
        return hashlib.sha256(draft).hexdigest()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the encoding in which it was found."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:2000]
    if encoding is None and start.count(0) > len(start) // 8:
        encoding = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8"), encoding or "utf-8"
    except UnicodeDecodeError as error:
        if encoding:
            raise Damaged(
                f"byte {error.start} is not valid {encoding}. Save the file again as UTF-8."
            ) from None
    if is_mostly_utf8(data):
        return with_stray_bytes(data), "utf-8"
    encoding = likeliest_code_page(data)
    return data.decode(encoding, errors="replace"), encoding


def read_text(path: Path, most: int = limits.SETTINGS_FILE_BYTES) -> str:
    with within(path):
        return re.sub(r"\r\n?", "\n", decode(read_bytes(path, most))[0])


def read_settings(path: Path) -> dict[str, Any]:
    """A TOML or JSON file, told apart by its content."""
    text = read_text(path)
    with within(path):
        return parse_settings(text)


def parse_settings(text: str) -> dict[str, Any]:
    is_json = text.lstrip().startswith("{") and not text.startswith("{\\rtf")
    try:
        data: dict[str, Any] = (json.loads if is_json else tomllib.loads)(text, parse_float=Decimal)
    except json.JSONDecodeError as error:
        raise Damaged(f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}).") from None
    except tomllib.TOMLDecodeError as error:
        raise toml_fault(text, str(error)) from None
    except (RecursionError, ValueError, ArithmeticError):
        raise TooLarge("it is nested too deeply, or holds a number that is too long.") from None
    if not is_json:
        check_backslashes(text)
    return data
