"""Downloads from a real Moodle 4.5.6. Its students are invented, and typed.csv has what each one typed."""

import csv
import re
import shutil

import pytest

from gradekit.lms.students.rosters import read_roster
from tests.lms.downloads import as_csv, rows_of
from tests.support import CASES, csv_rows, one_in, said

MOODLE = CASES / "moodle-4.5"
LANGUAGES = ("ar", "ca", "de", "es", "fr", "it", "nl", "pt", "ru", "zh_cn")
EMAILS = [f"{name}@example.edu" for name in ("ada", "ben", "chloe", "dev")]
FINISHED = "responses_after_dev_finished.csv"
# Ben has 17 for his answers taken singly, and 8 for 1b and 1c: like his 1a, they are 1.2 times the key.
# Chloé typed "<5" for 4b, which cut her cell there. Her 17 includes the point for 4a, before the cut.
TOTALS = {
    **{f"responses.{kind}": ["30", "25", "17", ""] for kind in ("csv", "xlsx", "ods")},
    **{f"languages/{code}_responses.csv": ["30", "25", "17", "20"] for code in LANGUAGES},
    FINISHED: ["30", "25", "17", "20"],
    "languages/students_de_fr_ja_zh_all_right.csv": ["30"] * 4,
    "boxes.csv": ["30", "27", "4", ""],
    "boxes_no_question_text.csv": ["30", "27", "4", ""],
    "adaptive_lasttry.csv": ["30", "20", "", ""],
    "adaptive_alltries.csv": ["30", "20", "", ""],
}
GRADEBOOKS = [
    *(f"gradebook_{kind}.csv" for kind in ("colon", "feedback_percent_semicolon", "max30", "percent_only")),
    *(f"languages/{code}_gradebook.csv" for code in LANGUAGES),
]
WORKSHEETS = ["worksheet.csv", *(f"languages/{code}_worksheet.csv" for code in LANGUAGES)]


@pytest.fixture
def grade(gradekit, tmp_path):
    shutil.copy(MOODLE / "key.json", tmp_path)
    return lambda answers, *options: gradekit("grade", tmp_path, MOODLE / answers, *options)


@pytest.fixture(params=[False, True], ids=["as downloaded", "with unknown headings"])
def download(request, tmp_path):
    """A file, or the same with each letter of its headings changed, as in a language that is not listed."""

    def path_of(name):
        if not request.param or not name.endswith(".csv") or "colon" in name:
            return MOODLE / name
        header, *rows = rows_of((MOODLE / name).read_bytes())
        header = [re.sub(r"Midterm|[^\W\d_]", unknown_letter, heading) for heading in header]
        (path := tmp_path / name.replace("/", "-")).write_bytes(as_csv([header, *rows]))
        return path

    return path_of


def unknown_letter(found):
    return found[0] if found[0] == "Midterm" else chr(0x10D0 + ord(found[0]) % 33)


def totals(folder):
    by_name = {row["name"].split()[0]: row["points"] for row in csv_rows(folder / "graded" / "grades.csv")}
    return [by_name[name] for name in ("Ada", "Ben", "Chloé", "Dev")]


def upload(folder):
    return rows_of((folder / "graded" / "upload.csv").read_bytes())


@pytest.mark.parametrize("name", one_in(2, TOTALS))
def test_each_download_grades_to_its_right_totals(grade, download, tmp_path, name):
    ran = grade(download(name))
    assert ran.status == 0, ran.err
    assert totals(tmp_path) == TOTALS[name]


def test_cloze_answers_without_question_text_are_refused_with_the_mend(grade, download, tmp_path):
    header, *rows = rows_of(download("responses_no_question_text.csv").read_bytes())
    for kept in (rows, *([row] for row in rows[:4])):
        (path := tmp_path / "some.csv").write_bytes(as_csv([header, *kept]))
        ran = grade(path)
        assert (ran.status, 'tick "question text"' in ran.err) == (2, True)


def test_all_tries_give_the_last_thing_typed_for_each_part(grade, tmp_path):
    typed = csv_rows(MOODLE / "typed.csv")
    last = {(row["student"], row["part"]): row["typed"] for row in typed if row["quiz"] == "Adaptive"}
    text = (MOODLE / "adaptive_alltries.csv").read_text(encoding="utf-8")
    (path := tmp_path / "tries.csv").write_text(
        text.replace("part 1: 2; part 2: 2;", "part 1: 2; part 2: ;"), "utf-8"
    )
    assert grade(path).err == ""
    marks = csv_rows(tmp_path / "graded" / "marks.csv")
    found = {(row["name"].split()[0].lower(), row["part"]): row["typed"].lstrip("'") for row in marks}
    assert found == last | {("ben", "1b"): "0.0042"}


def test_first_tries_are_graded_with_a_warning(grade, download, tmp_path):
    assert "only the first try is in the file" in grade(download("adaptive_firsttry.csv")).err
    assert totals(tmp_path) == ["10", "20", "", ""]


def test_an_attempt_in_progress_is_reported_and_the_attempt_used_is_named(grade, download, tmp_path):
    ran = grade(download("responses.csv"))
    assert re.search("in progress.*Dev Placeholder", ran.err)
    assert re.search(r"Ben O'Sample \(1002\): attempt 2 \(responses.csv, row 4\)", ran.out)
    review = csv_rows(tmp_path / "graded" / "review.csv")
    assert any("in progress" in row["cause"] for row in review if row["id"] == "0044")


