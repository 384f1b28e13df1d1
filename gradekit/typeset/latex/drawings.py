"""Drawings in PGF's basic layer, which TeX sets several times as fast as TikZ paths."""

import hashlib

from gradekit.documents.drawing import Circle, Drawing, Image, Label, Lines
from gradekit.typeset.latex.maths import maths


def picture(drawing: Drawing) -> str:
    left, bottom = drawing.box.left, drawing.box.bottom
    paths, labels = [], []
    for shape in drawing.shapes:
        if isinstance(shape, Label):
            place = f"{{{shape.x - left:.2f}}}{{{shape.y - bottom:.2f}}}"
            labels.append(rf"\figlabel{place}{{{shape.size:g}}}{{{maths(shape.text)}}}")
        elif isinstance(shape, Image):
            labels.append(_included(shape, left, bottom))
        else:
            paths.append(_painted(shape, left, bottom))
    size = f"{{{drawing.width:.2f}}}{{{drawing.height:.2f}}}"
    return "%\n".join([rf"\begin{{drawing}}{size}", *paths, *labels, r"\end{drawing}"])


def image_name(image: Image) -> str:
    """Return the name of a picture's file beside the source. TeX reads no SVG, so it gets that as a PDF."""
    ending = "pdf" if image.kind == "svg" else image.kind
    return f"picture-{hashlib.sha256(image.content).hexdigest()[:16]}.{ending}"


def _included(image: Image, left: float, bottom: float) -> str:
    box = image.box
    corner = rf"\pgfqpoint{{{box.left - left:.2f}bp}}{{{box.bottom - bottom:.2f}bp}}"
    size = f"width={box.right - box.left:.2f}bp,height={box.top - box.bottom:.2f}bp"
    return rf"\pgftext[left,bottom,at={{{corner}}}]{{\includegraphics[{size}]{{{image_name(image)}}}}}"


def _painted(shape: Lines | Circle, left: float, bottom: float) -> str:
    if isinstance(shape, Circle):
        path = rf"\figcircle{{{shape.x - left:.2f}}}{{{shape.y - bottom:.2f}}}{{{shape.radius:.2f}}}"
    else:
        close = "" if shape.fill is None else r"\figclose"
        runs = [
            r"\figto".join([f"{{{x - left:.2f}}}{{{y - bottom:.2f}}}" for x, y in run]) for run in shape.runs
        ]
        path = "%\n".join([rf"\figfrom{run}{close}" for run in runs])
    if shape.fill is None:
        painted = rf"\figstroke{{{shape.stroke:g}}}{{{path}}}"
    elif shape.stroke:
        painted = rf"\figboth{{{shape.stroke:g}}}{{{shape.fill:g}}}{{{path}}}"
    else:
        painted = rf"\figfill{{{shape.fill:g}}}{{{path}}}"
    return rf"\figdashed{{{painted}}}" if isinstance(shape, Lines) and shape.dashed else painted
