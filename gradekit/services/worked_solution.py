"""Printing the worked solution of one beam."""

from collections.abc import Sequence
from pathlib import Path

from gradekit import limits
from gradekit.beams.model import Beam
from gradekit.documents.blocks import Document
from gradekit.errors import GradekitError, TooLarge
from gradekit.files.output import write_file
from gradekit.language.messages import _
from gradekit.pages.solutions import beam_solution
from gradekit.services.written import Written
from gradekit.typeset import html
from gradekit.typeset.engines import choose_engine
from gradekit.typeset.sources import as_booklet
from gradekit.values.exact import Exact


def check_name(path: Path) -> None:
    """Refuse a name whose ending promises another kind of file. The "5" of "sheet 2.5" promises none."""
    ending = path.suffix.lower()
    if ending not in (".pdf", ".html", ".htm", ".tex") and ending[1:2].isalpha():
        raise GradekitError(
            f"a worked solution cannot be written as {ending}. Give a name that ends in .pdf, .html or .tex.",
            at=path,
        )


def check_beam_size(beam: Beam, positions: Sequence[Exact]) -> None:
    """Refuse a beam whose working would take minutes to write, and that nobody would solve by hand."""
    for count, most, what in (
        (len(beam.supports), limits.WORKED_SUPPORTS, "supports"),
        (len(beam.loads), limits.WORKED_LOADS, "loads"),
        (len(beam.letters(*positions)), limits.WORKED_POINTS, "lettered points"),
    ):
        if count > most:
            raise TooLarge(
                f"the beam has {count} {what}, and the limit for a worked solution is {most}.",
                mend="results_alone",
            )


def print_worked_solution(
    beam: Beam, positions: Sequence[Exact], method: str, path: Path, engine: str
) -> Written:
    """A PDF, unless the file's name ends in .html or .tex. With no engine, LaTeX takes the PDF's place."""
    ending = path.suffix.lower()
    blocks = beam_solution(beam, positions, method)
    if ending in (".html", ".htm"):
        write_file(path, html.page(_("Worked solution"), blocks))
        return Written([path])
    pdf_engine, booklet = choose_engine("none" if ending == ".tex" else engine), as_booklet(Document(blocks))
    if pdf_engine.name == "none":
        latex, path = pdf_engine.source("tex"), path.with_suffix(".tex")
        write_file(path, latex.start() + latex.booklet(booklet) + latex.end())
        return Written([path])
    write_file(path, pdf_engine.compile([booklet]).pdf)
    return Written([path], pdf_engine)
