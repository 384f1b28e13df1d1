"""What some decisions would do to the marks: the record is read as it is, and as their draft leaves it."""

from collections.abc import Sequence

from gradekit.errors import GradekitError
from gradekit.files.drafts import drafting
from gradekit.grading.changes import GradeChange
from gradekit.grading.scoring import KnownMarks
from gradekit.progress import Progress, silently
from gradekit.services.grading.grade import Graded, GradeRequest, marked
from gradekit.services.record.deciding import drafted
from gradekit.services.record.history import AnyDecision


class WouldStop(GradekitError):
    """The decisions could be made, but would leave a file that cannot be read."""

    code = "would_stop"


def effect_of(
    decisions: Sequence[AnyDecision],
    before: Graded,
    request: GradeRequest,
    known: KnownMarks,
    progress: Progress = silently,
) -> tuple[Graded, list[GradeChange]]:
    """The grading that they would give, and how it differs from the one `before`. Nothing is saved."""
    with drafting() as draft:
        drafted(before.record.folder, before.record.people, request.near, draft, decisions)
        try:
            after = marked(request, progress, known, before.outcome.key)
        except GradekitError as error:
            raise WouldStop(f"nobody could be graded after this. {error}") from None
    return after, after.changes_from(before.snapshot, "the answers that count have changed")
