"""Taking in a class list, and saying what its columns hold."""

from flask import Blueprint, request, url_for

from gradekit import limits
from gradekit.app.uploads import stored, uploads
from gradekit.app.web import Json, exam, inside, page, path_named
from gradekit.errors import GradekitError
from gradekit.lms.students.rosters import Roster, class_table, column_roles, read_roster
from gradekit.services.workspace.class_list import class_changes, keep_class

pages = Blueprint("class_list", __name__, url_prefix="/roster")


@pages.post("")
def drop() -> Json:
    (path,) = stored(uploads(limits.TABLE_FILE_BYTES)[:1], exam().folder / "class_lists")
    return {"to": url_for(".columns", file=inside(path))}


def _named_columns() -> list[str]:
    """The columns whose meaning has been changed from the one that was found."""
    values = request.values
    chosen = {name.removeprefix("column"): role for name, role in values.items() if name.startswith("column")}
    return [
        f"{number}={role or 'ignore'}"
        for number, role in chosen.items()
        if role != values.get(f"found{number}")
    ]


@pages.get("")
def columns() -> str:
    table = class_table(path := path_named(request.args["file"]))
    roster, fault, found, warnings = Roster(()), None, column_roles(table), []
    roles = found
    try:
        roles = column_roles(table, _named_columns())
        roster = read_roster(path, _named_columns())
        warnings = [
            *roster.warnings,
            *(class_changes(exam(), roster.students).warnings if exam().is_built else ()),
        ]
    except GradekitError as error:
        fault = error.notice
    return page(
        "roster.html", table=table, found=found, roles=roles, roster=roster, fault=fault, warnings=warnings
    )


@pages.post("/use")
def use() -> Json:
    keep_class(exam(), read_roster(path_named(request.form["file"]), _named_columns()).students)
    return {"to": url_for("printing.overview")}
