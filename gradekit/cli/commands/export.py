from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import progress_bar, report
from gradekit.errors import Conflict


def export(
    exam: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `build` wrote.")],
    to: Annotated[str, typer.Option(metavar="SYSTEM", help="moodle, canvas, qti21 or blackboard.")],
    answers_only: Annotated[
        bool,
        typer.Option("--answers-only", help="Only a box for each part, for students who hold their sheets."),
    ] = False,
    variants: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="At most this many variants of each problem.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write. Default: in DIR.")] = None,
    parts_apart: Annotated[
        bool,
        typer.Option(
            "--parts-apart", help="For Canvas: a numerical question, and a new beam, for each part."
        ),
    ] = False,
) -> None:
    """Write the exam's questions for an LMS to import.

    Example: gradekit export output/midterm --to moodle
    """
    from gradekit.cli.reports.exporting import export_lines
    from gradekit.services import export as service

    if parts_apart and (to.strip().lower() != "canvas" or answers_only):
        raise Conflict("--parts-apart is for Canvas's questions with beams. Leave it out here.")
    with progress_bar() as progress:
        written, system, quiz = service.export(exam, to, answers_only, variants, out, progress, parts_apart)
    report(written, export_lines(system, quiz))
