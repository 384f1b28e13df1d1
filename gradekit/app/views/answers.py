"""Bringing answers in and taking them out: an LMS's files, scans, markers' tables, or typing."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from flask import Blueprint, request, url_for
from werkzeug.datastructures import FileStorage

from gradekit import limits
from gradekit.app import acting, marks
from gradekit.app.jobs import Finished
from gradekit.app.uploads import own_name, stored, uploads
from gradekit.app.views import columns, grid
from gradekit.app.web import Json, built_exam, page, started
from gradekit.errors import GradekitError
from gradekit.files.output import write_file, writing_to
from gradekit.grading.decisions import DecisionKind
from gradekit.progress import Progress
from gradekit.reports.scanning import scan_lines
from gradekit.services.blank_tables import HAND_MARKS_NAME, is_blank
from gradekit.services.grading.grade import marked
from gradekit.services.record.deciding import decide
from gradekit.services.record.history import Decision, Inclusion
from gradekit.services.record.listing import entries_of, entry_named
from gradekit.services.record.markers import WAYS, marker_file, share_out
from gradekit.services.record.people import People
from gradekit.services.record.source_edits import inclusion
from gradekit.services.record.sources import ANSWER_FOLDER, SOURCES_NAME, Source, Sources
from gradekit.services.scanning.batches import IN, OUT
from gradekit.services.scanning.scan import page_warnings, scan, scan_state
from gradekit.services.workspace.settings_files import names_like
from gradekit.values import settings

pages = Blueprint("answers", __name__, url_prefix="/answers")
pages.register_blueprint(columns.pages)
pages.register_blueprint(grid.pages)
_SCAN_FOLDER = "scans"


@pages.get("")
def overview() -> str:
    exam, sources = built_exam(), marks.sources()
    scans = scan_state(exam.key, exam.folder)
    return page(
        "answers.html",
        sources=sources,
        entries=entries_of(sources, exam.key),
        grading=marks.current_grading() if sources.answers else None,
        scans=scans,
        scan_warnings=list(page_warnings(scans, with_unseen=False)) if scans else [],
        has_manual=any(part.marker == "person" for part in exam.key.sheets[0].parts),
        shares=[
            (path, "Not filled in yet.")
            for path in sources.marks
            if path.name != HAND_MARKS_NAME and is_blank(path, exam.key)
        ],
    )


@pages.post("/files")
def drop_files() -> Json:
    folder = built_exam().folder / ANSWER_FOLDER
    return _brought_in([(folder / name, file.read()) for name, file in _named_uploads()])


@pages.post("/marks")
def drop_marks() -> Json:
    folder = built_exam().folder
    return _brought_in(
        [(marker_file(folder, Path(name).stem), file.read()) for name, file in _named_uploads()]
    )


def _named_uploads() -> list[tuple[str, FileStorage]]:
    return [(own_name(file.filename or ""), file) for file in uploads(limits.TABLE_FILE_BYTES)]


def _brought_in(files: Sequence[tuple[Path, bytes]]) -> Json:
    """Store uploaded files. Each is first listed as left out, so that it counts only once that is decided."""
    exam, decisions = built_exam(), {}
    for wanted, content in files:
        with writing_to(exam.folder) as output:
            sources = marks.sources()
            source = _place_for(wanted, content, sources)
            if not source.path or source.path.read_bytes() != content:
                source = replace(source, is_out=True, columns=())
                output.write(SOURCES_NAME, sources.with_changed(source).content())
        write_file(source.path or source.original, content)
        if source.is_out:
            decisions[source.file] = Decision(
                DecisionKind.SOURCE, source.file, "", Inclusion(OUT), Inclusion(IN)
            )
    return acting.acted(list(decisions.values()), url_for(".overview"))


def _place_for(wanted: Path, content: bytes, sources: Sources) -> Source:
    """The first name like this one that is free, or that holds the same content or a marker's blank table."""
    listed = {each.file: each for each in sources.every}
    for path in (path for path in names_like(wanted) if not path.is_symlink()):
        source = Source.at(path, sources.folder)
        source = listed.get(source.file, source)
        if not source.path or source.path.read_bytes() == content:
            break
        if source.is_marks and is_blank(path, built_exam().key):
            break
    return source


@pages.post("/remove")
def remove_file() -> Json:
    sources = marks.sources()
    entry = entry_named(request.form["name"], entries_of(sources, built_exam().key), sources)
    return acting.acted([entry.moved("back" not in request.form)], url_for(".overview"))


@pages.post("/share")
def share() -> Json:
    by = settings.keyword(request.form.get("by", WAYS[0]), WAYS, "way")
    names = request.form.get("markers", "")
    outcome, folder = marks.graded_now().outcome, built_exam().folder

    def work(progress: Progress) -> Finished:
        written, warnings = share_out(
            outcome, folder, by, [name.strip() for name in names.split(",") if name.strip()]
        )
        return Finished(
            ["Give each marker their table, and drop it here when it is filled in."], warnings, list(written)
        )

    return started(work)


@pages.post("/scans")
def drop_scans() -> Json:
    exam, wanted, known, asks = built_exam(), marks.whole_request(), marks.known_marks(), acting.asks_first()
    paths, key = stored(uploads(limits.UPLOAD_BYTES), exam.folder / _SCAN_FOLDER), exam.key

    def work(progress: Progress) -> Finished:
        scanned = scan(exam.key_file, paths, progress, to_hold=True)
        decisions = [
            Decision(DecisionKind.BATCH, b.name, "", inclusion(b.is_out), Inclusion(IN))
            for b in scanned.batches
        ]
        before = None
        with suppress(GradekitError):
            before = marked(wanted, progress, known, key) if asks else None
        if before and (lines := acting.warning_lines(decisions, before, wanted, known)):
            return Finished(ask=lines)
        decide(exam.folder, People(key, ()), decisions, near=wanted.near)
        # The page itself tells of pages that are missing or astray.
        state = scan_state(key, exam.folder) or scanned.state
        return Finished(list(scan_lines(replace(scanned, state=state))), scanned.file_warnings)

    return started(work)
