"""From cells' characters to answers, with made-up chances in place of the network's."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradekit.scanning.cell_reading import read_choice, read_number
from gradekit.scanning.network import CHARACTERS


def row(text, length=11):
    cells = np.full((length, len(CHARACTERS)), 1e-5, np.float32)
    for cell, character in zip(cells, text.ljust(length), strict=True):
        cell[CHARACTERS.index(character)] = 1
    return cells / cells.sum(1, keepdims=True)


def read(first, correction=""):
    reading = read_number(np.array([row(first), row(correction)]))
    return reading.text, reading.is_confident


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
        # A copier may have lost a sign or a point.
        (" 12.5", "", ("12.5", False)),
        ("12 5", "", ("12.5", False)),
        ("12.5", "1", ("1", False)),
    ],
)
def test_specks_gaps_and_corrections(first, correction, expected):
    assert read(first, correction) == expected


@pytest.mark.parametrize(
    ("first", "correction"),
    [("1?.5", ""), ("1.2.5", ""), ("12.5?", ""), ("12.5", "??"), ("1-2", ""), ("-", ""), ("12.5  7", "")],
)
def test_what_is_no_number_is_never_confident(first, correction):
    assert not read(first, correction)[1]


@pytest.mark.parametrize(
    ("boxes", "expected"),
    [
        (" x", ("B", True)),
        ("", ("", True)),
        ("x  x", ("A, D", False)),
        ("? x", ("C", False)),
        ("?", ("A", False)),
    ],
)
def test_choices(boxes, expected):
    reading = read_choice(row(boxes, 4), "ABCD")
    assert (reading.text, reading.is_confident) == expected
