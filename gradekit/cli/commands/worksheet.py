import secrets
from collections.abc import Sequence
from pathlib import Path

import click

from gradekit.cli.console import METHOD_HELP, PATH, engine_option, report


@click.command()
@click.argument(
    "names",
    metavar="NAME...",
    nargs=-1,
    required=True,
    help="Families, tags, templates, template files, or the folder of a built exam.",
)
@click.option("--count", metavar="N", type=int, default=6, show_default=True, help="How many problems.")
@click.option("--seed", metavar="S", default="", help="Any text. The same seed gives the same problems.")
@click.option(
    "--out", metavar="DIR", type=PATH, default="output/worksheet", show_default=True, help="Where to write."
)
@engine_option
@click.option("--solutions", is_flag=True, help="Add worked solutions.")
@click.option("--method", metavar="M", default="", help=f"The method to ask for: {METHOD_HELP}")
@click.option("--title", metavar="TEXT", default="", help="The heading.")
@click.option("--paper", metavar="SIZE", default="", help="a4 (the default) or letter.")
@click.option("--language", metavar="L", default="", help="en (the default), es, pt, fr or de.")
@click.option("--units", metavar="U", default="", help="SI or US. Default: each template's own.")
def worksheet(
    names: Sequence[str],
    count: int,
    seed: str,
    out: Path,
    engine: str,
    solutions: bool,
    method: str,
    title: str,
    paper: str,
    language: str,
    units: str,
) -> None:
    """Make a practice sheet.

    Its problems go from easy to hard, and the answers are on the last page. Given a built exam, it has that
    exam's problems, parts, signs, units, language and method, and none of its students' beams.

    Example: gradekit worksheet gerber overhang --count 10 --solutions
    """
    from gradekit.services.worksheet import WorksheetRequest, make_worksheet

    seed = seed or str(secrets.randbelow(900_000) + 100_000)
    printed = make_worksheet(
        WorksheetRequest(names, count, seed, out, engine, solutions, method, title, paper, language, units)
    )
    print(f"Seed {seed} (use --seed to get these problems again).")
    report(printed)
