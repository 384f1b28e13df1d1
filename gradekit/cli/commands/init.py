from pathlib import Path

import click

from gradekit.cli.console import PATH


@click.command()
@click.argument("folder", metavar="DIR", type=PATH, help="The folder for the new exam.")
def init(folder: Path) -> None:
    """Start an exam: a commented exam.toml and a sample roster.csv.

    The exam gets a fresh random seed. No file is ever overwritten.

    Example: gradekit init midterm
    """
    from gradekit.services.init import start_exam

    exam, roster, is_new = start_exam(folder)
    print(
        f"Wrote {exam}, and", f"{roster} with three made-up students." if is_new else f"kept your {roster}."
    )
    command = f"gradekit build {_typed(exam)} --roster {_typed(roster)} --out {_typed(folder / 'built')}"
    print(f"Edit them, then run:\n  {command}")


def _typed(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
