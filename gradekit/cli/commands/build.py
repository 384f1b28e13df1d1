from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gradekit import limits
from gradekit.cli.console import EngineOption, progress_bar, report, warn
from gradekit.errors import Conflict

if TYPE_CHECKING:
    from gradekit.services.written import Written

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
    from gradekit.cli.reports.building import build_lines
    from gradekit.services import build as service
    from gradekit.services.exam_pages import PageChoices

    if (roster is None) == (copies is None):
        raise Conflict(
            "give either --roster FILE (a sheet for each student) or --copies N (unnamed sheets). "
            "To add unnamed sheets to a roster, use --spares N."
        )
    pages = PageChoices(engine, solutions, split)
    request = service.BuildRequest(exam, roster, copies, spares, out, pages, reroll or (), force)
    with progress_bar() as progress:
        built = service.build(request, progress)
    _warn_of_idle_split(split, built.written)
    report(built.written, build_lines(built))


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
    from gradekit.services import build as service
    from gradekit.services.exam_pages import PageChoices

    with progress_bar() as progress:
        printed = service.print_again(exam, out, PageChoices(engine, solutions, split), progress)
    _warn_of_idle_split(split, printed)
    report(printed)


def _warn_of_idle_split(split: bool, written: "Written") -> None:
    if split and written.engine and written.engine.name == "none":
        warn(["--split makes PDFs, so it does nothing with --engine none."])
