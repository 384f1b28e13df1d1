"""What one run of an engine gives for some items, and its form in the cache."""

import io
import json
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import PureWindowsPath
from typing import NamedTuple

from gradekit.typeset.compiled import Place

_INDEX, _PDF, _PICTURES = "index.json", "all.pdf", "pictures/"


class Printed(NamedTuple):
    """How an item came out: the characters that no font had and, if it is stamped, each page's size."""

    missing: frozenset[str] = frozenset()
    places: Sequence[Place] = ()
    sizes: Sequence[tuple[float, float]] = ()


class PrintedItem(NamedTuple):
    """One item of a batch. `files` are its own, by their endings."""

    printed: Printed = Printed()
    pages: int = 0
    latex: str = ""
    files: Mapping[str, bytes] = {}


class Batch(NamedTuple):
    """`pdf` has the pages of all the `items`, and `pictures` are the files that their LaTeX includes."""

    items: Sequence[PrintedItem]
    pdf: bytes = b""
    pictures: Mapping[str, bytes] = {}


def packed(batch: Batch) -> bytes:
    """Make a zip of a batch. Only its text is compressed, since its PDFs are already."""
    index = [
        [item.pages, item.printed.places, item.printed.sizes, item.latex, *item.files] for item in batch.items
    ]
    files = {_INDEX: json.dumps(index).encode(), _PDF: batch.pdf}
    files |= {
        f"{n}{ending}": file for n, item in enumerate(batch.items) for ending, file in item.files.items()
    }
    files |= {_PICTURES + name: file for name, file in batch.pictures.items()}
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, file in files.items():
            method = zipfile.ZIP_STORED if name.endswith(".pdf") else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), file, method, 1)
    return content.getvalue()


def unpacked(content: bytes) -> Batch:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        items = [
            PrintedItem(
                Printed(frozenset(), [Place(*place) for place in places], [(w, h) for w, h in sizes]),
                pages,
                latex,
                {ending: archive.read(f"{n}{ending}") for ending in endings},
            )
            for n, (pages, places, sizes, latex, *endings) in enumerate(json.loads(archive.read(_INDEX)))
        ]
        pictures = (name for name in archive.namelist() if name.startswith(_PICTURES))
        return Batch(items, archive.read(_PDF), {PureWindowsPath(n).name: archive.read(n) for n in pictures})
