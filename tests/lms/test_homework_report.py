"""Grading from Moodle's Interactions report.

The files are a real Moodle's, and the scores its gradebook's.
"""

import re
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit.exams.key.file import read_key
from tests.files.damage import mistyped
from tests.support import CASES, csv_rows

HOMEWORK = CASES / "moodle-4.5" / "homework"
REPORT = (HOMEWORK / "interactions.csv").read_text("utf-8-sig")
# Of the 50 points, 1.25 are for a part that a person marks.
IN_THE_GRADEBOOK, MARKED_BY_THE_PAGE = [32.82, 7.18, 4.10, None], 48.75


@pytest.fixture
def grade(gradekit, tmp_path):
    shutil.copy(HOMEWORK / "key.json", tmp_path)

    def graded(report, rules=""):
        if isinstance(report, str):
            (tmp_path / "report.csv").write_text(report, encoding="utf-8")
            report = tmp_path / "report.csv"
        (tmp_path / "mine.toml").write_text(f"[grading]\n{rules}")
        return gradekit("grade", tmp_path, report, "--rules", tmp_path / "mine.toml")

    return graded


def scores(folder):
    points = (row["points"] for row in csv_rows(folder / "graded" / "grades.csv"))
    return [round(100 * float(each) / MARKED_BY_THE_PAGE, 2) if each else None for each in points]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "ods"])
def test_each_download_gives_the_scores_that_the_page_reported(grade, tmp_path, ending):
    assert "Dev Rao" in grade(HOMEWORK / f"interactions.{ending}").err
    assert scores(tmp_path) == IN_THE_GRADEBOOK
    review = [row for row in csv_rows(tmp_path / "graded" / "review.csv") if row["part"]]
    assert len(review) == 3 and ('Because M<0 & "so" on. ' * 15).strip() in review[0].values()


@pytest.mark.parametrize("title", ["Hausaufgabe 0", "1a", "Name", "Versuch"])
def test_any_language_and_any_title(grade, tmp_path, title):
    header, rest = REPORT.split("\n", 1)
    words = {
        "Attempt": "Poging",
        "Started on": "Gestart op",
        "Last accessed on": "Laatst bezocht op",
        "Homework 3": title,
    }
    for english, other in (words | {"Question": "Vraag", "Response": "Reactie", "Result": "Uitslag"}).items():
        header = header.replace(english, other)
    assert grade(f"{header}\n{rest}").status == 0 and scores(tmp_path) == IN_THE_GRADEBOOK


def test_a_report_without_names_or_responses_says_what_to_tick(grade):
    rows = [line.split("\t") for line in REPORT.splitlines()]
    kept = [n for n, heading in enumerate(rows[0]) if "Response" not in heading]
    for report in (
        HOMEWORK / "without_names.csv",
        "\n".join("\t".join(row[n] for n in kept) for row in rows),
    ):
        ran = grade(report)
        assert ran.status == 2 and '"Summary of question"' in ran.err


def test_the_order_of_the_columns_does_not_matter(grade, tmp_path):
    grade("\n".join("\t".join(line.split("\t")[::-1]) for line in REPORT.splitlines()))
    assert scores(tmp_path) == IN_THE_GRADEBOOK


def test_a_late_visit_is_not_a_late_answer(grade, tmp_path):
    ran = grade(REPORT, 'due = "2026-12-01"\nlate = "10%"')
    assert "so they are on time" in ran.err and scores(tmp_path) == IN_THE_GRADEBOOK


def test_new_rules_regrade_it(grade, tmp_path):
    grade(REPORT, 'sign = "ignored"')
    assert csv_rows(tmp_path / "graded" / "grades.csv")[0]["points"] == "18"


