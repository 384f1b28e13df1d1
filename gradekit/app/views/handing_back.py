"""Writing the grades and the feedback, and packing them for an LMS or for email."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from flask import Blueprint, request, url_for

from gradekit import limits
from gradekit.app import marks
from gradekit.app.jobs import Finished
from gradekit.app.uploads import stored, uploads
from gradekit.app.views.handouts import usual_engine
from gradekit.app.web import Json, built_exam, in_field, inside, page, path_named, started
from gradekit.errors import Conflict, GradekitError
from gradekit.lms.gradebooks.columns import chosen_column, grade_columns
from gradekit.lms.systems import WORKSHEET, gradebook_system
from gradekit.pages.feedback import CONTENTS, SOLUTIONS
from gradekit.progress import Progress
from gradekit.reports.grading import class_lines
from gradekit.services.grading.earlier_results import EMAILS_NAME, FEEDBACK_FOLDER, MERGE_NAME, PACKED
from gradekit.services.grading.grade import Graded, GradeRequest, grade
from gradekit.services.workspace.made import keep_made
from gradekit.tables.reading import read_table
from gradekit.values import settings
from gradekit.values.given import read_number

pages = Blueprint("handing_back", __name__)
_LISTS_FOLDER = "gradebooks"


@pages.post("/write")
def write() -> Json:
    request.max_content_length = limits.UPLOAD_BYTES
    form, has_list = request.form, any(file.filename for file in request.files.getlist("files"))
    content = settings.keyword(form.get("with", SOLUTIONS), CONTENTS, "kind of feedback")
    wanted = replace(
        _whole_request(),
        feedback=content if has_list or "feedback" in form or "emails" in form else "",
        hand_back=_uploaded(limits.UPLOAD_BYTES) if has_list else None,
        emails="emails" in form,
    )
    return _written(wanted)


@pages.post("/gradebook/drop")
def drop_gradebook() -> Json:
    return {"to": url_for(".columns", file=inside(_uploaded(limits.TABLE_FILE_BYTES)))}


@pages.get("/gradebook")
def columns() -> str:
    table = read_table(path_named(request.args["file"]))
    system, found = gradebook_system(table), None
    with suppress(GradekitError):
        found = chosen_column(table, system, built_exam().key.heading.title, "", "")
    choices = [found] if found and system == WORKSHEET else grade_columns(table, system)
    return page("gradebook.html", table=table, found=found, choices=[each.index for each in choices])


@pages.post("/gradebook")
def gradebook() -> Json:
    request.max_content_length = limits.TABLE_FILE_BYTES
    column, most = (request.form.get(name, "").strip() for name in ("column", "most"))
    with in_field("most"):
        maximum = read_number(most.replace(",", ".") if most[-4:-3] != "," else most) if most else None
        if maximum is not None and not 0 < maximum <= limits.GRADEBOOK_MAXIMUM:
            raise GradekitError(f"“Maximum” must be more than 0, and at most {limits.GRADEBOOK_MAXIMUM:,}.")
    path = path_named(request.form["file"]) if "file" in request.form else _uploaded(limits.TABLE_FILE_BYTES)
    column = column or request.form.get("new", "").strip()
    return _written(replace(_whole_request(), gradebook=path, gradebook_column=column, gradebook_max=maximum))


def _uploaded(most_bytes: int) -> Path:
    return stored(uploads(most_bytes)[:1], built_exam().folder / _LISTS_FOLDER)[0]


def _whole_request() -> GradeRequest:
    if (missing := marks.sources().warnings) and "anyway" not in request.form:
        raise Conflict(missing[0].text, mend="bring_in")
    return replace(marks.whole_request(), anyway=True, engine=usual_engine())


def _written(wanted: GradeRequest) -> Json:
    exam, known, to = built_exam(), marks.known_marks(), url_for("results.overview")

    def work(progress: Progress) -> Finished:
        graded = grade(wanted, progress, known, exam.key)
        notes = [note for note in graded.notes if note.code not in ("layout", "mapping", "rules")]
        made = _to_pass_on(graded)
        for title, (names, steps) in made.items():
            paths = [graded.folder / name for name in names]
            keep_made(exam.folder, exam.key, title, paths, steps, uses=["class", "rules"])
        if wanted.feedback:
            pages, steps = [graded.folder / FEEDBACK_FOLDER], ["Each student's own pages."]
            keep_made(exam.folder, exam.key, "Feedback", pages, steps, uses=["rules"])
        names = [name for names, _ in made.values() for name in names]
        names = names or [name for name in graded.written if name.startswith(("feedback", "grades"))]
        steps = ["Import this into your LMS's gradebook:"] if wanted.gradebook else []
        files = [graded.folder / name for name in names]
        return Finished([*class_lines(graded.outcome), *notes, *steps], graded.warnings, files, to)

    return started(work)


def _to_pass_on(graded: Graded) -> dict[str, tuple[list[str], list[str]]]:
    """List by title the files that go to an LMS or a mail program, with what to know of each."""

    def said(*codes: str) -> list[str]:
        return [each.text for each in (*graded.notes, *graded.warnings) if each.code in codes]

    emails = [EMAILS_NAME, MERGE_NAME]
    kinds = {
        "Grades for your LMS": (
            [name for name in graded.written if name.startswith("upload")],
            [
                "Import this into your LMS's gradebook.",
                *said("column_filled", "upload_step", "new_column", "not_in_gradebook"),
            ],
        ),
        "Feedback for your LMS": (
            [name for name in graded.written if name in PACKED and name not in emails],
            said("lms_step", "not_in_list", "matched_by_name", "shown_misnamed"),
        ),
        "Feedback by email": (
            [name for name in graded.written if name in emails],
            said("email_step", "no_address"),
        ),
    }
    return {title: each for title, each in kinds.items() if each[0]}
