"""Finding the files of a grading from before sources.json. Its record has their names, but no folders."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import GradekitError
from gradekit.files.confinement import is_allowed
from gradekit.files.stamps import digest_of, stamp_of
from gradekit.services.grading.last_grading import RECORD_NAME, RESULTS_FOLDER, read_last_grading
from gradekit.services.scanning.answer_table import own_tables


class UsedFile(NamedTuple):
    """A file of the last grading, which was recorded at the time `when`."""

    role: str
    name: str
    digest: str
    when: int
    is_brought_in: bool

    def is_in(self, path: Path) -> bool:
        return is_allowed(path) and path.is_file() and digest_of(path) == self.digest

    def may_be(self, path: Path) -> bool:
        """Whether a file may be the one that the grading used.

        One with the same name and other content is another file, unless it has been changed since.
        """
        is_named = path.name == self.name and is_allowed(path)
        return (is_named and (path.is_dir() or stamp_of(path)[1] >= self.when)) or self.is_in(path)


def last_used(
    folder: Path, known: Sequence[Path], near: Sequence[Path]
) -> Iterator[tuple[UsedFile, Path | None]]:
    """Yield each file that is not among those `known`, with its path if it is in a folder `near`."""
    own = own_tables(folder)
    for used in _recorded(folder / RESULTS_FOLDER / RECORD_NAME):
        # A file that was brought in has not become one of the exam's own tables, whatever they are called.
        suspects = (path for path in known if not (used.is_brought_in and path in own))
        if not (any(map(used.may_be, suspects)) or any(map(used.is_in, own))):
            others = (place / used.name for place in near if place / used.name != own[0])
            yield used, next(filter(used.may_be, others), None)


def _recorded(path: Path) -> Iterator[UsedFile]:
    with suppress(GradekitError):
        if last := read_last_grading(path):
            for role in ("answers", "rules"):
                for name, digest in last.provenance.inputs.get(role, {}).items():
                    is_brought_in = name in last.provenance.brought_in
                    yield UsedFile(role, Path(name).name, digest, stamp_of(path)[1], is_brought_in)