def test_a_second_attempt_stands_whole(grade, tmp_path):
    ben = REPORT.splitlines()[2]
    again = ben.replace("\t1\t", "\t2\t").replace("T9JA9R-3a\t23.1\tcorrect", "\t\t")
    ran = grade(f"{REPORT}{again}\n")
    assert csv_rows(tmp_path / "graded" / "grades.csv")[1]["points"] == "2" and "another is better" in ran.err


def test_answers_on_a_sheet_from_before_are_named_and_left_out(grade, tmp_path):
    ran = grade(REPORT.replace("T9JA9R-3a", "E8PD8P-3a"))
    assert "also worked on sheet E8PD8P" in ran.err and scores(tmp_path)[1] == 4.10


def test_a_report_of_another_exam_is_refused(grade):
    ran = grade(re.sub("W7HK4X|T9JA9R", "K7Q4MX", REPORT))
    assert ran.status == 2 and "K7Q4MX" in ran.err


@pytest.mark.parametrize("lost", [{"Question 1"}, {"Response 7"}, {"Question 2", "Response 2", "Result 2"}])
def test_a_lost_column_is_not_taken_for_blank_answers(grade, lost):
    rows = [line.split("\t") for line in REPORT.splitlines()]
    kept = [n for n, heading in enumerate(rows[0]) if heading.strip('"') not in lost]
    ran = grade("\n".join("\t".join(row[n] for n in kept) for row in rows))
    assert ran.status == 2 and "report.csv" in ran.err and f"numbered {min(lost)[-1]}." in ran.err


@settings(max_examples=15)
@given(st.randoms(use_true_random=True))
def test_a_damaged_cell_is_refused_or_changes_no_other_students_score(grade, tmp_path, dice):
    rows = [line.split("\t") for line in REPORT.splitlines()]
    row, column = dice.randrange(4), dice.randrange(len(rows[0]))
    pieces = [*",;|&-.²٣ ", "1a", "9" * 5000, "&#0;", "&#99999999999;", ".2", "drawn:", "T9JA9R-9z"]
    rows[row][column] = '"{}"'.format(mistyped(dice, rows[row][column].strip('"'), pieces))
    ran = grade("\n".join(map("\t".join, rows)))
    assert "failed while" not in ran.out + ran.err
    if ran.status:
        assert "report.csv" in ran.err
    else:
        pairs = enumerate(zip(scores(tmp_path), IN_THE_GRADEBOOK, strict=True), 1)
        assert all(now == before for number, (now, before) in pairs if number != row)


def test_homework_is_not_regraded_on_the_version_that_it_was_copied_from(gradekit, tmp_path):
    exam = tmp_path / "exam.toml"
    exam.write_text('title = "T"\nseed = "s"\nversions = 2\n[[problems]]\ntemplate = "overhang/tip_load"')
    (tmp_path / "roster.csv").write_text("id,name,email\n1,Ann,ann@example.edu\n2,Ben,ben@example.edu\n")
    gradekit("build", exam, "--roster", tmp_path / "roster.csv", "--engine", "none", "--out", tmp_path)
    ann, ben = read_key(tmp_path / "key.json").sheets
    headings = [f"{word} {n}" for n in range(len(ben.parts)) for word in ("Question", "Response")]
    cells = [cell for part in ben.parts for cell in (f"{ann.code}-{part.id}", f"{float(part.value):.5g}")]
    (report := tmp_path / "report.csv").write_text(
        ",".join(["Email address", *headings]) + "\n" + ",".join(["ann@example.edu", *cells])
    )
    gradekit("grade", tmp_path, report)
    verdicts = [row["verdict"] for row in csv_rows(tmp_path / "graded" / "marks.csv")]
    assert ann.version != ben.version and verdicts and "correct" not in verdicts


def test_a_drawings_faults_are_in_words_in_the_table_of_marks(grade, tmp_path):
    grade(REPORT.replace("drawn: fixed|nothing|free", "drawn: pin|roller|pin"))
    reasons = [
        row["reason"] for row in csv_rows(tmp_path / "graded" / "marks.csv") if "drawn" in row["typed"]
    ]
    assert any(re.search(r" [A-E]\b", reason) for reason in reasons) and "letters=" not in "".join(reasons)


