"""What users stored with a release must open whole and grade alike, in every later version."""

import json
import shutil

import pytest

from gradekit.exams.key.file import read_key
from tests.pdfs import pages_of, squeezed
from tests.support import CASES, csv_rows


@pytest.fixture
def stored(tmp_path):
    shutil.copytree(CASES / "format-1", tmp_path, dirs_exist_ok=True)
    return tmp_path


def sheets_in(folder):
    return json.loads((folder / "key.json").read_text(encoding="utf-8"))["sheets"]


def test_the_key_grades_alike(stored, gradekit):
    assert gradekit("grade", stored, stored / "answers.csv").status == 0
    marks = [(row["verdict"], row["points"]) for row in csv_rows(stored / "graded" / "marks.csv")]
    # Ana's 1a is 2% above 18(4). João's keys are 20(3) = 60, and -20(27)/(3 EI) = -9 mm within 0.1 mm.
    assert [verdict for verdict, _ in marks[:14]] == ["correct"] * 14
    assert marks[14:18] == [("wrong_sign", "0.5"), ("correct", "2"), ("wrong", "0"), ("overridden", "1.5")]
    assert [row["points"] for row in csv_rows(stored / "graded" / "grades.csv")] == ["30", "4", ""]


def test_the_record_still_shows_what_has_changed(stored, gradekit):
    shutil.copytree(CASES / "format-1-record", stored / "graded")
    answers = stored / "answers.csv"
    assert "No marks have changed" in gradekit("grade", stored, answers, "--dry-run").out
    answers.write_bytes(answers.read_bytes().replace(b",-60,", b",60,"))
    # His reaction now has the right sign, and gets 2 points in place of 0.5.
    assert "(00862): 4 -> 5.5" in gradekit("grade", stored, answers).out


def test_the_key_prints(stored, gradekit):
    assert gradekit("print", stored, "--solutions", "--engine", "typst").status == 0
    first = pages_of(stored / "sheets.pdf")[0]
    for words in ("Quiz 1", "Ana Lee", "E7WCWT", "18 kN", "moment-area", "that the wall at", "within 2%"):
        assert squeezed(words) in first


def test_the_exam_is_still_the_one_that_was_issued(stored, gradekit):
    issued = sheets_in(stored)
    with (stored / "roster.csv").open("a", encoding="utf-8") as roster:
        roster.write("02001,Late Comer,late@example.edu\n")
    options = ("--roster", stored / "roster.csv", "--spares", 1, "--out", stored, "--engine", "none")
    assert gradekit("build", stored / "exam.toml", *options).status == 0
    assert [sheet for sheet in sheets_in(stored) if sheet in issued] == issued
    assert len(sheets_in(stored)) == 5


def test_the_beam(stored, gradekit):
    tip = json.loads(gradekit("solve", stored / "beam.toml", "--json").out)["points"][-1]
    # Kassimali's example 6.8 gives 1.1 in.
    assert tip["deflection"]["value"] * 12 == pytest.approx(-1.10069, abs=1e-5)


@pytest.mark.parametrize("fixture", ["format-1", "format-1-pi", "format-2", "format-2-options", "format-4"])
def test_a_new_title_needs_no_force_and_changes_no_sheet(tmp_path, gradekit, fixture):
    shutil.copytree(CASES / fixture, tmp_path, dirs_exist_ok=True)
    issued, exam = read_key(tmp_path / "key.json").sheets, tmp_path / "exam.toml"
    exam.write_text(exam.read_text("utf-8").replace('title = "', 'title = "Mended: ', 1), "utf-8")
    options = ("--roster", tmp_path / "roster.csv", "--out", tmp_path, "--engine", "none")
    assert gradekit("build", exam, *options).status == 0
    key = read_key(tmp_path / "key.json")
    assert (key.sheets, key.heading.title[:7]) == (issued, "Mended:")


@pytest.mark.parametrize(
    ("fixture", "points"),
    [
        # Ana has 10 and 2.5 by hand. Ben's row was matched, and has two parts right once signs are ignored.
        ("format-2-app", ["12.5", "6", "4", ""]),
        # Ben's third part was then corrected, Cy lost a quarter, and the exam lost two parts.
        ("format-3", ["12.5", "10", "3", ""]),
    ],
)
def test_a_folder_that_the_app_left_gives_its_marks_with_no_files_named(tmp_path, gradekit, fixture, points):
    shutil.copytree(CASES / fixture, tmp_path, dirs_exist_ok=True)
    for __ in range(2):
        assert "No marks have changed" in gradekit("grade", tmp_path).out
        assert [row["points"] for row in csv_rows(tmp_path / "graded" / "grades.csv")] == points
    assert "Ana Lee (1001): 12.5 -> 2.5" in gradekit("sources", tmp_path, "--put-back", "wrong.csv").out


def test_a_key_with_the_further_topics_grades_alike_and_prints_with_no_other_file(tmp_path, gradekit):
    for name in ("key.json", "answers.csv"):
        shutil.copy(CASES / "format-4" / name, tmp_path)
    assert gradekit("grade", tmp_path, tmp_path / "answers.csv").status == 0
    # Ana took 60/sin 60° for the rod's force, and went on with it. The rest was worked by hand.
    verdicts = [row["verdict"] for row in csv_rows(tmp_path / "graded" / "marks.csv")]
    assert verdicts == ["known_mistake", "carried_forward", *["correct"] * 11]
    assert gradekit("print", tmp_path, "--solutions", "--engine", "typst").status == 0
    printed = "".join(pages_of(tmp_path / "sheets.pdf"))
    for words in (
        "clockwise on their span",
        "Axles of",
        "warmer",
        "rotational spring",
        "moment distribution",
    ):
        assert squeezed(words) in printed
