"""Opening, changing and saving an exam, a template or a file of rules."""

import hashlib
import os
from collections.abc import Iterator
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import Conflict, within
from gradekit.files.output import write_file, writing_to
from gradekit.files.text import read_bytes, read_text
from gradekit.files.toml_editing import with_value
from gradekit.services.init import exam_text

NEW_RULES = "[grading]\n"
NEW_TEMPLATE = """\
title = "A problem of my own"

[vary]

[beam]
length = 6
E = "200 GPa"
I = "100e6 mm^4"
"""
NEW_OWN_QUESTION = """\
title = "A question of my own"

[vary]
"""


class Opened(NamedTuple):
    """A file's text. `version` tells later whether it has changed, and is empty if it is not there."""

    text: str
    version: str


def opened(path: Path, otherwise: str = "") -> Opened:
    version = _version(path)
    return Opened(read_text(path), version) if version else Opened(otherwise, "")


def save(path: Path, text: str, version: str, anyway: bool = False, keeps_copy: bool = False) -> str:
    """Replace the file if it is still this version, or `anyway` with a copy kept. Return its new one."""
    with writing_to(path.parent) as output:
        old = read_bytes(path, limits.SETTINGS_FILE_BYTES) if (now := _version(path)) else b""
        if now and now != version and not anyway:
            raise Conflict(
                "it has changed on disk since it was opened here.", at=path, mend="changed_on_disk"
            )
        if now and (now != version or keeps_copy):
            output.write(free_name(path.with_name(f"{path.name}.backup")).name, old)
        output.write(path.name, text.replace("\n", "\r\n") if b"\r\n" in old else text)
    return _version(path)


def change_setting(path: Path, name: str, value: object) -> None:
    text, version = opened(path)
    with within(path):
        save(path, with_value(text, [name], value), version)


def new_exam(folder: Path, title: str) -> Path:
    """Start an exam with no problems."""
    path = folder / "exam.toml"
    write_file(path, with_value(exam_text("Exam").partition("\n# A problem names")[0], ["title"], title))
    return path


def names_like(path: Path) -> Iterator[Path]:
    """The path itself, and then the same with one number after another."""
    return chain([path], (path.with_stem(f"{path.stem}-{number}") for number in count(2)))


def free_name(path: Path) -> Path:
    return next(other for other in names_like(path) if not os.path.lexists(other))


def _version(path: Path) -> str:
    with within(path):
        return (
            hashlib.sha256(read_bytes(path, limits.SETTINGS_FILE_BYTES)).hexdigest() if path.exists() else ""
        )
