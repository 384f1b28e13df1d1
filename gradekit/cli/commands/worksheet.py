import secrets
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from gradekit.cli.console import METHOD_HELP, PATH, engine_option, progress_bar, report, runtime_option, say

_DRAWING_OPTIONS = [
    click.argument(
        "names",
        metavar="NAME...",
        nargs=-1,
        required=True,
        help="Families, tags, templates, template files, or the folder of a built exam.",
    ),
    click.option("--count", metavar="N", type=int, default=6, show_default=True, help="How many problems."),
    click.option("--seed", metavar="S", default="", help="Any text. The same seed gives the same problems."),
    click.option("--method", metavar="M", default="", help=f"The method to ask for: {METHOD_HELP}"),
    click.option("--title", metavar="TEXT", default="", help="The heading."),
    click.option("--language", metavar="L", default="", help="en (the default), es, pt, fr or de."),
    click.option("--units", metavar="U", default="", help="SI or US. Default: each template's own."),
]


def _drawing_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that say which problems to draw."""
    for option in reversed(_DRAWING_OPTIONS):
        command = option(command)
    return command


def _new_seed() -> str:
    return str(secrets.randbelow(900_000) + 100_000)


@click.command()
@_drawing_options
@click.option(
    "--out", metavar="DIR", type=PATH, default="output/worksheet", show_default=True, help="Where to write."
)
@engine_option
@click.option("--solutions", is_flag=True, help="Add worked solutions.")
@click.option("--paper", metavar="SIZE", default="", help="a4 (the default) or letter.")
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
    from gradekit.services.practice_draws import PracticeRequest
    from gradekit.services.worksheet import make_worksheet

    seed = seed or _new_seed()
    request = PracticeRequest(names, count, seed, method, title, language, units)
    printed = make_worksheet(request, out, engine, solutions, paper)
    print(f"Seed {seed} (use --seed to get these problems again).")
    report(printed)


@click.command()
@_drawing_options
@click.option(
    "--out",
    metavar="FILE",
    type=PATH,
    default="output/practice.html",
    show_default=True,
    help="Where to write.",
)
@runtime_option
def practice(
    names: Sequence[str],
    count: int,
    seed: str,
    out: Path,
    runtime: Path | None,
    method: str,
    title: str,
    language: str,
    units: str,
) -> None:
    """Make a page of practice that marks itself.

    It is one HTML file, which works offline. Students check their answers, get hints, and try other beams.
    Given a built exam, it has that exam's problems and rules, and none of its students' beams.

    Example: gradekit practice gerber overhang --count 5
    """
    from gradekit.reports.exporting import practice_lines
    from gradekit.services.practice_draws import PracticeRequest
    from gradekit.services.student_pages import make_practice

    request = PracticeRequest(names, count, seed or _new_seed(), method, title, language, units)
    with progress_bar() as progress:
        written, content = make_practice(request, out, runtime, say, progress)
    print(f"Seed {request.seed} (use --seed to get these problems again).")
    report(written, practice_lines(content))