def test_a_score_in_the_lms_that_the_answers_do_not_earn_is_pointed_out(grade):
    assert "higher score" not in grade(REPORT).err
    assert "higher score for Ben" in grade(REPORT.replace("T9JA9R-3a\t23.1\t", "T9JA9R-3a\t999\t")).err


@pytest.mark.parametrize("year", ["2026", "2027"])
def test_a_later_download_of_an_attempt_replaces_the_earlier(gradekit, grade, tmp_path, year):
    header, __, ben, *__ = REPORT.splitlines()
    cells = ben.replace("T9JA9R-3a\t23.1\t", "T9JA9R-3a\t999\t").replace("7.18", "4.1").split("\t")
    visited = header.split("\t").index('"Last accessed on"')
    cells[visited] = cells[visited].replace("2027", year)
    (early := tmp_path / "early.csv").write_text(header + "\n" + "\t".join(cells), "utf-8")
    (tmp_path / "mine.toml").write_text('[grading]\nattempt = "first"')
    ran = gradekit("grade", tmp_path, HOMEWORK / "interactions.csv", early, "--rules", tmp_path / "mine.toml")
    assert "Attempts differ" not in ran.out and scores(tmp_path) == IN_THE_GRADEBOOK


def test_all_is_about_the_sheet_that_the_page_showed(gradekit, tmp_path):
    shutil.copy(HOMEWORK / "key.json", tmp_path)
    __, ben, other, *__ = read_key(tmp_path / "key.json").sheets
    (report := tmp_path / "report.csv").write_text(REPORT.replace(ben.code, other.code), "utf-8")
    right = float(other.parts[0].value)
    (table := tmp_path / "table.csv").write_text(f"id,1a\n{ben.student.id},{right}\n")
    gradekit("grade", tmp_path, report, table, "--feedback", "--engine", "none")
    first = next(row for row in csv_rows(tmp_path / "graded" / "marks.csv") if row["id"] == ben.student.id)
    assert (first["sheet"], first["verdict"]) == (other.code, "correct")
    ada, his = (next(tmp_path.glob(f"graded/feedback/{n}*.html")).read_text("utf-8") for n in ("Ada", "Ben"))
    assert ben.code not in his and ">A drawing<" in ada and ">A drawing<" not in his and "drawn:" not in his
    gradekit("markers", tmp_path)
    rows = [row for path in tmp_path.glob("hand_marks_*.csv") for row in csv_rows(path)]
    assert {row["sheet"] for row in rows if row["id"] == ben.student.id} == {other.code}


def test_a_build_says_when_a_corrected_email_takes_a_row_from_its_student(gradekit, tmp_path):
    exam, roster, out = tmp_path / "exam.toml", tmp_path / "roster.csv", tmp_path / "out"
    exam.write_text('title = "T"\nseed = "s"\n[[problems]]\ntemplate = "overhang/tip_load"')
    roster.write_text("id,name,email\n1,Ann,ann@example.edu\n2,Ben,ben@example.edu\n")
    build = ("build", exam, "--roster", roster, "--engine", "none", "--out", out)
    gradekit(*build)
    gradekit("print", out, "--student", "2", "--engine", "none")
    ann, ben = read_key(out / "key.json").sheets
    rows = "".join(f"{s.student.email},{s.code}-1a,{float(s.parts[0].value)}\n" for s in (ann, ben))
    (out / "report.csv").write_text(f"Email address,Question 0,Response 0\n{rows}")
    gradekit("grade", out, out / "report.csv")
    roster.write_text(roster.read_text().replace("ben@", "benedict@"))
    ran = gradekit(*build)
    assert "Ben (2)" in ran.out + ran.err and list(out.glob("sheet_2_*"))
