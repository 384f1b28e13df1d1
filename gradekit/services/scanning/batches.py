"""scanned/batches.json: which files were scanned together, and which of those batches are left out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from typing import Any, NamedTuple

from gradekit.errors import UnknownName, quoted, some_of, suggestion
from gradekit.files.own_files import own_bytes, read_own
from gradekit.services.scanning.answer_table import READINGS_NAME
from gradekit.services.scanning.readings import ReadPages, read_pages

BATCHES_NAME = "batches.json"
IN, OUT = "in", "out"


class Batch(NamedTuple):
    """Some files that were scanned together. `files` has their digests."""

    name: str
    files: tuple[str, ...]
    is_out: bool = False


@dataclass(frozen=True)
class Batches:
    every: tuple[Batch, ...]

    def named(self, name: str) -> Batch:
        for batch in (batch for batch in self.every if batch.name == name):
            return batch
        raise UnknownName(
            f"no scans are called {quoted(name)}.{suggestion(name, (b.name for b in self.every))}"
        )

    def holding(self, digests: Iterable[str]) -> list[Batch]:
        wanted = set(digests)
        return [batch for batch in self.every if wanted.intersection(batch.files)]

    def with_changed(self, batch: Batch) -> "Batches":
        return Batches(tuple(({each.name: each for each in self.every} | {batch.name: batch}).values()))

    def with_added(self, names: Sequence[str], digests: Iterable[str], is_out: bool = False) -> "Batches":
        """A file that has been scanned before stays in its first batch."""
        known, taken = {file for batch in self.every for file in batch.files}, {b.name for b in self.every}
        if not (new := tuple(digest for digest in digests if digest not in known)):
            return self
        stem = some_of(names, 2)
        name = next(n for n in chain([stem], (f"{stem} ({number})" for number in count(2))) if n not in taken)
        return self.with_changed(Batch(name, new, is_out))

    def counted_of(self, pages: ReadPages) -> ReadPages:
        out = {file for batch in self.every if batch.is_out for file in batch.files}
        return {place: page for place, page in pages.items() if page.digest not in out}

    def content(self) -> bytes:
        return own_bytes(batches=[{"name": b.name, "out": b.is_out, "files": b.files} for b in self.every])


def batches_in(folder: Path, pages: ReadPages | None = None) -> Batches:
    """A file that was scanned before batches were kept is a batch of its own."""
    batches = read_own(folder / BATCHES_NAME, _batches, "all the scans then count.")
    pages = read_pages(folder / READINGS_NAME) if pages is None else pages
    known = {file for batch in batches.every for file in batch.files}
    for digest, name in {
        page.digest: page.file for page in pages.values() if page.digest not in known
    }.items():
        batches = batches.with_added([name], [digest])
    return batches


def _batches(data: Mapping[str, Any]) -> Batches:
    tables = data.get("batches", ())
    return Batches(tuple(Batch(str(t["name"]), tuple(map(str, t["files"])), bool(t["out"])) for t in tables))
