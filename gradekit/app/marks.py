"""The marks as the exam's files now have them. Working them out writes nothing."""

from dataclasses import replace

from gradekit.app.jobs import Finished
from gradekit.app.state import Grading
from gradekit.app.web import built_exam, exam, said, state
from gradekit.errors import GradekitError
from gradekit.grading.scoring import KnownMarks
from gradekit.progress import Progress
from gradekit.services.grading.grade import Graded, grade
from gradekit.services.workspace.answers import Inputs, inputs_of
from gradekit.services.workspace.exams import stamp_of

# In seconds. Work that ends sooner is shown without a progress bar.
_BRIEF = 1.5


def current_grading(inputs: Inputs) -> Grading:
    """The marks, or the job that is working them out."""
    folder, stamps = exam().folder, inputs.stamps
    grading = state().gradings.get(folder)
    was_cancelled = grading and grading.job and grading.job.result and not grading.graded
    if not grading or grading.stamps != stamps or was_cancelled:
        new = grading = Grading(stamps, known_marks())

        def work(progress: Progress) -> Finished:
            new.graded = grade(replace(inputs.request, dry_run=True), progress, new.known)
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


def inputs() -> Inputs:
    return inputs_of(built_exam(), state().root)


def graded_now() -> Graded:
    """As `current_grading`, for a request that can wait."""
    grading = current_grading(inputs())
    if grading.job:
        grading.job.ended.wait()
    if not grading.graded:
        raise GradekitError(said((grading.job and grading.job.fault) or "Grading was cancelled."))
    return grading.graded


def graded_lately() -> Graded:
    """The last grading, for what few decisions change: who is in the class, and on which sheets."""
    grading = state().gradings.get(built_exam().folder)
    return grading.graded if grading and grading.graded else graded_now()
