"""made.json: the files that were made in the app for an exam, each with the steps to take with it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from gradekit.errors import GradekitError
from gradekit.exams.key.model import Key
from gradekit.files.output import writing_to
from gradekit.files.own_files import own_bytes, read_own

MADE_NAME = "made.json"


class Made(NamedTuple):
    """Something that was made from an exam, to hand out.

    `files` are from the exam's folder. `fingerprint` is the key's, and `code` that of any single sheet.
    """

    title: str
    files: Sequence[str]
    steps: Sequence[str]
    when: str
    fingerprint: str
    code: str = ""

    def is_outdated(self, key: Key) -> bool:
        is_replaced = bool(self.code) and all(sheet.code != self.code for sheet in key.sheets)
        return is_replaced or self.fingerprint != key.fingerprint


def made_in(folder: Path) -> list[Made]:
    """List what was made from an exam and is still there, the latest first."""

    def reader(data: Mapping[str, Any]) -> list[Made]:
        every = (Made(**entry) for entry in data.get("made", ()))
        return [each for each in every if (folder / each.files[0]).exists()]

    with suppress(GradekitError):
        return read_own(folder / MADE_NAME, reader, "")
    return []


def keep_made(
    folder: Path, key: Key, title: str, paths: Sequence[Path], steps: Sequence[str], code: str = ""
) -> None:
    files = [path.relative_to(folder).as_posix() for path in paths]
    new = Made(title, files, steps, f"{datetime.now():%Y-%m-%d %H:%M}", key.fingerprint, code)
    with writing_to(folder) as output:
        every = [new, *(each for each in made_in(folder) if each.files[0] != files[0])]
        output.write(MADE_NAME, own_bytes(made=[each._asdict() for each in every]))
