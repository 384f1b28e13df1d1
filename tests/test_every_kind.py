"""An exam with every kind of part, stored in format 2, all the way from its key to each LMS and back."""

import json
import re
import shutil
import zipfile
from xml.etree import ElementTree

import pytest

from gradekit.exams.key.file import read_key
from gradekit.exams.key.model import Student
from gradekit.parts.rules import Rules
from tests.lms import downloads as d
from tests.lms.questions.imported import READERS
from tests.pdfs import ENGINES, pages_of, squeezed
from tests.support import CASES, csv_rows


@pytest.fixture
def stored(tmp_path):
    shutil.copytree(CASES / "format-2", tmp_path, dirs_exist_ok=True)
    return tmp_path


def verdicts(folder):
    return [row["verdict"] for row in csv_rows(folder / "graded" / "marks.csv")]


def test_the_key_grades_alike(stored, gradekit):
    ran = gradekit("grade", stored, stored / "answers.csv", "--feedback", "--engine", "typst")
    assert "To review: 1 answer for you to mark." in ran.out
    # Ana has 12 kN at 3 m: 36 kN·m over bh²/6 is 6.75 MPa. Her bar needs πd⁴/64 = PL³/(3E·10 mm).
    assert verdicts(stored)[:11] == ["correct"] * 5 + ["overridden"] + ["correct"] * 5
    assert verdicts(stored)[11:] == [
        *("correct", "wrong_sign", "known_mistake", "known_mistake", "wrong", "review"),
        *("wrong", "blank", "correct", "correct", "known_mistake"),
    ]
    assert [(row["id"], row["part"]) for row in csv_rows(stored / "graded" / "review.csv")] == [
        ("00862", "1f")
    ]
    report = (stored / "graded" / "report.html").read_text("utf-8")
    assert re.search(r"<dt>the right option</dt><dd>1</dd>\s*<dt>wrong factor</dt><dd>1</dd>", report)
    assert "In 1f, you have 1 answer to mark." in report
    ben = next(stored.glob("graded/feedback/*Ben*.html")).read_text("utf-8")
    assert "?/2" in ben and "It may rise" in ben and "a lighter one does too" in ben


def test_a_file_needs_no_column_for_what_a_person_marks(stored, gradekit):
    (stored / "few.csv").write_text("id,1a,1b,1c,1d,1e,2a,3a,4a,4b,4c\n00862,10.1,,,,,,,,,\n")
    assert "no answer file has a column" not in gradekit("grade", stored, stored / "few.csv").err
    assert verdicts(stored)[16] == "review"


@pytest.mark.parametrize("engine", ENGINES)
def test_the_key_prints(stored, gradekit, engine):
    ran = gradekit("print", stored, "--solutions", "--engine", engine)
    assert (ran.status, ran.err) == (0, "")
    sheets, key, solutions = (
        "".join(pages_of(stored / f"{n}.pdf")) for n in ("sheets", "answer_key", "solutions")
    )
    for words in ("The beam is of oak", "400 mm", "gap 50 mm", "(A) 36.00", "hangs free", "W21", "+ sagging"):
        assert squeezed(words) in sheets
    assert "85.85" not in sheets and "3200000000" not in sheets + solutions
    assert all(squeezed(words) in key for words in ("85.85", "becomes a free end"))
    assert squeezed("The limit on the largest deflection governs") in solutions


def test_a_layout_from_the_first_release_still_shows_the_options(stored, gradekit):
    (stored / "ours").mkdir()
    (stored / "ours" / "sheet.typ.j2").write_text("<% for p in problems %><< p.given >>\n<% endfor %>")
    exam = stored / "exam.toml"
    exam.write_text('layout = "ours"\n' + exam.read_text())
    assert gradekit("build", exam, "--copies", 1, "--out", stored / "own", "--engine", "typst").status == 0
    assert squeezed("rests on the roller") in "".join(pages_of(stored / "own" / "sheets.pdf"))


def test_a_late_student_changes_no_sheet_and_plain_exams_keep_the_first_format(stored, gradekit):
    issued = read_key(stored / "key.json").sheets
    options = ("--roster", stored / "roster.csv", "--spares", 1, "--out", stored, "--engine", "none")
    assert gradekit("build", stored / "exam.toml", *options).status == 0
    assert read_key(stored / "key.json").sheets[:2] == issued
    (stored / "plain.toml").write_text('seed = "s"\n[[problems]]\ntemplate = "overhang/tip_load"')
    gradekit("build", stored / "plain.toml", "--copies", 1, "--out", stored / "plain", "--engine", "none")
    assert [
        json.loads((f / "key.json").read_text("utf-8"))["format"] for f in (stored, stored / "plain")
    ] == [2, 1]


@pytest.mark.parametrize(
    ("system", "download", "offered"),
    [
        ("moodle", d.moodle_responses, rb"\{2:MULTICHOICE:=A~B#"),
        ("canvas", d.canvas_classic, rb"Type the letter of your choice"),
        ("qti21", d.brightspace_attempts, rb'<inlineChoice identifier="W21x44">'),
        ("blackboard", d.blackboard_wide, rb"\nMC\t[^\t]*36\.00[^\t]*\tA\tcorrect\tB\tincorrect"),
    ],
)
def test_each_lms_takes_every_kind_and_gives_its_answers_back(stored, gradekit, system, download, offered):
    quiz, sheet = stored / "quiz", read_key(stored / "key.json").sheets[0]
    ran = gradekit("export", stored, "--to", system, "--out", quiz)
    assert re.search(r"1b and 1f: .* exported as a text answer. Use `gradekit grade`", ran.err)
    content = quiz.read_bytes()
    if zipfile.is_zipfile(quiz):
        with zipfile.ZipFile(quiz) as package:
            content = b"".join(map(package.read, package.namelist()))
    assert re.search(offered, content)
    assert (b"options-K4MX3X-1d.png" in content) == (system != "blackboard")

    # Ben is dealt Ana's beams.
    texts = [question.text for question in READERS[system](quiz) if sheet.code in question.text]
    typed = [[part.right_answer(Rules()) for part in problem.parts] for problem in sheet.problems]
    typed = [text for texts in typed for text in texts] if system == "blackboard" else typed
    ben = Student("00862", "Ben Ruiz", "bruiz@example.edu", username="00862")
    (stored / "back.csv").write_bytes(
        d.as_csv(download([d.Sitting(ben, list(zip(texts, typed, strict=True)))]))
    )
    (stored / "overrides.csv").unlink()
    assert gradekit("grade", stored, stored / "back.csv").status == 0
    assert verdicts(stored) == ["correct"] * 5 + ["review"] + ["correct"] * 5


def test_canvas_takes_each_kind_as_a_question_of_its_own(stored, gradekit):
    assert gradekit("export", stored, "--to", "canvas", "--parts-apart", "--variants", 1).status == 0
    with zipfile.ZipFile(stored / "canvas.zip") as package:
        quiz = next(name for name in package.namelist() if re.search(r"/gradekit_\w+\.xml", name))
        items = ElementTree.fromstring(package.read(quiz)).findall(".//{*}item")
    kinds = [item.findtext(".//{*}fieldentry").removesuffix("_question") for item in items]
    assert kinds[:6] == ["numerical", "essay", *["multiple_choice"] * 3, "essay"]
    for item, part in zip(items, read_key(stored / "key.json").sheets[0].parts, strict=True):
        if part.picks():
            right = item.findtext(".//{*}varequal")
            assert item.findtext(f".//{{*}}response_label[@ident='{right}']//{{*}}mattext") == part.exact
