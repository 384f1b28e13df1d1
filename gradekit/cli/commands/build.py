from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from gradekit import limits
from gradekit.cli.console import PATH, engine_option, progress_bar, report, warn
from gradekit.errors import Conflict

if TYPE_CHECKING:
    from gradekit.services.written import Written

solutions_option = click.option(
    "--solutions", is_flag=True, help="Also print every sheet's worked solutions."
)
split_option = click.option("--split", is_flag=True, help="Also write one PDF for each student.")


@click.command()
@click.argument("exam", type=PATH, help="The exam file; `gradekit init` writes one.")
@click.option("--roster", metavar="FILE", type=PATH, help="The class list, or a gradebook from your LMS.")
@click.option(
    "--copies",
    metavar="N",
    type=click.IntRange(1, limits.STUDENTS),
    help="Unnamed sheets, instead of a roster.",
)
@click.option(
    "--spares",
    metavar="N",
    type=click.IntRange(0, limits.STUDENTS),
    default=0,
    help="Unnamed sheets besides the roster's.",
)
@click.option(
    "--out", metavar="DIR", type=PATH, help="Where to write. Default: output/ and the exam file's name."
)
@engine_option
@solutions_option
@split_option
@click.option(
    "--reroll",
    metavar="ID",
    multiple=True,
    help="Draw a new sheet for this student or sheet code. May be repeated.",
)
@click.option(
    "--force",
    is_flag=True,
    help="Accept new problems, points or rules, and withdraw sheets that are no longer asked for.",
)
@click.option(
    "--column",
    metavar="HEADER=WHAT",
    multiple=True,
    help='What a column of the roster holds, as in "Number=id". May be repeated.',
)
def build(
    exam: Path,
    roster: Path | None,
    copies: int | None,
    spares: int,
    out: Path | None,
    engine: str,
    solutions: bool,
    split: bool,
    reroll: Sequence[str],
    force: bool,
    column: Sequence[str],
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
        exam, roster, copies, spares, out, pages, reroll, force, column, withdraw=force
    )
    with progress_bar() as progress:
        built = service.build(request, progress)
    _warn_of_idle_split(split, built.written)
    report(built.written, build_lines(built))


@click.command("print")
@click.argument("exam", metavar="DIR", type=PATH, help="The folder that `build` wrote, or its key.json.")
@click.option("--out", metavar="DIR", type=PATH, help="Where to write. Default: beside the key.")
@engine_option
@solutions_option
@split_option
@click.option(
    "--student",
    metavar="ID",
    multiple=True,
    help="Only this student or sheet code, in a file apart. May be repeated.",
)
@click.option(
    "--font-size", metavar="N", type=int, help="The size of the type in points, such as 18 for large print."
)
def print_again(
    exam: Path,
    out: Path | None,
    engine: str,
    solutions: bool,
    split: bool,
    student: Sequence[str],
    font_size: int | None,
) -> None:
    """Print an exam again from its key alone.

    Example: gradekit print output/midterm --student 1001 --font-size 18
    """
    from gradekit.exams.key.options import read_font_size
    from gradekit.services import build as service
    from gradekit.services.exam_pages import PageChoices

    size = None if font_size is None else read_font_size(font_size, "--font-size")
    pages = PageChoices(engine, solutions, split, student, size)
    with progress_bar() as progress:
        printed = service.print_again(exam, out, pages, progress)
    _warn_of_idle_split(split, printed)
    report(printed)


def _warn_of_idle_split(split: bool, written: "Written") -> None:
    if split and written.engine and written.engine.name == "none":
        warn(["--split makes PDFs, so it does nothing with --engine none."])
