"""gradekit templates"""

from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import EngineOption, progress_bar, warn

app = typer.Typer(
    help="Browse, copy and test problem templates.\n\nExample: gradekit templates list",
    no_args_is_help=True,
    rich_markup_mode=None,
)


@app.command("list")
def list_templates(
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, for a script to read.")] = False,
) -> None:
    """List the built-in templates, with their difficulty, units and tags.

    Example: gradekit templates list
    """
    from gradekit.reports.templates import library_json, library_table

    print(library_json() if as_json else library_table())


@app.command()
def show(name: Annotated[str, typer.Argument(metavar="NAME", help="A built-in template.")]) -> None:
    """Print a template, to copy and change.

    Example: gradekit templates show overhang/tip_load > mine.toml
    """
    from gradekit.exams.templates.library import find_template

    print(find_template(name).text, end="")


@app.command()
def check(
    name: Annotated[
        str, typer.Argument(metavar="NAME_OR_FILE", help="A built-in template, or a .toml file.")
    ],
    seeds: Annotated[
        int, typer.Option(metavar="N", help="How many draws to make: the size of a class.")
    ] = 300,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where the preview goes. The default is output/check-<name>."),
    ] = None,
    engine: EngineOption = "auto",
) -> None:
    """Draw a template many times, report on it, and make a preview PDF.

    The report gives the number of fair problems, why draws were rejected, and the range of each answer.

    Example: gradekit templates check mine.toml
    """
    from gradekit.reports.templates import check_lines
    from gradekit.services import templates

    with progress_bar() as progress:
        checked = templates.check(name, seeds, out, engine, progress)
    warn(checked.written.warnings)
    print(*check_lines(checked), sep="\n")
