"""Printing many booklets: in chunks, on every core, into one PDF or one for each."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice
from math import ceil
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from gradekit.documents.blocks import Document
from gradekit.parallel import Workers, batches
from gradekit.progress import Progress, silently
from gradekit.typeset.compiled import Compiled, Place
from gradekit.typeset.engines import PdfEngine
from gradekit.typeset.png import files_for_tex
from gradekit.typeset.sources import Booklet, as_booklet

T = TypeVar("T")
_FEW = 10


class Printed(NamedTuple):
    """How an item came out: the characters that no font had and, if it is stamped, each page's size."""

    missing: frozenset[str] = frozenset()
    places: Sequence[Place] = ()
    sizes: Sequence[tuple[float, float]] = ()


@dataclass(frozen=True)
class PrintJob(Generic[T]):
    """Items to print.

    `make` turns an item into its pages; it is a module's function or a `partial` of one. `chunk` is how many
    items Typst gets at once, which its memory limits. TeX needs little, and gets more. `stamp` gives the
    PDF commands to add to each of an item's pages, once it is known how they came out.
    """

    stage: str
    items: Sequence[T]
    make: Callable[[T], Booklet | Document]
    chunk: int = 25
    stamp: Callable[[T, Printed], Sequence[bytes]] | None = None


def print_job(
    run: PrintJob[T],
    pdf_engine: PdfEngine,
    workers: Workers,
    progress: Progress = silently,
    *,
    pdf: Path | None = None,
    tex: Path | None = None,
    each: Sequence[Path] = (),
    pictures: Path | None = None,
) -> list[Printed]:
    """Write whichever files are named.

    `pictures` is a folder beside the `tex`, for those that it includes.
    """
    printed: list[Printed] = []
    most = run.chunk * (5 if pdf_engine.is_tex and run.chunk > 1 else 1)
    in_one = pdf if pdf_engine.name != "none" else None
    chunks = [
        _Chunk(run.items[part[0] : part[-1] + 1], each[part[0] : part[-1] + 1], bool(tex), bool(in_one))
        for part in batches(range(len(run.items)), _even_size(len(run.items), most, workers.count))
    ]
    with ExitStack() as stack:
        latex = pdf_engine.source("tex")
        file = stack.enter_context(tex.open("w", encoding="utf-8", newline="\n")) if tex else io.StringIO()
        file.write(latex.start() if tex else "")
        file.write(f"\\graphicspath{{{{{pictures.name}/}}}}\n" if pictures else "")
        keep = stack.enter_context(_gathering(in_one, len(chunks)))
        progress(run.stage, 0, len(run.items))
        for source, pages, more, files in workers.map(
            partial(_print_chunk, replace(run, items=()), pdf_engine), chunks
        ):
            file.write(source)
            keep(pages)
            for path, content in ((pictures / name, content) for name, content in files.items() if pictures):
                path.parent.mkdir(exist_ok=True)
                path.write_bytes(content)
            printed += more
            progress(run.stage, len(printed), len(run.items))
        file.write(latex.end())
    return printed


@contextmanager
def _gathering(target: Path | None, parts: int) -> Iterator[Callable[[bytes], object]]:
    """Gives what takes each chunk's PDF in turn."""
    if not target:
        yield lambda _: None
    elif parts <= 1:
        yield target.write_bytes
    else:
        from gradekit.typeset.joining import JoinedPdf

        with target.open("wb") as file:
            joined = JoinedPdf(file)
            yield joined.add
            joined.finish()


@dataclass(frozen=True)
class _Chunk(Generic[T]):
    items: Sequence[T]
    each: Sequence[Path]
    wants_latex: bool
    wants_pdf: bool


def _even_size(count: int, most: int, cores: int) -> int:
    """Chunks of one size, as many for each core. A small run is not worth starting a process for."""
    if count <= min(most, _FEW):
        return max(count, 1)
    return ceil(count / (cores * ceil(count / (most * cores))))


def _print_chunk(
    run: PrintJob[T], pdf_engine: PdfEngine, chunk: _Chunk[T]
) -> tuple[str, bytes, list[Printed], dict[str, bytes]]:
    """Return the chunk's LaTeX, its PDF, how each item came out, and the files that the LaTeX includes."""
    booklets = [as_booklet(run.make(item)) for item in chunk.items]
    source = pdf_engine.source("tex")
    latex = list(map(source.booklet, booklets)) if chunk.wants_latex else []
    files = files_for_tex(figure for each in booklets for figure in each.figures) if latex else {}
    if pdf_engine.name == "none":
        return "".join(latex), b"", [Printed()] * len(booklets), files
    compiled = pdf_engine.compile(booklets, latex)
    printed = list(map(Printed, compiled.missing, compiled.places))
    if run.stamp:
        compiled, printed = _stamped(compiled, printed, chunk.items, run.stamp)
    if chunk.each:
        _split(compiled, chunk.each)
    return "".join(latex), compiled.pdf if chunk.wants_pdf else b"", printed, files


def _stamped(
    compiled: Compiled,
    printed: list[Printed],
    items: Sequence[T],
    stamp: Callable[[T, Printed], Sequence[bytes]],
) -> tuple[Compiled, list[Printed]]:
    from gradekit.typeset.joining import JoinedPdf, pages_in

    pages = list(pages_in(compiled.pdf))
    sizes = ((float(page.mediabox.width), float(page.mediabox.height)) for page in pages)
    printed = [
        each._replace(sizes=list(islice(sizes, n))) for each, n in zip(printed, compiled.pages, strict=True)
    ]
    joined = JoinedPdf(file := io.BytesIO())
    joined.add_pages(pages, list(chain.from_iterable(map(stamp, items, printed))))
    joined.finish()
    return replace(compiled, pdf=file.getvalue()), printed


def one_pdf(run: PrintJob[T], pdf_engine: PdfEngine) -> bytes:
    """Print a few items, with nothing written to disk."""
    return _print_chunk(run, pdf_engine, _Chunk(run.items, (), False, True))[1]


def _split(compiled: Compiled, paths: Sequence[Path]) -> None:
    from gradekit.typeset.joining import split

    for path, pdf in zip(paths, split(compiled.pdf, compiled.pages), strict=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pdf)
