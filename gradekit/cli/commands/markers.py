from collections.abc import Sequence
from pathlib import Path

import click

from gradekit.cli.console import PATH, progress_bar, warn


@click.command()
@click.argument("folder", metavar="DIR", type=PATH, help="The folder that build wrote, with key.json.")
@click.argument(
    "names", metavar="[NAMES]...", nargs=-1, help="The markers. With none, each share has a file."
)
@click.option(
    "--by", type=click.Choice(["part", "section"]), default="part", show_default=True, help="What a share is."
)
def markers(folder: Path, names: Sequence[str], by: str) -> None:
    """Share out the parts that are marked by hand, in a table for each marker.

    Put the tables back into DIR when they are filled in. `grade` reads them together, and asks you where two
    markers differ.

    Example: gradekit markers output/midterm Kim Lee --by section
    """
    from gradekit.errors import counted
    from gradekit.services.grading.grade import GradeRequest, marked
    from gradekit.services.record.markers import share_out

    with progress_bar() as progress:
        graded = marked(GradeRequest(folder, near=[Path.cwd()]), progress)
    written, warnings = share_out(graded.outcome, graded.record.folder, by, names)
    warn(warnings)
    for path, rows in written.items():
        print(f"Wrote {path}, with {counted(rows, 'answer')} to mark.")
