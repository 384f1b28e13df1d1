"""The answers that an exam's folder holds, as a request to grade them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import GradekitError, Notice, listed
from gradekit.files.confinement import is_allowed
from gradekit.files.output import writing_to
from gradekit.files.text import read_text, sha256_of
from gradekit.lms.responses.matches import MATCHES_NAME
from gradekit.services.blank_tables import HAND_MARKS_NAME, is_blank
from gradekit.services.grading.grade import GradeRequest
from gradekit.services.grading.overrides import OVERRIDES_NAME
from gradekit.services.grading.record import RECORD_NAME, read_record
from gradekit.services.scanning.answer_table import own_tables
from gradekit.services.workspace.exams import ExamFiles, Stamp, stamp_of
from gradekit.services.workspace.settings_files import free_name

ANSWER_FOLDER, SCAN_FOLDER, RESULTS_FOLDER = "answer_files", "scans", "graded"
_REMOVED_FOLDER = "removed"
COLUMNS_NAME, RULES_NAME = "columns.txt", "rules.toml"


class Inputs(NamedTuple):
    """What to grade, and the names of any files of the last grading that are not here."""

    request: GradeRequest
    elsewhere: Sequence[str]

    @property
    def warnings(self) -> list[Notice]:
        cause = f"the last grading also used {listed(self.elsewhere)}, which cannot be found from here."
        return [Notice("input_elsewhere", cause, mend="bring_in")] if self.elsewhere else []

    @property
    def stamps(self) -> tuple[Stamp, ...]:
        """They differ whenever grading could come out differently."""
        request = self.request
        beside = (
            request.exam.with_name(n) for n in (OVERRIDES_NAME, HAND_MARKS_NAME, MATCHES_NAME, COLUMNS_NAME)
        )
        inside = (file for path in request.answers if path.is_dir() for file in sorted(path.rglob("*")))
        return tuple(
            map(stamp_of, (request.exam, *request.answers, *inside, *beside, *filter(None, [request.rules])))
        )


def inputs_of(exam: ExamFiles, root: Path) -> Inputs:
    """The files that were dropped in, typed or scanned, and those that the last grading used."""
    folder = exam.folder
    dropped = sorted(p for p in (folder / ANSWER_FOLDER).glob("[!.]*") if p.is_file() and is_allowed(p))
    typed, scanned = own = own_tables(folder)
    files = [
        *dropped,
        *([] if is_blank(typed, exam.key) else [typed]),
        *([scanned] if scanned.is_file() else []),
    ]
    rules, elsewhere = [folder / RULES_NAME] if (folder / RULES_NAME).is_file() else [], []
    removed = sorted((folder / ANSWER_FOLDER / _REMOVED_FOLDER).glob("[!.]*"))
    near = [place for place in (folder, exam.path.parent, *folder.parents) if place.is_relative_to(root)]
    for used in _last_used(exam):
        known = rules if used.role == "rules" else files
        # A file that was brought in has not become one of the exam's own tables, whatever they are called.
        suspects = (path for path in (*known, *removed) if not (used.is_brought_in and path in own))
        if any(map(used.may_be, suspects)) or any(map(used.is_in, own)) or (used.role == "rules" and rules):
            continue
        others = (place / used.name for place in near if place / used.name != typed)
        if found := next(filter(used.may_be, others), None):
            known.append(found)
        else:
            is_taken = any(path.name == used.name for path in (*known, typed))
            elsewhere.append(f"another {used.name}" if is_taken else used.name)
    columns = read_text(folder / COLUMNS_NAME).splitlines() if (folder / COLUMNS_NAME).is_file() else []
    named = [line for line in columns if line.strip()]
    return Inputs(GradeRequest(exam.key_file, files, rules=next(iter(rules), None), columns=named), elsewhere)


def set_aside(exam: ExamFiles, name: str) -> None:
    """Leave a dropped file out of the grading. It moves to a folder of its own, so nothing is lost."""
    path = exam.folder / ANSWER_FOLDER / Path(name).name
    with writing_to(path.with_name(_REMOVED_FOLDER)) as output:
        if path.is_file():
            path.rename(free_name(output.folder / path.name))


class _Used(NamedTuple):
    """A file of the last grading, which was recorded at the time `when`, but not with its folder."""

    role: str
    name: str
    digest: str
    when: int
    is_brought_in: bool

    def is_in(self, path: Path) -> bool:
        return is_allowed(path) and path.is_file() and _digest(stamp_of(path)) == self.digest

    def may_be(self, path: Path) -> bool:
        """One with the same name and other content is another file, unless it has been changed since."""
        is_named = path.name == self.name and is_allowed(path)
        return (is_named and (path.is_dir() or stamp_of(path)[1] >= self.when)) or self.is_in(path)


@lru_cache(maxsize=1024)
def _digest(stamp: Stamp) -> str:
    return sha256_of(stamp[0])


def _last_used(exam: ExamFiles) -> Iterator[_Used]:
    path = exam.folder / RESULTS_FOLDER / RECORD_NAME
    with suppress(GradekitError):
        if record := read_record(path):
            for role in ("answers", "rules"):
                for name, digest in record.provenance.inputs.get(role, {}).items():
                    is_brought_in = name in record.provenance.brought_in
                    yield _Used(role, Path(name).name, digest, stamp_of(path)[1], is_brought_in)
