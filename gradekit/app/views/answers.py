"""Bringing answers in: an LMS's files, scans, or typing."""

from flask import Blueprint, request, url_for

from gradekit import limits
from gradekit.app import marks
from gradekit.app.jobs import Finished
from gradekit.app.sent import sent
from gradekit.app.uploads import stored, uploads
from gradekit.app.web import Json, built_exam, page, started, whole_number
from gradekit.files.output import write_file
from gradekit.lms.students.identities import compared
from gradekit.progress import Progress
from gradekit.reports.scanning import scan_lines
from gradekit.services.scanning.scan import page_warnings, scan, scan_state
from gradekit.services.workspace.answers import ANSWER_FOLDER, COLUMNS_NAME, SCAN_FOLDER, set_aside
from gradekit.services.workspace.typed_answers import CellChange, change_cells, typed_cells

pages = Blueprint("answers", __name__, url_prefix="/answers")
_GRID_ROWS = 40


@pages.get("")
def overview() -> str:
    exam, inputs = built_exam(), marks.inputs()
    grading = marks.current_grading(inputs) if inputs.request.answers else None
    scans = scan_state(exam.key, exam.folder)
    return page(
        "answers.html",
        inputs=inputs,
        grading=grading,
        scans=scans,
        scan_warnings=list(page_warnings(scans, with_unseen=False)) if scans else [],
        dropped=exam.folder / ANSWER_FOLDER,
    )


@pages.post("/files")
def drop_files() -> Json:
    stored(uploads(limits.TABLE_FILE_BYTES), built_exam().folder / ANSWER_FOLDER)
    return {"to": url_for(".overview")}


@pages.post("/remove")
def remove_file() -> Json:
    set_aside(built_exam(), request.form["name"])
    return {"to": url_for(".overview")}


@pages.post("/columns")
def name_columns() -> Json:
    write_file(built_exam().folder / COLUMNS_NAME, request.form["columns"])
    return {"to": url_for(".overview")}


@pages.post("/scans")
def drop_scans() -> Json:
    exam = built_exam()
    paths = stored(uploads(limits.UPLOAD_BYTES), exam.folder / SCAN_FOLDER)

    def work(progress: Progress) -> Finished:
        scanned = scan(exam.key_file, paths, progress)
        # The page itself tells of pages that are missing or astray.
        return Finished(list(scan_lines(scanned)), scanned.file_warnings)

    return started(work)


@pages.get("/grid")
def grid() -> str:
    key, wanted = built_exam().key, compared(request.args.get("find", ""))
    sheets = [sheet for sheet in key.sheets if wanted in compared(f"{sheet.student or ''}{sheet.code}")]
    start = whole_number("start")
    return page(
        "grid.html",
        parts=[part for part in key.sheets[0].parts if part.marker != "person"],
        sheets=sheets[start : start + _GRID_ROWS],
        cells=typed_cells(built_exam().folder, key),
        start=start,
        step=_GRID_ROWS,
        total=len(sheets),
    )


@pages.post("/grid")
def type_cells() -> Json:
    changes = map(CellChange._make, sent(changes=[(str, str, str, str)])["changes"])
    change_cells(built_exam().folder, built_exam().key, changes)
    return {}
