"""Where an exam stands, and its next step."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from gradekit.app import marks
from gradekit.app.web import state
from gradekit.errors import GradekitError, counted
from gradekit.services.grading.earlier_results import FEEDBACK_FOLDER
from gradekit.services.grading.grade import Graded, grade
from gradekit.services.workspace.class_list import class_changes, class_of
from gradekit.services.workspace.drafts import draft_of
from gradekit.services.workspace.exams import ExamFiles, settings_of


class Standing(NamedTuple):
    """`screen` is where the `step` is taken. `tone` is "work", "wait", "done" or "bad"."""

    words: str
    step: str
    screen: str
    tone: str = "work"
    remark: str = ""


def standing_of(exam: ExamFiles, graded: Callable[[], Graded] | None = None) -> Standing:
    """`graded` gives the marks in a way that keeps them for other pages, as a large class needs."""
    if not exam.is_built:
        if settings_of(exam.path).get("problems"):
            return Standing("To print", "Print it", "printing.overview")
        return Standing("Being written", "Go on writing", "compose.form")
    try:
        stamps, known = marks.stamps_of(exam), state().standings.get(exam.folder)
        if not known or known[0] != stamps:
            known = state().standings[exam.folder] = stamps, _of_marks(graded() if graded else _graded(exam))
        standing: Standing = known[1]
        if waiting := len(class_changes(exam, class_of(exam).students).new):
            remark = f"{counted(waiting, 'student has', 'students have')} no sheet yet."
            return Standing("To print", "Print it", "printing.overview", remark=remark)
        return (
            standing._replace(remark="It has changes that the sheets lack.") if draft_of(exam) else standing
        )
    except GradekitError:
        return Standing("A file has a fault", "See which", "answers.overview", "bad")


def _graded(exam: ExamFiles) -> Graded:
    """The marks of the exam that is being worked on stay in memory, and those of the others do not."""
    grading = state().gradings.get(exam.folder)
    if grading and grading.graded and grading.stamps == marks.stamps_of(exam):
        return grading.graded
    return grade(replace(marks.request_for(exam), dry_run=True), key=exam.key)


def _of_marks(graded: Graded) -> Standing:
    outcome = graded.outcome
    if not (outcome.graded or graded.record.handed_in.unmatched):
        return Standing("Waiting for answers", "Bring them in", "answers.overview", "wait")
    if outcome.to_review:
        return Standing(f"{outcome.to_review:,} to review", "Review them", "review.queue")
    if graded.is_current and (
        (graded.folder / FEEDBACK_FOLDER).is_dir() or any(graded.folder.glob("upload.*"))
    ):
        return Standing("Results written", "See the results", "results.overview", "done")
    return Standing("Ready to hand back", "Hand it back", "results.overview")
