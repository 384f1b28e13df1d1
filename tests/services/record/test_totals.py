"""Adjustments, lateness, several markers, and what the feedback says of them."""

import re
import time
from html import unescape

import pytest

from tests.support import csv_rows

LATE = '[grading]\ndue = "2027-03-01 23:59"\nlate = "10%"'


@pytest.fixture
def answered(exam):
    rows = (f"{id_},{exam.right(id_, sign)}" for id_, sign in (("1001", 1), ("1002", -1)))
    exam.write("built/answers.csv", "id,1a,1b,1c", *rows)
    return exam


def feedback(exam, name, *options):
    exam.grade("--engine", "none", *(options or ["--feedback"]))
    (path,) = (exam.out / "graded" / "feedback").glob(f"{name}*.html")
    return " ".join(
        unescape(re.sub("<style>.*?</style>|<[^>]+>", " ", path.read_text("utf-8"), flags=re.S)).split()
    )


@pytest.mark.parametrize(
    ("rows", "points", "adjustment"),
    [
        (["1002,-2,"], "3", "-2"),
        (["1002,+1.5,"], "6.5", "1.5"),
        (["1002,-10%,"], "4.5", "-0.5"),
        (['1002,"−1,5 pts",'], "3.5", "-1.5"),
        (["1002,+5,", "ben ruiz,-50 %,"], "7.5", "2.5"),
        (["1002,-20,"], "0", "-5"),
    ],
)
def test_an_adjustment_changes_the_total_which_stays_at_0_or_above(answered, rows, points, adjustment):
    answered.grade()
    answered.write("built/adjustments.csv", "ID,Change,Comment", *rows)
    assert answered.grade() == ["10", points, ""] and "(total adjusted by" in answered.said.out
    assert list(answered.table("grades")[1].items())[-3:] == [
        ("section", "Tue"),
        ("status", ""),
        ("adjustment", adjustment),
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [("1002,less,", "as in -2, +1.5 or -10%"), ("1002,-1,5", "Write -1.5"), ("1020,1,", 'has the ID "1020"')],
)
def test_a_bad_adjustment_is_refused_at_its_row(answered, row, cause):
    answered.write("built/adjustments.csv", "id,change,comment", row)
    answered.grade(status=2)
    assert "adjustments.csv, row 2: " in answered.said.err and cause in answered.said.err


def test_a_total_over_the_maximum_stands_with_a_warning(answered):
    answered.write("built/adjustments.csv", "id,change,comment", "1001,+4,", "1002,+8,")
    assert answered.grade() == ["14", "13", ""]
    assert re.search(r"an adjustment takes [^,]+ \(1001\) over the exam's maximum", answered.said.err)


def test_an_adjustment_reaches_the_feedback_and_the_gradebook_but_gives_no_grade(answered):
    answered.write("built/adjustments.csv", "id,change,comment", "1001,-10%,Phone, on the desk", "1003,+2,")
    assert (
        "Your score: 9 of 13" in (text := feedback(answered, "Ana"))
        and "−1 (−10%) Phone, on the desk" in text
    )
    book = answered.write("book.csv", "id,name,Quiz", "1001,Ana Lee,", "1003,Cy Dunn,")
    answered.grade("--gradebook", book, "--gradebook-column", "Quiz")
    assert [row["Quiz"] for row in answered.table("upload")] == ["9", ""]
    assert "Cy Dunn (1003) has no grade to change" in answered.said.err


@pytest.mark.parametrize(
    ("handed_in", "points"),
    [
        ("2027-03-01 23:59:59", "10"),
        ("2027-03-02 00:00", "9"),
        ("2027-03-02 23:59", "9"),
        ("2027-03-03 00:01", "8"),
        ("3/2/2027 1:00 PM", "9"),
        ("2/3/2027 13:00", "9"),
        ("2027-04-30 10:00", "0"),
    ],
)
def test_each_day_or_part_of_one_costs_its_share(exam, handed_in, points):
    answers = exam.write("a.csv", "id,submitted,1a,1b,1c", f"1001,{handed_in},{exam.right('1001')}")
    assert exam.grade(answers, "--rules", exam.write("rules.toml", LATE))[0] == points
    exam.write("built/adjustments.csv", "id,change,comment", "1001,Excused,Ill")
    assert exam.grade()[0] == "10"


