"""The expected values are worked by hand in the comments."""

from math import sqrt

import pytest

from gradekit.exams.key.model import Student
from gradekit.grading.results import Override, Score, StudentResult, percent_text, points_text, total_points
from gradekit.grading.statistics import class_statistics
from gradekit.parts.marks import Mark
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import Q, from_decimal
from tests.services.grading.classes import small_key

SHEET = small_key().sheets[0]
# Five students of each kind: the parts are passed by 3/4, 1/2 and 1/4, and the totals are 3, 2, 1 and 0.
LADDER = [(1, 1, 1), (1, 1, 0), (1, 0, 0), (0, 0, 0)] * 5


def result_of(points, rulings=("", "", "")):
    scores = (
        Score(Mark(part, "", Verdict.CORRECT if earned else Verdict.WRONG, Q(earned), ""), SHEET, ruling)
        for part, earned, ruling in zip(SHEET.parts, points, rulings, strict=True)
    )
    return StudentResult(Student("1"), SHEET, tuple(scores))


def test_the_distribution_leaves_out_those_with_no_answers():
    stats = class_statistics([*map(result_of, LADDER), StudentResult(Student("absent"), SHEET)], Q(3))
    assert (stats.count, stats.mean, stats.median, stats.lowest, stats.highest) == (20, 1.5, 1.5, 0, 3)
    assert stats.deviation == pytest.approx(sqrt(25 / 19))  # The squares add up to 10 × 2.25 + 10 × 0.25.
    assert stats.bands == (5, 0, 0, 5, 0, 0, 5, 0, 0, 5)


def test_difficulty_and_discrimination():
    parts = class_statistics(list(map(result_of, LADDER)), Q(3)).parts
    assert [part.difficulty for part in parts] == [0.75, 0.5, 0.25]
    # 1a against (2, 1, 0, 0): covariance 3/16, variances 3/16 and 11/16.
    # 1b against (2, 1, 1, 0): 1/4, 1/4, 1/2.
    expected = [sqrt(3 / 11), sqrt(1 / 2), sqrt(3 / 11)]
    assert [part.discrimination for part in parts] == pytest.approx(expected)
    assert parts[0].verdicts == {"correct": 15, "wrong": 5}


def test_reliability():
    stats = class_statistics(list(map(result_of, LADDER)), Q(3))
    assert stats.reliability == pytest.approx(0.75)  # KR-20: 3/2 × (1 − (3/16 + 1/4 + 3/16) / (5/4)).
    assert stats.standard_error == pytest.approx(sqrt(25 / 19) / 2)


def test_a_dropped_part_is_still_described_but_is_not_in_the_reliability():
    stats = class_statistics([result_of(points, ("", "", "dropped")) for points in LADDER], Q(2))
    assert stats.parts[2].difficulty == 0.25
    assert stats.reliability == pytest.approx(8 / 11)  # 2 × (1 − (7/16) / (11/16)).


@pytest.mark.parametrize("rows", [LADDER[:1], LADDER[:8], [(1, 1, 0)] * 30])
def test_no_figure_is_given_where_it_would_mean_nothing(rows):
    stats = class_statistics(list(map(result_of, rows)), Q(3))
    assert stats.reliability is None
    assert [part.discrimination for part in stats.parts] == [None] * 3


def test_a_mistake_counts_each_student_once_unless_it_was_overruled():
    def student(*verdicts, override=None):
        marks = (
            Mark(p, "9", Verdict(v), Q(0), "", mistake="no step" * (v == "known_mistake"))
            for p, v in zip(SHEET.parts, verdicts, strict=True)
        )
        return StudentResult(
            Student("1"), SHEET, tuple(Score(mark, SHEET, override=override) for mark in marks)
        )

    results = [
        student("wrong_sign", "wrong_sign", "known_mistake"),
        student("correct", "wrong", "known_mistake"),
        student("wrong_sign", "wrong_sign", "wrong_sign", override=Override(Q(1))),
    ]
    found = [(m.name, m.students, m.parts) for m in class_statistics(results, Q(3)).mistakes]
    assert found == [("no step", 2, ("2a",)), ("wrong sign", 1, ("1a", "1b"))]


def test_points_are_written_as_a_person_would():
    third = from_decimal("3.3333333333333335")
    values = [Q(10), Q(5, 2), Q(15, 8), third, third * Q(3, 4), total_points([third] * 3)]
    assert list(map(points_text, values)) == ["10", "2.5", "1.875", "3.33", "2.5", "10"]
    assert [percent_text(Q(n), Q(30)) for n in (30, 20, 15, 0)] == ["100", "66.67", "50", "0"]
