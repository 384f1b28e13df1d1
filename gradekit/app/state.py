"""What the app holds while it runs. None of it is needed again: all that counts is in the files."""

import secrets
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gradekit.app.jobs import Job, Jobs
from gradekit.files.stamps import Stamp
from gradekit.grading.scoring import KnownMarks
from gradekit.services.grading.grade import Graded

_PREVIEWS, _GRADINGS = 24, 2


@dataclass
class Grading:
    """A grading that writes nothing, of the files as they were at these `stamps`."""

    stamps: tuple[Stamp, ...]
    known: KnownMarks
    job: Job | None = None
    graded: Graded | None = None


@dataclass
class AppState:
    root: Path
    token: str
    port: int
    quitting: threading.Event = field(default_factory=threading.Event)
    previews: dict[str, Any] = field(default_factory=dict)
    gradings: dict[Path, Grading] = field(default_factory=dict)
    standings: dict[Path, tuple[tuple[Stamp, ...], Any]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.jobs = Jobs(self.root)

    def keep_preview(self, preview: object) -> str:
        self.previews[name := secrets.token_hex(8)] = preview
        _forget_old(self.previews, _PREVIEWS)
        return name

    def keep_grading(self, folder: Path, grading: Grading) -> None:
        self.gradings.pop(folder, None)
        self.gradings[folder] = grading
        _forget_old(self.gradings, _GRADINGS)


def _forget_old(kept: dict[Any, Any], most: int) -> None:
    for name in list(kept)[:-most]:
        kept.pop(name, None)
