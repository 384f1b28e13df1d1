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
    note = f'Edit these, and put layout = "{folder.as_posix()}" (as seen from the exam file) at the top of your exam.'
    return Printed(output.files, [note])
