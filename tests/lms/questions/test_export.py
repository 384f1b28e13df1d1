import base64
import html
import re
import shutil
import zipfile
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from tests.exams.samples import TIP_ASKS, cantilever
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
    questions, _ = export(system, *["--parts-apart"] * (system == "canvas"))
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
    assert [re.fullmatch(r"top/Grading cases \(\w{6}\)/Problem (.)", q.group)[1] for q in questions] == list(
        "1234"
    )
    assert "a force of 120 kN downward at C" in questions[0].text
    assert "=-5PL^3/(6EI)~" in questions[2].text
    cloze = ElementTree.parse(tmp_path / "quiz").find("question[@type='cloze']")
    figure = cloze.find("questiontext/file")
    assert f'src="@@PLUGINFILE@@/{figure.get("name")}"' in questions[0].text
    assert base64.b64decode(figure.text)[1:4] == b"PNG"
    assert 'style="max-width:100%;height:auto"' in questions[0].text


def test_a_moodle_solution_has_nothing_that_its_editor_spoils(export, tmp_path):
    export("moodle")
    feedback = ElementTree.parse(tmp_path / "quiz").find("question[@type='cloze']/generalfeedback")
    text, files = feedback.findtext("text"), {f.get("name"): f.text for f in feedback.iterfind("file")}
    assert not re.search("<svg|<math", text)
    assert re.search(r"\\\(\\displaystyle [^<]*47\.62[^<]*\\\)", text)
    assert re.findall(r'src="@@PLUGINFILE@@/([^"]*)"', text) == list(files) != []
    assert all(ElementTree.fromstring(base64.b64decode(svg)).get("viewBox") for svg in files.values())


@pytest.mark.parametrize("options", [(), ("--answers-only",)])
def test_moodle_finds_no_emoticon(export, tmp_path, options):
    """These are among its defaults. The last problem has a part (h)."""
    (tmp_path / "long.toml").write_text(cantilever("L = [2]\nP = [5]", asks=", ".join([TIP_ASKS] * 4)))
    top = 'instructions = "Answer (y) or (n):(quickly) :-)"'
    export("moodle", *options, top=top, bottom='[[problems]]\ntemplate = "long.toml"')
    root = ElementTree.parse(tmp_path / "quiz")
    shown = "".join(text.text for text in root.iterfind(".//*[@format='html']/text"))
    assert "(h)" in html.unescape(shown).replace("\u2060", "")
    assert [face for face in ("(h)", "(y)", "(n)", ":(", ":-)") if face in html.unescape(shown)] == []


def test_another_build_goes_into_another_moodle_category(gradekit, tmp_path):
    groups = []
    for name, copies in (("a", 1), ("b", 1), ("a", 2), ("a", 2)):
        exam = tmp_path / name / "quiz_1" / "exam.toml"
        gradekit("init", exam.parent)
        exam.write_text(
            re.sub("(?m)^family.*\ndifficulty.*", 'template = "cantilever/tip_load"', exam.read_text())
        )
        gradekit("build", exam, "--copies", copies, "--out", exam.parent, "--engine", "none")
        said = gradekit("export", exam.parent, "--to", "moodle").out
        groups.append(next(READERS["moodle"](exam.with_name("moodle.xml"))).group)
    assert groups[0].startswith("top/Quiz 1 (") and (len(set(groups)), groups[2]) == (3, groups[3])
    assert 'marks to 10 and 10, and "Maximum grade" to 20' in said


def test_a_large_file_is_warned_of(export, monkeypatch):
    monkeypatch.setattr("gradekit.services.export.USUAL_UPLOAD", 100_000)
    assert "slow to import. Use --variants 1." in export("moodle")[1]


def test_canvas_keeps_a_problems_parts_in_one_question(export):
    questions, warnings = export("canvas")
    assert [len(question.blanks) for question in questions] == [6, 2, 1, 4]
    deflection = {accepted.feedback for accepted in questions[0].blanks[3]}
    # The key is -47.619, and 1% of it is 0.476.
    assert {"-47.6", "-47.62", "-47.619", "-47.2", "-48", "-48.0"} <= deflection
    assert all(abs(float(text) + 1000 / 21) <= 10 / 21 for text in deflection)
    assert "compares blanks as text" in warnings and "four decimals" not in warnings
    assert "3 significant figures" in questions[0].text


def test_canvas_asks_for_the_figures_that_the_tolerance_needs(export):
    assert "4 significant figures" in export("canvas", bottom='[grading]\ntolerance = "0.2%"')[0][0].text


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
    _, warnings = export("canvas", "--parts-apart", bottom='[grading]\ndrop = ["2a"]')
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


def test_blackboard_cannot_ignore_signs(export):
    _, warnings = export("blackboard", bottom='[grading.for.1d]\nsign = "ignored"')
    assert "1d: Blackboard will require the sign" in warnings


@pytest.fixture
def built(tmp_path, gradekit):
    """An exam of one template from the library, and what `export` says of it and writes."""

    def run(template, system, *options, top="", copies=1):
        exam = tmp_path / "exam.toml"
        exam.write_text(f'seed = "s"\n{top}\n[[problems]]\ntemplate = "{template}"')
        assert gradekit("build", exam, "--copies", copies, "--out", tmp_path, "--engine", "none").status == 0
        ran = gradekit("export", tmp_path, "--to", system, "--out", tmp_path / "quiz", *options)
        return ran, list(READERS[system](tmp_path / "quiz"))

    return run


def test_blackboard_ultra_takes_250_questions_into_a_test(built):
    ran, questions = built("overhang/tip_load", "blackboard", copies=84)
    assert len(questions) == 252 and "252 questions at once. Use --variants 83." in ran.err
    assert "In a test" in ran.out and "question pool" in ran.out and "random block" not in ran.out
    assert "at once" not in built("overhang/tip_load", "blackboard", "--variants", 83, copies=84)[0].err


@pytest.mark.parametrize(
    ("top", "commas"),
    [
        ("", False),
        ('language = "de"', True),
        ('language = "de"\ngrading.decimal_mark = "."', False),
        ('grading.decimal_mark = ","', True),
    ],
)
def test_canvas_blanks_accept_the_exams_decimal_comma(export, tmp_path, top, commas):
    export("canvas", top=top)
    with zipfile.ZipFile(tmp_path / "quiz") as package:
        text = "".join(package.read(name).decode() for name in package.namelist() if name.endswith(".xml"))
    assert (">-47.6<" in text, ">-47,6<" in text, ">-47,62<" in text) == (True, commas, commas)


@pytest.mark.parametrize("system", READERS)
def test_a_problem_of_choices_says_nothing_of_units_or_figures(built, system):
    questions = built("cantilever/pick_diagrams", system)[1]
    assert questions and not any(re.search("no units|significant|number only", q.text) for q in questions)


@pytest.mark.parametrize("system", ["moodle", "canvas"])
def test_a_problem_of_numbers_asks_for_no_units(built, system):
    assert "Type no units." in built("overhang/tip_load", system)[1][0].text


@pytest.mark.parametrize("system", READERS)
@pytest.mark.parametrize("options", [(), ("--answers-only",)])
def test_an_equation_is_asked_for_in_brackets_that_survive(built, system, options):
    ran, questions = built("simply_supported/macaulay", system, *options)
    assert "".join(question.text for question in questions).count("square brackets") == 2
    assert ("HTML table" in ran.out) == (system == "moodle")
    assert "type Macaulay's brackets as [x-2]" in ran.out
