"""The folder gives the result, and whatever was brought in can be taken out."""

import shutil

import pytest

from tests.scanning.papers import ANA, BEN, SPARE, build_exam, negated
from tests.support import csv_rows


def test_the_folder_alone_gives_the_last_result_with_its_rules_and_columns(exam, tmp_path):
    answers = exam.write("far/a.csv", "id,first,1b,1c", f"1001,{exam.right('1001', -1)}")
    rules = exam.write("far/lenient.toml", '[grading]\nsign = "ignored"')
    assert exam.grade(answers, "--rules", rules, "--column", "first=1a")[0] == "10"
    shutil.rmtree(answers.parent)
    exam.out = shutil.move(exam.out, tmp_path / "elsewhere")
    assert exam.grade()[0] == "10" and "as lenient.toml changes them" in exam.said.out
    assert "a.csv was read from the folder's copy" in exam.said.out


def test_a_command_that_names_files_uses_those_alone_and_says_what_else_there_is(exam):
    exam.write("built/answer_files/dropped.csv", "id,1a,1b,1c", f"1002,{exam.right('1002', -1)}")
    exam.write("built/rules.toml", '[grading]\nsign = "ignored"')
    first, second = (
        exam.write(f"{id_}.csv", "id,1a,1b,1c", f"{id_},{exam.right(id_)}") for id_ in ("1001", "1003")
    )
    exam.grade(first)
    assert exam.grade(second) == ["", "", "10"]
    assert "also holds answer_files/dropped.csv and rules.toml" in exam.said.err
    assert exam.grade() == ["", "10", "10"]
    assert exam.grade(first, "--out", exam.place / "trial") == exam.grade() == ["", "10", "10"]


def test_a_folder_with_no_answers_is_refused(exam):
    exam.grade(status=2)
    assert "given no answers yet" in exam.said.err and not (exam.out / "graded").exists()


def test_a_files_own_correction_changes_no_other_file_and_goes_with_it(exam):
    first = exam.write("first.csv", "id,1a,1b,1c", f"1001,{exam.right('1001')}")
    a, b, c = exam.right("1002").split(",")
    second = exam.write("second.csv", "id,1a,1b,1c", f"1002,{b},{a},{c}")
    columns = ("--column", "second.csv: 2=1b", "--column", "second.csv: 1b=1a")
    assert exam.grade(first, second, *columns) == exam.grade() == ["10", "10", ""]
    exam.run("sources", exam.out, "--leave-out", "second.csv")
    assert exam.grade() == ["10", "", ""]
    exam.grade(first, "--column", "first.csv: nine=1a", status=2)
    assert 'first.csv has no column "nine"' in exam.said.err


def test_two_files_of_one_name_are_told_apart(exam):
    exam.write("built/answers.csv", "id,1a,1b,1c", "1001,1,,")
    exam.write("built/answer_files/answers.csv", "id,1a,1b,1c", "1002,1,,")
    exam.grade()
    sources = [row["answer_from"] for row in exam.table("origins") if row["part"] == "1a"]
    assert sources == ["answers.csv, row 2", "answer_files/answers.csv, row 2"]


def test_a_file_that_is_put_back_has_its_old_place_in_the_order(exam):
    files = [exam.write(f"{sign}.csv", "id,1a,1b,1c", f"1001,{exam.right('1001', sign)}") for sign in (-1, 1)]
    assert exam.grade(*files)[0] == "10"
    said = exam.run("sources", exam.out, "--leave-out", "1.csv", "--dry-run").out
    assert "Ana Lee (1001): 10 -> 5" in said and exam.grade()[0] == "10"
    exam.run("sources", exam.out, "--leave-out", files[0])
    assert "left out  -1.csv" in exam.run("sources", exam.out).out and exam.grade()[0] == "10"
    exam.built("--reroll", "1001").run("sources", exam.out, "--put-back", files[0])
    assert exam.grade()[0] == "10"
    exam.run("sources", exam.out, "--leave-out", "1.csv")
    assert exam.grade()[0] == "5"
    assert 'not been given "2.csv"' in exam.run("sources", exam.out, "--put-back", "2.csv").err


def test_a_file_that_cannot_be_read_can_still_be_left_out(exam):
    exam.write("built/answer_files/good.csv", "id,1a,1b,1c", "1001,1,,")
    exam.write("built/answer_files/bad.csv", "nothing")
    exam.grade(status=2)
    assert exam.run("sources", exam.out, "--leave-out", "bad.csv").status == 0 and exam.grade()[0] == "0"


