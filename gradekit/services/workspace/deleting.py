"""Deleting an exam or a template to a hidden folder, from which it can be restored."""

import os
import shutil
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from gradekit.errors import Conflict, GradekitError, Missing
from gradekit.exams.key.file import KEY_NAME
from gradekit.files.confinement import check_allowed
from gradekit.files.locks import locked
from gradekit.files.output import explaining_failures, write_file
from gradekit.files.own_files import own_bytes, read_own
from gradekit.services.workspace.exams import OWN_PROBLEMS, USUAL_NAME, ExamFiles, exams_under
from gradekit.services.workspace.settings_files import free_name

DELETED_FOLDER, _NOTE = ".deleted", "deleted.json"


class Deleted(NamedTuple):
    """One deletion. It is kept in the folder `name`, and its `paths` are from the top of the workspace."""

    name: str
    title: str
    when: str
    paths: Sequence[str]


def paths_of(exam: ExamFiles, root: Path) -> list[Path]:
    """What goes when an exam is deleted: its folders, unless others need them, and else its file and key."""
    others = [each for each in exams_under(root) if each != exam]
    needed = [root / OWN_PROBLEMS, *(p for e in others for p in (e.path, e.key_file, *e.template_files))]
    folders = [exam.folder, *([exam.path.parent] if exam.path.name == USUAL_NAME else [])]
    own = [folder for folder in folders if not any(path.is_relative_to(folder) for path in needed)]
    paths = [path for path in dict.fromkeys((*own, exam.path, exam.key_file)) if path.exists()]
    return [path for path in paths if not any(other in path.parents for other in paths)]


def delete(root: Path, title: str, paths: Sequence[Path]) -> None:
    now = datetime.now()
    place = free_name(root / DELETED_FOLDER / f"{now:%Y-%m-%d-%H%M%S}")
    for folder in (path if path.is_dir() else path.parent for path in paths):
        # This refuses a folder that a build or a grading is still writing.
        with locked(folder):
            pass
    names = [path.relative_to(root).as_posix() for path in paths]
    write_file(place / _NOTE, own_bytes(title=title, when=f"{now:%Y-%m-%d %H:%M}", paths=names))
    try:
        _move({path: place / "files" / name for path, name in zip(paths, names, strict=True)})
    except GradekitError:
        (place / _NOTE).unlink()
        raise


def deleted_under(root: Path) -> list[Deleted]:
    """The latest first."""
    found = []
    for note in sorted((root / DELETED_FOLDER).glob(f"*/{_NOTE}"), key=lambda path: -path.stat().st_mtime_ns):
        with suppress(GradekitError):
            found.append(read_own(note, _deleted, "")._replace(name=note.parent.name))
    return found


def restore(root: Path, name: str) -> tuple[Deleted, list[Path]]:
    """Put a deletion back, and return where. Whatever has taken its place stays, and it gets another name."""
    if not (found := next((each for each in deleted_under(root) if each.name == name), None)):
        raise Missing("that is no longer among the deleted.", mend="changed_elsewhere")
    place = root / DELETED_FOLDER / name
    moves = {place / "files" / path: free_name(root / path) for path in found.paths}
    for old, new in moves.items():
        if old.name == KEY_NAME != new.name:
            raise Conflict("another exam has been built here since. Delete that one first.", at=new.parent)
    _move(moves)
    shutil.rmtree(place, ignore_errors=True)
    return found, list(moves.values())


def _deleted(data: Mapping[str, Any]) -> Deleted:
    return Deleted("", str(data["title"]), str(data["when"]), list(map(str, data["paths"])))


def _move(moves: Mapping[Path, Path]) -> None:
    """Move all of them, or none."""
    with ExitStack() as undoing:
        for old, new in moves.items():
            for path in (old, new):
                check_allowed(path)
            with explaining_failures(old):
                new.parent.mkdir(parents=True, exist_ok=True)
                old.rename(new)
            undoing.callback(os.rename, new, old)
        undoing.pop_all()
