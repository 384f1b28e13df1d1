"""Keeping the batches of one printing for the next, which then makes only the items that have changed.

A cache is a hidden folder of packed batches, each named by its own SHA-256, with a list of the items in
each. Whatever is missing from it or damaged is made again.
"""

import hashlib
import json
import os
import shutil
import sys
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from gradekit.files.confinement import is_allowed
from gradekit.files.output import Output, cache_name
from gradekit.files.stamps import stamp_of
from gradekit.language.catalogues import current_language
from gradekit.language.signs import current_signs
from gradekit.typeset.batches import Batch, unpacked
from gradekit.typeset.engines import PdfEngine

_LIST = "items"
_LIBRARIES = ("babel", "jinja2", "latex2mathml", "PIL", "pylatex", "pypdf", "sympy", "typst")


class PageCache:
    """The batches that an earlier run left under a name, and those that this run keeps in their place."""

    def __init__(self, output: Output, name: str) -> None:
        self._output, self._name = output, cache_name(name)
        self._earlier = output.folder / self._name
        self._kept: dict[str, Sequence[str]] = {}
        # If this run keeps nothing, the earlier pages must not linger.
        output.retire(self._name)

    def find(self, digests: Sequence[str]) -> dict[str, tuple[str, int]]:
        """Return the batch and the place in it of each item that is there whole, and keep those batches."""
        found, wanted = dict[str, tuple[str, int]](), set(digests)
        for batch, items in self._listed().items():
            if not wanted.isdisjoint(items) and self._carry_over(batch, items):
                found |= {digest: (batch, place) for place, digest in enumerate(items)}
        return found

    def batch(self, name: str) -> Batch:
        return unpacked((self._folder / name).read_bytes())

    def keep(self, content: bytes, digests: Sequence[str]) -> None:
        """Keep a packed batch. An item that must not be reused has an empty digest."""
        (self._folder / (name := _sha256(content))).write_bytes(content)
        self._kept[name] = digests

    def finish(self) -> None:
        text = json.dumps(self._kept).encode()
        (self._folder / _LIST).write_bytes(_sha256(text).encode() + b"\n" + text)

    @property
    def _folder(self) -> Path:
        (folder := self._output.path(self._name)).mkdir(exist_ok=True)
        return folder

    def _read(self, name: str) -> bytes:
        path = self._earlier / name
        return path.read_bytes() if is_allowed(path) else b""

    def _listed(self) -> dict[str, list[str]]:
        """Return the list if it is as it was written. A wrong one could give a student another's pages."""
        with suppress(OSError, ValueError):
            digest, text = self._read(_LIST).split(b"\n")
            return json.loads(text) if digest.decode() == _sha256(text) else {}
        return {}

    def _carry_over(self, batch: str, digests: Sequence[str]) -> bool:
        with suppress(OSError):
            if _sha256(content := self._read(batch)) == batch:
                try:
                    os.link(self._earlier / batch, self._folder / batch)
                except OSError:
                    (self._folder / batch).write_bytes(content)
                self._kept[batch] = digests
        return batch in self._kept


def circumstances(pdf_engine: PdfEngine) -> str:
    """Return a digest of all but the items themselves that decides how pages come out."""
    program = shutil.which(pdf_engine.name) if pdf_engine.is_tex else None
    # An instructor's own layout may print the date.
    today = any(name.endswith(".j2") for name in pdf_engine.files) and date.today()
    engine = pdf_engine.name, pdf_engine.paper, pdf_engine.files, program and stamp_of(Path(program))
    return _sha256(repr((installed_code(), engine, today, current_language(), current_signs())).encode())


@cache
def installed_code() -> str:
    """Return a digest that changes when gradekit does, or Python, or a library that it prints with."""
    files = (Path(folder, name) for folder, __, names in os.walk(Path(__file__).parents[1]) for name in names)
    libraries = (Path(spec.origin or "") for spec in map(find_spec, _LIBRARIES) if spec)
    stamps = sorted(stamp_of(path) for path in (*files, *libraries) if path.suffix != ".pyc")
    return _sha256(repr((sys.version, stamps)).encode())


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
