"""Finding the exams and templates under a folder, and which built folder belongs to which exam file."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from gradekit.errors import GradekitError, Missing, Notice, quoted, some_of
from gradekit.exams.exam_changes import has_seed
from gradekit.exams.key.file import KEY_NAME, read_key
from gradekit.exams.key.model import Key, Student
from gradekit.exams.templates.library import is_file_name
from gradekit.files.confinement import is_allowed
from gradekit.files.output import safe_name
from gradekit.files.stamps import Stamp, stamp_of
from gradekit.files.text import path_from, read_settings, read_text
from gradekit.files.toml_editing import value_at
from gradekit.services.workspace.settings_files import names_like
from gradekit.values.settings import folded

_DEEPEST, _MOST_FOLDERS = 4, 3_000
OWN_PROBLEMS, USUAL_NAME = "problems", "exam.toml"
# These may be large, and hold no exam unless one was given such a title.
_PASSED_OVER = re.compile(r"__\w+__|node_modules|site-packages|graded|scanned|scans|sheets|solutions")
# How a file that cannot be read still shows what it is.
_SETTING = re.compile(r"(?im)^\W*(seed|problems|beam|ask)\b")


@dataclass(frozen=True)
class ExamFiles:
    """An exam's `source` file, if it has one here, and the `folder` that it is or will be built into."""

    source: Path | None
    folder: Path

    @property
    def key_file(self) -> Path:
        return self.folder / KEY_NAME

    @property
    def path(self) -> Path:
        """The file that stands for it."""
        return self.source or self.key_file

    @property
    def is_built(self) -> bool:
        return self.key_file.is_file()

    @property
    def key(self) -> Key:
        return _key(stamp_of(self.key_file))

    @property
    def students(self) -> list[Student]:
        """The students who have a sheet."""
        return self.key.students if self.is_built else []

    @property
    def template_files(self) -> list[Path]:
        """The instructor's own templates that its file names."""
        entries = settings_of(self.source).get("problems") if self.source else None
        names = (str(value_at(each, ["template"])) for each in (entries if isinstance(entries, list) else ()))
        return [path_from(self.path.parent, name).resolve() for name in names if is_file_name(name)]

    @property
    def seed(self) -> str:
        return str(settings_of(self.source).get("seed", "")) if self.source else ""

    @property
    def title(self) -> str:
        """What lists call it. A `name` is not printed, and so can change after the sheets are made."""
        if self.source:
            data, place = (
                settings_of(self.source),
                self.source.parent if self.source.name == USUAL_NAME else self.source,
            )
            return str(data.get("name") or data.get("title") or place.stem)
        try:
            return self.key.heading.title
        except GradekitError:
            return self.folder.name


def exams_under(root: Path) -> list[ExamFiles]:
    """The latest first. A key whose exam file is elsewhere is an exam too."""
    files = list(_files_under(root))
    written = [exam_at(path, root) for path in files if path.suffix == ".toml" and _is_exam(path)]
    taken = {exam.key_file for exam in written}
    keys = [ExamFiles(None, path.parent) for path in files if path.name == KEY_NAME and path not in taken]
    return sorted(
        [*written, *keys], key=lambda exam: -max(stamp_of(exam.path)[1], stamp_of(exam.key_file)[1])
    )


def templates_under(root: Path) -> list[Path]:
    toml = (path for path in _files_under(root) if path.suffix == ".toml")
    return [path for path in toml if _is_template(path) and "problem_templates" not in path.parts]


def exams_in(folder: Path) -> list[ExamFiles]:
    """The exam files in this folder alone, without looking for their keys."""
    return [ExamFiles(path, folder) for path in sorted(folder.glob("*.toml")) if _is_exam(path)]


def seed_warnings(seed: str, source: Path, exams: Iterable[ExamFiles]) -> list[Notice]:
    """Warn if any of the exams but the one in `source` has this seed."""
    same = [
        f"{quoted(each.title)} ({each.path})"
        for each in exams
        if seed
        and each.source != source
        and (each.seed == seed if each.source else _has_seed(stamp_of(each.key_file), seed))
    ]
    cause = (
        f"this exam has the same seed as {some_of(same, 3)}. Wherever their problems are the same, a student "
        "gets the same beams in both. Give one of them another seed before it is built."
    )
    return [Notice("seed_in_use", cause)] if same else []


