"""Keeping two runs from writing into one folder. The lock's file is there only while the lock is held."""

import errno
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gradekit.errors import CannotWrite

_LOCK_NAME = ".gradekit-lock"
_SECONDS_BETWEEN_TRIES = 0.05
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)


@contextmanager
def locked(folder: Path, patience: float = 0) -> Iterator[None]:
    """Hold a folder, after waiting up to `patience` seconds for it. A dead run's file holds nothing."""
    path, deadline = folder / _LOCK_NAME, time.monotonic() + patience
    with ExitStack() as held:
        try:
            while not _take(path, held):
                if time.monotonic() >= deadline:
                    _check_takes_locks(folder)
                    cause = "another gradekit run is using this folder. Let it finish first."
                    raise CannotWrite(cause, at=folder)
                time.sleep(_SECONDS_BETWEEN_TRIES)
        except OSError as error:
            # After any other failure, another run may be holding the file.
            if error.errno in _NO_LOCKS:
                _remove(path)
            cause = "this folder cannot be locked against other runs, as on some network and cloud drives."
            raise CannotWrite(cause, at=folder, mend="local_folder") from None
        yield


def thread_label() -> str:
    """Return a part of a file's name that no other running thread or process has."""
    return f"{os.getpid()}-{threading.get_native_id()}"


def _take(path: Path, held: ExitStack) -> bool:
    """Lock the file if it is free. It is unlocked and removed when `held` ends."""
    return (_take_on_windows if sys.platform == "win32" else _take_on_posix)(path, held)


def _take_on_windows(path: Path, held: ExitStack) -> bool:
    """Windows removes no file that is open, so the file can go last, and the last run to try removes it."""
    from filelock import FileLock, Timeout

    lock = FileLock(path)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        return False
    held.callback(_remove, path)
    held.callback(lock.release)
    return True


def _take_on_posix(path: Path, held: ExitStack) -> bool:
    """The file goes while it is still locked, and whoever then gets that lock must start again.

    filelock is no use for that: some of its versions remove the path too, which by then is the next run's.
    """
    assert sys.platform != "win32"
    import fcntl

    while True:
        with ExitStack() as taking, suppress(FileNotFoundError):
            # A run that failed takes away the folder that it made.
            path.parent.mkdir(parents=True, exist_ok=True)
            taking.callback(os.close, file := _opened(path))
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return False
            if os.path.samestat(os.fstat(file), path.lstat()):
                taking.callback(_remove, path)
                held.enter_context(taking.pop_all())
                return True


def _opened(path: Path) -> int:
    """Network drives lock only what is open for writing, but a colleague's file may only be readable."""
    try:
        return os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
    except PermissionError:
        return os.open(path, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW, 0o666)


def _check_takes_locks(folder: Path) -> None:
    """A drive that has no locks can look like a lock that is taken, so try one that nobody can hold."""
    trial = folder / f"{_LOCK_NAME}-{thread_label()}"
    with ExitStack() as held:
        held.callback(_remove, trial)
        if not _take(trial, held):
            raise OSError(errno.ENOLCK, "no locks")


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
