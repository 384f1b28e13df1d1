"""Answers and decisions stay with the sheet that they were given for, whatever is built afterwards."""

import pytest

from gradekit.exams.key.model import Student
from tests.lms.downloads import Sitting, as_csv, moodle_responses
from tests.services.record.folders import FIRST, SECOND, Folder

CHANGES = {
    "a reroll": lambda exam: exam.built("--reroll", "1001"),
    "another seed": lambda exam: (exam.change("exam.toml", '"s"', '"t"'), exam.built("--force")),
    "a part less": lambda exam: (
        exam.change("exam.toml", "working", 'only = ["a", "c"]\nworking'),
        exam.built("--force"),
    ),
    "a problem in front": lambda exam: (
        exam.change("exam.toml", FIRST, SECOND + FIRST),
        exam.built("--force"),
    ),
    "other points too": lambda exam: (
        exam.change("exam.toml", '"s"\n' + FIRST, '"t"\n' + FIRST + "points = 50"),
        exam.built("--force"),
    ),
}


@pytest.mark.parametrize("change", CHANGES)
def test_answers_with_no_code_and_their_marks_outlast_a_build(exam, change):
    """None of these answers is right, so nothing but memory ties them to their sheet."""
    answers = exam.write("a.csv", "id,1a,1b,1c", f"1001,{exam.right('1001', -1)}")
    exam.write("built/overrides.csv", "id,part,points", "1001,1d,2.5")
    assert exam.grade(answers) == ["7.5", "", ""]
    CHANGES[change](exam)
    assert "Ana Lee (1001). Those answers stay with the old sheet" in exam.said.err
    exam.write("a.csv", "id,1c,1b,1a", "1001," + ",".join(answers.read_text().split()[1].split(",")[:0:-1]))
    assert exam.grade(answers) == exam.grade() == ["7.5", "", ""]
    assert exam.table("grades")[0]["max_points"] == "13" and "No marks have changed" in exam.said.out


def test_a_row_for_the_new_sheet_is_graded_on_that(exam):
    answers = exam.write("a.csv", "id,1a,1b,1c", f"1001,{exam.right('1001')}")
    exam.write("built/overrides.csv", "id,part,points", "1001,1d,3")
    exam.grade(answers)
    exam.built("--reroll", "1001")
    exam.write("a.csv", "id,1a,1b,1c", f"1001,{exam.right('1001', -1)}")
    assert exam.grade()[0] == "5" and "that was for sheet" in exam.causes("1001")
    stale = next(row for row in exam.table("review") if row["part"] == "1d")
    exam.write(
        "built/overrides.csv",
        ",".join(stale),
        ",".join((stale | {"points": "3", "cause": "", "source": ""}).values()),
    )
    assert exam.grade()[0] == "8" and not exam.causes("1001")


def test_answers_that_were_never_graded_go_to_the_sheet_that_they_fit(exam):
    answers = exam.write("a.csv", "id,1a,1b,1c", f"1001,{exam.right('1001')}")
    exam.built("--reroll", "1001")
    assert exam.grade(answers)[0] == "10" and "They were graded against it" in exam.causes("1001")


def test_papers_on_an_old_and_a_new_sheet_wait_for_a_choice(exam):
    old = exam.write(
        "old.csv", "id,sheet,1a,1b,1c", f"1001,{exam.sheet('1001')['code']},{exam.right('1001')}"
    )
    exam.built("--reroll", "1001")
    code = exam.sheet("1001")["code"]
    new = exam.write("new.csv", "id,sheet,1a,1b,1c", f"1001,{code},{exam.right('1001', -1)}")
    assert exam.grade(old, new)[0] == "5" and "has other answers in new.csv, row 2" in exam.causes("1001")
    exam.write("built/matches.csv", "id,given_id,given_name,given_sheet,source", f"ignore,1001,,{code},")
    assert exam.grade()[0] == "10"


def test_each_sheet_keeps_the_rules_that_it_was_issued_with(tmp_path, gradekit):
    exam = Folder(tmp_path, gradekit)
    lenient = FIRST + 'grading.sign = "ignored"\n'
    exam.write("exam.toml", f'seed = "s"\n{lenient}{SECOND}')
    answers = exam.write("a.csv", "id,1a,1b,1c,2a,2b,2c", f"1001,{exam.built().right('1001', -1)}")
    exam.write("built/rules.toml", '[grading]\ndrop = ["1d"]')
    assert exam.grade(answers, "--rules", exam.out / "rules.toml")[0] == "25"
    exam.write("exam.toml", f'seed = "s"\n{SECOND}{lenient}')
    assert exam.built("--force").grade()[0] == "25"


def test_a_hand_mark_out_of_other_points_waits_until_its_maximum_is_put_right(exam):
    exam.change(
        "built/hand_marks.csv", f"{exam.sheet('1001')['code']},1d,3,", f"{exam.sheet('1001')['code']},1d,3,3"
    )
    assert exam.grade(exam.write("a.csv", "id,1a", "1001,0"))[0] == "3"
    exam.change("exam.toml", "working = 3", "working = 2")
    assert "3 -> 0" in exam.built("--force").said.out
    assert exam.grade()[0] == "0" and "that was out of 3, and the part is now worth 2" in exam.said.err
    assert "(the points that were set wait for review)" in exam.said.out
    exam.change("built/hand_marks.csv", "1d,3,3", "1d,2,2")
    assert exam.grade()[0] == "2"


def test_hand_marks_alone_stay_on_the_sheet_that_was_marked(exam):
    exam.write("built/overrides.csv", "id,part,points", "1002,1d,2")
    assert exam.grade() == exam.built("--reroll", "1002").grade() == ["", "2", ""]


