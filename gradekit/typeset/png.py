"""Drawings as PNG pictures, for systems that show no SVG, and as PDFs of their own size."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from gradekit.documents.drawing import Drawing, Image
from gradekit.typeset.latex.drawings import image_name
from gradekit.typeset.sources import Markup
from gradekit.typeset.typst import picture

# Twice what a screen shows, so that it stays sharp on a fine one.
PIXELS_PER_POINT = 3
FOR_PRINT = 300 / 72


def pngs(drawings: Sequence[Drawing], pixels_per_point: float = PIXELS_PER_POINT) -> list[bytes]:
    from gradekit.typeset.run_typst import typst_pictures

    return typst_pictures(_source(drawings), 72 * pixels_per_point) if drawings else []


def figure_pdf(drawing: Drawing) -> bytes:
    from gradekit.typeset.run_typst import typst_pdf

    return typst_pdf(_source([drawing]))


def files_for_tex(drawings: Iterable[Drawing]) -> dict[str, bytes]:
    """Return the files of the pictures in some drawings, by the names under which LaTeX includes them."""
    return {image_name(image): _for_tex(image) for drawing in drawings for image in drawing.images}


@lru_cache(maxsize=512)
def _for_tex(image: Image) -> bytes:
    from gradekit.typeset.run_typst import typst_pdf

    if image.kind != "svg":
        return image.content
    return typst_pdf("#set document(date: none)\n" + _source([Drawing((image,), image.box)], margin=0))


def _source(drawings: Sequence[Drawing], margin: int = 3) -> str:
    pages = "\n#pagebreak()\n".join(map(picture, drawings))
    return (
        f"{Markup('typ', 'a4', {}).start()}#set page(width: auto, height: auto, margin: {margin}pt)\n{pages}"
    )
