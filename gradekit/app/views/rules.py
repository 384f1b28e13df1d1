"""Changing the rules of marking after the exam, with a look at the effect first."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from flask import Blueprint

from gradekit.app import marks
from gradekit.app.jobs import Finished
from gradekit.app.sent import sent
from gradekit.app.views.editing import edited, form_of, saved_as
from gradekit.app.web import Json, built_exam, page, started
from gradekit.errors import GradekitError, counted, listed
from gradekit.exams.key.model import Key
from gradekit.files.text import read_text
from gradekit.grading.decisions import DecisionKind
from gradekit.grading.results import points_text
from gradekit.parts.rules import DEFAULT_CREDIT, Rules
from gradekit.parts.verdicts import Verdict
from gradekit.progress import Progress
from gradekit.reports.changes import change_lines
from gradekit.reports.grading import class_lines
from gradekit.services.grading.rule_files import overruled
from gradekit.services.record.effects import effect_of
from gradekit.services.record.history import Decision, WholeText, add_step
from gradekit.services.record.source_edits import rules_to_edit
from gradekit.services.workspace.settings_files import NEW_RULES, opened

pages = Blueprint("rules", __name__, url_prefix="/rules")


def _form_values(text: str) -> dict[str, Any]:
    return form_of(text) | {"key": built_exam().key, "issued": _issued_rules(built_exam().key)}


def _issued_rules(key: Key) -> dict[str, Any]:
    """The exam's own rules, as the form shows them in its empty fields."""
    book = key.rulebook

    def shared(value_of: Callable[[Rules], object]) -> str:
        values = {str(value_of(book[part])) for part in key.part_ids}
        return "differs by part" if len(values) > 1 else values.pop()

    def credit(verdict: Verdict) -> str:
        return shared(lambda rules: points_text(rules.credit[verdict]))

    return {
        "tolerance": shared(lambda rules: rules.tolerance),
        "sign": shared(lambda rules: rules.sign),
        "units": shared(lambda rules: rules.units),
        "decimal_mark": shared(lambda rules: {".": "point", ",": "comma"}.get(rules.decimal_mark, "either")),
        "bands": shared(lambda r: listed(f"{points_text(b.credit)} {b.tolerance}" for b in r.bands)),
        "credit": {verdict: credit(verdict) for verdict in DEFAULT_CREDIT},
        "attempt": book.attempt,
        "drop": ", ".join(sorted(book.dropped)),
        "give": ", ".join(sorted(book.given)),
        "due": f"{book.due:%Y-%m-%d %H:%M}" if book.due else "",
        "late": book.late,
    }


def _rules_file() -> Path:
    return rules_to_edit(marks.sources())


def _rules_in_force() -> str:
    return read_text(path) if (path := marks.sources().rules) else NEW_RULES


@pages.get("")
def form() -> str:
    text, version = opened(_rules_file(), _rules_in_force())
    return page("rules.html", text=text, version=version, **_form_values(text))


@pages.post("/edit")
def edit_rules() -> Json:
    made, fault = edited(), None
    try:
        overruled(built_exam().key.rulebook, _rules_file(), made.text)
    except GradekitError as error:
        fault = error.notice
    return made.reply("rules_form.html", _form_values(made.text), fault)


@pages.post("/effect")
def effect() -> Json:
    before, known, wanted = marks.graded_now(), marks.known_marks(), marks.whole_request()
    decision = _new_rules(sent(text=str)["text"])

    def work(progress: Progress) -> Finished:
        after, changes = effect_of([decision], before, wanted, known, progress)
        means = [
            f"{when}: {next(class_lines(outcome))}"
            for when, outcome in (("Now", before.outcome), ("With these rules", after.outcome))
        ]
        return Finished(
            [*means, f"Marks would change for {counted(len(changes), 'student')}.", *change_lines(changes)]
        )

    return started(work)


@pages.post("/save")
def save_rules() -> Json:
    overruled(built_exam().key.rulebook, _rules_file(), sent(text=str)["text"])
    decision = _new_rules(sent(text=str)["text"])
    reply = saved_as(_rules_file())
    add_step(built_exam().folder, [decision])
    return reply


def _new_rules(text: str) -> Decision[WholeText]:
    return Decision(DecisionKind.RULES, _rules_file().name, "", WholeText(_rules_in_force()), WholeText(text))
