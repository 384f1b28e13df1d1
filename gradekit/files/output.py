"""Writing results so that a crash, a full disk or a second run never leaves half a file."""

import os
import re
import shutil
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gradekit.errors import GradekitError

_STAGING = ".gradekit-unfinished"
_LOCK = ".gradekit-lock"
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)$", re.IGNORECASE)


class Output:
    """Files made in a hidden folder, and moved into place only once all of them are whole."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._staging = folder / _STAGING
        self._names: list[str] = []
        self._outdated: list[str] = []

    @property
    def files(self) -> list[Path]:
        """Where all that was asked for will be."""
        return [self.folder / name for name in self._names]

    def path(self, name: str) -> Path:
        """Where to make a file or a folder. They move into place in the order of asking."""
        if name not in self._names:
            self._names.append(name)
        return self._staging / name

    def write(self, name: str, content: str | bytes) -> None:
        self.path(name).write_bytes(content.encode() if isinstance(content, str) else content)

    def retire(self, name: str) -> None:
        """Remove an earlier run's file that this run would leave out of date."""
        self._outdated.append(name)

    def _publish(self) -> None:
        made = [name for name in self._names if (self._staging / name).exists()]
        for name in made:
            _flush(self._staging / name)
            _check_replaceable(self.folder / name)
        for name in made:
            target = self.folder / name
            if target.is_dir() and (self._staging / name).is_dir():
                target.rename(self._staging / f"{name}.old")
            (self._staging / name).replace(target)
        for name in set(self._outdated) - set(made):
            with suppress(FileNotFoundError):
                (self.folder / name).replace(self._staging / f"{name}.old")


@contextmanager
def writing_to(folder: Path) -> Iterator[Output]:
    """Hold the folder against other runs. If the block fails, the folder is left as it was."""
    from filelock import FileLock, Timeout

    if folder.is_file():
        raise GradekitError(f"{folder}: this is a file. Give the name of a folder.")
    new_folders = [path for path in (folder, *folder.parents) if not path.exists()]
    output = Output(folder)
    with explaining_failures(folder):
        folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / _LOCK)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            raise GradekitError(
                f"{folder}: another gradekit run is using this folder. Let it finish first."
            ) from None
        try:
            shutil.rmtree(output._staging, ignore_errors=True)
            output._staging.mkdir()
            yield output
            output._publish()
            new_folders = []
        finally:
            shutil.rmtree(output._staging, ignore_errors=True)
            if new_folders and not any(path.name != _LOCK for path in folder.iterdir()):
                with suppress(OSError):
                    (folder / _LOCK).unlink()
            lock.release()
            for path in new_folders:
                with suppress(OSError):
                    path.rmdir()


def write_file(path: Path, content: str | bytes) -> None:
    """Replace one file whole."""
    if path.is_dir():
        raise GradekitError(f"{path}: this is a folder. Give the name of a file.")
    unfinished = path.with_name(f".{path.name}.{os.getpid()}.unfinished")
    with explaining_failures(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            unfinished.write_bytes(content.encode() if isinstance(content, str) else content)
            _flush(unfinished)
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)


@contextmanager
def explaining_failures(place: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        name = error.filename2 or error.filename or place
        raise GradekitError(
            f"{name}: cannot be written. If it is open in another program, close it and run this again."
        ) from None
    except OSError as error:
        raise GradekitError(
            f"{place}: cannot be written ({error.strerror or error}). Make room or choose another place, "
            "and run this again; earlier results are whole."
        ) from None


def safe_name(text: str, longest: int = 60) -> str:
    """The text as one file name that every system accepts, and that cannot point elsewhere."""
    kept = (c if unicodedata.category(c)[0] in "LNM" else "-" for c in unicodedata.normalize("NFC", text))
    name = re.sub("-+", "-", "".join(kept)).encode()[:longest].decode(errors="ignore").strip("-")
    return f"{name}-" if _RESERVED.match(name) else name or "unnamed"


def _flush(path: Path) -> None:
    if path.is_file():
        with path.open("r+b") as file:
            os.fsync(file.fileno())


def _check_replaceable(path: Path) -> None:
    """Windows will not replace a file that a viewer holds. Find that out before anything has moved."""
    if path.is_file():
        path.open("r+b").close()
