import html
import re
import subprocess

import pytest

from gradekit.exams.key.model import Student
from tests.pdfs import ENGINES
from tests.services.grading.classes import AWKWARD, CODES, RIGHT, Course, awkward_course, small_key
from tests.support import csv_rows, needs


def words_of(path):
    """What a reader sees, without its spacing."""
    if path.suffix == ".pdf":
        text = subprocess.run(
            ["pdftotext", "-raw", path, "-"], capture_output=True, check=True
        ).stdout.decode()
    else:
        text = html.unescape(re.sub("<[^>]*>", "", path.read_text(encoding="utf-8")))
    return squeezed(text)


def squeezed(text):
    return re.sub(r"[\s\u200b]", "", text)


@needs("pdftotext")
@pytest.mark.parametrize("engine", ENGINES)
def test_each_student_gets_their_own_marks_and_nobody_elses(course, engine):
    course.grade("--feedback", "--engine", engine)
    for suffix in ("pdf", "html"):
        ana, chen, joao = map(words_of, sorted((course.graded / "feedback").glob(f"*.{suffix}")))
        for wanted in ("Your score: 1.5 of 3 points (50%)", "see my paper", "Wrong sign", "Worked solutions"):
            assert squeezed(wanted) in joao
        assert "Workedsolutions" not in ana
        assert "Noanswers" in chen
        assert "Problem" not in chen
        for text, code, student in zip((ana, joao, chen), CODES, ("00417", "b22", "903"), strict=False):
            assert [each for each in CODES if each in text] == [code]
            assert re.findall("ID(00417|b22|903)", text) == [student]


def test_only_the_problems_that_were_missed_are_worked(course):
    course.write("overrides.csv", "id,part,points,comment\nb22,1b,1,Fine on paper\n")
    course.grade("--feedback", "--engine", "none")
    marks, solutions = words_of(course.graded / "feedback" / "João-Conceição-b22.html").split(
        "Workedsolutions"
    )
    assert "Fineonpaper" in marks
    assert re.findall(r"Problem(\d)", solutions) == ["2"]


@needs("pdftotext")
@pytest.mark.parametrize("engine", ENGINES)
def test_names_and_answers_stay_text_in_feedback(tmp_path, gradekit, engine):
    course = awkward_course(tmp_path, gradekit)
    course.grade("--feedback", "--engine", engine)
    for number, text in enumerate(AWKWARD):
        pages = list((course.graded / "feedback").glob(f"*s{number}.*"))
        assert len(pages) == 2
        for path in pages:
            assert b"<script" not in path.read_bytes()
            assert f"(a){squeezed(text)}" in words_of(path)
            assert f"{squeezed(text)}·ID" in words_of(path)


def test_a_spreadsheet_runs_no_name_or_answer_and_still_sees_numbers(tmp_path, gradekit):
    course = awkward_course(tmp_path, gradekit)
    course.grade()
    assert [course.mark("s1", "1a")[column] for column in ("name", "typed")] == ["'=1+1"] * 2
    assert [course.mark("s1", "2a")[column] for column in ("typed", "expected")] == ["-47.6", "-8"]
    for name in ("grades.csv", "marks.csv", "review.csv"):
        assert not [cell for row in course.table(name) for cell in row.values() if cell.startswith("=")]


def test_file_names_stay_apart_and_inside_the_folder(tmp_path, gradekit):
    course = Course(tmp_path / "exam", gradekit, small_key([Student("../a"), Student("a/"), Student("A.")]))
    course.hand_in((CODES[0], *RIGHT[0]), header=("sheet", "1a", "1b", "2a"))
    course.grade("--feedback", "--engine", "none")
    assert sorted(path.name for path in (course.graded / "feedback").iterdir()) == [
        "A-3.html",
        "a-2.html",
        "a.html",
    ]


def test_the_slipped_step_stands_beside_the_right_one_and_the_report_says_who(course):
    # PL³/8 for PL³/3, with 12 kN on 2 m.
    course.hand_in(("00417", "6", "18", "-1.5"))
    course.grade("--feedback", "--engine", "none")
    page = words_of(next((course.graded / "feedback").glob("*Ana*.html")))
    assert "Yours:−(12)(2)38=−12" in page and "Right:−(12)(2)33=−32" in page
    assert "WhoAnaSilva(00417)" in words_of(course.graded / "report.html")
    assert csv_rows(course.graded / "marks.csv")[2]["mistake"] == "wrong factor"
