"""The files that gradekit has made in the app's folder, to look at or to download."""

import re
import tempfile
import zipfile
from pathlib import Path

from flask import Blueprint, Response, abort, send_file

from gradekit.app.guard import DOCUMENTS
from gradekit.app.web import path_named
from gradekit.files.confinement import is_allowed

pages = Blueprint("files", __name__)
# Windows may name other types for these, so they are not looked up.
_SHOWN = {".pdf": "application/pdf", ".jpg": "image/jpeg", ".html": "text/html"}
_DOWNLOADED = {".csv", ".xls", ".xlsx", ".ods", ".tsv", ".txt", ".xml", ".zip", ".tex", ".json", ".toml"}
_PRACTICE = re.compile(r"practice(-\d+)?\.html")
_ZIPPED = re.compile(r"feedback|sheets|solutions|(latex|pictures)(-\d+)?")


@pages.get("/files/<path:name>")
def file(name: str) -> Response:
    path = path_named(name)
    if path.is_dir() and _ZIPPED.fullmatch(path.name):
        return _zipped(path)
    if not (path.is_file() and path.suffix in (*_SHOWN, *_DOWNLOADED)):
        abort(404, "There is no such file here.")
    # A practice page runs scripts, which no document may do at the app's address.
    is_shown = path.suffix in _SHOWN and not _PRACTICE.fullmatch(path.name)
    response = send_file(path, _SHOWN[path.suffix] if is_shown else "application/octet-stream", not is_shown)
    response.headers["Content-Security-Policy"] = DOCUMENTS + "; object-src 'self'" * (path.suffix == ".pdf")
    # A picture's name follows its content, so it can be fetched before it is needed.
    response.headers["Cache-Control"] = "private, max-age=600" if path.suffix == ".jpg" else "no-store"
    return response


def _zipped(folder: Path) -> Response:
    spare = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(spare, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in sorted(folder.glob("[!.]*")):
            if path.is_file() and is_allowed(path):
                archive.write(path, f"{folder.name}/{path.name}")
    spare.seek(0)
    return send_file(spare, "application/zip", True, f"{folder.name}.zip")
