"""sources.json: the files that an exam's folder has been given, in order, and which of them are left out."""

import hashlib
import os
import shutil
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, Self

from gradekit.errors import Notice, UnknownName, listed, quoted, suggestion
from gradekit.exams.key.model import Key
from gradekit.files.confinement import check_allowed, is_allowed
from gradekit.files.drafts import is_there
from gradekit.files.output import write_file
from gradekit.files.own_files import own_bytes, read_own
from gradekit.files.stamps import digest_of
from gradekit.files.text import read_text
from gradekit.services.blank_tables import HAND_MARKS_NAME, is_blank
from gradekit.services.record.earlier_sources import last_used
from gradekit.services.scanning.answer_table import own_tables
from gradekit.values.lazy import cached_property

SOURCES_NAME, ANSWER_FOLDER = "sources.json", "answer_files"
COLUMNS_NAME, RULES_NAME = "columns.txt", "rules.toml"
# It is hidden, so that a folder of answers that holds the exam's own is not read twice.
_COPIES_FOLDER = ".copies"
# Inside the folder of answer files, for those that are left out.
_REMOVED_FOLDER = "removed"
_FOLDERS_ABOVE = 5
_LONGEST_NAME = 255


@dataclass(frozen=True)
class Source:
    """A file, as it is reached from the exam's `folder`. Without `columns` of its own, columns.txt holds.

    `digest` is that of a file which an older grading used, and which has not been found.
    """

    folder: Path
    file: str
    is_out: bool = False
    columns: tuple[str, ...] | None = None
    digest: str = ""

    @classmethod
    def at(cls, path: Path, folder: Path) -> Self:
        try:
            return cls(folder, Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix())
        except ValueError:  # It is on another drive.
            return cls(folder, path.resolve().as_posix())

    @cached_property
    def is_outside(self) -> bool:
        return self.file.startswith("..") or Path(self.file).is_absolute()

    @cached_property
    def original(self) -> Path:
        return (self.folder / self.file).resolve() if self.is_outside else self.folder / self.file

    @property
    def set_aside(self) -> Path | None:
        """Where a file that was dropped in is kept while it is left out."""
        place = self.folder / ANSWER_FOLDER
        return place / _REMOVED_FOLDER / self.original.name if self.original.parent == place else None

    @property
    def copy(self) -> Path:
        place = hashlib.sha256(self.file.encode(errors="replace")).hexdigest()[:12]
        return self.folder / _COPIES_FOLDER / place / self.original.name

    @property
    def is_from_copy(self) -> bool:
        return self.is_outside and self.path == self.copy

    @cached_property
    def path(self) -> Path | None:
        """Where it is read: in its own place while it is there, and otherwise in the folder's copy."""
        places = () if self.digest else (self.original, self.set_aside or self.copy)
        return next((path for path in places if is_allowed(path) and is_there(path)), None)

    @property
    def is_marks(self) -> bool:
        """Whether it is a marker's table of points, and not a file of answers."""
        return self.file.startswith(Path(HAND_MARKS_NAME).stem) and self.file.lower().endswith(".csv")

    def move_into_place(self) -> None:
        """Move the file, so that the folder of answer files shows what counts.

        The list decides in any case.
        """
        target = self.set_aside if self.is_out else self.original
        if self.set_aside and self.path and target and not os.path.lexists(target) and is_allowed(target):
            with suppress(OSError):
                target.parent.mkdir(exist_ok=True)
                self.path.rename(target)

    def keep_copy(self) -> None:
        """Copy a file from elsewhere into the exam's folder, which alone must give the result."""
        if not self.is_outside or self.path != self.original:
            return
        if self.original.is_file():
            if not (self.copy.is_file() and digest_of(self.copy) == digest_of(self.original)):
                write_file(self.copy, self.original.read_bytes())
        elif not self.folder.resolve().is_relative_to(self.original):
            check_allowed(self.copy)
            shutil.rmtree(self.copy, ignore_errors=True)
            shutil.copytree(
                self.original, self.copy, ignore=shutil.ignore_patterns(".*"), copy_function=shutil.copyfile
            )


