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
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADER=WHAT",
            help='What a column of the roster holds, as in "Number=id". May be repeated.',
        ),
    ] = None,
) -> None:
    """Draw, solve, store and typeset an exam.

    Issued sheets keep their beams and codes when you build again, for a late student or to mend a typo.

    Example: gradekit build midterm.toml --roster roster.csv --solutions
    """
    from gradekit.reports.building import build_lines
    from gradekit.services import build as service
    from gradekit.services.exam_pages import PageChoices

    if (roster is None) == (copies is None):
        raise Conflict(
            "give either --roster FILE (a sheet for each student) or --copies N (unnamed sheets). "
            "To add unnamed sheets to a roster, use --spares N."
        )
    if column and roster is None:
        raise Conflict("--column names a column of the roster. Give --roster FILE, or leave it out.")
    pages = PageChoices(engine, solutions, split)
    request = service.BuildRequest(
        exam, roster, copies, spares, out, pages, reroll or (), force, column or ()
    )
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
    student: Annotated[
        list[str] | None,
        typer.Option(metavar="ID", help="Only this student or sheet code, in a file apart. May be repeated."),
    ] = None,
    font_size: Annotated[
        int | None,
        typer.Option(metavar="N", help="The size of the type in points, such as 18 for large print."),
    ] = None,
) -> None:
    """Print an exam again from its key alone.

    Example: gradekit print output/midterm --student 1001 --font-size 18
    """
    from gradekit.exams.key.options import read_font_size
    from gradekit.services import build as service
    from gradekit.services.exam_pages import PageChoices

    size = None if font_size is None else read_font_size(font_size, "--font-size")
    pages = PageChoices(engine, solutions, split, student or (), size)
    with progress_bar() as progress:
        printed = service.print_again(exam, out, pages, progress)
    _warn_of_idle_split(split, printed)
    report(printed)


def _warn_of_idle_split(split: bool, written: "Written") -> None:
    if split and written.engine and written.engine.name == "none":
        warn(["--split makes PDFs, so it does nothing with --engine none."])