def template_title(path: Path) -> str:
    return str(settings_of(path).get("title") or path.stem)


def new_folder(root: Path, title: str) -> Path:
    """A folder for a new exam, which is not one that other exams keep their files in."""
    names = names_like(root / safe_name(title.lower()))
    return next(p for p in names if p.name not in (OWN_PROBLEMS, "output") and not os.path.lexists(p))


def settings_of(path: Path) -> dict[str, Any]:
    """A file's settings. Of one that cannot be read, only the names that say what it is are known."""
    return _settings(stamp_of(path))


def exam_at(path: Path, root: Path) -> ExamFiles:
    """The exam with this file or key. Its key is the one, in any usual place, that has its seed."""
    if not (is_allowed(path) and path.is_file() and (path.name == KEY_NAME or path.suffix == ".toml")):
        raise Missing("there is no such exam here. It may have been moved or renamed.")
    if path.name == KEY_NAME:
        return ExamFiles(None, path.parent)
    usual = path.parent if path.stem == "exam" else path.parent / "output" / path.stem
    seed = ExamFiles(path, usual).seed
    if _has_seed(stamp_of(usual / KEY_NAME), seed):
        return ExamFiles(path, usual)
    above = [folder for folder in path.parents if folder.is_relative_to(root)]
    near = (
        key
        for folder in above
        for pattern in ("output/*/", "*/", "")
        for key in sorted(folder.glob(pattern + KEY_NAME))
    )
    keys = sorted(dict.fromkeys(near), key=lambda key: key.parent.name != path.stem)
    # A copy of an exam file has the same seed, and must not take over the first one's sheets.
    free = (key for key in keys if not _is_anothers(key.parent, path))
    return ExamFiles(path, next((key.parent for key in free if _has_seed(stamp_of(key), seed)), usual))


def _is_anothers(folder: Path, source: Path) -> bool:
    others = (folder / USUAL_NAME, source.with_name(f"{folder.name}.toml"))
    return any(other != source and other.is_file() for other in others)


def _files_under(root: Path) -> Iterator[Path]:
    for folder, inner, names in islice(os.walk(root), _MOST_FOLDERS):
        is_deep = len(Path(folder).relative_to(root).parts) >= _DEEPEST or "pyvenv.cfg" in names
        inner[:] = [] if is_deep else sorted(name for name in inner if _may_hold_exams(Path(folder, name)))
        wanted = (Path(folder, name) for name in sorted(names) if name.endswith(".toml") or name == KEY_NAME)
        yield from filter(is_allowed, wanted)


def _may_hold_exams(folder: Path) -> bool:
    if folder.name.startswith("."):
        return False
    return not _PASSED_OVER.fullmatch(folder.name) or (folder / USUAL_NAME).is_file()


def _is_template(path: Path) -> bool:
    data = settings_of(path)
    return not _is_exam(path) and ("beam" in data or "ask" in data or path.parent.name == OWN_PROBLEMS)


def _is_exam(path: Path) -> bool:
    """Whether a file is an exam's. One with a fault counts, so that it is listed and can be mended."""
    return path.stem == "exam" or not settings_of(path).keys().isdisjoint(("problems", "seed"))


@lru_cache(maxsize=512)
def _settings(stamp: Stamp) -> dict[str, Any]:
    with suppress(GradekitError):
        return {folded(name): value for name, value in read_settings(stamp[0]).items()}
    with suppress(GradekitError):
        return {name.lower(): "" for name in _SETTING.findall(read_text(stamp[0]))}
    return {}


@lru_cache(maxsize=2)
def _key(stamp: Stamp) -> Key:
    return read_key(stamp[0])


@lru_cache(maxsize=1024)
def _has_seed(stamp: Stamp, seed: str) -> bool:
    with suppress(GradekitError):
        return bool(stamp[2]) and has_seed(_key(stamp), seed)
    return False
