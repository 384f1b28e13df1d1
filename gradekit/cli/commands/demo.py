from pathlib import Path

import click

from gradekit.cli.console import PATH, engine_option, progress_bar, warn


@click.command()
@click.argument(
    "folder", metavar="[DIR]", type=PATH, default="output/demo", help="Where to write. Default: output/demo."
)
@engine_option
def demo(folder: Path, engine: str) -> None:
    """Build a sample exam, and grade a simulated class.

    Example: gradekit demo
    """
    from gradekit.reports.demo import demo_lines
    from gradekit.services.demo import demonstrate

    with progress_bar() as progress:
        shown = demonstrate(folder, engine, progress)
    warn([*shown.built.written.warnings, *shown.graded.warnings])
    print(*demo_lines(shown), sep="\n")
