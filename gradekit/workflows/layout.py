"""Handing the instructor the built-in layouts to change."""

from pathlib import Path

from gradekit.errors import GradekitError
from gradekit.files.output import writing_to
from gradekit.typeset.sources import BUILT_IN_LAYOUTS
from gradekit.workflows.printed import Printed


def copy_layouts(folder: Path) -> Printed:
    with writing_to(folder) as output:
        for path in sorted(BUILT_IN_LAYOUTS.glob("sheet.*.j2")):
            if (folder / path.name).exists():
                raise GradekitError(f"{folder / path.name} is there already. Choose another folder.")
            output.write(path.name, path.read_bytes())
    note = f'Edit these, and put layout = "{folder.resolve().name}" at the top of an exam file beside it.'
    return Printed(output.files, [note])