def test_a_corrected_id_keeps_its_sheet_answers_and_decisions(exam):
    code = exam.sheet("1002")["code"]
    exam.write("built/adjustments.csv", "id,change", "1002,+1")
    assert exam.grade(exam.write("a.csv", "id,1a,1b,1c", f"1002,{exam.right('1002')}")) == ["", "11", ""]
    exam.change("roster.csv", "1002", "1020")
    assert "Ben Ruiz from 1002 to 1020" in exam.built().said.err and exam.sheet("1020")["code"] == code
    assert exam.grade() == ["", "11", ""] and "No marks have changed" in exam.said.out


def test_a_namesake_with_another_email_is_a_new_student(exam):
    exam.write("roster.csv", "id,name,email", "1001,Ana Lee,ana@x.edu")
    code = exam.built().sheet("1001")["code"]
    exam.write("roster.csv", "id,name,email", "2001,Ana Lee,alee@x.edu")
    assert exam.built().sheet("2001")["code"] != code == exam.sheet("1001")["code"]


@pytest.mark.parametrize("columns", ["id", "id,name", "id,sheet"])
def test_swapped_ids_leave_everything_with_the_student(exam, columns):
    cells = {"id": "1001", "name": "Ana Lee", "sheet": exam.sheet("1001")["code"]}
    row = ",".join(cells[name] for name in columns.split(","))
    exam.write("built/overrides.csv", "id,part,points", "1001,1d,3")
    exam.grade(exam.write("a.csv", f"{columns},1a,1b,1c", f"{row},{exam.right('1001', -1)}"))
    exam.write("roster.csv", "id,name", "1002,Ana Lee", "1001,Ben Ruiz", "1003,Cy Dunn")
    assert exam.built().sheet("1002")["code"] == cells["sheet"]
    assert exam.grade() == ["8", "", ""] and exam.table("grades")[0]["name"] == "Ana Lee"
    assert "No marks have changed" in exam.said.out


def test_after_a_swap_a_row_with_no_name_goes_to_the_sheet_that_it_fits(exam):
    answers = exam.write("a.csv", "id,1a,1b,1c", f"1001,{exam.right('1001')}")
    exam.write("roster.csv", "id,name", "1002,Ana Lee", "1001,Ben Ruiz", "1003,Cy Dunn")
    assert exam.built().grade(answers) == ["10", "", ""]
    assert "was their ID when the sheets were printed" in exam.causes("1002")


@pytest.mark.parametrize("change", ["a part less", "a problem in front", "other points too"])
def test_a_quiz_of_the_old_beams_is_graded_by_the_old_parts_and_points(exam, change):
    tags = (f"[gradekit {exam.sheet('1002')['code']}-{part}]" for part in ("1a", "1b", "1c"))
    sitting = Sitting(Student("1001", "Ana Lee"), list(zip(tags, exam.right("1002").split(","), strict=True)))
    stranger = Sitting(Student("77", "Quentin Xu"), sitting.answers)
    (quiz := exam.place / "quiz.csv").write_bytes(as_csv(moodle_responses([sitting, stranger])))
    CHANGES[change](exam)
    assert exam.grade(quiz) == ["10", "", ""] and exam.table("grades")[0]["max_points"] == "13"
    assert "not on the roster" in exam.causes("")


def test_a_swap_that_was_the_mend_moves_the_answers_and_says_so(exam):
    """Ben typed his true ID, which the roster had given to Ana."""
    assert exam.grade(exam.write("a.csv", "id,1a,1b,1c", f"1001,{exam.right('1002')}"))[1] == ""
    exam.write("roster.csv", "id,name", "1002,Ana Lee", "1001,Ben Ruiz", "1003,Cy Dunn")
    assert "answers moved to Ben Ruiz (1001)" in exam.built().said.out
    assert exam.grade() == ["", "10", ""]


@pytest.mark.parametrize("sat", ["1001", "1002"], ids=["her sheet", "his own, with her code"])
def test_a_row_that_is_matched_is_graded_on_the_sheet_that_it_fits(exam, sat):
    code = exam.sheet("1001")["code"]
    answers = exam.write("a.csv", "id,sheet,1a,1b,1c", f"1002,{code},{exam.right(sat)}", "1003,,1,,")
    exam.write("built/matches.csv", "id,given_id,given_name,given_sheet,source", f"1002,1002,,{code},")
    assert exam.grade(answers) == ["", "10", "0"]
    assert exam.table("grades")[1]["sheet"] == exam.sheet(sat)["code"]


def test_a_mark_on_the_row_of_a_sheet_that_another_sat_gives_its_holder_no_grade(exam):
    code = exam.sheet("1001")["code"]
    exam.write("built/matches.csv", "id,given_id,given_name,given_sheet,source", f"1002,1002,,{code},")
    exam.change("built/hand_marks.csv", f"{code},1d,3,", f"{code},1d,3,3")
    assert exam.grade(exam.write("a.csv", "id,sheet,1a,1b,1c", f"1002,{code},{exam.right('1001')}")) == [
        "",
        "10",
        "",
    ]
    assert "their sheet was sat by Ben Ruiz" in exam.causes("1001")


def test_going_back_to_an_exam_after_a_swap_gives_nobody_a_classmates_answers(exam):
    exam.grade(
        exam.write("a.csv", "id,sheet,1a,1b,1c", f"1001,{exam.sheet('1001')['code']},{exam.right('1001')}")
    )
    exam.change("exam.toml", '"s"', '"t"')
    exam.built("--force").write("roster.csv", "id,name", "1002,Ana Lee", "1001,Ben Ruiz", "1003,Cy Dunn")
    exam.built().change("exam.toml", '"t"', '"s"')
    assert exam.built("--force").grade() == ["10", "", ""]
