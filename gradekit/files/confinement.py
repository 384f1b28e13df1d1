"""Keeping all reading and writing inside one folder, for a front end that must serve nothing beyond it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from gradekit.errors import Misplaced

_root: ContextVar[Path | None] = ContextVar("root", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    token = _root.set(folder.resolve())
    try:
        yield
    finally:
        _root.reset(token)


def is_allowed(path: Path) -> bool:
    """Whether it is in the folder, once every link has been followed."""
    try:
        return not (root := _root.get()) or path.resolve().is_relative_to(root)
    except (OSError, ValueError, RuntimeError):
        return False


def check_allowed(path: Path) -> None:
    if not is_allowed(path):
        raise Misplaced(
            f"it is outside {_root.get()}, the only folder in use here. Copy it into that folder."
        )
