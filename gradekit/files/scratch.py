"""Temporary folders that do not pile up, even when runs are killed."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gradekit.errors import CannotWrite
from gradekit.files.locks import locked

_PREFIX = "gradekit-"
# It is made once the folder around it is locked. So if it is there and the lock is free, its run is dead.
_INNER = "gradekit-scratch"


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Give an empty folder for the length of the block. First remove those that killed runs have left."""
    remove_abandoned(Path(tempfile.gettempdir()))
    with ExitStack() as ending:
        made = tempfile.TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True)
        outer = Path(ending.enter_context(made))
        # On a drive without locks, no other run can take the folder either.
        with suppress(CannotWrite):
            ending.enter_context(locked(outer))
        ending.callback(shutil.rmtree, outer / _INNER, ignore_errors=True)
        (outer / _INNER).mkdir()
        yield outer / _INNER


def remove_abandoned(place: Path) -> None:
    """Remove this user's scratch folders in a place, except those whose runs are alive."""
    for outer in place.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if _is_own(outer) and (outer / _INNER).is_dir():
                with suppress(CannotWrite), locked(outer):
                    shutil.rmtree(outer / _INNER, ignore_errors=True)
                # Even a failed try at the lock may have made it again. A live run's folder is never empty.
                outer.rmdir()


def _is_own(folder: Path) -> bool:
    return not folder.is_symlink() and (sys.platform == "win32" or folder.stat().st_uid == os.getuid())
