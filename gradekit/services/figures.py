"""One beam's figure, as a file for the instructor's own document."""

from collections.abc import Callable, Sequence
from pathlib import Path

from gradekit.beams.model import Beam
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.beams import beam_figure
from gradekit.errors import GradekitError
from gradekit.files.output import write_file
from gradekit.typeset.png import FOR_PRINT, figure_pdf, pngs
from gradekit.typeset.svg import svg
from gradekit.values.exact import Exact

_WRITERS: dict[str, Callable[[Drawing], str | bytes]] = {
    ".svg": svg,
    ".png": lambda drawing: pngs([drawing], FOR_PRINT)[0],
    ".pdf": figure_pdf,
}


def check_figure_name(path: Path) -> None:
    if path.suffix.lower() not in _WRITERS:
        raise GradekitError("a figure's name must end in .svg, .png or .pdf.", at=path)


def write_figure(beam: Beam, positions: Sequence[Exact], path: Path) -> None:
    write_file(path, _WRITERS[path.suffix.lower()](beam_figure(beam, positions)))
