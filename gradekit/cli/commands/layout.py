from pathlib import Path

import click

from gradekit.cli.console import PATH, report


@click.command()
@click.argument("folder", metavar="DIR", type=PATH, help="A new folder for the copies.")
def layout(folder: Path) -> None:
    """Copy the page layouts, to change them for your own exams.

    Example: gradekit layout my-layout
    """
    from gradekit.services.init import copy_layouts

    note = f'Edit these, and put layout = "{folder.resolve().name}" at the top of an exam file beside it.'
    report(copy_layouts(folder), [note])
