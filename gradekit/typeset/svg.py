"""Drawings as SVG."""

from base64 import b64encode
from collections.abc import Sequence
from functools import lru_cache
from html import escape

from gradekit.documents.drawing import Circle, Drawing, Image, Label, Lines, Shape
from gradekit.documents.layout.measuring import SCRIPT_SIZE, runs_of
from gradekit.documents.remembering import remembered

SERIF = "'Latin Modern Roman', 'Times New Roman', 'Liberation Serif', Times, serif"
_RISE = {1: 0.38, 0: 0.0, -1: -0.2}
# Figures on a screen need to be larger than on paper.
_SCREEN = 1.55


def svg(drawing: Drawing) -> str:
    """Whole, with its own white ground, so that it reads on a dark page too."""
    labels = "".join(_label(shape) for shape in drawing.shapes if isinstance(shape, Label))
    description = escape(drawing.description)
    corner = f'x="{drawing.box.left:.2f}" y="{-drawing.box.top:.2f}"'
    size = f'width="{screen_width(drawing)}" height="{drawing.height * _SCREEN:.0f}"'
    return (
        f'{_start(drawing)} {size} role="img" aria-label="{description}" style="max-width:100%;height:auto">'
        f'<rect {corner} width="100%" height="100%" fill="#fff"/>'
        f"{_lines(drawing.shapes)}{''.join(map(_image, drawing.images))}"
        f'<g font-family="{SERIF}" text-anchor="middle" fill="#000">{labels}</g></svg>'
    )


def screen_width(drawing: Drawing) -> int:
    return round(drawing.width * _SCREEN)


def unlabelled_svg(drawing: Drawing) -> str:
    """For a typesetter that sets the labels itself."""
    return f"{_start(drawing)}>{_lines(drawing.shapes)}</svg>"


def image_svg(image: Image) -> str:
    """Return any picture as an SVG of its own."""
    if image.kind == "svg":
        return image.content.decode()
    return f"{_start(Drawing((), image.box))}>{_image(image)}</svg>"


def _image(image: Image) -> str:
    """A browser runs and loads nothing for an SVG that is shown as an image, whatever is in it."""
    left, bottom, right, top = image.box
    kind = {"svg": "svg+xml", "jpg": "jpeg"}.get(image.kind, image.kind)
    return (
        f'<image x="{left:.2f}" y="{-top:.2f}" width="{right - left:.2f}" height="{top - bottom:.2f}" '
        f'href="data:image/{kind};base64,{b64encode(image.content).decode()}"/>'
    )


def _start(drawing: Drawing) -> str:
    view = f"{drawing.box.left:.2f} {-drawing.box.top:.2f} {drawing.width:.2f} {drawing.height:.2f}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}"'


def _group(shapes: Sequence[Shape]) -> str:
    drawn = "".join([_shape(shape) for shape in shapes if isinstance(shape, Lines | Circle)])
    return f'<g stroke="#000" stroke-linejoin="round">{drawn}</g>'


_lines = remembered(_group, 400)


def _shape(shape: Lines | Circle) -> str:
    paint = _paint(shape.fill, shape.stroke)
    if isinstance(shape, Circle):
        return f'<circle cx="{shape.x:.2f}" cy="{-shape.y:.2f}" r="{shape.radius:.2f}" {paint}/>'
    close = "" if shape.fill is None else "Z"
    runs = [" ".join([f"{x:.2f},{-y:.2f}" for x, y in run]) for run in shape.runs]
    dashes = ' stroke-dasharray="3 2"' if shape.dashed else ""
    return f'<path d="M{f"{close}M".join(runs)}{close}" {paint}{dashes}/>'


@lru_cache(maxsize=256)
def _paint(fill: float | None, stroke: float) -> str:
    colour = "none" if fill is None else "#" + f"{round(fill * 255):02x}" * 3
    return f'fill="{colour}" ' + (f'stroke-width="{stroke:g}"' if stroke else 'stroke="none"')


def _label(label: Label) -> str:
    spans, height = [], 0.0
    for run in runs_of(label.text):
        rise = _RISE[run.level] * label.size
        style = ' font-style="italic"' if run.italic else ""
        style += f' font-size="{label.size * SCRIPT_SIZE:g}"' if run.level else ""
        style += f' dy="{height - rise:.2f}"' if rise != height else ""
        words = escape(run.text).replace(" ", "\u00a0")
        spans.append(f"<tspan{style}>{words}</tspan>" if style else words)
        height = rise
    return f'<text x="{label.x:.2f}" y="{-label.y:.2f}" font-size="{label.size:g}">{"".join(spans)}</text>'
