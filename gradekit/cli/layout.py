from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import report


def layout(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new folder for the copies.")],
) -> None:
    """Copy the page layouts, to change them for your own exams.

    Example: gradekit layout my-layout
    """
    from gradekit.workflows.layout import copy_layouts

    report(copy_layouts(folder))
