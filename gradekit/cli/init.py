"""gradekit init"""

from pathlib import Path
from typing import Annotated

import typer


def init(folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder for the new exam.")]) -> None:
    """Start an exam: a commented exam.toml and a sample roster.csv.

    The exam gets a fresh random seed. No file is ever overwritten.

    Example: gradekit init midterm
    """
    from gradekit.workflows.init import start_exam

    print(start_exam(folder))
