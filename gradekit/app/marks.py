"""The marks as the exam's files now have them. Working them out writes nothing."""

from collections.abc import Container
from dataclasses import replace
from pathlib import Path

from gradekit.app.jobs import Finished
from gradekit.app.state import Grading
from gradekit.app.web import built_exam, exam, said, state
from gradekit.errors import GradekitError
from gradekit.files.stamps import Stamp, stamp_of
from gradekit.grading.scoring import KnownMarks
from gradekit.progress import Progress
from gradekit.services.grading.grade import Graded, GradeRequest, grade
from gradekit.services.grading.last_grading import RECORD_NAME, RESULTS_FOLDER
from gradekit.services.record.remembered import REMEMBERED_NAME
from gradekit.services.record.sources import COLUMNS_NAME, RULES_NAME, SOURCES_NAME, Sources, sources_in
from gradekit.services.record.tables import MATCHES_NAME, TABLES
from gradekit.services.workspace.exams import ExamFiles

# In seconds. Work that ends sooner is shown without a progress bar.
_BRIEF = 1.5
_BESIDE_THE_KEY = (
    *(
        SOURCES_NAME,
        REMEMBERED_NAME,
        COLUMNS_NAME,
        RULES_NAME,
        MATCHES_NAME,
        f"{RESULTS_FOLDER}/{RECORD_NAME}",
    ),
    *(table.name for table in TABLES.values()),
)


def whole_request() -> GradeRequest:
    return request_for(built_exam())


def request_for(files: ExamFiles) -> GradeRequest:
    """The request that `gradekit grade DIR` makes."""
    return GradeRequest(files.key_file, near=[files.path.parent])


def sources() -> Sources:
    return sources_in(built_exam().folder, exam().key, whole_request().near)


def current_grading() -> Grading:
    """The marks, or the job that is working them out."""
    folder, stamps, key = exam().folder, stamps_of(built_exam()), built_exam().key
    grading = state().gradings.get(folder)
    was_cancelled = grading and grading.job and grading.job.result and not grading.graded
    if not grading or grading.stamps != stamps or was_cancelled:
        new = grading = Grading(stamps, known_marks())
        wanted = replace(whole_request(), dry_run=True)

        def work(progress: Progress) -> Finished:
            new.graded = grade(wanted, progress, new.known, key)
            return Finished()

        state().keep_grading(folder, grading)
        grading.job = state().jobs.start(work)
    if grading.job:
        grading.job.ended.wait(_BRIEF)
    return grading


def known_marks() -> KnownMarks:
    """The marks already made by the exam's key as it now is."""
    grading = state().gradings.get(exam().folder)
    return grading.known if grading and stamp_of(exam().key_file) in grading.stamps else {}


def graded_if_possible() -> Graded | None:
    """Wait for the current grading and return it, or None if a file cannot be read."""
    grading = current_grading()
    if grading.job:
        grading.job.ended.wait()
    return grading.graded


def graded_now() -> Graded:
    if graded := graded_if_possible():
        return graded
    job = current_grading().job
    raise GradekitError(said((job and job.fault) or "Grading was cancelled."))


def graded_lately(since: Container[Path] | None = None) -> Graded | None:
    """The last grading, if no file has changed but those `since`; by default, if the key has not."""
    grading = state().gradings.get(built_exam().folder)
    if grading and grading.graded and stamp_of(exam().key_file) in grading.stamps:
        changed = () if since is None else set(grading.stamps).symmetric_difference(stamps_of(exam()))
        if all(path in (since or ()) for path, *__ in changed):
            return grading.graded
    return None


def stamps_of(files: ExamFiles) -> tuple[Stamp, ...]:
    """Return stamps of the exam's files, which differ whenever grading could come out differently."""
    given = sources_in(files.folder, files.key, request_for(files).near)
    paths = [*(each.path for each in given.every), given.rules]
    inside = (file for path in paths if path and path.is_dir() for file in sorted(path.rglob("*")))
    beside = (files.folder / name for name in _BESIDE_THE_KEY)
    return tuple(map(stamp_of, (files.key_file, *filter(None, paths), *inside, *beside)))
