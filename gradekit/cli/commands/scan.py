from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import progress_bar, warn


def scan(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="The folder that build wrote, with key.json.")
    ],
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILES...", help="PDF, JPEG, PNG, TIFF or HEIC files, or folders or zips of them."
        ),
    ],
) -> None:
    """Read scans or photos of the sheets into a table that grade takes.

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
