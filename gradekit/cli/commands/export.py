from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import progress_bar, report
from gradekit.errors import Conflict


def export(
    exam: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `build` wrote.")],
    to: Annotated[
        str, typer.Option(metavar="SYSTEM", help="moodle, canvas, qti21 or blackboard; or latex or pictures.")
    ],
    answers_only: Annotated[
        bool,
        typer.Option("--answers-only", help="Only a box for each part, for students who hold their sheets."),
    ] = False,
    variants: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="At most this many variants of each problem.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The file or folder. Default: in DIR.")
    ] = None,
    parts_apart: Annotated[
        bool,
        typer.Option(
            "--parts-apart", help="For Canvas: a numerical question, and a new beam, for each part."
        ),
    ] = False,
) -> None:
    """Write the exam's questions for an LMS to import, or for a document of your own.

    Example: gradekit export output/midterm --to moodle
    """
    from gradekit.reports.exporting import export_lines, folder_lines
    from gradekit.services import export as service
    from gradekit.services.export_folders import FOLDER_FORMATS, export_folder
    from gradekit.values import settings

    to = settings.keyword(to, (*service.FORMATS, *FOLDER_FORMATS), "system")
    if parts_apart and (to != "canvas" or answers_only):
        raise Conflict("--parts-apart is for Canvas's questions with beams. Leave it out here.")
    if answers_only and to in FOLDER_FORMATS:
        raise Conflict("--answers-only is for an LMS. Leave it out here.")
    with progress_bar() as progress:
        if to in FOLDER_FORMATS:
            written, sheets = export_folder(exam, to, variants, out, progress)
            lines = folder_lines(to, sheets)
        else:
            written, system, quiz = service.export(
                exam, to, answers_only, variants, out, progress, parts_apart
            )
            lines = export_lines(system, quiz)
    report(written, lines)
