"""Printing many booklets: in chunks, on every core, into one PDF or one for each."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from hashlib import sha256
from itertools import accumulate, chain, groupby, islice
from operator import itemgetter
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from gradekit.documents.blocks import Document
from gradekit.parallel import Workers, even_batches
from gradekit.progress import Progress, silently
from gradekit.typeset.batches import Batch, Printed, PrintedItem, packed
from gradekit.typeset.cache import PageCache, circumstances
from gradekit.typeset.compiled import Compiled
from gradekit.typeset.engines import PdfEngine
from gradekit.typeset.png import files_for_tex
from gradekit.typeset.sources import Booklet, as_booklet

T = TypeVar("T")
_FEW = 10


@dataclass(frozen=True)
class PrintJob(Generic[T]):
    """Items to print.

    `make` turns an item into its pages; it is a module's function or a `partial` of one. `chunk` is how many
    items Typst gets at once, which its memory limits. TeX needs little, and gets more. `stamp` gives the
    PDF commands to add to each of an item's pages, once it is known how they came out. `web_page` gives the
    HTML that goes beside an item's own PDF.
    """

    stage: str
    items: Sequence[T]
    make: Callable[[T], Booklet | Document]
    chunk: int = 25
    stamp: Callable[[T, Printed], Sequence[bytes]] | None = None
    web_page: Callable[[T, Any], str] | None = None


class Reuse(NamedTuple):
    """Where a job's batches are kept. `digest` tells its items apart, by all that `make` uses for one."""

    cache: PageCache
    digest: Callable[[Any], str]


class _Wanted(NamedTuple):
    latex: bool = False
    pdf: bool = False
    each: bool = False
    is_kept: bool = False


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
    reuse: Reuse | None = None,
) -> list[Printed]:
    """Write whichever files are named.

    `pictures` is a folder beside the `tex`, for those that it includes.
    """
    printed: list[Printed] = []
    # So few items are quickly made, and are not worth a folder.
    reuse = reuse if len(run.items) > _FEW or run.chunk == 1 < len(run.items) else None
    wanted = _Wanted(bool(tex), bool(pdf) and pdf_engine.name != "none", bool(each), bool(reuse))
    with ExitStack() as stack:
        latex = pdf_engine.source("tex")
        file = stack.enter_context(tex.open("w", encoding="utf-8", newline="\n")) if tex else io.StringIO()
        file.write(latex.start() if tex else "")
        file.write(f"\\graphicspath{{{{{pictures.name}/}}}}\n" if pictures else "")
        keep = stack.enter_context(_gathering(pdf if wanted.pdf else None, len(run.items)))
        progress(run.stage, 0, len(run.items))
        for batch, places in _in_order(run, pdf_engine, workers, wanted, reuse):
            keep(batch, places)
            files = {pictures / name: content for name, content in batch.pictures.items() if pictures}
            for item in (batch.items[place] for place in places):
                file.write(item.latex)
                files |= {each[len(printed)].with_suffix(end): own for end, own in item.files.items()}
                printed.append(item.printed)
            for path, content in files.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
            progress(run.stage, len(printed), len(run.items))
        file.write(latex.end())
    return printed


def _in_order(
    run: PrintJob[T], pdf_engine: PdfEngine, workers: Workers, wanted: _Wanted, reuse: Reuse | None
) -> Iterator[tuple[Batch, list[int]]]:
    """Yield each run of items that one batch has, with their places in it. Only new items are printed."""
    digests, found = [""] * len(run.items), dict[str, tuple[str | int, int]]()
    if reuse:
        setting = f"{circumstances(pdf_engine)} {wanted} "
        digests = [sha256((setting + reuse.digest(item)).encode()).hexdigest() for item in run.items]
        found |= reuse.cache.find(digests)
    missing = [n for n, digest in enumerate(digests) if digest not in found]
    most = run.chunk * (5 if pdf_engine.is_tex and run.chunk > 1 else 1)
    chunks = even_batches(missing, most, workers.count, _FEW)
    new = {n: (number, place) for number, chunk in enumerate(chunks) for place, n in enumerate(chunk)}
    work = partial(_print_chunk, replace(run, items=()), pdf_engine, wanted)
    made, latest = enumerate(workers.map(work, [[run.items[n] for n in chunk] for chunk in chunks])), -1
    sources = (new.get(n) or found[digest] for n, digest in enumerate(digests))
    for source, group in groupby(sources, key=itemgetter(0)):
        if isinstance(source, int) and source != latest:
            latest, (batch, content) = next(made)
            if reuse:
                # A font that was missing may have been installed by the next time.
                pairs = zip(chunks[latest], batch.items, strict=True)
                reuse.cache.keep(content, ["" if item.printed.missing else digests[n] for n, item in pairs])
        yield (
            reuse.cache.batch(source) if reuse and isinstance(source, str) else batch,
            [p for __, p in group],
        )
    if reuse:
        reuse.cache.finish()


@contextmanager
def _gathering(target: Path | None, count: int) -> Iterator[Callable[[Batch, Sequence[int]], None]]:
    """Give what takes some of a batch's items in turn, for a PDF of `count` items."""
    if not target:
        yield lambda batch, places: None
        return
    with target.open("wb") as file:
        joined = None

        def add(batch: Batch, places: Sequence[int]) -> None:
            nonlocal joined
            if list(places) == list(range(count)) and len(batch.items) == count:
                file.write(batch.pdf)
                return
            from gradekit.typeset.joining import JoinedPdf, pages_in

            joined, pages = joined or JoinedPdf(file), pages_in(batch.pdf)
            starts = [0, *accumulate(item.pages for item in batch.items)]
            joined.add_pages([pages[n] for place in places for n in range(starts[place], starts[place + 1])])

        yield add
        if joined:
            joined.finish()


def _print_chunk(
    run: PrintJob[T], pdf_engine: PdfEngine, wanted: _Wanted, items: Sequence[T]
) -> tuple[Batch, bytes]:
    """Return the items' batch, and if it is to be kept, its packed form."""
    made = list(map(run.make, items))
    booklets, source = list(map(as_booklet, made)), pdf_engine.source("tex")
    latex = list(map(source.booklet, booklets)) if wanted.latex else []
    pictures = files_for_tex(figure for each in booklets for figure in each.figures) if latex else {}
    files: list[dict[str, bytes]] = [
        {".html": run.web_page(*pair).encode(errors="replace")} if run.web_page else {}
        for pair in zip(items, made, strict=True)
    ]
    pdf, printed, pages = b"", [Printed()] * len(items), [0] * len(items)
    if pdf_engine.name != "none":
        compiled = pdf_engine.compile(booklets, latex)
        printed, pages = list(map(Printed, compiled.missing, compiled.places)), compiled.pages
        if run.stamp:
            compiled, printed = _stamped(compiled, printed, items, run.stamp)
        if wanted.each:
            from gradekit.typeset.joining import split

            files = [
                own | {".pdf": part} for own, part in zip(files, split(compiled.pdf, pages), strict=True)
            ]
        pdf = compiled.pdf if wanted.pdf else b""
    batch = Batch(list(map(PrintedItem, printed, pages, latex or [""] * len(items), files)), pdf, pictures)
    return batch, packed(batch) if wanted.is_kept else b""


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
    return _print_chunk(run, pdf_engine, _Wanted(pdf=True), run.items)[0].pdf
