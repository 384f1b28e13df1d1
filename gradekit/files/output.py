"""Writing results all or nothing, whatever a crash, a full disk, a held file or a second run does."""

import errno
import os
import re
import shutil
import stat
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from gradekit.errors import CannotWrite, within
from gradekit.files.confinement import check_allowed
from gradekit.files.locks import locked, thread_label

_STAGING, _CACHE = ".gradekit-unfinished", ".cache-"
_PATIENCE = 2.0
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
        """Move everything into place, or else put back what had moved."""
        made = [name for name in self._names if (self._staging / name).exists()]
        gone = [name for name in dict.fromkeys(self._outdated) if name not in made]
        results = [name for name in (*gone, *made) if not name.startswith(_CACHE)]
        for name in results:
            _flush(self._staging / name)
            _check_replaceable(self.folder / name)
        self._move_all(results)
        for name in (name for name in (*gone, *made) if name.startswith(_CACHE)):
            with suppress(OSError):
                self._move_all([name])

    def _move_all(self, names: Sequence[str]) -> None:
        with ExitStack() as undoing:
            for name in names:
                self._move(name, undoing)
            undoing.pop_all()

    def _move(self, name: str, undoing: ExitStack) -> None:
        target, new, old = self.folder / name, self._staging / name, self._staging / f"{name}.old"
        if target.is_file() and new.is_file():
            # It is replaced in one step, so that even a kill cannot leave the folder without it.
            _duplicate(target, old)
            new.replace(target)
            undoing.callback(old.replace, target)
            return
        if target.is_dir() and new.is_file():
            raise CannotWrite("this is a folder, and a file must go here. Rename it.", at=target)
        if os.path.lexists(target):
            target.replace(old)
            undoing.callback(old.replace, target)
        if new.exists():
            new.replace(target)
            undoing.callback(target.replace, new)


def cache_name(name: str) -> str:
    """Return the name of the cache for some pages. A cache that cannot be replaced does not stop a run."""
    return _CACHE + name


@contextmanager
def writing_to(folder: Path, patience: float = _PATIENCE) -> Iterator[Output]:
    """Hold the folder against other runs. If the block fails, the folder is left as it was.

    It waits for `patience` seconds, since another may only be changing a row of a table.
    """
    if folder.is_file():
        raise CannotWrite("this is a file. Give the name of a folder.", at=folder)
    new_folders = [path for path in (folder, *folder.parents) if not path.exists()]
    output = Output(folder)
    with explaining_failures(folder), ExitStack() as ending:
        _make_writable_folder(folder)
        ending.callback(_remove_if_empty, new_folders)
        ending.enter_context(locked(folder, patience))
        _remove_tree(output._staging)
        output._staging.mkdir()
        ending.callback(_remove_tree, output._staging)
        yield output
        output._publish()


def write_file(path: Path, content: str | bytes) -> None:
    """Replace one file whole."""
    if path.is_dir():
        raise CannotWrite("this is a folder. Give the name of a file.", at=path)
    unfinished = path.with_name(f".{path.name}.{thread_label()}.unfinished")
    with explaining_failures(path):
        _make_writable_folder(path.parent)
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
        # A move has two names, and the user's is the one that is not among our unfinished files.
        names = (
            name for name in (error.filename2, error.filename) if name and _STAGING not in Path(name).parts
        )
        path = Path(next(names, place))
        if os.access(path, os.F_OK) and not os.access(path, os.W_OK):
            raise CannotWrite("it is read-only. Allow writing to it, or move it.", at=path) from None
        held = "it" if path.suffix else "a file in it"
        raise CannotWrite(
            f"cannot be written. If {held} is open in another program, close it and run this again. Nothing "
            "has changed.",
            at=path,
        ) from None
    except OSError as error:
        raise CannotWrite(
            f"cannot be written ({error.strerror or error}). Make room or choose another place, and run "
            "this again; earlier results are whole.",
            at=place,
        ) from None


def safe_name(text: str, longest: int = 60) -> str:
    """The text as one file name that every system accepts, and that cannot point elsewhere."""
    text = unicodedata.normalize("NFC", text)
    kept = (_storable(c) if unicodedata.category(c)[0] in "LNM" else "-" for c in text)
    name = re.sub("-+", "-", "".join(kept)).encode()[:longest].decode(errors="ignore").strip("-")
    return f"{name}-" if _RESERVED.match(name) else name or "unnamed"


def _storable(letter: str) -> str:
    """Return the letter, or what is left of it in ASCII if this system's file names cannot hold it."""
    try:
        os.fsencode(letter)
    except UnicodeEncodeError:
        return "".join(c for c in unicodedata.normalize("NFD", letter) if c.isascii()) or "-"
    return letter


def _flush(path: Path) -> None:
    if path.is_file():
        with path.open("r+b") as file:
            os.fsync(file.fileno())


def _make_writable_folder(folder: Path) -> None:
    """Only a trial tells: on Windows and on network drives, `os.access` does not."""
    with within(folder):
        check_allowed(folder)
    trial = folder / f".gradekit-trial-{thread_label()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        trial.touch()
    except OSError as error:
        if not isinstance(error, PermissionError) and error.errno != errno.EROFS:
            raise
        raise CannotWrite(
            "this folder is read-only, or you may not write there.", at=folder, mend="writable_folder"
        ) from None
    trial.unlink()


def _remove_tree(folder: Path) -> None:
    """An earlier cache in it may have been made read-only, which would keep it from being removed."""
    shutil.rmtree(folder, ignore_errors=True)
    for path in (path for path in folder.rglob("*") if not path.is_symlink()):
        with suppress(OSError):
            path.chmod(path.stat().st_mode | stat.S_IRWXU)
    shutil.rmtree(folder, ignore_errors=True)


def _remove_if_empty(new_folders: list[Path]) -> None:
    with suppress(OSError):
        for folder in new_folders:
            folder.rmdir()


def _check_replaceable(path: Path) -> None:
    """Windows will not move a file that a viewer holds, nor its folder. Find which before anything moves."""
    for file in (path, *(path.rglob("*") if path.is_dir() else ())):
        if file.is_file():
            file.open("r+b").close()


def _duplicate(file: Path, copy: Path) -> None:
    try:
        os.link(file, copy)
    except OSError:
        shutil.copyfile(file, copy)
