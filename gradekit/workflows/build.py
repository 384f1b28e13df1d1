"""Drawing an exam for a class, storing its key and printing it; and printing a stored one again."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from gradekit.errors import GradekitError, counted, listed
from gradekit.files.output import Output, writing_to
from gradekit.grading.key_checks import key_warnings
from gradekit.lms.rosters import Roster, read_roster
from gradekit.parallel import Workers
from gradekit.problems.exam import Exam, read_exam
from gradekit.problems.issuing import issue
from gradekit.problems.key import Key
from gradekit.problems.key_file import KEY_NAME, key_path, read_key, write_key
from gradekit.progress import Progress, silently
from gradekit.workflows.answer_table import write_answer_table
from gradekit.workflows.exam_pages import PAGE_FILES, PageChoices, press_for, write_pages
from gradekit.workflows.printed import Printed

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


def build(request: BuildRequest, progress: Progress = silently) -> Printed:
    if (request.roster is None) == (request.copies is None):
        raise GradekitError(
            "give either --roster FILE (a sheet for each student) or --copies N (unnamed sheets). "
            "To add unnamed sheets to a roster, use --spares N."
        )
    exam = read_exam(request.exam)
    roster = read_roster(request.roster) if request.roster else Roster(())
    folder = request.out or Path("output") / request.exam.stem
    press = press_for(exam.heading, roster.students, request.pages.engine)
    class_size = len(roster.students) + (request.copies or 0) + request.spares
    with writing_to(folder) as output, Workers(class_size) as workers:
        if class_size >= _LARGE_CLASS:
            workers.start_early(__name__)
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
        # Files move into place in this order, so no sheet is ever there without its key.
        write_key(key, output.path(KEY_NAME))
        warnings = [
            *roster.warnings,
            *drawing_warnings,
            *key_warnings(key, key.rulebook),
            *write_answer_table(key, earlier, output),
            *write_pages(key, output, press, request.pages, workers, progress),
        ]
        if key != earlier:
            warnings += _retire_pages(output)
    notes = [f"The old key is kept as {backup}."] if backup else []
    return Printed(output.files, [*roster.notes, *notes, _summary(key, earlier), press.note], warnings)


def print_again(exam: Path, out: Path | None, pages: PageChoices, progress: Progress = silently) -> Printed:
    path = key_path(exam)
    with writing_to(out or path.parent) as output:
        key = read_key(path)
        if (other := output.folder / KEY_NAME).exists() and not other.samefile(path):
            raise GradekitError(
                f"{output.folder} holds another key, and its sheets must stay with it. Choose another --out."
            )
        press = press_for(key.heading, [s.student for s in key.sheets if s.student], pages.engine)
        warnings = write_answer_table(key, key, output)
        with Workers(len(key.sheets)) as workers:
            warnings += write_pages(key, output, press, pages, workers, progress)
    return Printed(output.files, [press.note], warnings)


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


def _retire_pages(output: Output) -> list[str]:
    """Pages that this run did not make again would no longer match the key."""
    stale = [
        name for name in PAGE_FILES if (path := output.folder / name).exists() and path not in output.files
    ]
    for name in stale:
        output.retire(name)
    if not stale:
        return []
    return [f"{listed(stale)} no longer matched the key, and went. `gradekit print` makes them again."]


def _summary(key: Key, earlier: Key | None) -> str:
    problems = key.sheets[0].problems
    made = f"{counted(len(key.sheets), 'sheet')} of {counted(len(problems), 'problem')}"
    issued = {sheet.code for sheet in earlier.sheets} if earlier else set()
    new = [sheet for sheet in key.sheets if sheet.code not in issued]
    if earlier is None or len(new) == len(key.sheets):
        return f"Drew {made}: {listed(problem.template for problem in problems)}."
    how = "as they were issued" if earlier.fingerprint == key.fingerprint else "on the same beams and codes"
    if not new:
        return f"Kept all {made} {how}."
    names = [f"{s.student.id} ({s.code})" if s.student else s.code for s in new]
    return f"{made}. New: {listed(names) if len(new) <= 10 else len(new)}. The others are {how}."
