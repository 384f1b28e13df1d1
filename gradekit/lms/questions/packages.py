"""XML and zips, and the HTML that the formats share."""

import io
import zipfile
from collections.abc import Mapping
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from gradekit.lms.questions.model import Box, Variant, part_name
from gradekit.typeset import html
from gradekit.typeset.words import on_one_line


def element(tag: str, /, *content: Element | str, **attributes: str) -> Element:
    """Text is escaped when it is written."""
    made = Element(tag, {name: on_one_line(value) for name, value in attributes.items()})
    made.extend(item for item in content if isinstance(item, Element))
    made.text = on_one_line("".join(item for item in content if isinstance(item, str))) or None
    return made


def xml_bytes(root: Element) -> bytes:
    return (
        b'<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, "unicode").encode() + b"\n"
    )


def zipped(files: Mapping[str, bytes]) -> bytes:
    """With no dates in it, so the same quiz gives the same file."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def opening(variant: Variant, figure_source: str, box: Box | None = None) -> str:
    """A question's heading, tag, figure and statement. The tag comes early, since a report may cut text."""
    name = part_name(box.id) if box else f"Problem {variant.number}"
    title = f" {html.text(variant.title)}" if variant.title else ""
    alt = html.text(variant.description)
    figure = (
        f'<p><img src="{figure_source}" alt="{alt}" width="{variant.figure_width}"/></p>'
        if figure_source
        else ""
    )
    statement = "".join(f"<p>{text} </p>" for text in variant.statement)
    return f"<p><b>{name}.{title}</b> {variant.tag(box)} </p>{figure}{statement}"


def alone(variant: Variant, box: Box, figure_source: str) -> str:
    """One part as a whole question."""
    unit = f" Type the number only, in {html.text(box.unit)}." if box.unit and box.windows else ""
    return f"{opening(variant, figure_source, box)}<p>{box.wording}{unit}</p>"
