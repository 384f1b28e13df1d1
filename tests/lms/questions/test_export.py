import base64
import shutil
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from tests.lms.questions.imported import READERS
from tests.support import CASES


@pytest.fixture
def export(tmp_path, gradekit):
    """The four fixed problems, whose answers are in their files' comments."""
    shutil.copytree(CASES / "grading", tmp_path, dirs_exist_ok=True)
    exam = tmp_path / "exam.toml"

    def run(system, *options, top="", bottom=""):
        exam.write_text(f"{top}\n{exam.read_text()}\n{bottom}", encoding="utf-8")
        assert gradekit("build", exam, "--copies", 2, "--out", tmp_path, "--engine", "none").status == 0
        ran = gradekit("export", tmp_path, "--to", system, "--out", tmp_path / "quiz", *options)
        assert ran.status == 0
        return list(READERS[system](tmp_path / "quiz")), ran.err

    return run


@pytest.mark.parametrize("system", READERS)
def test_each_range_is_the_key_within_its_tolerance(export, system):
    questions, _ = export(system)
    ranges = [blank[0] for question in questions for blank in question.blanks if blank]
    keys = [40, 400, -1 / 105, -1000 / 21, 0, -56 / 3, -20, -200 / 3, 20000, 500]
    # The moment at the roller is zero, so its band is 1% of the largest moment.
    margins = [abs(key or 400) / 100 for key in keys]
    assert [float(r.low) for r in ranges[:10]] == pytest.approx(
        [k - m for k, m in zip(keys, margins, strict=True)]
    )
    assert [float(r.high) for r in ranges[:10]] == pytest.approx(
        [k + m for k, m in zip(keys, margins, strict=True)]
    )
    assert len(ranges) == 12


@pytest.mark.parametrize("system", ["moodle", "qti21"])
def test_partial_credit(export, system):
    first = export(system)[0][0]
    # 80 kN is the other reaction; -19 mm is -18.667 to two figures.
    typed = [(0, "40.4"), (0, "40.41"), (0, "-40"), (0, "80"), (5, "-19")]
    assert [first.credit(*answer) for answer in typed] == [
        1,
        0,
        Fraction(1, 2),
        Fraction(1, 4),
        Fraction(3, 4),
    ]


def test_rules_reach_the_ranges(export):
    rules = '[grading]\nsign = "ignored"\nbands = [{ tolerance = "5%", credit = 0.6 }]'
    first = export("moodle", bottom=rules)[0][0]
    assert [first.credit(0, typed) for typed in ("-40", "42", "-42", "42.1")] == [
        1,
        Fraction(3, 5),
        Fraction(3, 5),
        0,
    ]


def test_a_moodle_question_has_its_figure_and_its_solution(export, tmp_path):
    questions, _ = export("moodle")
    assert [q.group for q in questions] == [f"$course$/top/Grading cases/Problem {n}" for n in (1, 2, 3, 4)]
    assert "a force of 120 kN downward at C" in questions[0].text
    assert "=-5PL^3/(6EI)~" in questions[2].text
    cloze = ElementTree.parse(tmp_path / "quiz").find("question[@type='cloze']")
    figure = cloze.find("questiontext/file")
    assert f'src="@@PLUGINFILE@@/{figure.get("name")}"' in questions[0].text
    assert base64.b64decode(figure.text)[1:4] == b"PNG"
    assert "<mn>47.62</mn>" in cloze.findtext("generalfeedback/text")


@pytest.mark.parametrize("system", READERS)
def test_an_authors_text_stays_text(export, system):
    questions, _ = export(system, top='instructions = "<script>&\\t{1:SA:=x} ]]>\\u0001 done"')
    assert sum(len(question.blanks) for question in questions) == 13
    shown = "<script>&" if system == "qti21" else "&lt;script&gt;&amp;"
    assert all(shown in question.text for question in questions)


@pytest.mark.parametrize("system", READERS)
def test_answer_boxes_give_nothing_away(export, system):
    questions, warnings = export(system, "--answers-only")
    assert (len(questions), warnings) == (14, "")
    assert "Sheet code" in questions[0].text
    assert "Problem 1(d). Type your answer, with its sign, in mm." in questions[4].text
    assert not any(blank for question in questions for blank in question.blanks)


def test_warnings_name_the_parts_that_the_lms_treats_differently(export):
    _, warnings = export("canvas", bottom='[grading]\ndrop = ["2a"]')
    # 0.0043448 and 0.0095238 to four decimals are off by 1.03% and 0.25%.
    assert "4c: older Canvas quizzes round" in warnings
    assert "1d" not in warnings
    assert "3a: Canvas compares formulas as text" in warnings
    assert "2a: Canvas will mark this" in warnings


def test_the_key_is_never_replaced(export, gradekit, tmp_path):
    export("blackboard")
    before = (tmp_path / "key.json").read_bytes()
    assert gradekit("export", tmp_path, "--to", "moodle", "--out", tmp_path / "key.json").status == 2
    assert (tmp_path / "key.json").read_bytes() == before
