from datetime import datetime
from itertools import permutations

import pytest

from gradekit.lms.responses.times import read_times
from tests.lms import downloads
from tests.lms.classroom import ANA, BEN, CODES, attempts, parts, read
from tests.lms.downloads import Sitting
from tests.support import said

HEADER = "id,name,sheet,1a,1b,2a\n"


def tries(student, *states):
    return [Sitting(student, [("1a", str(n))], n, state) for n, state in enumerate(states, 1)]


def first_parts(handed_in):
    return [attempt["1a"] for attempt in attempts(handed_in)["Ana"]]


@pytest.mark.parametrize(
    "writer",
    [
        downloads.moodle_responses,
        downloads.canvas_classic,
        downloads.canvas_new,
        downloads.brightspace_attempts,
        downloads.google_forms,
    ],
)
def test_attempts_are_ordered_by_number_or_time_and_not_by_row(writer, tmp_path):
    for order in permutations(tries(ANA, *["Finished"] * 3)):
        found = read(tmp_path, writer(order))
        assert (first_parts(found), found.submissions[0].doubt) == (["1", "2", "3"], "")


@pytest.mark.parametrize("writer", [downloads.blackboard_wide, downloads.blackboard_long])
def test_without_a_number_or_a_time_the_order_is_in_doubt(writer, tmp_path):
    found = read(tmp_path, writer(tries(ANA, "Finished", "Finished")))
    assert first_parts(found) == ["1", "2"]
    assert "No attempt number or time" in found.submissions[0].doubt


def test_an_unfinished_attempt_counts_only_without_a_finished_one(tmp_path):
    found = read(
        tmp_path, downloads.moodle_responses(tries(ANA, "Finished", "In progress") + tries(BEN, "Overdue"))
    )
    assert attempts(found) == {"Ana": [{"1a": "1"}], "Ben": [{"1a": "1"}]}
    assert all("never handed in" in each.doubt for each in found.submissions)


def test_an_untouched_row_is_no_attempt_and_overrules_nothing(tmp_path):
    blank = f"{HEADER}00417,Ana Lee,{CODES[0]},,,\n00862,Ben Ruiz,{CODES[1]},,,\n,,{CODES[3]},,,"
    found = read(tmp_path, "id,1a,1b,2a\n417,1,2,3", blank)
    assert attempts(found) == {"Ana": [parts("1", "2", "3")]}
    assert not (found.unmatched or said(found.warnings) or found.submissions[0].doubt)
    assert "Nobody has an answer" in said(read(tmp_path, blank).warnings)[0]


def test_an_empty_attempt_in_an_lms_is_pointed_out(tmp_path):
    found = read(
        tmp_path, downloads.moodle_responses([*tries(ANA, "Finished"), Sitting(ANA, [("1a", "")], 2)])
    )
    assert first_parts(found) == ["1"]
    assert "row 3" in said(found.warnings)[0] and "no answers" in said(found.warnings)[0]


def test_two_copies_filled_in_by_two_people_combine(tmp_path):
    found = read(tmp_path, f"{HEADER}417,,,1,2,", f"{HEADER}417,,,,2,3")
    assert attempts(found) == {"Ana": [parts("1", "2", "3")]}
    assert found.submissions[0].attempts[0].source == "file1.csv, row 2; file2.csv, row 2"


def test_a_part_answered_again_starts_an_attempt_that_keeps_the_other_files_parts(tmp_path):
    quiz = downloads.moodle_responses(tries(ANA, "Finished", "Finished")[::-1])
    found = read(tmp_path, quiz, "id,1b,2a\n417,8,9")
    assert attempts(found) == {"Ana": [parts("1", "8", "9"), parts("2", "8", "9")]}
    assert not found.submissions[0].doubt


def test_a_typed_answer_keeps_the_picture_of_the_scanned_one_that_it_replaces(tmp_path):
    scanned = f"id,name,sheet,part,answer,status,picture\n417,,{CODES[0]},1a,5,confirm,pictures/a.jpg"
    answer = read(tmp_path, scanned, "id,1a\n417,6").submissions[0].attempts[0].answers["1a"]
    assert (answer.text, answer.picture) == ("6", "pictures/a.jpg")


def test_a_later_download_of_the_same_quiz_repeats_nothing(tmp_path):
    both = tries(ANA, "Finished", "Finished")
    assert first_parts(read(tmp_path, *map(downloads.canvas_classic, (both, both[:1])))) == ["1", "2"]


