from collections.abc import Sequence
from pathlib import Path

import click

from gradekit.cli.console import PATH, progress_bar, warn


@click.command()
@click.argument("folder", metavar="DIR", type=PATH, help="The folder that build wrote, with key.json.")
@click.argument(
    "files",
    metavar="FILES...",
    type=PATH,
    nargs=-1,
    required=True,
    help="PDF, JPEG, PNG, TIFF or HEIC files, or folders or zips of them.",
)
def scan(folder: Path, files: Sequence[Path]) -> None:
    """Read scans or photos of the sheets into a table to grade.

    The exam must have been built with scan = true. Pages may come in any order, either way up, and in
    several batches. An answer is accepted only if it is read with confidence and earns full marks; the rest
    wait for you, with their pictures.

    Example: gradekit scan output/midterm scans.pdf
    """
    from gradekit.reports.scanning import next_steps, scan_lines
    from gradekit.services.scanning import scan as scanning

    with progress_bar() as progress:
        scanned = scanning.scan(folder, files, progress)
    warn(scanned.warnings)
    print(*scan_lines(scanned), *next_steps(scanned), sep="\n")
