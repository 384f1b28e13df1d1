import hashlib
import json

import pytest

from tests.services.grading.classes import CODES, RIGHT, STUDENTS, Course, small_key


def test_grades_has_every_student_and_no_unused_sheet(course):
    course.grade()
    assert [list(row.values()) for row in course.table("grades.csv")] == [
        ["00417", "Ana Silva", CODES[0], "3", "3", "100", "2", "1", "", "", "0"],
        ["b22", "João Conceição", CODES[1], "1.5", "3", "50", "1", "0.5", "", "", "0"],
        ["903", "Chen Wei", CODES[2], "", "3", "", "", "", "", "", ""],
    ]
    header = "id,name,sheet,points,max_points,percent,problem_1,problem_2,section,status,adjustment"
    assert ",".join(course.table("grades.csv")[0]) == header


def test_marks_say_what_was_typed_and_expected(course):
    course.grade()
    mark = course.mark("b22", "2a")
    assert ",".join(mark) == "id,name,sheet,part,typed,expected,unit,verdict,points,max_points,reason,mistake"
    assert list(mark.values())[3:10] == ["2a", "8", "-8", "mm", "wrong_sign", "0.5", "1"]
    assert mark["reason"]


def test_nobody_is_passed_over_in_silence(course):
    course.hand_in(("b22", "12", "see my paper", "8"), ("55555", *RIGHT[0]))
    ran = course.grade()
    review = [(row["id"], row["part"], row["points"]) for row in course.table("review.csv")]
    assert review == [("55555", "", ""), ("b22", "1b", ""), ("00417", "", ""), ("903", "", "")]
    assert "Graded 1 of 3 students" in ran.out
    assert "Ana Silva (00417) and Chen Wei (903)" in ran.out


def test_a_part_without_a_column_is_warned_of(course):
    course.hand_in(("00417", "6", "18"), header=("id", "1a", "1b"))
    assert "2a" in course.grade().err
    assert course.mark("00417", "2a")["verdict"] == "blank"


def test_a_column_can_be_named(course):
    course.hand_in(("00417", *RIGHT[0]), header=("id", "1a", "1b", "the tip"))
    course.grade("--column", "the tip=2a")
    assert course.points()["00417"] == "3"


def test_unnamed_sheets_are_graded_by_their_codes(tmp_path, gradekit):
    course = Course(tmp_path, gradekit, small_key([None] * 4))
    course.hand_in((CODES[2], *RIGHT[2]), header=("sheet", "1a", "1b", "2a"))
    course.write("overrides.csv", f"id,part,points,comment\n{CODES[3].lower()},1a,1,on paper\n")
    course.grade()
    assert course.points() == {CODES[2]: "3", CODES[3]: "1"}
    assert course.table("review.csv") == []


@pytest.mark.parametrize(("rule", "points"), [("last", "1"), ("first", "2"), ("best", "3")])
def test_the_rules_choose_the_attempt(course, rule, points):
    attempts = [("00417", 3, "6", "", ""), ("00417", 1, "6", "18", ""), ("00417", 2, *RIGHT[0])]
    course.hand_in(*attempts, header=("id", "attempt", "1a", "1b", "2a"))
    course.grade("--rules", course.write("rules.toml", f'[grading]\nattempt = "{rule}"'))
    assert course.points()["00417"] == points


def test_a_dropped_part_counts_for_nobody_and_a_given_one_for_all_who_sat(course):
    course.grade("--rules", course.write("rules.toml", '[grading]\ndrop = ["1b"]\ngive = ["2a"]'))
    rows = [(row["points"], row["max_points"], row["percent"]) for row in course.table("grades.csv")]
    assert rows == [("2", "2", "100"), ("2", "2", "100"), ("", "2", "")]
    assert [row["id"] for row in course.table("review.csv")] == ["903"]


