"""A table of answers gives the same result however it was saved, or a message that says what is wrong."""

from dataclasses import replace

import pytest

from gradekit.errors import GradekitError
from gradekit.exams.roster_changes import roster_changes
from tests.lms.classroom import ANA, attempts, key_of, parts, read
from tests.support import said


@pytest.mark.parametrize(
    "text",
    [
        "id,1a,1b,2a\n'00417',10,-20,7",
        "id,1a,1b,2a\n'00417','10','-20','7'",
        "'id','1a','1b','2a'\n'00417','10','-20','7'",
        'id,1a,1b,2a\n"00417,10,""-20"",7"',
        "id,1a,1b,2a\n00417;10;-20;7",
        "id,1a,1b,2a\n٤١٧,10,-20,7",
        ",1a,1b,2a\n00417,10,-20,7",
        "1. Who are you?,1a,1b,2a\nAna Lee,10,-20,7",
        "Kuka,1a,1b,2a\nAna Lee,10,-20,7\nBen Ruis,1,2,3",
    ],
)
def test_each_form_gives_the_same_answers(text, tmp_path):
    assert attempts(read(tmp_path, text)) == {"Ana": [parts("10", "-20", "7")]}


def test_an_id_may_have_its_thousands_grouped(tmp_path):
    assert list(attempts(read(tmp_path, 'id,1a\n"1,935",10'))) == ["Zoë"]


def test_feet_behind_moodles_guard_stay_feet(tmp_path):
    assert attempts(read(tmp_path, "id,1a,1b,2a\n417,10,'-3',4'")) == {"Ana": [parts("10", "-3'", "4'")]}


def test_answers_that_look_like_labels_are_no_header(tmp_path):
    found = read(tmp_path, "id,name,x,y,z\n417,Ana Lee,10,20,7\n862,Ben Ruiz,2a,3a,4b")
    assert attempts(found) == {"Ana": [parts("10", "20", "7")], "Ben": [parts("2a", "3a", "4b")]}


@pytest.mark.parametrize("who", ["417", "Ana Lee", "Lee,Ana", "alee@example.edu"])
def test_a_table_with_no_headings_is_refused_and_loses_nobody(who, tmp_path):
    with pytest.raises(GradekitError, match=r"row 1 names Ana Lee .* no headings"):
        read(tmp_path, f"{who},10,20,7\nBen Ruiz,1,2,3")


def test_a_second_table_is_not_graded_under_the_first_ones_headings(tmp_path):
    with pytest.raises(GradekitError, match="row 4 starts a second table"):
        read(tmp_path, "id,1a,1b\n417,10,20\n\nid,1b,1a\n862,40,20")


def test_an_answer_under_no_heading_is_named(tmp_path):
    (warning,) = said(read(tmp_path, "id,1a,1b,2a,\n417,,10,20,7\n862,1,2,3,").warnings)
    assert 'column 5 has no heading, so it was not graded: "7" in row 2' in warning


def test_a_key_that_kept_an_apostrophe_in_an_id_still_finds_its_student(tmp_path):
    key = key_of([replace(ANA, id="00417'", email="", username="")])
    assert list(attempts(read(tmp_path, "id,1a\n'00417',10", key=key))) == ["Ana"]
    changes = roster_changes([replace(ANA, email="", username="")], 0, key.sheets, ())
    assert ([sheet.code for sheet in changes.kept.values()], changes.new) == ([key.sheets[0].code], [])
