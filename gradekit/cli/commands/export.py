from pathlib import Path

import click

from gradekit.cli.console import PATH, progress_bar, report, runtime_option, say
from gradekit.errors import Conflict

_WHEN = 'WHEN is always, tried, finished, never, or a time such as "2027-03-01 23:59".'


@click.command()
@click.argument("exam", metavar="DIR", type=PATH, help="The folder that `build` wrote.")
@click.option(
    "--to",
    metavar="SYSTEM",
    required=True,
    help="moodle, canvas, qti21, blackboard or scorm; or latex or pictures.",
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
@click.option(
    "--tries",
    metavar="N",
    type=click.IntRange(0),
    help="For scorm: tries at each part, or 0 for any number. Default: 3.",
)
@click.option("--hints", metavar="WHEN", help=f"For scorm: when hints open. {_WHEN} Default: tried.")
@click.option(
    "--solutions", metavar="WHEN", help="For scorm: when solutions open, likewise. Default: finished."
)
@runtime_option
def export(
    exam: Path,
    to: str,
    answers_only: bool,
    variants: int | None,
    out: Path | None,
    parts_apart: bool,
    tries: int | None,
    hints: str | None,
    solutions: str | None,
    runtime: Path | None,
) -> None:
    """Write the questions for an LMS, or for your own document.

    With --to scorm, they are homework that marks itself in the browser.

    Example: gradekit export output/midterm --to moodle
    """
    from gradekit.reports.exporting import export_lines, folder_lines, homework_lines
    from gradekit.services import export as service
    from gradekit.services.export_folders import FOLDER_FORMATS, export_folder
    from gradekit.services.student_pages import SCORM, export_homework, homework_terms
    from gradekit.values import settings

    to = settings.keyword(to, (*service.FORMATS, SCORM, *FOLDER_FORMATS), "system")
    if parts_apart and (to != "canvas" or answers_only):
        raise Conflict("--parts-apart is for Canvas's questions with beams. Leave it out here.")
    if answers_only and to in FOLDER_FORMATS:
        raise Conflict("--answers-only is for an LMS. Leave it out here.")
    if to == SCORM and (answers_only or variants):
        raise Conflict("homework has every student's whole sheet. Leave out --answers-only and --variants.")
    if to != SCORM and (tries is not None or hints or solutions or runtime):
        raise Conflict("--tries, --hints, --solutions and --runtime are for --to scorm. Leave them out here.")
    with progress_bar() as progress:
        if to == SCORM:
            terms = homework_terms(tries, hints, solutions)
            written, content = export_homework(exam, terms, out, runtime, say, progress)
            lines = homework_lines(content)
        elif to in FOLDER_FORMATS:
            written, sheets = export_folder(exam, to, variants, out, progress)
            lines = folder_lines(to, sheets)
        else:
            written, system, quiz = service.export(
                exam, to, answers_only, variants, out, progress, parts_apart
            )
            lines = export_lines(system, quiz)
    report(written, lines)
