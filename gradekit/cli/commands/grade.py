from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import EngineOption, progress_bar, warn
from gradekit.errors import Conflict


def grade(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="The folder that build wrote, with key.json.")
    ],
    answers: Annotated[
        list[Path],
        typer.Argument(metavar="ANSWERS...", help="A filled-in answers.csv, LMS downloads, folders or zips."),
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the results go. The default is DIR/graded.")
    ] = None,
    rules: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A file whose [grading] table overrules the exam's.")
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADER=PART", help='Say which part a column holds: "Response 3=1c". Repeatable.'
        ),
    ] = None,
    gradebook: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A gradebook from your LMS, to fill in for upload.")
    ] = None,
    gradebook_column: Annotated[
        str, typer.Option(metavar="NAME", help="The gradebook's column to fill in or to add.")
    ] = "",
    gradebook_max: Annotated[
        float | None,
        typer.Option(metavar="N", min=0.01, max=1e6, help="That column's maximum, if the file lacks it."),
    ] = None,
    feedback: Annotated[
        bool, typer.Option("--feedback", help="Make a PDF and a web page for each student.")
    ] = False,
    engine: EngineOption = "auto",
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show whose marks would change, and write nothing.")
    ] = False,
) -> None:
    """Grade answer files, and write the grades and a class report.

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
        column or (),
        gradebook,
        gradebook_column,
        feedback,
        engine,
        dry_run,
        most,
    )
    with progress_bar() as progress:
        graded = grading.grade(request, progress)
    warn(graded.warnings)
    print(summary_of(graded))
