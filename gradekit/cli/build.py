from pathlib import Path
from typing import Annotated

import typer

from gradekit import limits
from gradekit.cli.console import EngineOption, progress_bar, report

SolutionsOption = Annotated[
    bool, typer.Option("--solutions", help="Also print every sheet's worked solutions.")
]
SplitOption = Annotated[bool, typer.Option("--split", help="Also write one PDF for each student.")]


def build(
    exam: Annotated[Path, typer.Argument(metavar="EXAM", help="The exam file; `gradekit init` writes one.")],
    roster: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The class list, or a gradebook from your LMS.")
    ] = None,
    copies: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=limits.STUDENTS, help="Unnamed sheets, instead of a roster."),
    ] = None,
    spares: Annotated[
        int,
        typer.Option(metavar="N", min=0, max=limits.STUDENTS, help="Unnamed sheets besides the roster's."),
    ] = 0,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where to write. Default: output/ and the exam file's name."),
    ] = None,
    engine: EngineOption = "auto",
    solutions: SolutionsOption = False,
    split: SplitOption = False,
    reroll: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Draw a new sheet for this student or sheet code. May be repeated."),
    ] = None,
    force: Annotated[
        bool,
        typer.Option(
            "--force", help="Accept new problems, points or rules. The old key is kept as a backup."
        ),
    ] = False,
) -> None:
    """Draw, solve, store and typeset an exam.

    Issued sheets keep their beams and codes when you build again, for a late student or to mend a typo.

    Example: gradekit build midterm.toml --roster roster.csv --solutions
    """
    from gradekit.workflows import build as workflow
    from gradekit.workflows.exam_pages import PageChoices

    pages = PageChoices(engine, solutions, split)
    request = workflow.BuildRequest(exam, roster, copies, spares, out, pages, reroll or (), force)
    with progress_bar() as progress:
        printed = workflow.build(request, progress)
    report(printed)


def print_again(
    exam: Annotated[
        Path, typer.Argument(metavar="DIR", help="The folder that `build` wrote, or its key.json.")
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. Default: beside the key.")
    ] = None,
    engine: EngineOption = "auto",
    solutions: SolutionsOption = False,
    split: SplitOption = False,
) -> None:
    """Print an exam again from its key alone.

    Example: gradekit print output/midterm --solutions
    """
    from gradekit.workflows import build as workflow
    from gradekit.workflows.exam_pages import PageChoices

    with progress_bar() as progress:
        printed = workflow.print_again(exam, out, PageChoices(engine, solutions, split), progress)
    report(printed)
