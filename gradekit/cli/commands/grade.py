from collections.abc import Sequence
from pathlib import Path

import click

from gradekit.cli.console import PATH, engine_option, progress_bar, warn
from gradekit.errors import Conflict


@click.command()
@click.argument("folder", metavar="DIR", type=PATH, help="The folder that build wrote, with key.json.")
@click.argument(
    "answers",
    metavar="[ANSWERS]...",
    type=PATH,
    nargs=-1,
    help="A filled-in answers.csv, LMS downloads, folders or zips. With none, all that DIR has been given.",
)
@click.option("--out", metavar="DIR", type=PATH, help="Where the results go. The default is DIR/graded.")
@click.option("--rules", metavar="FILE", type=PATH, help="A file whose [grading] table overrules the exam's.")
@click.option(
    "--column",
    metavar="HEADER=PART",
    multiple=True,
    help='Say which part a column holds: "Response 3=1c". Repeatable.',
)
@click.option(
    "--gradebook", metavar="FILE", type=PATH, help="A gradebook from your LMS, to fill in for upload."
)
@click.option(
    "--gradebook-column", metavar="NAME", default="", help="The gradebook's column to fill in or to add."
)
@click.option(
    "--gradebook-max",
    metavar="N",
    type=click.FloatRange(0.01, 1e6),
    help="That column's maximum, if the file lacks it.",
)
@click.option("--feedback", is_flag=True, help="Make a PDF and a web page for each student.")
@click.option(
    "--feedback-with",
    type=click.Choice(["marks", "answers", "solutions"]),
    help="Make the feedback with marks alone, with the right answers, or with solutions too (the default).",
)
@click.option(
    "--hand-back",
    metavar="FILE",
    type=PATH,
    help="Pack the feedback for an assignment. Give Moodle's grading worksheet, or Canvas's submissions.",
)
@click.option(
    "--emails", is_flag=True, help="Write a draft email for each student, and a table for mail merge."
)
@engine_option
@click.option("--dry-run", is_flag=True, help="Show whose marks would change, and write nothing.")
def grade(
    folder: Path,
    answers: Sequence[Path],
    out: Path | None,
    rules: Path | None,
    column: Sequence[str],
    gradebook: Path | None,
    gradebook_column: str,
    gradebook_max: float | None,
    feedback: bool,
    feedback_with: str | None,
    hand_back: Path | None,
    emails: bool,
    engine: str,
    dry_run: bool,
) -> None:
    """Grade answer files, and write the grades and a class report.

    With no ANSWERS, it grades what the app shows: all that DIR has been given, under its saved rules.
    Points that you set in DIR/overrides.csv (id,part,points,comment) win over the automatic marks.
    Grading again lists whose marks changed and why.

    Example: gradekit grade output/midterm responses.csv --feedback
    """
    from gradekit.reports.grading import summary_of
    from gradekit.services.grading import grade as grading
    from gradekit.values.given import read_number

    if (gradebook_column or gradebook_max) and not gradebook:
        option = "--gradebook-column" if gradebook_column else "--gradebook-max"
        raise Conflict(f"{option} is about a column of the gradebook. Give --gradebook FILE too.")
    most = None if gradebook_max is None else read_number(gradebook_max)
    request = grading.GradeRequest(
        folder,
        answers,
        out,
        rules,
        column,
        gradebook,
        gradebook_column,
        feedback_with or ("solutions" if feedback or hand_back or emails else ""),
        engine,
        dry_run,
        most,
        near=[Path.cwd()],
        hand_back=hand_back,
        emails=emails,
    )
    with progress_bar() as progress:
        graded = grading.grade(request, progress)
    warn(graded.warnings)
    print(summary_of(graded))
