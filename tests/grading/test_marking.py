"""What is held for review. The span is 6 m with 12 kN in the middle: R = 6 kN, and M = 3R there."""

import pytest

from gradekit.errors import GradekitError
from gradekit.grading.submissions import ACCEPTED, CONFIRMED, TO_CONFIRM, Answer
from gradekit.language.messages import Message
from gradekit.parts.kinds.value import ValuePart
from gradekit.parts.samples import Marking
from tests.parts.marked import marked
from tests.services.grading.classes import RIGHT, Course, small_key

SPAN = small_key().sheets[0].problems[0]
CUT = Message("It may have been cut.")


def verdicts(first, second, **grading):
    return [mark.verdict for mark in marked({"1a": first, "1b": second}, SPAN, **grading).values()]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (Answer("7", status=CONFIRMED), Answer("21", status=ACCEPTED), ["wrong", "carried_forward"]),
        (Answer("7", status=ACCEPTED), Answer("21", status=ACCEPTED), ["review", "review"]),
        (Answer("7", status=TO_CONFIRM), Answer("21", status=ACCEPTED), ["review", "review"]),
        (Answer("-6", status=TO_CONFIRM), Answer("-18", status=ACCEPTED), ["review", "review"]),
        (Answer("7", status=TO_CONFIRM), Answer("18", status=ACCEPTED), ["review", "correct"]),
        (Answer("6", status=TO_CONFIRM), Answer("18", status=CONFIRMED), ["review", "correct"]),
        (Answer("6", caution=CUT), Answer("18", caution=CUT), ["correct", "correct"]),
        (Answer("7", caution=CUT), Answer("21"), ["review", "review"]),
        (Answer("7", caution=CUT), Answer("5"), ["review", "wrong"]),
        (Answer("7"), Answer("21", caution=CUT), ["wrong", "carried_forward"]),
        (Answer("6", doubt=CUT), Answer("18"), ["review", "correct"]),
    ],
)
def test_nothing_is_carried_from_an_answer_in_review(first, second, expected):
    assert verdicts(first, second) == expected


def test_each_held_answer_says_why():
    marks = marked({"1a": Answer("7", caution=CUT), "1b": "21"}, SPAN)
    assert marks["1a"].reason == CUT and "earlier answer that is waiting" in str(marks["1b"].reason)
    assert [mark.points for mark in marks.values()] == [0, 0]


def failing_on(monkeypatch, owner, name, is_bad):
    real = getattr(owner, name)

    def faulty(*arguments):
        if is_bad(*arguments):
            raise RecursionError
        return real(*arguments)

    monkeypatch.setattr(owner, name, faulty)


def test_a_fault_in_marking_stops_one_answer_and_is_announced(tmp_path, gradekit, monkeypatch):
    failing_on(monkeypatch, ValuePart, "compared", lambda part, typed, rules, marking: typed == "7")
    course = Course(tmp_path, gradekit)
    course.hand_in(("00417", "7", *RIGHT[0][1:]), ("b22", *RIGHT[1]))
    ran = course.grade()
    assert "failed while it marked 1a of Ana Silva" in " ".join((ran.out + ran.err).split())
    assert course.points() == {"00417": "2", "b22": "3", "903": ""}
    assert "RecursionError" in course.table("review.csv")[0]["cause"]


def test_a_fault_in_seeking_the_slip_holds_only_what_lost_points(tmp_path, gradekit, monkeypatch):
    failing_on(monkeypatch, Marking, "explanations", lambda marking, answers: answers[0][0].value == 7)
    course = Course(tmp_path, gradekit)
    course.hand_in(("00417", "7", *RIGHT[0][1:]))
    course.grade()
    assert [row["verdict"] for row in course.table("marks.csv")] == ["review", "correct", "correct"]


def test_a_rule_that_does_not_fit_is_still_an_error():
    with pytest.raises(GradekitError, match="a tolerance in mm does not fit"):
        verdicts("7", "18", tolerance="1 mm")
