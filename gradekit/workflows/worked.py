"""Printing the worked solution of one beam."""

from collections.abc import Sequence
from pathlib import Path

from gradekit.beams.model import Beam
from gradekit.documents.blocks import Document
from gradekit.errors import GradekitError
from gradekit.files.output import write_file
from gradekit.pages.solutions import beam_solution
from gradekit.typeset import html
from gradekit.typeset.engines import choose_press
from gradekit.typeset.sources import as_booklet
from gradekit.values.exact import Exact
from gradekit.workflows.printed import Printed


def print_worked_solution(
    beam: Beam, positions: Sequence[Exact], method: str, path: Path, engine: str
) -> Printed:
    """A PDF, unless the file's name ends in .html or .tex. With no engine, LaTeX takes the PDF's place."""
    ending = path.suffix.lower()
    if ending in (".toml", ".json"):
        raise GradekitError(
            f"{path}: the solution would replace a file of settings. Give a name that ends in .pdf."
        )
    blocks = beam_solution(beam, positions, method)
    if ending in (".html", ".htm"):
        write_file(path, html.page("Worked solution", blocks))
        return Printed([path])
    press, booklet = choose_press("none" if ending == ".tex" else engine), as_booklet(Document(blocks))
    if press.engine == "none":
        latex, path = press.source("tex"), path.with_suffix(".tex")
        write_file(path, latex.start() + latex.booklet(booklet) + latex.end())
        return Printed([path])
    write_file(path, press.compile([booklet]).pdf)
    return Printed([path], [press.note])