def test_a_number_orders_one_files_attempts_and_a_time_orders_two_files(tmp_path):
    head, late, early = "id,attempt,time,1a\n", "417,1,2027-03-02 10:00,7\n", "417,2,2027-03-01 10:00,8\n"
    assert first_parts(read(tmp_path, head + early + late)) == ["7", "8"]
    assert first_parts(read(tmp_path, head + late, head + early)) == ["8", "7"]
    unnumbered = "id,time,1a\n417,2027-03-01 10:00,8"
    for files in permutations((head + late, unnumbered)):
        assert first_parts(read(tmp_path, *files)) == ["8", "7"]


def test_a_table_on_one_sheet_and_an_attempt_on_another_wait_for_a_choice(tmp_path):
    table, attempt = f"id,sheet,1a\n417,{CODES[3]},5", f"id,sheet,attempt,1a\n417,{CODES[0]},1,6"
    for files in permutations((table, attempt)):
        found = read(tmp_path, *files)
        assert [(row.source, row.owner) for row in found.unmatched] == [("file1.csv, row 2", ANA)]


def test_an_attempt_on_another_sheet_keeps_its_own_beam(tmp_path):
    (ana,) = read(tmp_path, f"id,sheet,attempt,1a\n417,{CODES[3]},2,5\n417,{CODES[0]},1,5").submissions
    first, last = (attempt.answers["1a"].variant for attempt in ana.attempts)
    assert (first.code, last, ana.sheet.code) == (CODES[0], None, CODES[3])


@pytest.mark.parametrize(
    "text",
    [
        "24 February 2021  1:03 PM",
        "Wednesday, 24 February 2021, 1:03 PM",
        "24. Februar 2021 13:03",
        "mar., 24 de febrero de 2021, 13:03",
        "24 février 2021 13:03",
        "2021年02月24日 13:03",
        "2021-02-24 13:03:00 UTC",
        "2021-02-24T14:03:00+01:00",
        "2021/02/24 5:03:00 AM PST",
        "2021/02/24 2:03:00 PM GMT+1",
        "2/24/21 1:03 p.m.",
        "24/02/2021 13:03",
        "24.02.2021 13:03",
        "Feb 24, 2021 1:03 PM",
        "44251.54375",
        "1614171780",
        "1614171780000",
        "24 lutego 2021, 13:03",
        "24 Şubat 2021, 1:03 ÖS",
        "24 Φεβρουαρίου 2021 1:03 μ.μ.",
        "24 فبراير 2021، 1:03 PM",
        "2021(e)ko otsailaren 24(e)an, 13:03(e)tan",
        "24 2월 2021, 1:03 PM",
        "2021. 2. 24. 오후 1:03",
        "2021/2/24 下午1:03",
        "2021 vasario 24, 13:03",
    ],
)
def test_times_are_read_as_the_systems_write_them(text):
    assert read_times([text])[text] == (datetime(2021, 2, 24, 13, 3),) * 2


@pytest.mark.parametrize(
    ("other", "order"), [("25/1/2025", ["2", "1"]), ("1/25/2025", ["1", "2"]), ("", ["1", "2"])]
)
def test_one_clear_date_settles_day_and_month_and_otherwise_there_is_doubt(other, order, tmp_path):
    found = read(tmp_path, f"id,date,1a\n417,3/4/2025,1\n417,4/3/2025,2\n862,{other},3")
    assert (first_parts(found), bool(found.submissions[0].doubt)) == (order, not other)


def test_unknown_halves_of_the_day_leave_the_order_in_doubt(tmp_path):
    found = read(tmp_path, "id,time,1a\n417,2026/03/02 11:40 qq,1\n417,2026/03/02 1:10 zz,2")
    assert "No attempt number or time" in found.submissions[0].doubt


@pytest.mark.parametrize(
    "clocks",
    [
        ["12:05 AM", "1:15 AM", "11:40 AM", "12:30 PM", "1:15 PM", "11:59 PM"],
        ["12:05 a. m.", "1:15 a. m.", "12:30 p. m.", "1:15 p. m."],
        ["午前12:05", "午前1:15", "午後12:30", "午後1:15"],
        ["11:40 PG", "12:30 PTG", "1:15 PTG"],
        ["11:40 ص غرينتش+3", "12:30 م غرينتش+3", "1:15 م غرينتش+3"],
        ["12:30 PM", "1:15 PM"],
        ["11:40 IST", "12:30 IST"],
        ["klo 9.05.00", "klo 12.30.00", "klo 13.15.00"],
        ["9 h 05", "12 h 30", "13 h 15"],
    ],
)
def test_twelve_oclock_starts_its_half_of_the_day(clocks, tmp_path):
    rows = [f"417,2026/03/02 {clock},{n}" for n, clock in enumerate(clocks)]
    found = read(tmp_path, "\n".join(["id,time,1a", *reversed(rows)]))
    assert (first_parts(found), found.submissions[0].doubt) == ([str(n) for n in range(len(rows))], "")
