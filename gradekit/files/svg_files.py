"""Reading someone's SVG file so that it only draws: it then loads nothing and runs nothing."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from gradekit.errors import Damaged, GradekitError, quoted

_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_WORDS = ("text", "tspan", "textPath")
_DRAWING = {
    *("svg", "g", "defs", "symbol", "use", "switch", "style", "image", *_WORDS),
    *("path", "rect", "circle", "ellipse", "line", "polyline", "polygon"),
    *("marker", "pattern", "clipPath", "mask", "linearGradient", "radialGradient", "stop"),
    *("filter", "feBlend", "feColorMatrix", "feComposite", "feDropShadow", "feFlood", "feGaussianBlur"),
    *("feMerge", "feMergeNode", "feOffset"),
}
_INSIDE = re.compile(r"#|data:image/(?:png|jpe?g);base64,")
# What could fetch something from a style: a rule such as @import, an address, or an escape that hides one.
_AT_RULE = re.compile(r"@[^{;]*(?:;|\{(?:[^{}]|\{[^{}]*\})*\})?")
_FETCHES = re.compile(r"url\((?!\s*['\"]?#)|image-set|src\(|[\\@]", re.IGNORECASE)
# An attribute that is no handler of events, is in no other namespace, and can be written in ASCII.
_PLAIN_NAME = re.compile(r"(?!on)[\w.-]+", re.IGNORECASE | re.ASCII)
_LENGTH = re.compile(r"\s*((?:\d++(?:\.\d++)?|\.\d++)(?:e[-+]?\d++)?)\s*+([a-z]*+)\s*")
_PIXELS_IN = {"": 1.0, "px": 1.0, "pt": 4 / 3, "pc": 16.0, "in": 96.0, "cm": 96 / 2.54, "mm": 96 / 25.4}
_DEEPEST = 100


class CleanSvg(NamedTuple):
    """The file, its size in pixels, and each run of its words."""

    content: bytes
    width: float
    height: float
    texts: tuple[str, ...]


def cleaned(content: bytes) -> CleanSvg:
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise Damaged(f"this SVG is damaged ({error}). Save it again.") from None
    if _tag(root) != "svg":
        raise GradekitError("this is not an SVG picture.")
    _clean(root, 0)
    width, height = _size(root)
    root.attrib.setdefault("viewBox", f"0 0 {width:g} {height:g}")
    root.attrib |= {"width": f"{width:g}", "height": f"{height:g}"}
    texts = tuple(getattr(element, where) for element, where in _runs(root))
    return CleanSvg(_written(root), float(root.attrib["width"]), float(root.attrib["height"]), texts)


def with_texts(content: bytes, texts: Sequence[str]) -> bytes:
    """Put other words in a cleaned file, one text for each of its runs."""
    _clean(root := ElementTree.fromstring(content), 0)
    for (element, where), text in zip(list(_runs(root)), texts, strict=True):
        setattr(element, where, "".join(c for c in text if c.isprintable() or c in "\n\t\u00a0"))
    return _written(root)


def _tag(element: Element) -> str:
    """Return the tag without SVG's namespace. Any other namespace stays, so that the tag is unknown."""
    return element.tag.removeprefix(f"{{{_SVG}}}")


def _clean(element: Element, depth: int) -> None:
    if depth > _DEEPEST:
        raise GradekitError("the SVG's groups are nested too deeply.")
    element.tag = _tag(element)
    element.attrib = dict(_safe_attributes(element))
    if element.tag == "style":
        element.text = _safe_style("".join(element.itertext()))
    kept: list[Element] = []
    for child in element if element.tag != "style" else ():
        if _tag(child) == "flowRoot" and "".join(child.itertext()).strip():
            raise GradekitError(
                "its flowed text would not be printed. In Inkscape, use Text, Convert to Text."
            )
        if _tag(child) == "a" and element.tag != "switch":
            child.tag = "tspan" if element.tag in _WORDS else "g"
        if _tag(child) in _DRAWING:
            _clean(child, depth + 1)
            kept.append(child)
        elif kept:
            kept[-1].tail = (kept[-1].tail or "") + (child.tail or "")
        else:
            element.text = (element.text or "") + (child.tail or "")
    element[:] = kept


def _safe_attributes(element: Element) -> Iterator[tuple[str, str]]:
    for name, value in element.attrib.items():
        if name in ("href", f"{{{_XLINK}}}href"):
            if _INSIDE.match(value.strip()):
                yield "xlink:href", value.strip()
            elif element.tag in ("image", "use"):
                raise GradekitError(f"it links to {quoted(value)}, which is not loaded. Embed that in it.")
        elif name == _XML_SPACE:
            yield "xml:space", value
        elif name == "style":
            yield name, _safe_style(value)
        elif _PLAIN_NAME.fullmatch(name) and not _FETCHES.search(value):
            yield name, value


def _safe_style(style: str) -> str:
    """Leave out each rule or declaration that could fetch something. A font then falls back to another."""
    pieces = re.split(r"([;{}])", _AT_RULE.sub("", style))
    return "".join(piece for piece in pieces if not _FETCHES.search(piece))


def _size(root: Element) -> tuple[float, float]:
    lengths = (_LENGTH.fullmatch(root.get(name, "")) for name in ("width", "height"))
    width, height = (float(found[1]) * _PIXELS_IN.get(found[2], 0) if found else 0.0 for found in lengths)
    view = [_LENGTH.fullmatch(word) for word in root.get("viewBox", "").replace(",", " ").split()[2:]]
    if len(view) == 2 and all(sizes := [float(found[1]) if found else 0.0 for found in view]):
        scale = width / sizes[0] or height / sizes[1] or 1
        width, height = width or scale * sizes[0], height or scale * sizes[1]
    if not (1 <= width < 1e6 and 1 <= height < 1e6):
        raise GradekitError('the SVG has no size. Give it a "viewBox", or a "width" and a "height".')
    return width, height


def _runs(root: Element) -> Iterator[tuple[Element, str]]:
    """Yield each element that holds a run of words, with "text" or "tail" for where it holds them."""
    for element in (element for element in root.iter() if _tag(element) in _WORDS):
        runs = [(element, "text"), *((child, "tail") for child in element)]
        yield from (run for run in runs if (getattr(*run) or "").strip())


def _written(root: Element) -> bytes:
    root.attrib = {"xmlns": _SVG, "xmlns:xlink": _XLINK} | dict(sorted(root.attrib.items()))
    return ElementTree.tostring(root, "unicode").encode("ascii", "xmlcharrefreplace")
