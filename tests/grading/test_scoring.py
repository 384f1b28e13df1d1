from dataclasses import replace

from gradekit.exams.key.model import Student
from gradekit.grading.scoring import grade_class, roll_of
from gradekit.grading.submissions import Answer, Attempt, Submission
from tests.services.grading.classes import CODES, STUDENTS, small_key

KEY = small_key()
OWN, OTHER, _, SPARE = KEY.sheets


def graded(*submissions, key=KEY, **rules):
    return grade_class(key, roll_of(key, submissions), key.rulebook.overruled_by(rules), {})


def sat(*attempts, student=STUDENTS[0], sheet=OWN):
    return Submission(student, sheet, tuple(Attempt(a, f"row {n}") for n, a in enumerate(attempts, 2)))


def verdicts(result):
    return [(score.code, score.verdict) for score in result.scores]


def test_each_part_is_marked_on_the_beam_that_was_shown():
    answers = {"1a": Answer("12", OTHER), "1b": Answer("72", SPARE), "2a": Answer("-4")}
    assert verdicts(graded(sat(answers))[0]) == [(CODES[n], "correct") for n in (1, 3, 0)]


def test_an_answer_carries_forward_only_on_its_own_beam():
    def second(variant):
        return graded(sat({"1a": Answer("13", OTHER), "1b": Answer("39", variant)}))[0].scores[1].verdict

    assert (second(OTHER), second(SPARE)) == ("carried_forward", "wrong")


def test_no_right_answer_is_stated_for_a_beam_that_is_not_known():
    submission = sat({"1a": Answer("12", OTHER)}, student=Student("77"), sheet=None)
    result, *__ = graded(submission, key=small_key([None] * 4))
    assert [score.expected for score in result.scores] == ["12", "36", ""]


def test_a_student_who_took_a_spare_sheet_is_not_also_absent():
    results = graded(sat({"1a": Answer("24")}, sheet=SPARE))
    assert [(r.id, r.code, r.points) for r in results] == [
        ("00417", CODES[3], 1),
        ("b22", CODES[1], 0),
        ("903", CODES[2], 0),
    ]


def test_an_empty_last_attempt_does_not_wipe_out_the_one_before():
    assert graded(sat({"1a": Answer("6")}, {"1a": Answer(" ")}))[0].points == 1


def test_the_best_attempt_is_the_best_total_of_the_parts_that_count():
    attempts = ({"1a": Answer("6"), "1b": Answer("18")}, {"2a": Answer("-4")})
    assert graded(sat(*attempts), attempt="best")[0].source == "row 2"
    assert graded(sat(*attempts), attempt="best", drop=["1"])[0].source == "row 3"


def test_an_unread_attempt_that_may_be_the_best_goes_to_review():
    result = graded(sat({"1a": Answer("6"), "1b": Answer("18 or 20")}, {"1a": Answer("6")}), attempt="best")[
        0
    ]
    assert result.source == "row 3"
    assert "row 2" in result.doubt


def test_a_mark_that_is_known_on_one_sheet_is_not_taken_for_another():
    known, answer = {}, {"1a": Answer("6")}
    roll = roll_of(KEY, [sat(answer), sat(answer, student=STUDENTS[1], sheet=OTHER)])
    for __ in range(2):
        results = grade_class(KEY, roll, KEY.rulebook, {}, known=known)
        assert [result.points == 1 for result in results[:2]] == [True, False]


def test_an_old_sheet_is_named_only_if_more_answers_fit_it():
    key = replace(KEY, withdrawn=(replace(SPARE, code="OLD", student=STUDENTS[0]),))
    answers = ({"1a": Answer("24")}, {"1a": Answer("24"), "1b": Answer("18")}, {"1a": Answer("7")})
    assert ["OLD" in graded(sat(each), key=key)[0].doubt for each in answers] == [True, False, False]


def test_of_several_other_versions_the_one_that_fits_best_is_taken():
    key = replace(
        KEY, sheets=tuple(replace(s, version=letter) for s, letter in zip(KEY.sheets, "ABC", strict=False))
    )
    answers = {"1a": Answer("12"), "1b": Answer("54"), "2a": Answer("-12")}
    result = graded(sat(answers, sheet=key.sheets[0]), key=key)[0]
    assert (result.sheet.version, result.points) == ("C", 2)
