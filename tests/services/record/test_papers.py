"""Corrections, conflicts and matches: each changes one thing, and says where it came from."""

import pytest

MATCHES = "id,given_id,given_name,given_sheet,source"


@pytest.mark.parametrize("time", ["", "2027-03-01 10:00"], ids=["a table", "an attempt"])
def test_a_later_table_changes_its_own_cells_and_a_blank_erases_nothing(exam, time):
    a, b, c = exam.right("1001").split(",")
    first = exam.write("first.csv", "id,time,1a,1b,1c", f"1001,{time},{a},{b},987")
    assert exam.grade(first, exam.write("second.csv", "id,1a,1b,1c", f"1001,,,{c}"))[0] == "10"
    assert "two rows differ for 1c of Ana Lee" in exam.said.err
    assert [row["answer_from"] for row in exam.table("origins")[1:3]] == [
        "first.csv, row 2",
        'second.csv, row 2, in place of "987" in first.csv, row 2',
    ]


def test_a_row_that_is_typed_again_keeps_what_it_leaves_blank_but_an_attempt_stands_whole(exam):
    a, b, c = exam.right("1001").split(",")
    for times, points in ((("", ""), "10"), (("2027-03-01 10:00", "2027-03-01 11:00"), "4")):
        rows = f"1001,{times[0]},{a},{b},987", f"1001,{times[1]},,,{c}"
        assert exam.grade(exam.write("a.csv", "id,time,1a,1b,1c", *rows))[0] == points


def test_a_correction_holds_until_the_answer_under_it_changes(exam):
    a, b, c = exam.right("1001").split(",")
    answers = exam.write("a.csv", "id,1a,1b,1c", f"1001,{a},{b},987")
    exam.grade(answers)
    exam.write("built/corrections.csv", "id,part,answer", f"1001,1c,{c}", "1001,1a,-")
    assert exam.grade()[0] == "8" and "(answer corrected)" in exam.said.out
    assert exam.grade()[0] == "8" and not exam.said.err
    exam.change("a.csv", "987", "654")
    assert exam.grade()[0] == "4" and 'the answer was "987" then, and is "654" now' in exam.causes("1001")


def test_points_that_were_typed_in_a_table_still_count_under_another_answer_and_say_so_once(exam):
    exam.write("built/overrides.csv", "id,part,points", "1001,1a,1")
    exam.grade(exam.write("a.csv", "id,1a,1b,1c", "1001,40 or 45,,"))
    exam.change("a.csv", "40 or 45", "7")
    assert exam.grade()[0] == "1" and "now has another answer to 1a" in exam.said.err
    assert exam.grade()[0] == "1" and not exam.said.err


def test_points_do_not_give_a_grade_to_somebody_whose_paper_has_gone(exam):
    exam.write("built/overrides.csv", "id,part,points", "1001,1d,1")
    exam.grade(exam.write("a.csv", "id,1a,1b,1c", "1001,7,,", "1002,7,,"))
    exam.change("a.csv", "1001", "1003")
    assert exam.grade()[0] == "" and "no longer theirs" in exam.causes("1001")
    exam.change("a.csv", "1003", "1001")
    assert exam.grade()[0] == "1"


def test_a_matched_row_beside_the_students_own_takes_nothing_until_it_is_chosen(exam):
    rows = f"1001,{exam.right('1001')}", f"77,{exam.right('1001', -1)}"
    exam.write("built/matches.csv", MATCHES, "1001,77,,,")
    assert exam.grade(exam.write("a.csv", "id,1a,1b,1c", *rows))[0] == "10"
    assert "has other answers in a.csv, row 2" in exam.causes("77")
    exam.write("built/matches.csv", MATCHES, "1001,77,,,", 'ignore,1001,,,"a.csv, row 2"')
    assert exam.grade()[0] == "5" and not exam.causes("77")
    assert exam.table("origins")[0]["answer_from"] == "a.csv, row 3, matched by matches.csv, row 2"


@pytest.fixture
def namesakes(exam):
    exam.write("roster.csv", "id,name", "1001,Maria Garcia", "1002,Maria Garcia", "1003,Cy Dunn")
    rows = [f"Maria Garcia,{exam.built().right(id_, sign)}" for id_, sign in (("1001", 1), ("1002", -1))]
    exam.grade(exam.write("form.csv", "name,1a,1b,1c", *rows, "Cy Dunn,1,,"))
    return rows


def test_namesakes_keep_their_papers_through_a_sort_and_a_corrected_cell(exam, namesakes):
    matches = (f'{id_},,Maria Garcia,,"form.csv, row {row}"' for id_, row in (("1001", 2), ("1002", 3)))
    exam.write("built/matches.csv", MATCHES, *matches)
    assert exam.grade() == ["10", "5", "0"]
    exam.write(
        "form.csv", "name,1a,1b,1c", namesakes[1], "Cy Dunn,1,,", namesakes[0].rpartition(",")[0] + ",9"
    )
    assert exam.grade() == ["6", "5", "0"]
    exam.write("form.csv", "name,1a,1b,1c", namesakes[1], "Cy Dunn,1,,")
    assert exam.grade() == ["", "5", "0"] and "no answer file has the paper" in exam.said.err


@pytest.mark.parametrize(("source", "points"), [("", ""), ('"form.csv, row 2"', "10")])
def test_one_match_never_gives_a_namesake_both_papers(exam, namesakes, source, points):
    exam.write("built/matches.csv", MATCHES, f"1001,,Maria Garcia,,{source}")
    assert exam.grade() == [points, "", "0"]
    assert sum(row["name"] == "Maria Garcia" and not row["id"] for row in exam.table("review")) == 2 - bool(
        source
    )


def test_one_match_is_for_all_the_attempts_under_a_mistyped_id(exam):
    rows = "77,1,9,9,9", f"77,2,{exam.right('1001')}", "1002,1,9,,"
    exam.write("built/matches.csv", MATCHES, '1001,77,,,"a.csv, row 2"')
    assert exam.grade(exam.write("a.csv", "id,attempt,1a,1b,1c", *rows))[0] == "10" and not exam.causes("77")


def test_confirming_a_reading_is_given_as_the_cause(exam):
    row = f"1001,{exam.sheet('1001')['code']},1a,{exam.right('1001').split(',')[0]},confirm,"
    exam.grade(exam.write("s.csv", "id,sheet,part,answer,status,picture", row))
    exam.change("s.csv", "confirm", "confirmed")
    assert exam.grade()[0] == "2" and "(reading confirmed)" in exam.said.out
