"""A form's changes to a hand-written file."""

import copy
import re
import tomllib

import pytest
import tomlkit
from hypothesis import given, settings
from hypothesis import strategies as st
from tomlkit.exceptions import TOMLKitError

from gradekit.errors import GradekitError
from gradekit.files.toml_editing import with_order, with_value
from gradekit.services.init import exam_text

WRITTEN = """\
# For the spring term.
Title = 'Midterm'   # as in the syllabus
seed = "s"

# An easy start.
[[problems]]
template = "overhang/tip_load"
parts.b.unit = "mrad"   # they asked for it
# points = 12

# The hard one.
[[problems]]
family = "gerber"

[problems.grading]
tolerance = "2%"

# Agreed with the department.
[grading]
credit = { rounded = 0.5 }
"""
INLINE = 'seed = "s"  # mine\nproblems = [{ family = "gerber" }, { family = "overhang", points = 3 }]'
ADDRESSES = [
    ("course",),
    ("signs", "slope"),
    ("grading", "credit", "rounded"),
    ("grading", "for", "1a", "tolerance"),
]
ADDRESSES += [
    ("problems", n, *rest)
    for n in (0, 1)
    for rest in (
        ["points"],
        ["parts", "b", "unit"],
        ["parts", "a", "grading", "tolerance"],
        ["grading", "sign"],
    )
]


def without_empties(data):
    if isinstance(data, dict):
        return {
            key: kept for key, value in data.items() if (kept := without_empties(value)) not in ({}, None)
        }
    return [without_empties(entry) for entry in data] if isinstance(data, list) else data


@settings(max_examples=40)
@given(
    st.sampled_from([WRITTEN, INLINE, exam_text("Exam")]),
    st.lists(
        st.tuples(st.sampled_from(ADDRESSES), st.none() | st.integers(0, 9) | st.text("a\"'\\\n[é")),
        max_size=5,
    ),
    st.booleans(),
)
def test_changes_give_the_wanted_data_and_keep_the_comments(text, changes, swapped):
    wanted, edited = copy.deepcopy(tomllib.loads(text)), text
    for address, value in changes:
        table = wanted
        for step in address[:-1]:
            table = table[step] if isinstance(step, int) else table.setdefault(step, {})
        table[address[-1]] = value
        edited = with_value(edited, address, value)
    if swapped:
        wanted["problems"].reverse()
        edited = with_order(edited, ["problems"], [1, 0])
    assert without_empties(tomllib.loads(edited)) == without_empties(wanted)
    assert set(re.findall("(?m)^#.*", text)) <= set(edited.splitlines())


def test_one_change_touches_one_line():
    assert with_value(WRITTEN, ["title"], "Final").replace('"Final"', "'Final'") == WRITTEN.replace(
        "Midterm", "Final"
    )


def test_comments_move_and_go_with_their_problem():
    moved = with_order(WRITTEN, ["problems"], [1, 0])
    assert re.findall("(?m)^# (.{8})", moved) == ["For the ", "The hard", "An easy ", "points =", "Agreed w"]
    assert (
        "easy" not in (left := with_order(WRITTEN, ["problems"], [1]))
        and "# The hard one.\n[[problems]]" in left
    )


def test_a_comment_that_touches_the_lines_above_it_stays_with_them():
    text = "[[problems]]\npoints = 1\n# One is enough.\n[[problems]]\npoints = 2\n"
    assert with_order(text, ["problems"], [1, 0]).endswith("points = 1\n# One is enough.\n")


@pytest.mark.parametrize("text", ['{"seed": "s"}', "seed = ", "problems = 3"])
def test_what_a_form_cannot_change_is_refused(text):
    with pytest.raises(GradekitError):
        with_value(text, ["problems", 0, "points"], 5)


def test_a_deeply_nested_file_is_changed_or_refused_in_words():
    """Only the newer versions of tomlkit have a limit on depth."""
    deep = "a = " + "[" * 250 + "]" * 250 + "\n"
    try:
        tomlkit.parse(deep)
    except TOMLKitError:
        with pytest.raises(GradekitError, match="Change it in the file's text"):
            with_value(deep, ["seed"], "s")
    else:
        assert with_value(deep, ["seed"], "s") == deep + 'seed = "s"\n'
