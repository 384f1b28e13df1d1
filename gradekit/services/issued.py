""".issued.json: the exam's text as its sheets were last built from it, so that a later draft stays apart."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from gradekit.errors import Conflict, GradekitError
from gradekit.exams.exam import Exam, exam_as_issued, exam_from_text
from gradekit.exams.key.model import Key
from gradekit.files.own_files import own_bytes, read_own
from gradekit.files.text import read_text

ISSUED_NAME = ".issued.json"


class LastBuild(NamedTuple):
    """The note that a build leaves.

    `fingerprint` is that of the key which the `text` gave. `engine` is the one that was asked for.
    """

    fingerprint: str = ""
    text: str = ""
    engine: str = "auto"

    def content(self) -> bytes:
        return own_bytes(**self._asdict())


def last_build(folder: Path) -> LastBuild:
    """Read the last build's note. A damaged one counts as none, since the next build writes it again."""

    def reader(data: Mapping[str, Any]) -> LastBuild:
        return LastBuild(**{name: str(data[name]) for name in LastBuild._fields if name in data})

    with suppress(GradekitError):
        return read_own(folder / ISSUED_NAME, reader, "")
    return LastBuild()


def issued_text(folder: Path, key: Key, source: Path | None) -> str:
    """The exam's text as it was issued. It is empty if no note has it, and the exam's file has changed."""
    if (note := last_build(folder)).fingerprint == key.fingerprint:
        return note.text
    with suppress(GradekitError):
        if source and exam_from_text(text := read_text(source), source).fingerprint == key.fingerprint:
            return text
    return ""


def issued_exam(folder: Path, key: Key, source: Path) -> tuple[Exam, str]:
    """The exam as it was issued, and its text."""
    if not (text := issued_text(folder, key, source)):
        raise Conflict(
            "the exam has changed since its sheets were made, and the folder has no copy of it as it was. "
            "Apply the changes first, or change the exam back."
        )
    return exam_as_issued(text, key, source), text