def test_every_part_can_be_dropped(course):
    course.grade("--rules", course.write("rules.toml", '[grading]\ndrop = ["1", "2"]'))
    assert list(course.table("grades.csv")[0].values())[3:6] == ["0", "0", ""]


@pytest.mark.parametrize(
    "text",
    [
        'seed = "s"\n[grading]\nsign = "ignored"\n[[problems]]\ntemplate = "moved_away.toml"',
        'seed = "s"\nproblems = [{family = "gerber"}, {family = "gerber", grading.sign = "ignored"}]',
    ],
)
def test_an_exam_file_serves_as_rules(course, text):
    course.grade("--rules", course.write("exam.toml", text))
    assert course.mark("b22", "2a")["verdict"] == "correct"


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "no rules"), ('tolerance = "2%"', "[grading]"), ('[grading]\ndrop = ["7c"]', '"7c"')],
)
def test_bad_rules_are_refused(course, text, cause):
    ran = course.grade("--rules", course.write("rules.toml", text), status=2)
    assert "rules.toml" in ran.err
    assert cause in ran.err
    assert not course.graded.exists()


def test_the_record_explains_the_marks(course):
    rules = course.write("rules.toml", '[grading.for.2a]\ntolerance = "5%"')
    overrides = course.write("overrides.csv", "id,part,points,comment\nb22,1b,1,seen\n")
    course.grade("--rules", rules)
    record = json.loads((course.graded / "record.json").read_text(encoding="utf-8"))
    files = {
        "key": course.folder / "key.json",
        "answers": course.answers,
        "rules": rules,
        "overrides": overrides,
    }
    for role, path in files.items():
        assert list(record["sha256"][role].values()) == [hashlib.sha256(path.read_bytes()).hexdigest()]
    assert [record["rules"][part]["tolerance"] for part in ("1a", "2a")] == ["within 1%", "within 5%"]
    assert record["version"]


def test_the_gradebook_gets_only_those_who_have_a_grade(course):
    rows = "".join(f"{student.name},{n},{student.id},u{n},A,\n" for n, student in enumerate(STUDENTS, 7001))
    header = "Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (55)\nPoints Possible,,,,,6\n"
    course.grade("--gradebook", course.write("canvas.csv", header + rows))
    grades = [row["Quiz 1 (55)"] for row in course.table("upload.csv")[1:]]
    assert [grade and float(grade) for grade in grades] == [6, 3, ""]


def test_the_results_never_replace_an_input(course):
    course.answers = course.answers.rename(course.folder / "marks.csv")
    before = course.files()
    assert "would replace this file" in course.grade("--out", course.folder, status=2).err
    assert course.files() == before


def test_a_table_that_nobody_has_filled_in_gives_nobody_a_zero(course):
    course.hand_in(*((student.id, "", "", "") for student in STUDENTS))
    assert "Graded 0 of 3 students" in course.grade().out
    assert set(course.points().values()) == {""}


def test_a_sheet_with_no_name_is_missed_from_the_upload_aloud(course):
    course.hand_in((CODES[0], *RIGHT[0]), (CODES[3], *RIGHT[3]), header=("sheet", "1a", "1b", "2a"))
    ran = course.grade("--gradebook", course.write("book.csv", "id,Quiz 1\n00417,"))
    assert f"the upload has no grade for sheet {CODES[3]}" in ran.err


def test_hand_marks_that_were_saved_as_a_workbook_are_pointed_out(course):
    course.write("hand_marks.xlsx", "")
    assert "hand_marks.xlsx was not read. Save it as hand_marks.csv." in course.grade().err


def test_matches_say_whose_a_row_is(course):
    course.hand_in(("55555", *RIGHT[2]), ("00417", *RIGHT[0]))
    course.write("matches.csv", "id,row\n903,2")
    assert 'matches.csv: it needs the columns "id", "given_id"' in course.grade(status=2).err
    course.write("matches.csv", "id,given_id\n903,55555")
    assert (course.grade().err, course.points()["903"]) == ("", "3")
