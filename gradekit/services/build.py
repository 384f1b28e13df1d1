"""Drawing an exam for a class, storing its key and printing it; and printing a stored one again."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import Conflict, GradekitError, Notice, listed
from gradekit.exams.exam import Exam, read_exam
from gradekit.exams.issuing import issue
from gradekit.exams.key.file import KEY_NAME, key_path, read_key, write_key
from gradekit.exams.key.model import Key
from gradekit.files.output import Output, writing_to
from gradekit.grading.changes import GradeChange
from gradekit.grading.key_checks import key_warnings
from gradekit.lms.students.rosters import Roster, read_roster
from gradekit.parallel import Workers
from gradekit.progress import Progress, silently
from gradekit.services.blank_tables import write_blank_tables
from gradekit.services.exam_pages import (
    PAGE_FILES,
    RESIZED,
    PageChoices,
    engine_for,
    write_extra_pages,
    write_pages,
)
from gradekit.services.written import Written

_LARGE_CLASS = 50


@dataclass(frozen=True)
class BuildRequest:
    exam: Path
    roster: Path | None = None
    copies: int | None = None
    spares: int = 0
    out: Path | None = None
    pages: PageChoices = field(default_factory=PageChoices)
    reroll: Sequence[str] = ()
    force: bool = False
    columns: Sequence[str] = ()
    # It is told what the build would do to answers that have been handed in, and may stop it by raising.
    approve: Callable[[Sequence[GradeChange], Sequence[Notice]], None] | None = None


class Built(NamedTuple):
    """What a build made. `earlier` is the key that the folder had, and `backup` names any copy of it.

    `changes` are those that it makes to the marks of answers that have been handed in.
    """

    written: Written
    key: Key
    earlier: Key | None
    backup: str
    notes: Sequence[Notice]
    changes: Sequence[GradeChange] = ()


def build(request: BuildRequest, progress: Progress = silently) -> Built:
    exam = read_exam(request.exam)
    roster = read_roster(request.roster, request.columns) if request.roster else Roster(())
    folder = request.out or Path("output") / request.exam.stem
    pdf_engine = engine_for(exam.heading, roster.students, request.pages.engine)
    class_size = len(roster.students) + (request.copies or 0) + request.spares
    with writing_to(folder) as output, Workers(class_size, not pdf_engine.is_tex) as workers:
        if class_size >= _LARGE_CLASS:
            workers.start(__name__)
        earlier, backup = _earlier_key(exam, output, request.force)
        key, drawing_warnings = issue(
            exam,
            roster.students,
            copies=request.copies or 0,
            spares=request.spares,
            earlier=earlier,
            reroll=request.reroll,
            backup=backup,
            workers=workers,
            progress=progress,
        )
        changes: Sequence[GradeChange] = ()
        if earlier and key != earlier:
            # A first build has no answers to read, and need not import all that reads them.
            from gradekit.services.record.rebuilding import carry_over

            changes, notices = carry_over(earlier, key, output, [request.exam.parent], progress)
            drawing_warnings = (*drawing_warnings, *notices)
            if request.approve:
                request.approve(changes, notices)
        # Files move into place in this order, so no sheet is ever there without its key.
        write_key(key, output.path(KEY_NAME))
        warnings = [
            *roster.warnings,
            *drawing_warnings,
            *key_warnings(key, key.rulebook),
            *write_blank_tables(key, earlier, output),
            *write_pages(key, output, pdf_engine, request.pages, workers, progress),
        ]
        if key != earlier:
            warnings += _retire_pages(output)
    return Built(Written(output.files, pdf_engine, warnings), key, earlier, backup, roster.notes, changes)


def print_again(exam: Path, out: Path | None, pages: PageChoices, progress: Progress = silently) -> Written:
    path = key_path(exam)
    with writing_to(out or path.parent) as output:
        key = read_key(path)
        if (other := output.folder / KEY_NAME).exists() and not other.samefile(path):
            raise Conflict(
                f"{output.folder} holds another key, and its sheets must stay with it.", mend="another_folder"
            )
        pdf_engine = engine_for(key.heading, [s.student for s in key.sheets if s.student], pages.engine)
        is_extra = bool(pages.students or pages.font_size)
        warnings = [] if is_extra else write_blank_tables(key, key, output)
        with Workers(len(pages.students or key.sheets), not pdf_engine.is_tex) as workers:
            warnings += (write_extra_pages if is_extra else write_pages)(
                key, output, pdf_engine, pages, workers, progress
            )
    if key.heading.scan and not output.folder.samefile(path.parent):
        from gradekit.services.scanning.printed import keep_beside_key

        warnings += keep_beside_key(output.folder, path.parent)
    return Written(output.files, pdf_engine, warnings)


def _earlier_key(exam: Exam, output: Output, force: bool) -> tuple[Key | None, str]:
    """The folder's key, and the name of the copy that `force` makes of one that is damaged or out of date."""
    path, earlier = output.folder / KEY_NAME, None
    if not path.exists():
        return None, ""
    try:
        earlier = read_key(path)
        if not force or earlier.fingerprint == exam.fingerprint:
            return earlier, ""
    except GradekitError:
        if not force:
            raise
    backup = next(name for n in count(1) if not (output.folder / (name := f"key.backup-{n}.json")).exists())
    output.write(backup, path.read_bytes())
    return earlier, backup


def _retire_pages(output: Output) -> list[Notice]:
    """Pages that this run did not make again would no longer match the key."""
    resized = sorted(path.name for path in output.folder.glob("sheets_*") if RESIZED.fullmatch(path.name))
    stale = [
        name
        for name in (*PAGE_FILES, *resized)
        if (path := output.folder / name).exists() and path not in output.files
    ]
    for name in stale:
        output.retire(name)
    if not stale:
        return []
    return [
        Notice(
            "stale_pages_removed",
            f"{listed(stale)} no longer matched the key, and {'were' if stale[1:] else 'was'} removed.",
            mend="print_again",
        )
    ]
