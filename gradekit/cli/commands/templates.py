from pathlib import Path

import click

from gradekit.cli.console import PATH, engine_option, progress_bar, warn


@click.group()
def templates() -> None:
    """Browse, copy and test problem templates.

    Example: gradekit templates list
    """


@templates.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for a script to read.")
def list_templates(as_json: bool) -> None:
    """List the built-in templates, with their difficulty, units and tags.

    Example: gradekit templates list
    """
    from gradekit.reports.templates import library_json, library_table

    print(library_json() if as_json else library_table())


@templates.command()
@click.argument("name", help="A built-in template.")
def show(name: str) -> None:
    """Print a template, to copy and change.

    Example: gradekit templates show overhang/tip_load > mine.toml
    """
    from gradekit.exams.templates.library import find_template, is_file_name
    from gradekit.exams.templates.sources import BUILT_IN_FOLDER, picture_named

    template = find_template(name)
    print(template.text, end="")
    if template.picture and not is_file_name(name):
        picture = BUILT_IN_FOLDER / template.family / picture_named(template.text)
        warn([f"a copy needs its picture beside it, so copy {picture} too."])


@templates.command()
@click.argument("name", metavar="NAME_OR_FILE", help="A built-in template, or a .toml file.")
@click.option(
    "--seeds",
    metavar="N",
    type=int,
    default=300,
    show_default=True,
    help="How many draws to make: the size of a class.",
)
@click.option(
    "--out", metavar="DIR", type=PATH, help="Where the preview goes. The default is output/check-<name>."
)
@engine_option
def check(name: str, seeds: int, out: Path | None, engine: str) -> None:
    """Draw a template many times, report on it, and make a preview PDF.

    The report gives the number of fair problems, why draws were rejected, and the range of each answer.

    Example: gradekit templates check mine.toml
    """
    from gradekit.reports.templates import check_lines
    from gradekit.services import templates as service

    with progress_bar() as progress:
        checked = service.check(name, seeds, out, engine, progress)
    warn(checked.written.warnings)
    print(*check_lines(checked), sep="\n")
