"""made.json: the files that were made in the app for an exam, each with the steps to take with it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Any, Literal, NamedTuple

from gradekit.errors import GradekitError
from gradekit.exams.key.model import Key
from gradekit.files.output import writing_to
from gradekit.files.own_files import own_bytes, read_own
from gradekit.files.stamps import digest_of
from gradekit.services.record.sources import sources_in

MADE_NAME = "made.json"


class Made(NamedTuple):
    """Something that was made from an exam, to hand out.

    `files` are from the exam's folder. `fingerprint` is the key's, and `code` that of any single sheet.
    `basis` has a digest of whatever else it was made from: the "class" or the "rules".
    """

    title: str
    files: Sequence[str]
    steps: Sequence[str]
    when: str
    fingerprint: str
    code: str = ""
    basis: Mapping[str, str] = {}

    def what_changed(self, folder: Path, key: Key) -> str:
        """Return "sheets", "class" or "rules" if that has changed since it was made."""
        is_replaced = bool(self.code) and all(sheet.code != self.code for sheet in key.sheets)
        if is_replaced or self.fingerprint != key.fingerprint:
            return "sheets"
        return next((name for name, then in self.basis.items() if then != _digest(name, folder, key)), "")


def _digest(name: str, folder: Path, key: Key) -> str:
    if name == "class":
        return sha256(repr(sorted((sheet.code, sheet.student) for sheet in key.sheets)).encode()).hexdigest()
    with suppress(GradekitError, OSError):
        if rules := sources_in(folder, key).rules:
            return digest_of(rules)
    return ""


def made_in(folder: Path) -> list[Made]:
    """List what was made from an exam and is still there, the latest first."""

    def reader(data: Mapping[str, Any]) -> list[Made]:
        every = (Made(**entry) for entry in data.get("made", ()))
        return [each for each in every if (folder / each.files[0]).exists()]

    with suppress(GradekitError):
        return read_own(folder / MADE_NAME, reader, "")
    return []


def keep_made(
    folder: Path,
    key: Key,
    title: str,
    paths: Sequence[Path],
    steps: Sequence[str],
    code: str = "",
    uses: Sequence[Literal["class", "rules"]] = (),
) -> None:
    files = [path.relative_to(folder).as_posix() for path in paths]
    basis: dict[str, str] = {name: _digest(name, folder, key) for name in uses}
    new = Made(title, files, steps, f"{datetime.now():%Y-%m-%d %H:%M}", key.fingerprint, code, basis)
    with writing_to(folder) as output:
        every = [new, *(each for each in made_in(folder) if each.files[0] != files[0])]
        output.write(MADE_NAME, own_bytes(made=[each._asdict() for each in every]))
