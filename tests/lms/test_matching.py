from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradekit.errors import GradekitError
from gradekit.exams.key.model import Student
from gradekit.lms.students.nearest import Nearest, one_slip_apart
from tests.lms import downloads
from tests.lms.classroom import ANA, BEN, CODES, KEY, UNNAMED, ZOE, attempts, code_of, key_of, read

OWN, BENS, ZOES, SPARE, _ = CODES
WITHDRAWN = KEY.withdrawn[0].code


def swapped(code):
    return code[1] + code[0] + code[2:]


def row(folder, who, key=KEY):
    """One row's identity, as "id,name,sheet", beside a row of Ben's that is in order."""
    found = read(folder, f"id,name,sheet,1a\n{who},5\n,,{BENS},6", key=key)
    others = [each for each in found.submissions if each.attempts[0].answers["1a"].text == "5"]
    (only,) = (*others, *found.unmatched)
    return only


@pytest.mark.parametrize(
    "who",
    [
        *("00417,,", "417,,", "#00417,,", "417.0,,", "00 417,,", "ALEE,,", " Alee@Example.edu,,"),
        *(',"LEE, ana",', f",,{OWN.lower()[:3]} {OWN[3:]}", f"417,Ana,{OWN}", f",A. Lee,{OWN}"),
    ],
)
def test_a_student_is_found_by_any_identifier(who, tmp_path):
    found = row(tmp_path, who)
    assert (found.student, found.sheet.code, found.doubt) == (ANA, OWN, "")


def test_a_name_matches_without_its_accents(tmp_path):
    assert row(tmp_path, ",zoe muller,").student == ZOE


@pytest.mark.parametrize(
    ("who", "cause"),
    [
        ("00471,,", "The nearest student is Ana Lee (00417)"),
        ("99999,Ana Lee,", "The nearest student is Ana Lee (00417)"),
        (",Anna Lee,", "The nearest student is Ana Lee (00417)"),
        ("417,Zoë Müller,", 'The ID "417" belongs to Ana Lee (00417) and the name "Zoë Müller" belongs to'),
        (f"417,,{ZOES}", f"names Ana Lee (00417), but sheet {ZOES} was issued to Zoë Müller"),
        (f"55555,Sam Poe,{OWN}", "who is not on the roster"),
        (f",,{swapped(OWN)}", f"is miscopied. The nearest is {OWN}, issued to Ana Lee"),
        (f"417,,{swapped(SPARE)}", f"The nearest is {SPARE}. Ana Lee (00417) was given {OWN}"),
        (f"417,,{code_of('other')}", "is not from this exam"),
        ("417,Bem Ruiz,", "That name is nearest to Ben Ruiz"),
        (",,", "no ID, name or sheet code"),
        (f"417,Lee, Ana,{OWN}", "more cells than the header"),
    ],
)
def test_an_unknown_or_conflicting_row_goes_to_review_with_its_answers(who, cause, tmp_path):
    found = row(tmp_path, who)
    assert cause in found.cause
    assert found.source == "file1.csv, row 2" and found.typed


@pytest.mark.parametrize(
    ("who", "code", "doubt"),
    [
        (f"417,,{SPARE}", SPARE, ""),
        (f"417,,{WITHDRAWN}", WITHDRAWN, "replaced by a reroll"),
        (f",,{WITHDRAWN}", WITHDRAWN, "replaced by a reroll"),
        (f"417,,{swapped(OWN)}", OWN, f"was taken for {OWN}"),
        (f"00471,Ana Lee,{OWN}", OWN, "graded as theirs"),
        ("417,Sam Poe,", OWN, 'has the name "Sam Poe"'),
    ],
)
def test_a_student_is_graded_on_the_sheet_that_they_answered(who, code, doubt, tmp_path):
    found = row(tmp_path, who)
    assert (found.student, found.sheet.code) == (ANA, code)
    assert doubt in found.doubt and bool(doubt) == bool(found.doubt)


def test_a_latecomer_on_a_spare_sheet_is_graded_and_pointed_out(tmp_path):
    found = row(tmp_path, f"555,Sam Poe,{SPARE}")
    assert (found.student, found.sheet.code) == (Student("555", "Sam Poe"), SPARE)
    assert "not on the roster" in found.doubt


def test_namesakes_are_told_apart_only_by_more_than_the_name(tmp_path):
    key = key_of([ANA, BEN, replace(ZOE, name="Ana Lee")])
    assert "could be Ana Lee (00417) or Ana Lee (01935)" in row(tmp_path, ",Ana Lee,", key).cause
    assert row(tmp_path, f",Ana Lee,{ZOES}", key).student.id == "01935"


def test_ids_that_differ_only_in_leading_zeros_are_not_confused(tmp_path):
    key = key_of([Student("007", "Ana"), BEN, Student("07", "Zoë")])
    assert row(tmp_path, "07,,", key).student.name == "Zoë"
    assert "could be" in row(tmp_path, "7,,", key).cause


