"""The list of contents of an IMS package, which both versions of QTI come in."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from gradekit.files.xml_and_zip import element


def manifest(identifier: str, schema: str, version: str, space: str, resources: Iterable[Element]) -> Element:
    return element(
        "manifest",
        element("metadata", element("schema", schema), element("schemaversion", version)),
        element("organizations"),
        element("resources", *resources),
        identifier=identifier,
        xmlns=f"http://www.imsglobal.org/xsd/{space}",
    )


def resource(identifier: str, kind: str, path: str, *more: Element) -> Element:
    return element("resource", element("file", href=path), *more, identifier=identifier, type=kind, href=path)
