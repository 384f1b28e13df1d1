"""Drawings in PGF's basic layer, which TeX sets several times as fast as TikZ paths."""

from gradekit.documents.drawing import Circle, Drawing, Label, Lines
from gradekit.typeset.latex.maths import maths


def picture(drawing: Drawing) -> str:
    left, bottom = drawing.box.left, drawing.box.bottom
    paths, labels = [], []
    for shape in drawing.shapes:
        if isinstance(shape, Label):
            place = f"{{{shape.x - left:.2f}}}{{{shape.y - bottom:.2f}}}"
            labels.append(rf"\figlabel{place}{{{shape.size:g}}}{{{maths(shape.text)}}}")
        else:
            paths.append(_painted(shape, left, bottom))
    size = f"{{{drawing.width:.2f}}}{{{drawing.height:.2f}}}"
    return "%\n".join([rf"\begin{{drawing}}{size}", *paths, *labels, r"\end{drawing}"])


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
