import secrets
from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import METHOD_HELP, EngineOption, report


def worksheet(
    names: Annotated[
        list[str], typer.Argument(metavar="NAME...", help="Families, tags, templates or template files.")
    ],
    count: Annotated[int, typer.Option(metavar="N", help="How many problems.")] = 6,
    seed: Annotated[
        str, typer.Option(metavar="S", help="Any text. The same seed gives the same problems.")
    ] = "",
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("output/worksheet"),
    engine: EngineOption = "auto",
    solutions: Annotated[bool, typer.Option("--solutions", help="Add worked solutions.")] = False,
    method: Annotated[str, typer.Option(metavar="M", help=f"The method to ask for: {METHOD_HELP}")] = "",
    title: Annotated[str, typer.Option(metavar="TEXT", help="The heading.")] = "",
    paper: Annotated[str, typer.Option(metavar="SIZE", help="a4 or letter.")] = "a4",
    language: Annotated[str, typer.Option(metavar="L", help="en, es, pt, fr or de.")] = "en",
    units: Annotated[str, typer.Option(metavar="U", help="SI or US. Default: each template's own.")] = "",
) -> None:
    """Make a practice sheet, easy to hard, with its answers on the last page.

    Example: gradekit worksheet gerber overhang --count 10 --solutions
    """
    from gradekit.services.worksheet import WorksheetRequest, make_worksheet

    seed = seed or str(secrets.randbelow(900_000) + 100_000)
    printed = make_worksheet(
        WorksheetRequest(names, count, seed, out, engine, solutions, method, title, paper, language, units)
    )
    print(f"Seed {seed} (use --seed to get these problems again).")
    report(printed)
