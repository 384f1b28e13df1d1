"""Making decisions from a page. One that would lower a mark first says whose, if the page asks to be told."""

from collections.abc import Sequence

from flask import request

from gradekit.app import marks
from gradekit.app.web import Json, built_exam, said
from gradekit.grading.decisions import DecisionKind
from gradekit.grading.scoring import KnownMarks
from gradekit.reports.changes import loss_lines
from gradekit.reports.decisions import step_words
from gradekit.services.grading.grade import Graded, GradeRequest
from gradekit.services.record.deciding import decide
from gradekit.services.record.effects import WouldStop, effect_of
from gradekit.services.record.history import AnyDecision, last_step
from gradekit.services.record.people import People
from gradekit.services.record.tables import TABLES

ASK_FIRST = "X-Ask-First"


def asks_first() -> bool:
    return ASK_FIRST in request.headers


def question_about(decisions: Sequence[AnyDecision]) -> Json:
    """What to ask before these are made. It is empty if nothing need be."""
    if not (asks_first() and (before := marks.graded_if_possible())):
        return {}
    lines = warning_lines(decisions, before, marks.whole_request(), marks.known_marks())
    return {"ask": list(map(said, lines))} if lines else {}


def warning_lines(
    decisions: Sequence[AnyDecision], before: Graded, wanted: GradeRequest, known: KnownMarks
) -> list[object]:
    if not before.outcome.graded:
        return []
    try:
        return [*loss_lines(effect_of(decisions, before, wanted, known)[1])]
    except WouldStop as error:
        return [error.notice]


def saved(decisions: Sequence[AnyDecision], undoes: bool = False) -> list[AnyDecision]:
    exam = built_exam()
    if any(each.kind in (*TABLES, DecisionKind.COMMENT) for each in decisions):
        people = (marks.graded_lately() or marks.graded_now()).record.people
    else:
        people = People(exam.key, ())
    return decide(exam.folder, people, decisions, undoes, marks.whole_request().near)


def acted(decisions: Sequence[AnyDecision], to: str = "", undoes: bool = False) -> Json:
    """The reply to a form: a question, or else the page to go `to` once the decisions are saved."""
    if question := question_about(decisions):
        return question
    saved(decisions, undoes)
    return {"to": to}


def step_to_undo() -> str:
    step = last_step(built_exam().folder)
    return step_words(step, built_exam().key) if step else ""
