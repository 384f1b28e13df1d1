"""Files that are dropped on a page."""

import filecmp
import re
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from flask import request
from werkzeug.datastructures import FileStorage

from gradekit.errors import Missing
from gradekit.files.output import safe_name, writing_to
from gradekit.services.workspace.settings_files import names_like


def uploads(most_bytes: int) -> list[FileStorage]:
    request.max_content_length = most_bytes
    if not (files := [file for file in request.files.getlist("files") if file.filename]):
        raise Missing("Choose a file first.")
    return files


def stored(files: Sequence[FileStorage], folder: Path) -> list[Path]:
    """Put uploads in a folder. None replaces another file, and none is kept twice."""
    paths = []
    for file in files:
        with writing_to(folder) as output:
            file.save(new := output.path(".upload"))
            names = names_like(folder / own_name(file.filename or ""))
            path = next(
                p for p in names if not p.is_symlink() and (not p.exists() or filecmp.cmp(p, new, False))
            )
            new.rename(output.path(path.name))
        paths.append(path)
    return paths


def own_name(given: str) -> str:
    """A name that can point nowhere else. Most of it is kept, since it may say whose file it is."""
    path = PurePosixPath(given.replace("\\", "/"))
    stem = re.sub(r"[^\w @()+,.-]", "-", path.stem).encode()[:150].decode(errors="ignore").strip(" .")
    first = stem.partition(".")[0].strip()
    is_reserved = safe_name(first) == f"{first}-"
    return f"{'_' * is_reserved}{stem or 'upload'}" + re.sub(r"[^A-Za-z0-9.]", "", path.suffix)[:10].rstrip(
        "."
    )
