"""What every screen needs of a request: its exam, its files, and ways to answer it."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from flask import Response, abort, current_app, g, render_template, request, url_for

from gradekit.app.form_words import in_form_words, in_plain_words, is_about_text
from gradekit.app.guard import DOCUMENTS
from gradekit.app.jobs import Finished
from gradekit.app.state import AppState
from gradekit.errors import GradekitError, Missing, Notice, quoted
from gradekit.files.confinement import is_allowed
from gradekit.progress import Progress
from gradekit.services.workspace.exams import ExamFiles, exam_at

Json = dict[str, Any]


def state() -> AppState:
    found: AppState = current_app.extensions["gradekit"]
    return found


def path_named(name: str) -> Path:
    """A path inside the app's folder. Nothing hidden is, nor anything that a link leads out to."""
    path = state().root / name
    if re.search(r"(^|[/\\])\.|[:\0]|^[/\\]", name) or not is_allowed(path):
        abort(404, "There is no such file here.")
    return path


def inside(path: Path) -> str:
    return path.relative_to(state().root).as_posix()


def file_url(path: Path) -> str:
    return url_for("files.file", name=inside(path))


def exam() -> ExamFiles:
    if "exam" not in g:
        g.exam = exam_at(path_named(request.args.get("exam", "")), state().root)
    found: ExamFiles = g.exam
    return found


def exam_source() -> Path:
    if not (source := exam().source):
        raise Missing(
            "This exam's own file is not in this folder, so only its sheets and marks can be worked on."
        )
    return source


def built_exam() -> ExamFiles:
    if not exam().is_built:
        raise Missing("This exam has no sheets yet. Build them under “Class and print”.")
    return exam()


def page(name: str, **values: object) -> str:
    return render_template(name, exam=exam() if "exam" in request.args else None, **values)


def document(html: str, policy: str = DOCUMENTS) -> Response:
    return Response(html.encode(errors="replace"), headers={"Content-Security-Policy": policy})


def said(notice: object) -> str:
    """A notice as a sentence in the forms' words."""
    text = from_the_top(str(notice))
    if not isinstance(notice, Notice):
        return in_plain_words(text)
    text = text if is_about_text(notice) else in_form_words(text)
    return text if notice.file or "." in str(notice.place[:1]) else sentence(text)


def from_the_top(text: str) -> str:
    """The text with each path as it is from the app's folder."""
    return text.replace(f"{state().root}{os.sep}", "")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] if re.match(r"(?!gradekit)[a-z]+ ", text) else text


def fault(notice: Notice) -> Json:
    """An error for a page's script. `cause` is for showing it beside its `field`."""
    place = [step for step in notice.place if isinstance(step, str)]
    cause = Notice(notice.code, notice.text, mend=notice.mend, **notice.values)
    field = notice.values.get("field", "")
    return {"error": said(notice), "cause": said(cause), "place": place, "mend": notice.mend, "field": field}


@contextmanager
def in_field(name: str) -> Iterator[None]:
    """Put any error of the block beside this field of the form that was sent."""
    try:
        yield
    except GradekitError as error:
        error.notice.values["field"] = name
        raise


def whole_number(name: str, otherwise: int = 0) -> int:
    text = request.values.get(name, "").strip()
    if text and not (text.isdecimal() and len(text) < 7):
        raise GradekitError(f"{quoted(text)} is not a whole number that can be used here.", field=name)
    return int(text) if text else otherwise


def started(work: Callable[[Progress], Finished]) -> Json:
    """Begin a job, for a page's script to follow."""
    return {"job": url_for("home.job", name=state().jobs.start(work).id)}


def told(words: str) -> Json:
    """Say on the next page what has been done."""
    return started(lambda _: Finished([words]))


def last_job() -> Finished | None:
    """The work that led to this page."""
    job = state().jobs.get(request.args.get("after", ""))
    return job.result if job else None
