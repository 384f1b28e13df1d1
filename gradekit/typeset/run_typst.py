"""Running the embedded Typst."""

import json
import os
from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import cast

import typst

from gradekit.errors import EngineFailed
from gradekit.typeset.compiled import Compiled, Place

_CACHE_RUNS = 11
# In characters of source. What Typst keeps of so few pages is not worth the time that it takes to free it.
_MOST_KEPT = 30_000
# The last page of each booklet, and the two corners of each thing that is marked.
_MARKS = """(
  query(<booklet>).map(mark => mark.location().page()),
  query(<marked>).map(mark => {
    let (page, x, y) = mark.location().position()
    (mark.value, page, x.pt(), y.pt())
  }),
)"""
# The cores are shared out by process already, and Typst's own threads would only spin.
os.environ.setdefault("RAYON_NUM_THREADS", "1")


class _Cache:
    """Typst keeps what it has laid out for ten more runs, which for a class would fill the memory."""

    def __init__(self) -> None:
        self._kept = 0

    def make_room(self, size: int) -> None:
        """Empty runs free it. They come before the next source, so that a process's last run needs none."""
        if self._kept > _MOST_KEPT:
            for _ in range(_CACHE_RUNS):
                typst.compile(b"", font_paths=_fonts())
            self._kept = 0
        self._kept += size


_CACHE = _Cache()


def run_typst(preamble: str, booklets: Sequence[str], folder: Path) -> Compiled:
    """Compile with the embedded Typst, which can read only the folder."""
    path = folder / "pages.typ"
    _CACHE.make_room(path.write_text(preamble + "".join(booklets), encoding="utf-8"))
    compiler = typst.Compiler(path, root=folder, font_paths=_fonts())
    try:
        pdf = compiler.compile(format="pdf", pdf_tags=False)
        ends, corners = json.loads(compiler.eval(_MARKS))
    except typst.TypstError as error:
        lines = "\n".join(f"  {line[:200]}" for line in error.diagnostic.splitlines()[:8] if line.strip())
        raise EngineFailed(f"Typst failed:\n{lines or error.message}") from None
    pages = [end - start for start, end in pairwise([0, *ends])]
    shared = missing_from_fonts(preamble)
    places: list[list[Place]] = [[] for _ in ends]
    for (name, page, left, top), (*_, right, bottom) in zip(corners[::2], corners[1::2], strict=False):
        if (number := bisect_left(ends, page)) < len(ends):
            within = page - ends[number] + pages[number]
            places[number].append(Place(name, within, left, top, right - left, bottom - top))
    missing = [shared | missing_from_fonts(booklet) for booklet in booklets]
    return Compiled(cast(bytes, pdf), pages, missing, list(places))


def typst_pictures(source: str, pixels_per_inch: float) -> list[bytes]:
    """A PNG of each page."""
    _CACHE.make_room(len(source))
    pictures = typst.compile(source.encode(), font_paths=_fonts(), format="png", ppi=pixels_per_inch)
    return pictures if isinstance(pictures, list) else [pictures]


def typst_pdf(source: str) -> bytes:
    return typst.compile(source.encode(), font_paths=_fonts(), format="pdf")


def missing_from_fonts(text: str) -> frozenset[str]:
    return frozenset(c for c in set(text) if c > "ſ" and c.isprintable() and not _has_glyph(c))


@cache
def _fonts() -> typst.Fonts:
    """Its own, and the system's for other scripts."""
    return typst.Fonts()


@cache
def _has_glyph(character: str) -> bool:
    """Typst prints a box in silence, except in an archival PDF, where it refuses."""
    if character in "–—‘’“”−θ↑↓↺↻Σ∫∂≤≥⇒′⋅":
        return True
    try:
        typst.compile(f"\\u{{{ord(character):x}}}".encode(), font_paths=_fonts(), pdf_standards="a-2b")
    except typst.TypstError as error:
        return "could not be displayed" not in error.message
    return True