@pytest.mark.parametrize(("due", "points"), [("23:59 -05:00", "10"), ("23:59+01:00", "9"), ("23:59", "10")])
def test_a_time_in_utc_is_compared_in_the_zone_of_the_due_time_or_of_the_computer(
    exam, monkeypatch, due, points
):
    if not hasattr(time, "tzset"):
        pytest.skip("the zone cannot be set")
    answers = exam.write(
        "a.csv", "id,submitted,1a,1b,1c", f"1001,2027-03-02 03:00:00 UTC,{exam.right('1001')}"
    )
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "EST5")
        time.tzset()
        found = exam.grade(answers, "--rules", exam.write("rules.toml", LATE.replace("23:59", due)))
    time.tzset()
    assert found[0] == points


def test_the_best_attempt_is_the_best_after_lateness_and_an_untimed_one_is_named(exam):
    a, b, c = exam.right("1001").split(",")
    rows = f"1001,2027-03-01 10:00,,{b},{c}", f"1001,2027-03-04 10:00,{a},{b},{c}", "1002,,1,,"
    exam.change("exam.toml", "[[problems]]", f'{LATE}\nattempt = "best"\n[[problems]]')
    assert exam.built("--force").grade(exam.write("a.csv", "id,submitted,1a,1b,1c", *rows))[0] == "8"
    assert "answers of Ben Ruiz (1002) were handed in, so they are on time" in exam.said.err
    exam.write("a.csv", "id,submitted,1a,1b,1c", rows[1])
    assert "−3 (−30%) Handed in 3 days late." in feedback(exam, "Ana")


def test_markers_share_the_work_and_a_person_chooses_where_they_differ(answered):
    assert answered.run("markers", answered.out, "Kim", "Lee", "--by", "section").status == 0
    shares = [csv_rows(answered.out / f"hand_marks_{name}.csv") for name in ("Kim", "Lee")]
    assert [[row["id"] for row in share] for share in shares] == [["1001", "1003"], ["1002"]]
    answered.write("built/hand_marks_Kim.csv", "id,part,points", "1001,1d,3", "1002,1d,1")
    answered.write("built/hand_marks_Lee.csv", "id,part,points,comment", "1001,1d,3,Neat.", "1002,1d,2,")
    assert answered.grade() == ["13", "5", ""]
    assert "1 in hand_marks_Kim.csv, row 3 and 2 in hand_marks_Lee.csv, row 3" in answered.causes("1002")
    assert answered.table("origins")[3]["decided_by"] == "hand_marks_Lee.csv, row 2"
    answered.write("built/overrides.csv", "id,part,points", "1002,1d,1.5")
    assert answered.grade() == ["13", "6.5", ""] and not answered.causes("1002")
    answered.run("markers", answered.out, "Kim")
    assert [row["id"] for row in csv_rows(answered.out / "hand_marks_Kim-2.csv")] == ["1003"]


def test_an_absent_student_has_no_grade_and_is_not_in_review(answered):
    answered.write("built/attendance.csv", "id,status", "1003,absent")
    assert "recorded as absent" in feedback(answered, "Cy") and not answered.causes("1003")
    assert [answered.table("grades")[2][name] for name in ("points", "status")] == ["", "absent"]


@pytest.mark.parametrize(("content", "shown"), [("marks", 0), ("answers", 1), ("solutions", 2)])
def test_the_instructor_chooses_what_the_feedback_shows(answered, content, shown):
    text = feedback(answered, "Ben", "--feedback-with", content)
    assert "Wrong sign" in text and ("Right answer" in text) + ("Worked solutions" in text) == shown


def test_feedback_calls_no_dropped_part_wrong_and_says_once_who_set_the_points(answered):
    answered.write(
        "built/answers.csv", "id,1a,1b,1c", f"1001,{answered.right('1001').rpartition(',')[0]},9 in^4"
    )
    answered.write("built/rules.toml", '[grading]\ndrop = ["1c"]')
    answered.write("built/overrides.csv", "id,part,points", "1001,1d,3")
    text = feedback(answered, "Ana")
    assert "counts for nobody" in text and not re.search("Wrong|Worked solutions|instructor set", text)
    assert text.count("instructor") == 1 and "9 in⁴" in text
