from pathlib import Path

import click

from gradekit.cli.console import PATH, report


@click.command()
@click.argument("language", metavar="CODE", help="The language's code, such as es or it.")
@click.option(
    "--out", metavar="DIR", type=PATH, default=".", show_default=True, help="The folder of the exam file."
)
def catalogue(language: str, out: Path) -> None:
    """Write out what students read, to correct or to translate.

    Example: gradekit catalogue es
    """
    from gradekit.services.init import copy_catalogue

    written = copy_catalogue(language, out)
    report(written, [f'Edit it, and put language = "{written.files[0].stem}" in an exam file beside it.'])
