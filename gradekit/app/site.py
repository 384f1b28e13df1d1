"""The app's pages put together, and what becomes of an error on any of them."""

from collections.abc import Iterable
from typing import Any

from flask import Flask, Response, g, make_response, render_template, request
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from gradekit import limits
from gradekit.app import acting, web
from gradekit.app.advice import ADVICE
from gradekit.app.form_words import LABELS, TICKS, worded
from gradekit.app.forms import address_of
from gradekit.app.guard import guard
from gradekit.app.jobs import notice_of
from gradekit.app.state import AppState
from gradekit.app.typed_values import shown
from gradekit.app.views import (
    answers,
    compose,
    editing,
    files,
    home,
    managing,
    printing,
    problems,
    results,
    review,
)
from gradekit.documents.authored import authored
from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError, Notice, advising, counted, listed, some_of
from gradekit.files.confinement import confined_to
from gradekit.files.toml_editing import value_at
from gradekit.grading.results import points_text
from gradekit.parts.rules import DEFAULT_CREDIT


class _Site(Flask):
    def wsgi_app(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        with confined_to(self.extensions["gradekit"].root), advising(ADVICE):
            return super().wsgi_app(environ, start_response)


def create_site(state: AppState) -> Flask:
    site = _Site(__name__)
    site.extensions["gradekit"] = state
    site.config |= {"MAX_CONTENT_LENGTH": limits.FORM_BYTES, "MAX_FORM_PARTS": limits.ZIP_MEMBERS}
    site.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    site.jinja_env.filters |= {
        "authored": lambda source: plain_text(authored(source)),
        "counted": counted,
        "listed": listed,
        "some_of": some_of,
        "points": points_text,
        "said": web.said,
        "sentence": web.sentence,
        "at": lambda data, address: value_at(data, address_of(address)),
        "shown": shown,
        "entries": lambda value: value if isinstance(value, list) else [],
        "worded": lambda name: (name, worded(name).capitalize()),
        "twice": lambda name: (name, name),
    }
    site.jinja_env.globals |= {
        "file_url": web.file_url,
        "inside": web.inside,
        "last_job": web.last_job,
        "step_to_undo": acting.step_to_undo,
        "labels": LABELS,
        "ticks": TICKS,
        "credits": DEFAULT_CREDIT,
    }
    guard(site, state)
    for screen in (home, managing, compose, problems, editing, printing, answers, review, results, files):
        site.register_blueprint(screen.pages)

    @site.url_defaults
    def keep_the_exam(endpoint: str, values: dict[str, Any]) -> None:
        if "exam" in request.args and endpoint not in ("static", "home.start", "files.file"):
            values.setdefault("exam", request.args["exam"])

    site.register_error_handler(Exception, _explained)
    return site


def _explained(error: Exception) -> Response:
    if isinstance(error, RequestEntityTooLarge):
        most = (request.max_content_length or 0) // limits.MB
        status, notice = 413, Notice("too_large", f"That is more than the limit of {most:,} MB at a time.")
    elif isinstance(error, HTTPException):
        status, notice = error.code or 400, Notice("refused", error.description or error.name)
    else:
        status, notice = 400 if isinstance(error, GradekitError | OSError) else 500, notice_of(error)
    if request.method == "POST":
        return make_response(web.fault(notice), status)
    if status == 403:
        return Response(notice.text, status, mimetype="text/plain")
    return make_response(render_template("error.html", notice=notice, exam=g.get("exam")), status)
