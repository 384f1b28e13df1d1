"""Packing the students' feedback for an LMS or for email. Nothing is sent."""

import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gradekit.documents.authored import authored
from gradekit.documents.text import plain_text
from gradekit.errors import Missing, Notice, counted, some_of
from gradekit.exams.key.model import Student
from gradekit.files.output import Output
from gradekit.files.spreadsheets import csv_bytes
from gradekit.grading.outcome import Outcome
from gradekit.grading.results import StudentResult, points_text
from gradekit.lms.feedback.emails import addressed, draft_for, subject_of
from gradekit.lms.feedback.places import CANVAS, MOODLE, Places, places_in
from gradekit.services.grading.earlier_results import EMAILS_NAME, FEEDBACK_FOLDER, MERGE_NAME
from gradekit.services.grading.feedback import file_stems

_STEPS = {
    MOODLE: 'In the assignment that the worksheet came from, choose "Upload feedback files in a zip". Its '
    'settings must have "File feedback" ticked.',
    CANVAS: 'In the assignment that the submissions came from, choose "Re-Upload Submissions". Each student '
    "gets their file as a comment.",
}
_MERGE_COLUMNS = ("email", "name", "id", "points", "max_points", "subject", "attachment")
_MOST_NAMED = 20


@dataclass
class Recipients:
    """Who gets their feedback, and how. It is settled before any file is written."""

    places: Places | None = None
    by_email: Sequence[Student] = ()
    warnings: list[Notice] = field(default_factory=list)


def recipients_of(outcome: Outcome, lms_list: Path | None, by_email: bool) -> Recipients:
    recipients = Recipients()
    if not (lms_list or by_email):
        return recipients
    students = [result.student for result in outcome.results if result.student]
    if not (graded := [result.student for result in outcome.graded if result.student]):
        raise Missing(
            "no student who is known by name or ID has a grade yet, so there is nothing to hand back."
        )
    if lms_list:
        recipients.places = places_in(lms_list, students, graded)
        recipients.warnings += recipients.places.warnings
    if by_email:
        recipients.by_email, warnings = addressed(students, graded)
        recipients.warnings += warnings
    if others := [result.who for result in outcome.results if not (result.student and result.scores)]:
        names = some_of(others, _MOST_NAMED)
        cause = f"no feedback goes to those who have no grade yet, or to sheets with no owner: {names}."
        recipients.warnings.append(Notice("not_handed_back", cause))
    if outcome.to_review:
        waiting = counted(outcome.to_review, "thing waits", "things wait")
        cause = f"{waiting} for review, so this feedback may change."
        recipients.warnings.append(Notice("not_reviewed", cause))
    return recipients


def pack_feedback(outcome: Outcome, recipients: Recipients, output: Output) -> tuple[list[str], list[Notice]]:
    """Pack the feedback that `output` holds. Return the names of what was made, and what to do with it."""
    stems = zip(outcome.results, file_stems(outcome.results), strict=True)
    folder = output.path(FEEDBACK_FOLDER)
    pages = {result.student: (result, folder / f"{stem}.html") for result, stem in stems if result.student}
    names, notes = list[str](), list[Notice]()
    if places := recipients.places:
        files = {s: _best(pages[s][1], place.shown_as) for s, place in places.own.items()}
        names.append(f"{places.system}_feedback.zip")
        # Canvas ignores a name whose last piece starts with "link", as a student's own name may.
        _zip(
            output.path(names[-1]),
            ((f"{places.own[s].start}feedback-{path.name}", path.read_bytes()) for s, path in files.items()),
        )
        notes.append(
            Notice(
                "lms_step",
                f"{names[-1]} is for {counted(len(files), 'student')}. {_STEPS[places.system]}",
            )
        )
        recipients.warnings += _misnamed(places, files)
    if recipients.by_email:
        with outcome.key.heading.in_use():
            _write_emails(outcome, {student: pages[student] for student in recipients.by_email}, output)
        names += [EMAILS_NAME, MERGE_NAME]
        steps = (
            f"{EMAILS_NAME} has {counted(len(recipients.by_email), 'draft')}. Unpack it, open each in your "
            f"mail program, and send it. Or give {MERGE_NAME} to a mail merge that can attach files."
        )
        notes.append(Notice("email_step", steps))
    return names, notes


def _best(page: Path, shown_as: str = "") -> Path:
    """Choose the PDF, unless there is none or the LMS will call it a web page."""
    pdf = page.with_suffix(".pdf")
    return pdf if pdf.exists() and not shown_as.lower().endswith((".htm", ".html")) else page


def _misnamed(places: Places, files: Mapping[Student, Path]) -> list[Notice]:
    shown = {student: Path(place.shown_as) for student, place in places.own.items() if place.shown_as}
    odd = [student for student, name in shown.items() if name.suffix.lower()[:4] != files[student].suffix[:4]]
    if not odd:
        return []
    cause = (
        f"Canvas shows the feedback under the name of the student's own upload, such as {shown[odd[0]]}. "
        f"To open it, {some_of(odd, _MOST_NAMED)} may have to change its ending to {files[odd[0]].suffix}."
    )
    return [Notice("shown_misnamed", cause)]


def _write_emails(
    outcome: Outcome, pages: Mapping[Student, tuple[StudentResult, Path]], output: Output
) -> None:
    title = plain_text(authored(outcome.key.heading.title))
    drafts = (
        (page.with_suffix(".eml").name, draft_for(student, title, _best(page)))
        for student, (_, page) in pages.items()
    )
    _zip(output.path(EMAILS_NAME), drafts)
    kept_in = (output.folder / FEEDBACK_FOLDER).resolve()
    rows = (
        [
            *(student.email, student.name, student.id),
            *map(points_text, (result.points, outcome.possible_for(result))),
            *(subject_of(title), str(kept_in / _best(page).name)),
        ]
        for student, (result, page) in pages.items()
    )
    output.write(MERGE_NAME, csv_bytes(_MERGE_COLUMNS, rows))


def _zip(path: Path, files: Iterable[tuple[str, bytes]]) -> None:
    """Write a zip one file at a time, since a large class's feedback does not fit in memory."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files:
            archive.writestr(name, content)
