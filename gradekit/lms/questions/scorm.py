"""A web page as a SCORM 1.2 package."""

import hashlib

from gradekit.files.xml_and_zip import element, xml_bytes, zipped
from gradekit.lms.questions.packages import resource

_PAGE = "index.html"


def scorm_zip(title: str, page: str) -> bytes:
    """Make the package. Its item's name never changes, so Moodle keeps students' work when it is replaced."""
    content = resource("page", "webcontent", _PAGE)
    content.set("adlcp:scormtype", "sco")
    item = element("item", element("title", title), identifier="homework", identifierref="page")
    manifest = element(
        "manifest",
        element("metadata", element("schema", "ADL SCORM"), element("schemaversion", "1.2")),
        element(
            "organizations",
            element("organization", element("title", title), item, identifier="course"),
            default="course",
        ),
        element("resources", content),
        identifier=f"gradekit-{hashlib.sha256(title.encode()).hexdigest()[:12]}",
        xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2",
    )
    manifest.set("xmlns:adlcp", "http://www.adlnet.org/xsd/adlcp_rootv1p2")
    return zipped({"imsmanifest.xml": xml_bytes(manifest), _PAGE: page.encode()})
