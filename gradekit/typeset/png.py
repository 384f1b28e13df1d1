"""Drawings as PNG pictures, for systems that show no SVG."""

from collections.abc import Sequence

from gradekit.documents.drawing import Drawing
from gradekit.typeset.sources import Markup
from gradekit.typeset.typst import picture

# Twice what a screen shows, so that it stays sharp on a fine one.
PIXELS_PER_POINT = 3


def pngs(drawings: Sequence[Drawing]) -> list[bytes]:
    from gradekit.typeset.run_typst import typst_pictures

    pages = "\n#pagebreak()\n".join(map(picture, drawings))
    source = f"{Markup('typ', 'a4', {}).start()}#set page(width: auto, height: auto, margin: 3pt)\n{pages}"
    return typst_pictures(source, 72 * PIXELS_PER_POINT)
