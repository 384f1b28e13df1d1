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
    from gradekit.services.init import copy_layouts

    note = f'Edit these, and put layout = "{folder.resolve().name}" at the top of an exam file beside it.'
    report(copy_layouts(folder), [note])
