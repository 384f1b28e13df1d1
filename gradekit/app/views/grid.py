"""The grid in which answers are typed and corrected."""

from flask import Blueprint, request

from gradekit.app import acting, marks
from gradekit.app.sent import sent
from gradekit.app.web import Json, built_exam, page, whole_number
from gradekit.grading.decisions import DecisionKind
from gradekit.services.record.grid import CellChange, Grid
from gradekit.services.record.remembered import REMEMBERED_NAME
from gradekit.services.record.tables import TABLES
from gradekit.services.scanning.answer_table import ANSWERS_NAME
from gradekit.tables.headings import folded_heading

pages = Blueprint("grid", __name__, url_prefix="/grid")
_ROWS = 40


@pages.get("")
def rows() -> str:
    exam = built_exam()
    words = list(map(folded_heading, request.args.get("find", "").replace(",", " ").split()))
    table = Grid(exam.folder, exam.key, marks.graded_if_possible())
    found = [(sheet, table.user_of(sheet)) for sheet in exam.key.sheets]
    texts = (
        folded_heading(f"{sheet.student or ''} {sheet.code} {user.who if user else ''}")
        for sheet, user in found
    )
    found = [row for row, text in zip(found, texts, strict=True) if all(word in text for word in words)]
    start = whole_number("start")
    shown = [(sheet, user, table.cells(sheet)) for sheet, user in found[start : start + _ROWS]]
    sheets = (exam.key.sheets[0], *(user.sheet for __, user, _cells in shown if user and user.sheet))
    parts = {part.id: part for sheet in reversed(sheets) for part in sheet.parts if part.marker != "person"}
    return page(
        "grid.html",
        parts=[parts[label] for label in exam.key.labels if label in parts],
        rows=shown,
        start=start,
        step=_ROWS,
        total=len(found),
    )


@pages.post("")
def type_cells() -> Json:
    exam, changes = built_exam(), list(map(CellChange._make, sent(changes=[(str, str, str, str)])["changes"]))
    # Typing does not change which rows came from other files, so the class is not marked again for each cell.
    typing = {
        exam.folder / name for name in (ANSWERS_NAME, TABLES[DecisionKind.CORRECTION].name, REMEMBERED_NAME)
    }
    graded = marks.graded_lately(typing) or marks.graded_if_possible()
    decisions = list(Grid(exam.folder, exam.key, graded).decisions(changes))
    if any(change.was for change in changes) and (question := acting.question_about(decisions)):
        return question
    acting.saved(decisions)
    return {}
