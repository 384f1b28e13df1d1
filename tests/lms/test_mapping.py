import pytest

from gradekit.errors import GradekitError
from gradekit.lms.responses.columns.labels import PartLabel, cloze_blanks, label_in
from tests.lms import downloads
from tests.lms.classroom import ANA, BEN, attempts, parts, read
from tests.lms.downloads import Sitting
from tests.support import said


@pytest.mark.parametrize(
    "wording",
    [
        *("1b", "1B", "Q1b", "q_1b", "1(b)", "1.b", "1 b", "1 b) Find", "(1b) Find", "1b [mm]", "１ｂ"),
        "Problem 1(b)",
        "Problem 1, part b",
        "Question 1 (b): the slope at 2a",
        "Enter your answer to part 1b",
        "<p><b>1b.</b>&nbsp;A load acts 2a from A</p>",
        "Problem 1. A beam carries a load. (b) Find the slope.",
    ],
)
def test_a_parts_label_is_found_however_it_is_written(wording):
    assert label_in(wording) == PartLabel(1, "b")


@pytest.mark.parametrize(
    ("wording", "label"),
    [
        ("Problem 1. A beam carries", PartLabel(1)),
        ("Problem 2 A beam: (a) slope (b) deflection", PartLabel(2)),
        ("A load acts 2a from A", PartLabel(2, "a", weak=True)),
        ("1. A beam is 12.5m long", None),
        ("Find the slope", None),
        ("1a [GRADEKIT k7q4mx-2]", PartLabel(2, "", "K7Q4MX")),
    ],
)
def test_prose_is_not_taken_for_a_label(wording, label):
    assert label_in(wording) == label


@pytest.mark.parametrize("text", ["R1: 40", "1a: 40; 1b: 3", "1:3", "40 kN"])
def test_an_ordinary_answer_is_not_a_cloze_cell(text):
    assert cloze_blanks(text) == ()


@pytest.mark.parametrize(
    "columns",
    [
        ["Who=id", "wall=2a", "LEFT=1a", "right=Q1b"],
        ["1=id", "2=2", "4=1a", "5=1b", "3=ignore"],
    ],
)
def test_the_user_can_say_what_a_column_holds(columns, tmp_path):
    found = read(tmp_path, "Who,Wall,1a,Left,Right\n417,3,9,1,2", columns=columns)
    assert attempts(found) == {"Ana": [parts("1", "2", "3")]}


def test_a_correction_overrules_moodles_order(tmp_path):
    rows = downloads.moodle_responses([Sitting(ANA, [("x", "3"), ("y", "2"), ("z", "1")])], False)
    found = read(tmp_path, rows, columns=["Response 1=2a", "Response 3=1a"])
    assert attempts(found) == {"Ana": [parts("1", "2", "3")]}


@pytest.mark.parametrize("writer", [downloads.google_forms, downloads.canvas_classic])
def test_questions_that_name_only_their_problem_are_its_parts_in_order(writer, tmp_path):
    answers = [("Problem 1: left", "1,5"), ("Problem 1: right", "2"), ("Problem 2", "3")]
    assert attempts(read(tmp_path, writer([Sitting(ANA, answers)]))) == {"Ana": [parts("1,5", "2", "3")]}


def test_shuffled_questions_without_labels_need_their_words(tmp_path):
    answers = [
        ("Find the left reaction", "1"),
        ("Find the right reaction", "2"),
        ("Find the wall's push", "3"),
    ]
    rows = downloads.blackboard_wide([Sitting(ANA, answers), Sitting(BEN, answers[::-1])])
    with pytest.raises(GradekitError, match="not in one order for everybody"):
        read(tmp_path, rows)
    found = read(
        tmp_path, rows, columns=["the left reaction=1a", "the right reaction=1b", "the wall's push=2a"]
    )
    assert attempts(found) == {"Ana": [parts("1", "2", "3")], "Ben": [parts("1", "2", "3")]}


def test_a_column_that_is_no_part_is_named_and_not_guessed(tmp_path):
    found = read(tmp_path, "id,1a,2a,Time spent,3a\n417,1,3,20,4")
    assert attempts(found) == {"Ana": [{"1a": "1", "2a": "3"}]}
    assert '"Time spent" and "3a"' in said(found.warnings)[0]


@pytest.mark.parametrize(
    ("text", "columns", "cause"),
    [
        ("id,x,y\n417,1,2", [], r'2 questions \("x" and "y"\).*3 parts.*--column "2=1a"'),
        ("id,3a,3b,4a\n417,1,2,3", [], "another exam"),
        ("id,1a,1(a)\n417,1,2", [], "columns 2 .* and 3 .* are both for 1a"),
        ("id,1a\n417,1", ["1a"], "needs a heading or a number"),
        ("id,x\n417,1", ["x=1a", "X=1b"], 'the column "X" is named twice'),
        ("id,1a\n417,1", ["1a=9z"], 'no part "9z"'),
        ("id,1a,Wall\n417,1,2", ["Wal=2a"], 'no answer file has a column "Wal". Did you mean "Wall"'),
    ],
)
def test_what_cannot_be_mapped_is_refused(text, columns, cause, tmp_path):
    with pytest.raises(GradekitError, match=cause):
        read(tmp_path, text, columns=columns)


def canvas_row(questions):
    header = [cell for number, text in enumerate(questions, 71) for cell in (f"{number}: {text}", "1.0")]
    answers = [cell for answer in questions.values() for cell in (answer, "0.0")]
    return [["name", "id", "sis_id", *header], ["Ana Lee", "5", "00417", *answers]]


@pytest.mark.parametrize("text", ["Problem 1: [a] [b]", "Problem 1. (a) Left: [x] (b) Right: [y]"])
def test_a_canvas_question_with_blanks_may_start_like_its_first_part(text, tmp_path):
    found = read(tmp_path, canvas_row({text: r"10\,5,20", "Problem 2": "7"}))
    assert attempts(found) == {"Ana": [parts("10,5", "20", "7")]}
    assert not said(found.warnings)


def test_a_decimal_comma_in_a_part_that_mentions_the_next_is_not_two_blanks(tmp_path):
    questions = {"Problem 1(a), needed for (b)": "10,5", "Problem 1(b)": "20", "Problem 2": "7"}
    assert attempts(read(tmp_path, canvas_row(questions))) == {"Ana": [parts("10,5", "20", "7")]}


def test_a_forms_points_column_may_have_a_long_dash(tmp_path):
    found = read(tmp_path, "id,Aufgabe 1a,Punkte – Aufgabe 1a,1b,2a\n00417,10,0,20,7")
    assert attempts(found) == {"Ana": [parts("10", "20", "7")]}
    assert not said(found.warnings)
