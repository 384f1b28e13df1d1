"""Drawing an exam for a class, storing its key and printing it; and printing a stored one again."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import Conflict, GradekitError, Notice
from gradekit.exams.exam import Exam, exam_from_text
from gradekit.exams.issuing import issue
from gradekit.exams.key.file import KEY_NAME, key_path, read_key, write_key
from gradekit.exams.key.model import Key, Student
from gradekit.files.output import Output, write_file, writing_to
from gradekit.files.text import read_text
from gradekit.grading.changes import GradeChange
from gradekit.grading.key_checks import key_warnings
from gradekit.lms.students.rosters import Roster, read_roster
from gradekit.parallel import Workers
from gradekit.progress import Progress, silently
from gradekit.services.blank_tables import write_blank_tables
from gradekit.services.exam_pages import (
    PageChoices,
    engine_for,
    retire_pages,
    write_extra_pages,
    write_pages,
)
from gradekit.services.issued import ISSUED_NAME, LastBuild, issued_exam
from gradekit.services.practised import practised_in
from gradekit.services.workspace.exams import exams_in, seed_warnings
from gradekit.services.written import Written

_LARGE_CLASS = 50
# The warnings that a person should read before the build is kept.
_GRAVE = ("mostly_new", "sheets_withdrawn")


@dataclass(frozen=True)
class BuildRequest:
    """What to build. `students` stand in for a roster.

    `as_issued` leaves aside any change to the exam since the last build. `withdraw` takes out the issued
    sheets that are no longer asked for. `print_new` also prints each new sheet in a file of its own, and
    `files` are written only if the build succeeds.
    """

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
    students: Sequence[Student] = ()
    as_issued: bool = False
    withdraw: bool = False
    print_new: bool = False
    files: Mapping[Path, bytes] = field(default_factory=dict)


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
    folder = request.out or Path("output") / request.exam.stem
    if request.as_issued:
        exam, text = issued_exam(folder, read_key(folder / KEY_NAME), request.exam)
    else:
        exam = exam_from_text(text := read_text(request.exam), request.exam)
    roster = read_roster(request.roster, request.columns) if request.roster else Roster((*request.students,))
    pdf_engine = engine_for(exam.heading, roster.students, request.pages.engine)
    class_size = len(roster.students) + (request.copies or 0) + request.spares
    with writing_to(folder) as output, Workers(class_size, not pdf_engine.is_tex) as workers:
        if class_size >= _LARGE_CLASS:
            workers.start(__name__)
        earlier, backup = _earlier_key(exam, output, request.force)
        spares = request.spares
        if earlier and request.force and not (backup or spares or request.copies):
            # With no change to accept, the spares stay unless a number is given.
            spares = earlier.unnamed_count
        key, drawing_warnings = issue(
            exam,
            roster.students,
            copies=request.copies or 0,
            spares=spares,
            earlier=earlier,
            reroll=request.reroll,
            backup=backup,
            withdraw=request.withdraw,
            practised=practised_in(folder),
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
                request.approve(changes, [*(w for w in drawing_warnings if w.code in _GRAVE), *notices])
        # Files move into place in this order, so no sheet is ever there without its key.
        write_key(key, output.path(KEY_NAME))
        warnings = [
            *roster.warnings,
            *drawing_warnings,
            *key_warnings(key, key.rulebook),
            *write_blank_tables(key, earlier, output),
            *write_pages(key, output, pdf_engine, request.pages, workers, progress),
        ]
        held = {sheet.code for sheet in earlier.sheets} if earlier else set()
        if request.print_new and (new := [sheet.code for sheet in key.sheets if sheet.code not in held]):
            own = replace(request.pages, solutions=False, students=new)
            write_extra_pages(key, output, pdf_engine, own, workers, progress)
        if key != earlier:
            warnings += retire_pages(earlier, key, output)
        if not earlier:
            warnings += seed_warnings(exam.seed, request.exam, exams_in(request.exam.parent))
        written = Written(_visible(output), pdf_engine, warnings)
        output.write(ISSUED_NAME, LastBuild(key.fingerprint, text, request.pages.engine).content())
        for path, content in request.files.items():
            if path.parent == folder:
                output.write(path.name, content)
            else:
                write_file(path, content)
    return Built(written, key, earlier, backup, roster.notes, changes)


def print_again(exam: Path, out: Path | None, pages: PageChoices, progress: Progress = silently) -> Written:
    path = key_path(exam)
    with writing_to(out or path.parent) as output:
        key = read_key(path)
        if (other := output.folder / KEY_NAME).exists() and not other.samefile(path):
            raise Conflict(
                f"{output.folder} holds another key, and its sheets must stay with it.", mend="another_folder"
            )
        pdf_engine = engine_for(key.heading, key.students, pages.engine)
        is_extra = bool(pages.students or pages.font_size)
        warnings = [] if is_extra else write_blank_tables(key, key, output)
        with Workers(len(pages.students or key.sheets), not pdf_engine.is_tex) as workers:
            if is_extra:
                warnings += write_extra_pages(key, output, pdf_engine, pages, workers, progress)
            else:
                is_own = output.folder.samefile(path.parent)
                warnings += write_pages(key, output, pdf_engine, pages, workers, progress, is_own)
    if key.heading.scan and not output.folder.samefile(path.parent):
        from gradekit.services.scanning.printed import keep_beside_key

        warnings += keep_beside_key(output.folder, path.parent)
    return Written(_visible(output), pdf_engine, warnings)


def _visible(output: Output) -> list[Path]:
    return [path for path in output.files if not path.name.startswith(".")]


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
