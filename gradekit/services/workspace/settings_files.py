"""Opening, changing and saving an exam, a template or a file of rules."""

import hashlib
import os
from collections.abc import Iterator
from itertools import chain, count
from pathlib import Path
from string import ascii_lowercase
from typing import Any, NamedTuple

from gradekit import limits
from gradekit.errors import Conflict, GradekitError, within
from gradekit.files.output import safe_name, write_file, writing_to
from gradekit.files.text import read_bytes, read_text
from gradekit.files.toml_editing import data_in, value_at, with_value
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


class Opened(NamedTuple):
    """A file's text. `version` tells later whether it has changed, and is empty if it is not there."""

    text: str
    version: str


def opened(path: Path, otherwise: str = "") -> Opened:
    version = _version(path)
    return Opened(read_text(path), version) if version else Opened(otherwise, "")


def save(path: Path, text: str, version: str, anyway: bool = False) -> str:
    """Replace the file if it is still this version, or `anyway` with a copy kept. Return its new one."""
    with writing_to(path.parent) as output:
        old = read_bytes(path, limits.SETTINGS_FILE_BYTES) if (now := _version(path)) else b""
        if now and now != version:
            if not anyway:
                raise Conflict(
                    "it has changed on disk since it was opened here.", at=path, mend="changed_on_disk"
                )
            output.write(free_name(path.with_name(f"{path.name}.backup")).name, old)
        output.write(path.name, text.replace("\n", "\r\n") if b"\r\n" in old else text)
    return _version(path)


def new_exam(root: Path, title: str) -> Path:
    """Start an exam with no problems, in a folder of its own."""
    path = free_name(root / safe_name(title.lower())) / "exam.toml"
    write_file(path, with_value(exam_text("Exam").partition("\n# A problem names")[0], ["title"], title))
    return path


def names_like(path: Path) -> Iterator[Path]:
    """The path itself, and then the same with one number after another."""
    return chain([path], (path.with_stem(f"{path.stem}-{number}") for number in count(2)))


def free_name(path: Path) -> Path:
    return next(other for other in names_like(path) if not os.path.lexists(other))


def kept_letters(entry: Any, every: str) -> list[str]:
    """The letters of `every` part that a problem's `only` keeps, even in an exam that has faults."""
    only = value_at(entry, ["only"]) or list(every)
    named = {str(name).strip(" ().").lower() for name in (only if isinstance(only, list) else [only])}
    return [letter for letter in every if letter in named]


def with_parts_kept(text: str, problem: int, kept: str, every: str) -> str:
    """Keep these of a template's parts. They are lettered afresh, so each one's own settings move with it."""
    if not kept:
        raise GradekitError("keep at least one part.", at=f"problem {problem + 1}")
    entry = value_at(data_in(text), ["problems", problem])
    letters = dict(zip(ascii_lowercase, kept_letters(entry, every), strict=False))
    settings = value_at(entry, ["parts"]) or {}
    if not isinstance(settings, dict):
        raise GradekitError('"parts" must be a table. Change it in the text.', at=f"problem {problem + 1}")
    own = {letters.get(name[-1:].lower()): part for name, part in settings.items()}
    parts = {new: own[old] for new, old in zip(ascii_lowercase, kept, strict=False) if old in own}
    if parts != settings:
        text = with_value(
            with_value(text, ["problems", problem, "parts"], None),
            ["problems", problem, "parts"],
            parts or None,
        )
    return with_value(text, ["problems", problem, "only"], None if kept == every else list(kept))


def _version(path: Path) -> str:
    with within(path):
        return (
            hashlib.sha256(read_bytes(path, limits.SETTINGS_FILE_BYTES)).hexdigest() if path.exists() else ""
        )