@pytest.mark.parametrize("name", ["sources.json", "remembered.json"])
@pytest.mark.parametrize(("text", "cause"), [("{", "damaged"), ('{"format": 2}', "newer version")])
def test_gradekits_own_notes_are_not_passed_over_when_they_cannot_be_read(exam, name, text, cause):
    exam.write(f"built/{name}", text)
    exam.grade(exam.write("a.csv", "id,1a", "1001,1"), status=2)
    assert name in exam.said.err and cause in exam.said.err


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    return build_exam(tmp_path_factory.mktemp("scans") / "quiz")


@pytest.fixture
def paper(printed, tmp_path, monkeypatch):
    monkeypatch.setattr("gradekit.parallel._cores", lambda: 1)
    return printed.copied(tmp_path / "quiz")


def grades(gradekit, paper):
    ran = gradekit("grade", paper.folder)
    assert ran.status == 0, ran.err
    return [(row["points"], row["status"]) for row in csv_rows(paper.folder / "graded" / "grades.csv")]


def test_a_typed_answer_is_not_said_to_be_read_from_the_scan_that_it_replaced(paper, gradekit, tmp_path):
    gradekit("scan", paper.folder, paper.saved("own.png", paper.page(ANA, 1)))
    (tmp_path / "typed.csv").write_text("id,1a\n0041,77\n")
    gradekit("grade", paper.folder, paper.table, tmp_path / "typed.csv")
    assert csv_rows(paper.folder / "graded" / "origins.csv")[0]["answer_from"] == (
        f'typed.csv, row 2, in place of "{paper.right(ANA)["1a"]}" '
        "in scanned/answers.csv, row 2, read from own.png"
    )


def test_a_batch_of_scans_goes_out_and_comes_back_with_what_was_decided_on_it(paper, gradekit):
    other = {part: negated(text) for part, text in paper.right(ANA).items()}
    gradekit("scan", paper.folder, paper.saved("own.png", paper.page(ANA, 1)))
    paper.edit({(ANA, "1a"): {"answer": paper.right(ANA)["1a"], "status": "confirmed"}})
    table, before = paper.table.read_bytes(), grades(gradekit, paper)
    gradekit("scan", paper.folder, paper.saved("wrong.tif", paper.page(ANA, 1, other), paper.page(BEN, 1)))
    paper.edit({(BEN, "1a"): {"answer": "77", "status": "confirmed"}})
    both = paper.table.read_bytes()
    assert grades(gradekit, paper) != before
    review = csv_rows(paper.folder / "graded" / "review.csv")
    overtaken = [(row["id"], row["part"]) for row in review if "showed other writing" in row["cause"]]
    assert overtaken == [("0041", "1a")]
    gradekit("sources", paper.folder, "--leave-out", "wrong.tif")
    assert (paper.table.read_bytes(), grades(gradekit, paper)) == (table, before)
    assert (
        csv_rows(paper.folder / "graded" / "origins.csv")[0]["answer_from"]
        == "scanned/answers.csv, row 2, read from own.png"
    )
    gradekit("sources", paper.folder, "--leave-out", "own.png")
    assert grades(gradekit, paper) == [("", "")] * 2
    gradekit("sources", paper.folder, "--put-back", "own.png")
    gradekit("scan", paper.folder, paper.folder.parent / "scans" / "wrong.tif")
    assert paper.table.read_bytes() == both


def test_whoever_sat_a_classmates_sheet_keeps_it_through_the_next_batch(paper, gradekit):
    gradekit("scan", paper.folder, paper.saved("one.png", paper.page(ANA, 1)))
    cells = {"id": "0042", "name": "", "status": "confirmed"}
    paper.edit({(ANA, part): cells | {"answer": text} for part, text in paper.right(ANA).items()})
    gradekit("scan", paper.folder, paper.saved("two.png", paper.page(ANA, 2)))
    assert {row["id"] for row in csv_rows(paper.table)} == {"0042"}
    ana, ben = grades(gradekit, paper)
    assert ana == ("", "") and float(ben[0]) >= 10


def test_a_blank_scan_is_no_zero_until_a_person_says_what_it_is(paper, gradekit):
    gradekit(
        "scan", paper.folder, paper.saved("blank.tif", *(paper.page(who, 1, {}) for who in (ANA, BEN, SPARE)))
    )
    assert grades(gradekit, paper) == [("", "")] * 3
    rows = "0041,Absent", "0042,present", f"{paper.sheets[SPARE]['code']},unused"
    (paper.folder / "attendance.csv").write_text("\n".join(["id,status", *rows]))
    assert grades(gradekit, paper) == [("", "absent"), ("0", "")]
    assert {row["id"] for row in csv_rows(paper.folder / "graded" / "review.csv")} == {"0042"}
    gradekit("scan", paper.folder, paper.saved("late.png", paper.page(ANA, 1)))
    assert grades(gradekit, paper)[0][1] == ""
    assert (
        "says absent, but answers have come in since" in (paper.folder / "graded" / "review.csv").read_text()
    )