def test_canvas_own_number_is_not_taken_for_another_students_id(tmp_path):
    key = key_of([ANA, replace(BEN, id=downloads.canvas_id(ANA))])
    rows = downloads.canvas_classic([downloads.Sitting(ANA, [("1a", "5")])])
    assert list(attempts(read(tmp_path, rows, key=key))) == ["Ana"]


@pytest.mark.parametrize(
    "student",
    [Student("7", "Ana Lee"), Student("7", "Ana Li", "alee@x.edu"), Student("alee", "Ana Li")],
)
def test_answers_may_come_back_under_an_identifier_that_the_roster_lacks(student, tmp_path):
    rows = downloads.blackboard_wide([downloads.Sitting(ANA, [("1a", "5")])])
    assert read(tmp_path, rows, key=key_of([student, BEN])).submissions[0].student == student


def test_unnamed_sheets_take_their_names_from_the_answer_files(tmp_path):
    first = f"id,name,sheet,1a\n417,Ana Lee,{OWN},1\n,Ben Ruiz,{BENS},2\n,,{ZOES},3\n,,{SPARE},"
    found = read(tmp_path, first, f"id,sheet,2a\n00417,,4\n,{BENS},5", key=UNNAMED)
    assert attempts(found) == {
        "Ana": [{"1a": "1", "2a": "4"}],
        "Ben": [{"1a": "2", "2a": "5"}],
        ZOES: [{"1a": "3"}],
    }


def test_two_students_with_one_unnamed_sheet_are_both_graded(tmp_path):
    found = read(tmp_path, f"id,name,sheet,1a\n1,Ana,{OWN},1\n2,Ben,{OWN},2", key=UNNAMED)
    assert attempts(found) == {"Ana": [{"1a": "1"}], "Ben": [{"1a": "2"}]}
    assert "Ben (2) also gave the code" in found.submissions[0].doubt


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"id,sheet,1a\n417,{code_of('x')},1\n862,{code_of('y')},2", 'another exam.*key of "Midterm"'),
        ("id,name,1a\n5,Sam Poe,1\n6,Kim Roy,2", "nobody in it matches"),
        ("1a,1b\n1,2\n3,4", "nothing says whose"),
    ],
)
def test_a_file_that_is_not_this_classs_is_refused(text, cause, tmp_path):
    with pytest.raises(GradekitError, match=rf"file1\.csv: .*{cause}"):
        read(tmp_path, text)


def test_one_stranger_in_a_late_file_does_not_stop_the_class(tmp_path):
    found = read(tmp_path, "id,1a\n417,1", "id,1a\n5,2")
    assert (len(found.submissions), [each.id for each in found.unmatched]) == (1, ["5"])


@given(st.sampled_from(CODES), st.integers(0, 5), st.sampled_from(["", "X", "XX"]))
def test_the_nearest_code_to_a_slip_is_the_one_that_was_meant(code, place, instead):
    assert Nearest(CODES).to(code[:place] + instead + code[place + 1 :]) == code


@pytest.mark.parametrize(
    ("other", "near"),
    [
        *((text, True) for text in ("bacd", "abdc", "abd", "abc", "xabcd", "abxd")),
        ("abcd", False),
        ("badc", False),
        ("ab", False),
    ],
)
def test_one_slip(other, near):
    assert one_slip_apart("abcd", other) == one_slip_apart(other, "abcd") == near


def test_the_test_student_is_left_out_aloud(tmp_path):
    found = read(tmp_path, "name,1a\nAna Lee,1\nTest Student,2")
    assert (list(attempts(found)), found.unmatched) == (["Ana"], ())
    assert [warning.code for warning in found.warnings] == ["test_student"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (f"417,{CODES[3]},1\n417,{CODES[4]},2\n417,,3", "no sheet code to say which sheet Ana Lee"),
        (f"417,{SPARE},1\n862,{SPARE},2\n,{SPARE},3", f"2 students used sheet {SPARE}"),
    ],
)
def test_a_row_that_fits_two_spare_sheets_or_two_of_their_users_goes_to_review(rows, cause, tmp_path):
    (unmatched,) = read(tmp_path, f"id,sheet,1a\n{rows}").unmatched
    assert cause in unmatched.cause and unmatched.typed == "1a: 3"


def test_a_row_that_could_be_either_of_two_namesakes_is_decided_apart(tmp_path):
    key = key_of((ANA, Student("00999", ANA.name), BEN))
    found = read(tmp_path, "name,1a\nAna Lee,1\nBen Ruiz,2\nQuentin Xu,3", key=key)
    assert [(row.name, row.is_apart) for row in found.unmatched] == [("Ana Lee", True), ("Quentin Xu", False)]


def test_a_file_whose_only_code_is_miscopied_is_not_taken_for_another_exams(tmp_path):
    miscopied = SPARE[:-1] + ("3" if SPARE[-1] != "3" else "4")
    (row,) = read(tmp_path, f"sheet,1a\n{miscopied},1").unmatched
    assert SPARE in row.cause