def test_a_better_attempt_that_does_not_count_is_warned_of(grade, tmp_path):
    (rules := tmp_path / "rules.toml").write_text('[grading]\nattempt = "first"')
    assert "another is better for Ben O'Sample" in grade("responses.csv", "--rules", rules).err


@pytest.mark.parametrize("name", one_in(3, GRADEBOOKS))
def test_an_upload_has_only_the_graded_who_they_are_and_the_exams_column(grade, download, tmp_path, name):
    ran = grade("responses.csv", "--gradebook", download(name))
    assert "new column" not in ran.out
    text = (tmp_path / "graded" / "upload.csv").read_text(encoding="utf-8-sig")
    header, *rows = csv.reader(text.splitlines())  # Moodle's form expects commas, whatever it exported.
    assert "Midterm 2" in header[-1] and "Percentage" not in header[-1]
    # Chloé has no ID number, and Moodle cannot map by one that is empty.
    assert rows == [
        ["Ada", "Example", EMAILS[0], "30"],
        ["Ben", "O'Sample", EMAILS[1], "25"],
        ["Chloé", "Spécimen", EMAILS[2], "17"],
    ]


@pytest.mark.parametrize("answers", ["responses.csv", FINISHED])
def test_the_quizs_own_grades_reveal_that_the_item_is_out_of_ten(grade, download, tmp_path, answers):
    assert "scaled from 30 to 10" in grade(answers, "--gradebook", download("gradebook.csv")).out
    assert [row[-1] for row in upload(tmp_path)[1:3]] == ["10", "8.33"]


def test_otherwise_the_maximum_comes_from_percentages_or_the_user(grade, tmp_path):
    book = ("--gradebook", MOODLE / "gradebook_feedback_percent_semicolon.csv", "--gradebook-column")
    grade("boxes.csv", *book, "Adaptive")
    assert [row[-1] for row in upload(tmp_path)] == ["Quiz: Adaptive (Real)", "10", "9", "1.33"]
    assert "does not give the item's maximum" in grade("boxes.csv", *book, "Boxes").err
    grade("boxes.csv", *book, "Boxes", "--gradebook-max", 60)
    assert [row[-1] for row in upload(tmp_path)] == ["Quiz: Boxes (Real)", "60", "54", "8"]


@pytest.mark.parametrize("name", one_in(3, WORKSHEETS))
def test_a_worksheet_changes_only_in_its_grades(grade, download, tmp_path, name):
    assert grade(FINISHED, "--gradebook", download(name)).status == 0
    rows, scaled = (
        rows_of(download(name).read_bytes()),
        dict(zip(EMAILS, ("100", "83.33", "56.67", "66.67"), strict=True)),
    )
    for row in rows[1:]:
        row[4] = scaled[row[2]]
    assert upload(tmp_path) == rows


@pytest.mark.parametrize("name", ["roster_gradebook.csv", *GRADEBOOKS])
def test_a_gradebook_is_the_same_roster_in_every_language(download, name):
    found = read_roster(download(name))
    assert ([(s.id, s.name, s.email, s.other_ids) for s in found.students], said(found.warnings)) == (
        [
            ("1001", "Ada Example", EMAILS[0], {}),
            ("1002", "Ben O'Sample", EMAILS[1], {}),
            ("0044", "Dev Placeholder", EMAILS[3], {}),
            (EMAILS[2], "Chloé Spécimen", EMAILS[2], {}),
        ],
        (),
    )


def test_canvas_equation_editor_and_its_flattened_powers(grade, tmp_path):
    """Simulated from Canvas's source, on Ada's sheet."""
    typed = {
        "1(b)": "-4.028x10-3",
        "2(d)": "-7.001*10-4 rad",
        "3(b)": "6PL2/EI",
        "3(c)": r"[LaTeX: -\frac{13PL^3}{EI}] (/equation_images/-%255Cfrac%257B13PL%255E3%257D?scale=1)",
        "4(b)": "19.12 kN·m2/EI",
        "4(c)": r"y = [LaTeX: -\left(\frac{19.12}{EI}\right)] (https://x.edu/equation_images/(1))",
    }
    headings = [cell for n, part in enumerate(typed) for cell in (f"{n}: Problem {part}.", "1.0")]
    cells = [cell for text in typed.values() for cell in (text, "0")]
    (path := tmp_path / "canvas.csv").write_bytes(as_csv([["sis_id", *headings], ["1001", *cells]]))
    grade(path)
    marks = csv_rows(tmp_path / "graded" / "marks.csv")
    assert [row["verdict"] for row in marks if row["typed"]] == ["correct"] * 6


@pytest.mark.parametrize("mark", "٫۔")
def test_the_decimal_marks_of_arabic_script(grade, download, tmp_path, mark):
    for name in (FINISHED, "gradebook.csv"):
        rows = rows_of(download(name).read_bytes())
        marked = [[re.sub(r"(^|/)(\d+)\.(\d\d)$", rf"\1\2{mark}\3", cell) for cell in row] for row in rows]
        (tmp_path / f"marked-{name}").write_bytes(as_csv(marked))
    grade(tmp_path / f"marked-{FINISHED}", "--gradebook", tmp_path / "marked-gradebook.csv")
    assert totals(tmp_path) == TOTALS[FINISHED]
    assert upload(tmp_path)[1][-1] == "10"
