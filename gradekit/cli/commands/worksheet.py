import secrets
from dataclasses import replace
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
    title: Annotated[
        str, typer.Option(metavar="TEXT", help="The heading.")
    ] = "Beam deflection: practice problems",
    paper: Annotated[str, typer.Option(metavar="SIZE", help="a4 or letter.")] = "a4",
) -> None:
    """Make a practice sheet, easy to hard, with its answers on the last page.

    Example: gradekit worksheet gerber overhang --count 10 --solutions
    """
    from gradekit.documents.questions import METHODS
    from gradekit.exams.practice import draw_practice
    from gradekit.services.worksheet import print_worksheet
    from gradekit.values import settings

    paper = settings.keyword(paper, ("a4", "letter"), "paper")
    method = method and settings.keyword(method, METHODS, "method")
    seed = seed or str(secrets.randbelow(900_000) + 100_000)
    problems = [replace(p, method=method or p.method) for p in draw_practice(names, count, seed)]
    printed = print_worksheet(problems, title, seed, out, engine, solutions=solutions, paper=paper)
    print(f"Seed {seed} (use --seed to get these problems again).")
    report(printed)
