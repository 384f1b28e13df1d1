"""Printing many booklets: in chunks, on every core, into one PDF or one for each."""

import io
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise
from math import ceil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Generic, TypeVar

from gradekit.documents.blocks import Document
from gradekit.parallel import Workers, batches, cores
from gradekit.progress import Progress, silently
from gradekit.typeset.compiled import Compiled
from gradekit.typeset.engines import Press
from gradekit.typeset.run_tex import TEX_ENGINES
from gradekit.typeset.sources import Booklet, as_booklet

T = TypeVar("T")
_FEW = 10


@dataclass(frozen=True)
class Run(Generic[T]):
    """`make` turns an item into its pages; it is a module's function or a `partial` of one.

    `chunk` is how many items Typst gets at once, which its memory limits. TeX needs little, and gets more.
    """

    stage: str
    items: Sequence[T]
    make: Callable[[T], Booklet | Document]
    chunk: int = 25


def print_run(
    run: Run[T],
    press: Press,
    workers: Workers,
    progress: Progress = silently,
    *,
    pdf: Path | None = None,
    tex: Path | None = None,
    each: Sequence[Path] = (),
) -> list[frozenset[str]]:
    """Write whichever files are named. Gives, for each item, the characters that no font had."""
    missing: list[frozenset[str]] = []
    most = run.chunk * (5 if press.engine in TEX_ENGINES and run.chunk > 1 else 1)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="gradekit-")))
        chunks = [
            _Chunk(
                run.items[part[0] : part[-1] + 1],
                each[part[0] : part[-1] + 1],
                pdf and folder / f"{part[0]}.pdf",
            )
            for part in batches(range(len(run.items)), _even_size(len(run.items), most))
        ]
        latex = press.source("tex")
        file = stack.enter_context(tex.open("w", encoding="utf-8", newline="\n")) if tex else io.StringIO()
        file.write(latex.start() if tex else "")
        progress(run.stage, 0, len(run.items))
        for source, lacking in workers.map(partial(_print_chunk, run.make, press, bool(tex)), chunks):
            file.write(source)
            missing += lacking
            progress(run.stage, len(missing), len(run.items))
        file.write(latex.end())
        if pdf and chunks and press.engine != "none":
            _merge([chunk.pdf for chunk in chunks if chunk.pdf], pdf)
    return missing


@dataclass(frozen=True)
class _Chunk(Generic[T]):
    items: Sequence[T]
    each: Sequence[Path]
    pdf: Path | None


def _even_size(count: int, most: int) -> int:
    """Chunks of one size, as many for each core. A small run is not worth starting a process for."""
    if count <= min(most, _FEW):
        return max(count, 1)
    return ceil(count / (cores() * ceil(count / (most * cores()))))


def _print_chunk(
    make: Callable[[T], Booklet | Document], press: Press, with_latex: bool, chunk: _Chunk[T]
) -> tuple[str, list[frozenset[str]]]:
    booklets = [as_booklet(make(item)) for item in chunk.items]
    source = press.source("tex")
    latex = list(map(source.booklet, booklets)) if with_latex else []
    if press.engine == "none":
        return "".join(latex), [frozenset()] * len(booklets)
    compiled = press.compile(booklets, latex)
    if chunk.pdf:
        chunk.pdf.write_bytes(compiled.pdf)
    if chunk.each:
        _split(compiled, chunk.each)
    return "".join(latex), compiled.missing


def _split(compiled: Compiled, paths: Sequence[Path]) -> None:
    import pikepdf

    with pikepdf.open(io.BytesIO(compiled.pdf)) as whole:
        for path, (start, end) in zip(paths, pairwise([0, *accumulate(compiled.pages)]), strict=True):
            with pikepdf.new() as part, io.BytesIO() as content:
                part.pages.extend(whole.pages[start:end])
                # Pages may share one list of resources, which would bring other students' figures along.
                part.remove_unreferenced_resources()
                part.save(content)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content.getvalue())


def _merge(parts: list[Path], target: Path) -> None:
    if len(parts) == 1:
        target.write_bytes(parts[0].read_bytes())
        return
    import pikepdf

    job = {"empty": "", "pages": [{"file": str(part)} for part in parts], "outputFile": str(target)}
    try:
        pikepdf.Job(job | {"removeUnreferencedResources": "no"}).run()
    except RuntimeError as error:
        raise OSError(str(error)) from None
