"""A table as a workbook. Every cell is text, so no ID loses its zeros and no name runs as a formula."""

import io
from collections.abc import Sequence

from gradekit.files.xml_and_zip import element, xml_bytes, zipped

_ODF = "urn:oasis:names:tc:opendocument:xmlns"
_ODS = "application/vnd.oasis.opendocument.spreadsheet"


def xlsx_bytes(rows: Sequence[Sequence[str]]) -> bytes:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write_string(number, column, cell)
    return content.getvalue()


def ods_bytes(rows: Sequence[Sequence[str]]) -> bytes:
    as_text = {"office:value-type": "string"}
    lines = (
        element(
            "table:table-row", *(element("table:table-cell", element("text:p", c), **as_text) for c in row)
        )
        for row in rows
    )
    table = element("table:table", *lines, **{"table:name": "Grades"})
    spaces = {f"xmlns:{name}": f"{_ODF}:{name}:1.0" for name in ("office", "table", "text")}
    content = element(
        "office:document-content", element("office:body", element("office:spreadsheet", table)), **spaces
    )
    entries = (
        element("manifest:file-entry", **{"manifest:full-path": path, "manifest:media-type": kind})
        for path, kind in (("/", _ODS), ("content.xml", "text/xml"))
    )
    manifest = element("manifest:manifest", *entries, **{"xmlns:manifest": f"{_ODF}:manifest:1.0"})
    return zipped(
        {
            "mimetype": _ODS.encode(),
            "META-INF/manifest.xml": xml_bytes(manifest),
            "content.xml": xml_bytes(content),
        }
    )