@dataclass(frozen=True)
class Sources:
    """The files that an exam has been given.

    `every` is in the order in which they count. `given_rules` is the file that a command named.
    """

    folder: Path
    every: tuple[Source, ...]
    given_rules: Source | None = None

    @property
    def answers(self) -> list[Source]:
        return [each for each in self.every if each.path and not (each.is_out or each.is_marks)]

    @property
    def marks(self) -> list[Path]:
        return [each.path for each in self.every if each.path and each.is_marks and not each.is_out]

    @property
    def rules(self) -> Path | None:
        own = self.folder / RULES_NAME
        return own if is_there(own) else self.given_rules.path if self.given_rules else None

    @cached_property
    def missing(self) -> list[Source]:
        """The sources that should count, and cannot be found under their own name or another."""
        wanted = (*self.every, *([self.given_rules] if self.given_rules and not self.rules else []))
        lost = [each for each in wanted if not (each.path or each.is_out)]
        here = {digest_of(each.path) for each in self.answers if lost and each.path and each.path.is_file()}
        return [each for each in lost if each.digest not in here]

    @property
    def warnings(self) -> list[Notice]:
        taken = {each.original.name for each in self.answers} | {own_tables(self.folder)[0].name}
        names = (each.original.name for each in self.missing)
        lost = listed(f"another {name}" if name in taken else name for name in names)
        cause = f"the last grading also used {lost}, which cannot be found from here."
        return [Notice("input_elsewhere", cause, mend="bring_in")] if lost else []

    def name_of(self, source: Source) -> str:
        """Return a source's file name, with its folder if another file has that name too."""
        is_shared = self._names[source.original.name] > 1 or source.original == own_tables(self.folder)[1]
        return source.file if is_shared else source.original.name

    def columns_of(self, source: Source) -> Sequence[str]:
        shared = self.folder / COLUMNS_NAME
        if source.columns is not None or not is_there(shared):
            return source.columns or ()
        return [line for line in read_text(shared).splitlines() if line.strip()]

    def named(self, name: str) -> Source:
        """The source with this file, or failing that the only one with this name."""
        by_file = {each.file: each for each in self.every}
        as_path = Source.at(Path(name), self.folder).file if _can_be_a_path(name) else name
        for file in (name, f"{ANSWER_FOLDER}/{name}", as_path):
            if file in by_file:
                return by_file[file]
        if len(alike := [each for each in self.every if each.original.name == name]) == 1:
            return alike[0]
        raise UnknownName(f"this exam has not been given {quoted(name)}.{suggestion(name, by_file)}")

    def with_changed(self, source: Source) -> Self:
        """A source that is new comes last."""
        return replace(
            self, every=tuple(({each.file: each for each in self.every} | {source.file: source}).values())
        )

    def with_given(self, given: Sequence[Source], rules: Source | None) -> Self:
        """Return the sources once a command has named its files. Those of earlier commands are left out."""
        named, others = {each.file for each in given}, []
        for each in (each for each in self.every if each.file not in named):
            is_folders_own = (
                each.is_marks
                or each.file.startswith(f"{ANSWER_FOLDER}/")
                or each.original in own_tables(self.folder)
            )
            others.append(each if is_folders_own else replace(each, is_out=True))
        return replace(self, every=(*others, *given), given_rules=rules)

    def content(self) -> bytes:
        rules = self.given_rules and _table(self.given_rules)
        return own_bytes(sources=list(map(_table, self.every)), rules=rules)

    @cached_property
    def _names(self) -> Counter[str]:
        return Counter(each.original.name for each in self.every if not each.is_out)


def sources_in(folder: Path, key: Key, near: Sequence[Path] | None = ()) -> Sources:
    """Return the sources on a folder's list, and then any others that are in its own places.

    A folder with no list yet has the files of its last grading looked for: in it, in the folders `near`, and
    in those above it. With None for `near`, they are not.
    """
    path = folder / SOURCES_NAME
    loss = "files from outside the folder must then be given again, and those that were left out count again."
    stored = read_own(path, partial(_sources, folder), loss)
    found = {each.file: each for each in _in_folder(folder)}
    every = {each.file: each for each in stored.every}
    known = {each.path for each in stored.every}
    every |= {file: each for file, each in found.items() if file not in every and each.original not in known}
    typed, scanned = own_tables(folder)
    unused = [typed] if is_blank(typed, key) else []
    kept = [
        each
        for each in every.values()
        if each.original not in unused and (each.path or not (each.is_marks or each.original == scanned))
    ]
    rules = stored.given_rules
    if near is not None and not is_there(path):
        places = [folder, *near, *folder.resolve().parents[:_FOLDERS_ABOVE]]
        for used, place in last_used(
            folder, [folder / RULES_NAME, *(each.original for each in kept)], places
        ):
            source = (
                Source.at(place, folder) if place else Source(folder, f"../{used.name}", digest=used.digest)
            )
            kept, rules = (kept, source) if used.role == "rules" else ([*kept, source], rules)
    return Sources(folder, tuple(kept), rules)


def _in_folder(folder: Path) -> Iterator[Source]:
    def files(place: Path, pattern: str) -> list[Path]:
        return sorted(path for path in place.glob(pattern) if path.is_file() and is_allowed(path))

    dropped, marks = folder / ANSWER_FOLDER, files(folder, f"{Path(HAND_MARKS_NAME).stem}*")
    removed = files(dropped / _REMOVED_FOLDER, "[!.~]*")
    for path in (*files(dropped, "[!.~]*"), *filter(is_there, own_tables(folder)), *removed, *marks):
        source = Source(folder, path.relative_to(folder).as_posix(), is_out=path in removed)
        if source.is_marks or path not in marks:
            yield source


def _sources(folder: Path, data: Mapping[str, Any]) -> Sources:
    def source(table: Mapping[str, Any]) -> Source:
        columns = tuple(map(str, table["columns"])) if "columns" in table else None
        if not (_can_be_a_path(table["file"]) and all("=" in column for column in columns or ())):
            raise ValueError(table)
        return Source(folder, table["file"], bool(table.get("out")), columns, str(table.get("sha256", "")))

    rules = source(data["rules"]) if data.get("rules") else None
    return Sources(folder, tuple(map(source, data.get("sources", ()))), rules)


def _can_be_a_path(file: str) -> bool:
    try:
        return b"\0" not in os.fsencode(file) and max(map(len, Path(file).parts), default=0) <= _LONGEST_NAME
    except UnicodeError:
        return False


def _table(source: Source) -> dict[str, object]:
    table = {
        "file": source.file,
        "out": source.is_out or None,
        "columns": source.columns,
        "sha256": source.digest or None,
    }
    return {name: value for name, value in table.items() if value is not None}
