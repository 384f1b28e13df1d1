from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import report


def catalogue(
    language: Annotated[str, typer.Argument(metavar="CODE", help="The language's code, such as es or it.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder of the exam file.")] = Path(),
) -> None:
    """Write every phrase that students read to a file, to correct or to translate.

    Example: gradekit catalogue es
    """
    from gradekit.services.init import copy_catalogue

    written = copy_catalogue(language, out)
    report(written, [f'Edit it, and put language = "{written.files[0].stem}" in an exam file beside it.'])
