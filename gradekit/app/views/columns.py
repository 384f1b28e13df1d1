"""Correcting how one answer file's columns are read, above a preview of it."""

from contextlib import suppress
from dataclasses import replace

from flask import Blueprint, request, url_for

from gradekit.app import acting, marks
from gradekit.app.web import Json, built_exam, page
from gradekit.errors import GradekitError
from gradekit.files.output import writing_to
from gradekit.grading.decisions import DecisionKind
from gradekit.lms.responses import AnswerFile, read_answers
from gradekit.lms.responses.columns.labels import flattened
from gradekit.services.record.history import Decision, WholeText
from gradekit.services.record.sources import COLUMNS_NAME, SOURCES_NAME
from gradekit.tables.named_columns import compared
from gradekit.tables.reading import read_table

pages = Blueprint("columns", __name__, url_prefix="/columns")


@pages.get("")
def form() -> str:
    sources, key = marks.sources(), built_exam().key
    source = sources.named(request.args["file"])
    path, name, lines = source.path or source.original, sources.name_of(source), sources.columns_of(source)
    table, notes, fault = None, [], None
    with suppress(GradekitError):
        table = read_table(path)
    try:
        found = read_answers([AnswerFile(path, name, lines)], key)
        notes = [*found.notes, *found.warnings]
    except GradekitError as error:
        fault = error.notice
    headings = list(map(flattened, table.header)) if table else []
    names = [h if h and headings.count(h) == 1 else str(number) for number, h in enumerate(headings, 1)]
    targets = {compared(line.rpartition("=")[0]): line for line in lines}
    chosen = [
        targets.pop(compared(name), "") or targets.pop(str(number), "")
        for number, name in enumerate(names, 1)
    ]
    return page(
        "columns.html",
        source=source,
        file_name=name,
        table=table,
        notes=notes,
        fault=fault,
        was="\n".join(lines),
        columns=[
            (name, line.rpartition("=")[2].strip().lower()) for name, line in zip(names, chosen, strict=True)
        ],
        others="\n".join(targets.values()),
    )


@pages.post("")
def name_columns() -> Json:
    exam, sources, fields = built_exam(), marks.sources(), request.form
    if "file" not in fields:
        # Corrections that name no file are for every file.
        shared = replace(sources, every=tuple(replace(each, columns=None) for each in sources.every))
        with writing_to(exam.folder) as output:
            output.write(COLUMNS_NAME, fields["columns"])
            output.write(SOURCES_NAME, shared.content())
        return {"to": url_for("answers.overview")}
    lines = "\n".join([*filter(None, fields.getlist("column")), fields.get("columns", "")])
    was = fields.get("was", "").replace("\r\n", "\n")
    return acting.acted(
        [Decision(DecisionKind.COLUMNS, fields["file"], "", WholeText(was), WholeText(lines))],
        url_for("answers.overview"),
    )
