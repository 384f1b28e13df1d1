from pathlib import Path

import click

from gradekit.cli.console import PATH, report


@click.command()
@click.argument("exam", metavar="DIR", type=PATH, help="The exam's folder, or its file.")
@click.argument("folder", metavar="NEW_DIR", type=PATH, help="The folder for the copy.")
def copy(exam: Path, folder: Path) -> None:
    """Start a new term from an exam.

    The copy has a fresh seed, and so other beams. It gets the exam's own templates, logo, layout and
    catalogue, but no students, sheets or marks. No file is ever overwritten.

    Example: gradekit copy midterm-2026 midterm-2027
    """
    from gradekit.services.workspace.copying import copy_exam, exam_in

    report(copy_exam(exam_in(exam), folder), ["Copied the exam, with a fresh seed."])
