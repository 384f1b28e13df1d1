"""Keeping two runs from writing into one folder."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gradekit.errors import CannotWrite

LOCK_NAME = ".gradekit-lock"


@contextmanager
def locked(folder: Path, patience: float = 0) -> Iterator[None]:
    from filelock import FileLock

    lock = FileLock(folder / LOCK_NAME)
    try:
        lock.acquire(patience)
    except (OSError, NotImplementedError) as error:
        if isinstance(error, TimeoutError) and _takes_locks(folder):
            raise CannotWrite(
                "another gradekit run is using this folder. Let it finish first.", at=folder
            ) from None
        cause = "this folder cannot be locked against other runs, as on some network and cloud drives."
        raise CannotWrite(cause, at=folder, mend="local_folder") from None
    try:
        yield
    finally:
        lock.release()


def _takes_locks(folder: Path) -> bool:
    """A drive that has no locks can look like a lock that is taken, so try one that nobody can hold."""
    from filelock import FileLock

    trial = folder / f"{LOCK_NAME}-{os.getpid()}"
    try:
        with FileLock(trial).acquire(blocking=False):
            return True
    except (OSError, NotImplementedError):
        return False
    finally:
        with suppress(OSError):
            trial.unlink()
