"""A damaged file of decisions is refused by its name, or else leaves the other students' points alone."""

import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit.errors import GradekitError
from gradekit.exams.key.file import read_key
from gradekit.grading.scoring import roll_of
from gradekit.reports.decisions import step_words
from gradekit.services.record.deciding import decide
from gradekit.services.record.history import last_step
from gradekit.services.record.people import People
from gradekit.services.record.sources import Sources
from tests.files.damage import ODD_VALUES, mistyped, with_one_value_changed

PIECES = [*',;"\n\t=é-%.²٣\0\r ', "1a", "1e99", "9" * 5000, "nan", "1/0", "id", "points", "excused", ",,,,,,"]
# None of them is about Ana, whose answers are right and earn 10.
TABLES = {
    "overrides.csv": "id,part,points,comment\n1002,1a,1.5,good try\n",
    "hand_marks.csv": "id,part,max_points,points,comment\n1002,1d,3,2,neat\n",
    "corrections.csv": "id,part,answer\n1002,1c,12 kN\n",
    "adjustments.csv": "id,change,comment\n1002,-10%,late\n",
    "attendance.csv": "id,status\n1003,present\n",
    "matches.csv": "id,given_id,given_name,given_sheet,source\n1003,77,Zed,,\n",
}
ABOUT = ["", "2", "3", True, "", ""]
DECISIONS = [
    ["points", "1002", "1a", ["1", ""], ["1.5", "good try"], ABOUT, ABOUT],
    ["match", '["77", "Zed", "", ""]', "", [""], ["1003"], None, None],
    ["correction", "1002", "1c", ["9"], ["12 kN"], ABOUT, None],
    ["source", "../a.csv", "", ["out"], ["in"], None, None],
]


@pytest.fixture
def files(exam):
    """The texts of all of them, after a grading."""
    rows = (f"1001,Ana Lee,{exam.right('1001')}", "1002,Ben Ruiz,1,2,3", f"77,Zed,{exam.right('1003')}")
    put_back(exam, TABLES)
    exam.grade(exam.write("a.csv", "id,name,1a,1b,1c", *rows))
    return TABLES | {name: (exam.out / name).read_text() for name in ("remembered.json", "sources.json")}


def put_back(exam, files):
    for name, text in files.items():
        (exam.out / name).write_text(text, encoding="utf-8")


@settings(max_examples=40)
@given(st.randoms(use_true_random=True))
def test_any_damage_to_one_file(exam, files, dice):
    name = dice.choice(list(files))
    if name in TABLES:
        text = mistyped(dice, files[name], PIECES)
    else:
        text = json.dumps(with_one_value_changed(dice, json.loads(files[name])))
    put_back(exam, files | {name: text})
    ran = exam.run("grade", exam.out)
    assert "failed while" not in ran.out + ran.err
    if ran.status:
        assert name in ran.err or (name == "sources.json" and "answer" in ran.err)
    else:
        ana, *others = exam.table("grades")
        is_named = "no grade: Ana" in ran.out and name == "sources.json"
        assert (ana["points"], len(others)) == ("" if is_named else "10", 2)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("sources.json", "a.csv", "\\ud800"),
        ("sources.json", "a.csv", "\\u0000"),
        pytest.param("sources.json", "a.csv", "x" * 300, id="long name"),
        ("sources.json", '"columns": []', '"columns": "x"'),
        ("remembered.json", ', "2", ', ', "\\ud800", '),
    ],
)
def test_a_note_that_gradekit_cannot_have_written_is_called_damaged(exam, files, name, old, new):
    put_back(exam, {name: files[name].replace(old, new)})
    exam.grade(status=2)
    assert f"{name}: the file is damaged" in exam.said.err


@settings(max_examples=100)
@given(st.randoms(use_true_random=True))
def test_a_damaged_step_is_passed_over_or_can_be_told_and_tried(exam, files, dice):
    key, values = read_key(exam.out / "key.json"), [*ODD_VALUES, "match", "cell", "rules", "1z"]
    step = {"undoes": False, "decisions": [with_one_value_changed(dice, dice.choice(DECISIONS), values)]}
    put_back(exam, files | {"history.jsonl": json.dumps(step)})
    for decision in last_step(exam.out):
        assert step_words([decision], key).startswith("You ")
        with suppress(GradekitError):
            decide(exam.out, People(key, roll_of(key, [])), [decision.undone], undoes=True)
            assert last_step(exam.out) == [] or decision.was == decision.now


def test_a_match_of_no_paper_is_passed_over(exam):
    steps = [DECISIONS[0], ["match", "Zed", *DECISIONS[1][2:]]]
    exam.write("built/history.jsonl", *(json.dumps({"undoes": False, "decisions": [each]}) for each in steps))
    assert [each.kind for each in last_step(exam.out)] == ["points"]


@pytest.mark.parametrize("name", ["\0", "\ud800"], ids=["nul", "half a character"])
def test_a_source_that_no_file_could_be_is_unknown(tmp_path, name):
    with pytest.raises(GradekitError, match="has not been given"):
        Sources(tmp_path, ()).named(name)
