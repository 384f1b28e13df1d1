from pathlib import Path

import click

from gradekit.cli.console import PATH, progress_bar, report
from gradekit.errors import Conflict


@click.command()
@click.argument("exam", metavar="DIR", type=PATH, help="The folder that `build` wrote.")
@click.option(
    "--to", metavar="SYSTEM", required=True, help="moodle, canvas, qti21 or blackboard; or latex or pictures."
)
@click.option(
    "--answers-only", is_flag=True, help="Only a box for each part, for students who hold their sheets."
)
@click.option(
    "--variants", metavar="N", type=click.IntRange(1), help="At most this many variants of each problem."
)
@click.option("--out", metavar="FILE", type=PATH, help="The file or folder. Default: in DIR.")
@click.option(
    "--parts-apart", is_flag=True, help="For Canvas: a numerical question, and a new beam, for each part."
)
def export(
    exam: Path, to: str, answers_only: bool, variants: int | None, out: Path | None, parts_apart: bool
) -> None:
    """Write the questions for an LMS, or for your own document.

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
