import pytest

from gradekit.exams.key.model import Student
from tests.services.grading.classes import CODES, RIGHT, Course, small_key

HEADER = "id,part,points,comment\n"


def test_an_override_wins_and_survives_regrading(course):
    path = course.write("overrides.csv", f"{HEADER}00417,1a,0.25,Copied from the board\n")
    before = path.read_bytes()
    for options in ((), ("--rules", course.write("rules.toml", '[grading]\ngive = ["1a"]'))):
        course.grade(*options)
        mark = course.mark("00417", "1a")
        assert (mark["verdict"], mark["points"], mark["reason"]) == (
            "overridden",
            "0.25",
            "Copied from the board",
        )
        assert course.points()["00417"] == "2.25"
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("ID;Part;Points;Comment\r\n417;1A;0,5;Très bien, merci\r\n;;;\r\n", "cp1252"),
        ("Overrides\n\nid\tpart\tpoints\tcomment\n'00417\t1(a)\t.5\tTrès bien, merci\n", "utf-16"),
        (f'{HEADER}417.0, Q1a ,"0,50","Très bien, merci"', "utf-8-sig"),
        (f"{HEADER}ANA@example.edu,1a,0.5,Très bien, merci\n", "utf-8"),
        (f"{HEADER}{CODES[0].lower()}\t1a\t0,5\tTrès bien, merci\n", "utf-8"),
        (f'{HEADER}00417,1a,5E-01,"Très bien, merci"', "utf-8"),
        (f'{HEADER}００４１７,1a,０．５,"Très bien, merci"', "utf-8"),
        ('comment,points,part,student id\n"Très bien, merci",0.5,1a,00417\n', "utf-8"),
        ('00417,1a,0.5,"Très bien, merci"\n', "utf-8"),
    ],
)
def test_overrides_are_read_as_people_save_them(course, text, encoding):
    course.write("overrides.csv", text, encoding)
    course.grade()
    mark = course.mark("00417", "1a")
    assert (mark["points"], mark["reason"]) == ("0.5", "Très bien, merci")


@pytest.mark.parametrize("start", ["", HEADER, f"{HEADER}00417,1a,1,as it was\n"])
@pytest.mark.parametrize("with_header", [False, True])
def test_rows_of_the_review_can_be_pasted(course, start, with_header):
    course.grade()
    lines = (course.graded / "review.csv").read_text(encoding="utf-8-sig").splitlines(keepends=True)
    pasted = "".join(lines[not with_header :]).replace("b22,1b,,,", "b22,1b,0.75,Right on paper,")
    course.write("overrides.csv", start + pasted)
    assert "1 row with no points filled in" in course.grade().err
    assert course.points() == {"00417": "3", "b22": "2.25", "903": ""}
    assert course.mark("b22", "1b")["reason"] == "Right on paper"
    assert course.mark("00417", "1a")["verdict"] == ("overridden" if "00417" in start else "correct")
    assert [row["id"] for row in course.table("review.csv")] == ["903"]


def test_a_student_with_no_answers_can_be_given_points(course):
    course.write("overrides.csv", f"{HEADER}903,1a,1,oral exam\n903,2,0.5,oral exam\n")
    course.grade()
    assert course.points()["903"] == "1.5"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("00471,1a,1,", 'no student or sheet has the ID "00471". Did you mean Ana Silva (00417)?'),
        (",1a,1,", "the id is missing"),
        ("b22,3a,1,", 'there is no part "3a"'),
        ("b22,,1,", "the part is missing"),
        ("b22,1,1,", "problem 1 has several parts"),
        ("b22,1a,2,", "from 0 to 1"),
        ("b22,1a,-1,", "from 0 to 1"),
        ("b22,1a,half,", "from 0 to 1"),
        ("b22,1a,0,5,fine", "Write 0.5"),
        ("417,2a,0,", "row 2 gives"),
    ],
)
def test_a_bad_override_is_an_error_that_changes_nothing(course, row, cause):
    course.grade()
    course.write("overrides.csv", f"{HEADER}00417,2a,1,\n{row}\n")
    before = course.files()
    ran = course.grade(status=2)
    assert "overrides.csv, row 3: " in ran.err
    assert cause in ran.err
    assert course.files() == before


def test_an_id_without_its_zeros_is_not_guessed(tmp_path, gradekit):
    course = Course(tmp_path, gradekit, small_key([Student("07", "Ann"), Student("007", "James")]))
    course.hand_in(("07", *RIGHT[0]))
    course.write("overrides.csv", f"{HEADER}7,1a,1,\n")
    assert "could be Ann (07) or James (007)" in course.grade(status=2).err


@pytest.mark.parametrize("text", ["", HEADER])
def test_an_empty_file_overrides_nothing(course, text):
    course.write("overrides.csv", text)
    assert not course.grade().err
    assert course.points()["b22"] == "1.5"


def test_overrides_in_the_wrong_place_are_pointed_out(course):
    course.grade()
    course.write("graded/overrides.csv", f"{HEADER}b22,1b,1,\n")
    assert "overrides.csv was not read" in course.grade().err


def test_a_guessed_code_page_is_pointed_out(course):
    course.write("overrides.csv", f"{HEADER}b22,1b,1,Правильное решение на обороте листа\n", "cp1251")
    assert "If its comments look wrong" in course.grade().err
    assert course.mark("b22", "1b")["reason"] == "Правильное решение на обороте листа"
