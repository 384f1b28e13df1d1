from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import EngineOption, progress_bar, warn


def demo(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write.")] = Path("output/demo"),
    engine: EngineOption = "auto",
) -> None:
    """Build a sample exam, simulate a class's answers, and grade them.

    Example: gradekit demo
    """
    from gradekit.reports.demo import demo_lines
    from gradekit.services.demo import demonstrate

    with progress_bar() as progress:
        shown = demonstrate(folder, engine, progress)
    warn([*shown.built.written.warnings, *shown.graded.warnings])
    print(*demo_lines(shown), sep="\n")
