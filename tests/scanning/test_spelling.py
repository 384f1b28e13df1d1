"""From a row's characters to answers, with made-up chances in place of the network's."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradekit.scanning.cell_reading import read_choice, read_number
from gradekit.scanning.cell_spelling import FOLLOWED, OTHER_INK, Mark, Spelling, spellings
from gradekit.scanning.network import CHARACTERS


def row(text, chance=1.0):
    """A character to a cell. What is in brackets shares one."""
    marks = []
    for cell, group in enumerate(re.findall(r"\[.*?]|.", text)):
        inside = group.strip("[] ")
        marks += [Mark(each, cell + (n + 0.5) / len(inside)) for n, each in enumerate(inside)]
    return [Spelling(tuple(marks), chance)]


def read(first, correction=""):
    reading = read_number(row(first), row(correction))
    return reading.text, reading.is_confident and not reading.doubt


def slices(*shares):
    return np.array([[each.get(character, 0) for character in CHARACTERS] for each in shares], np.float32)


def texts(found):
    return {"".join(mark.character for mark in marks): round(chance, 4) for marks, chance in found if chance}


def test_a_character_in_slices_running_is_one_and_a_blank_parts_two():
    one, blank = {"1": 1}, {" ": 1}
    assert texts(spellings(slices(one, one, blank, one, {"2": 1}))) == {"112": 1}


def test_every_way_to_a_spelling_adds_to_its_chance():
    # "7" is 7 then blank (0.3), 7 twice (0.18), or blank then 7 (0.12).
    found = spellings(slices({"7": 0.6, " ": 0.4}, {"7": 0.3, "1": 0.2, " ": 0.5}))
    assert texts(found) == {"7": 0.6, "": 0.2, "71": 0.12, "1": 0.08}
    assert [spelling.chance for spelling in found] == sorted((each.chance for each in found), reverse=True)


@given(
    st.sampled_from(["", "-", "+"]),
    st.sampled_from(["{0}", "{0}.{1}", ".{1}", "0{1}", "{0}e{2}", "{0}.{1}e-{2}", ".0{1}e+{2}"]),
    st.tuples(st.integers(0, 999), st.integers(0, 99), st.integers(0, 12)),
)
def test_any_number_is_read_as_it_is(sign, form, digits):
    text = sign + form.format(*digits)
    assert read(text) == (text, True)


@pytest.mark.parametrize(
    ("first", "correction", "expected"),
    [
        ("", "", ("", True)),
        ("125.", "", ("125", True)),
        ("12.5   .", "  .", ("12.5", True)),
        ("????", "-3.75", ("-3.75", True)),
        ("12.5", "13.5", ("13.5", True)),
        # A copier may have lost a sign, a point or a digit.
        (" 12.5", "", ("12.5", False)),
        ("12 5", "", ("12.5", False)),
        ("12. 5", "", ("12.5", False)),
        ("12.5", "1", ("1", False)),
    ],
)
def test_specks_gaps_and_corrections(first, correction, expected):
    assert read(first, correction) == expected


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("1[6.]6", ("16.6", True)),
        ("[-1]66", ("-166", True)),
        ("[-1][6.6]", ("-16.6", True)),
        ("16*6", ("16.6", True)),
        # The point that has a cell to itself is the decimal mark, and the other dot is a stray.
        ("[1.]6.6", ("16.6", True)),
        ("[1*][6.]6", ("16.6", True)),
        ("[*1]66", ("166", True)),
        ("[1.][6.]6", ("1.66", False)),
        ("1[6*]6", ("166", False)),
    ],
)
def test_marks_that_share_a_cell(written, expected):
    assert read(written) == expected


@pytest.mark.parametrize(
    ("written", "doubt"),
    [
        ("194.6uu", FOLLOWED),
        ("194.6 [u*u]", FOLLOWED),
        ("194.6u2u", FOLLOWED),
        ("194.6>", FOLLOWED),
        ("194.6^", OTHER_INK),
        ("1[9^]4.6", OTHER_INK),
        ("194.6x10^", OTHER_INK),
        ("194.6 x", OTHER_INK),
        ("[>1]94.6", OTHER_INK),
    ],
)
def test_what_is_not_of_the_number_is_left_out_of_it_and_raises_a_doubt(written, doubt):
    reading = read_number(row(written), row(""))
    assert (reading.text, reading.doubt) == ("194.6", doubt)


@pytest.mark.parametrize(
    ("first", "correction"),
    [
        *((text, "") for text in ("1?.5", "1.2.5", "12.5?", "1-2", "-", "12.5  7", "1u.5", "uu")),
        ("12.5", "??"),
        ("12.5", " x"),
    ],
)
def test_what_is_no_number_is_never_confident(first, correction):
    assert not read(first, correction)[1]


def test_a_reading_is_only_as_sure_as_the_spellings_that_mean_it():
    first = [*row("12.5", 0.5), *row("12.5 .", 0.1), *row("12.5u", 0.1), *row("17.5", 0.3)]
    reading = read_number(first, [*row("", 0.9), *row("?", 0.1)])
    assert (reading.text, reading.chance, reading.doubt) == ("12.5", pytest.approx(0.6 * 0.9), "")


@pytest.mark.parametrize(
    ("boxes", "expected"),
    [
        (" x", ("B", True)),
        (". x", ("C", True)),
        ("", ("", True)),
        ("x  x", ("A, D", False)),
        ("? x", ("C", False)),
        ("?", ("A", False)),
        (" 0", ("B", False)),
    ],
)
def test_choices(boxes, expected):
    reading = read_choice(row(boxes), "ABCD")
    assert (reading.text, reading.is_confident) == expected


def test_one_digit_is_a_sure_correction_only_of_what_is_not_a_clear_number():
    assert (read("12.5", "7"), read("????", "7")) == (("7", False), ("7", True))
