"""Writing XML and zips."""

import io
import zipfile
from collections.abc import Mapping
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from gradekit.files.printable import on_one_line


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
    """Make a zip with no dates in it, so that the same content gives the same file."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o644 << 16
            # OpenDocument wants its first member readable as it stands.
            archive.writestr(member, data, zipfile.ZIP_STORED if name == "mimetype" else zipfile.ZIP_DEFLATED)
    return content.getvalue()
