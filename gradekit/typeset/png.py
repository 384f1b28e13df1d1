"""Drawings as PNG pictures, for systems that show no SVG, and as PDFs of their own size."""

from collections.abc import Sequence

from gradekit.documents.drawing import Drawing
from gradekit.typeset.sources import Markup
from gradekit.typeset.typst import picture

# Twice what a screen shows, so that it stays sharp on a fine one.
PIXELS_PER_POINT = 3
FOR_PRINT = 300 / 72


def pngs(drawings: Sequence[Drawing], pixels_per_point: float = PIXELS_PER_POINT) -> list[bytes]:
    from gradekit.typeset.run_typst import typst_pictures

    return typst_pictures(_source(drawings), 72 * pixels_per_point)


def figure_pdf(drawing: Drawing) -> bytes:
    from gradekit.typeset.run_typst import typst_pdf

    return typst_pdf(_source([drawing]))


def _source(drawings: Sequence[Drawing]) -> str:
    pages = "\n#pagebreak()\n".join(map(picture, drawings))
    return f"{Markup('typ', 'a4', {}).start()}#set page(width: auto, height: auto, margin: 3pt)\n{pages}"
