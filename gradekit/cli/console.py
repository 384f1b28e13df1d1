"""What the commands have in common: options, warnings and the progress bar."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gradekit.progress import Progress, silently
from gradekit.reports.lines import engine_lines

if TYPE_CHECKING:
    from gradekit.services.written import Written

PATH = click.Path(path_type=Path, readable=False)
engine_option = click.option(
    "--engine",
    metavar="E",
    default="auto",
    show_default=True,
    help="What makes the PDF: auto (an installed TeX, else the embedded Typst), pdflatex, xelatex, "
    "lualatex, typst, or none.",
)
runtime_option = click.option(
    "--runtime", metavar="DIR", type=PATH, help="A copy of Pyodide, which is otherwise fetched once."
)
METHOD_HELP = (
    "conjugate-beam, moment-area, double-integration, superposition, virtual-work or castigliano; or, for a "
    "continuous beam, three-moment, slope-deflection or moment-distribution."
)


def say(words: str) -> None:
    """Say something before the work is done."""
    print(words, flush=True)


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Show one bar for each stage of the work, on a terminal only."""
    if not sys.stderr.isatty():
        yield silently
        return
    from rich import progress
    from rich.console import Console

    columns = (progress.TextColumn("{task.description}"), progress.BarColumn(), progress.MofNCompleteColumn())
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bars:
        tasks: dict[str, progress.TaskID] = {}

        def show(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage)
            bars.update(tasks[stage], completed=done, total=total)

        yield show


def report(written: "Written", lines: Iterable[str] = ()) -> None:
    """Say what was done, and then which files were written."""
    warn(written.warnings)
    print(*lines, *engine_lines(written.engine), "Wrote:", *(f"  {path}" for path in written.files), sep="\n")
