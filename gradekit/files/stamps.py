"""Telling cheaply whether a file has changed."""

from functools import lru_cache
from pathlib import Path

from gradekit.files.text import sha256_of

# A file, when it was changed, and its size.
Stamp = tuple[Path, int, int]


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return path, 0, 0
    return path, status.st_mtime_ns, status.st_size


def digest_of(path: Path) -> str:
    """The SHA-256 of a file on disk, which is worked out again only when the file has changed."""
    return _digest(stamp_of(path))


@lru_cache(maxsize=1024)
def _digest(stamp: Stamp) -> str:
    return sha256_of(stamp[0])
