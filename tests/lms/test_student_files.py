import pytest

from gradekit.lms.responses import AnswerFile, read_answers
from tests.lms.classroom import ANA, CODES, KEY, attempts, parts, read, saved
from tests.lms.downloads import as_xlsx, as_zip, canvas_id

LINES = "1a: 40 kN\n1b: -2,5\n2a: .5\n"
ANAS = {"Ana": [parts("40 kN", "-2,5", ".5")]}
WORD = "".join(f"<w:p><w:r><w:t>{line}</w:t></w:r></w:p>" for line in LINES.splitlines())


@pytest.mark.parametrize(
    "content",
    [
        LINES,
        LINES.replace("\n", "\r\n").encode("utf-16"),
        "My answers, with thanks\n\nQ1a = 40 kN\n1(b)\t-2,5\n(2a) .5",
        "Name: Ana Lee, ID: 417\nProblem 1: the span\n1a: 40 kN\n1b: -2,5\nProblem 2: .5",
        "1a: 40 kN; 1b: -2,5; 2a: .5",
        "- 1a. 40 kN\n- 1b) -2,5\n- 2A:\n  .5",
        "Problem 1\n(a) 40 kN\nb) -2,5\nProblem 2:\na: .5",
        'part,answer\n1a,40 kN\n1b,"-2,5"\n2a,.5',
        'id,00417\n1a,40 kN\n1b,"-2,5"\n2a,.5',
        '1a,1b,2a\n40 kN,"-2,5",.5',
        "<html><body><p>1a: 40&nbsp;kN<br>1b: -2,5</p><p><b>2a:</b> .5</p></body></html>".replace(
            "&nbsp;", " "
        ),
        as_xlsx([["1a", "40 kN"], ["1b", "-2,5"], ["2a", ".5"]]),
        as_zip({"[Content_Types].xml": "", "word/document.xml": WORD}),
    ],
    ids=range(13),
)
def test_a_students_lines_are_read_however_they_are_laid_out(content, tmp_path):
    saved(tmp_path, content, "00417.txt")
    assert attempts(read_answers([AnswerFile(tmp_path)], KEY)) == ANAS


@pytest.mark.parametrize(
    "name",
    [
        "Ana Lee_5512_assignsubmission_file_/answers.txt",
        "Ana Lee_5512_assignsubmission_onlinetext/onlinetext.html",
        f"leeana_LATE_{canvas_id(ANA)}_88123_answers.txt",
        "Midterm_2_alee_attempt_2025-03-04-09-05-00_my_answers.txt",
        "1234-5678 - Ana Lee - Mar 4, 2025 905 AM - answers.txt",
        "midterm 2 - 417.txt",
        "Lee_Ana.txt",
        "answers_00417_2025_03.txt",
        "alee@example.edu/answers.txt",
        f"{CODES[0]}.txt",
        "../../00417.txt",
        "C:\\Users\\alee\\answers.txt",
    ],
)
def test_a_file_is_known_by_its_name(name, tmp_path):
    assert attempts(read(tmp_path, as_zip({name: LINES}))) == ANAS
    assert [path.name for path in tmp_path.rglob("*")] == ["file1.csv"]


@pytest.mark.parametrize(
    "line", ["ID: 417", "Name = Ana Lee", f"Sheet code: {CODES[0]}", "Email: alee@example.edu"]
)
def test_or_by_a_line_in_it(line, tmp_path):
    assert attempts(read(tmp_path, f"{line}\n{LINES}")) == ANAS


def test_a_username_may_have_an_underscore(tmp_path):
    assert list(
        attempts(read(tmp_path, as_zip({"Mid_z_muller_attempt_2025-03-04-09-05-00.txt": LINES})))
    ) == ["Zoë"]


def test_a_bad_file_goes_to_review_and_the_rest_are_graded(tmp_path):
    files = {
        "Ana Lee_1_assignsubmission_file/a.zip": as_zip({"a.txt": LINES}),
        "Ben Ruiz_2_assignsubmission_file/scan.pdf": "%PDF-1.7",
        "Ben Ruiz_2_assignsubmission_file/torn.zip": as_zip({"a.txt": LINES})[:50],
        "Ben Ruiz_2_assignsubmission_file/x.txt": f"id: 417\n{LINES}",
        "Mid_alee_attempt_2025-03-04-09-05-00.txt": "There is no student submission text data.",
        "index.html": "<html></html>",
        "notes.txt": "Forty, I think.",
        "old.txt": "7a: 40",
    }
    found = read(tmp_path, as_zip(files))
    assert attempts(found) == ANAS
    causes = ("is a PDF", "damaged", 'the name "Ben Ruiz" belongs to Ben', "No answers", "None of its labels")
    for each, cause, name in zip(found.unmatched, causes, ("Ben Ruiz",) * 3 + ("",) * 2, strict=True):
        assert cause in each.cause and each.name == name


@pytest.mark.parametrize(("lines", "doubt"), [("1a: 4\n1a: 5", "answered twice"), ("1a - 40", "minus sign")])
def test_an_unclear_line_is_in_doubt(lines, doubt, tmp_path):
    (attempt,) = read(tmp_path, f"id: 417\n{lines}").submissions[0].attempts
    assert doubt in str(attempt.answers["1a"].doubt)


def test_working_may_run_on_to_the_next_line(tmp_path):
    assert attempts(read(tmp_path, "ID: 417\n1a: 120/3\n= 40 kN")) == {"Ana": [{"1a": "120/3 = 40 kN"}]}


def test_one_students_table_that_cannot_be_mapped_goes_to_review_under_their_name(tmp_path):
    found = read(tmp_path, as_zip({"a.csv": "id,1a\n417,1", "b.csv": "id,x,y\n862,1,2"}))
    (unmatched,) = found.unmatched
    assert (list(attempts(found)), unmatched.id) == (["Ana"], "862")
    assert "cannot be tied to parts" in unmatched.cause


def test_a_name_in_a_zip_that_does_not_say_its_encoding(tmp_path):
    name = "Zoë Müller.txt".encode()
    archive = as_zip({"x" * len(name): LINES}).replace(b"x" * len(name), name)
    assert list(attempts(read(tmp_path, archive))) == ["Zoë"]


def test_folders_are_searched_and_their_clutter_is_passed_over(tmp_path):
    saved(tmp_path, LINES, "00417/answers.txt")
    saved(tmp_path, b"\0\1", "00417/.DS_Store")
    found = read_answers([AnswerFile(tmp_path)], KEY)
    assert (attempts(found), found.unmatched) == (ANAS, ())


def test_a_file_too_long_to_be_a_students_answers_goes_to_review(tmp_path):
    found = read(tmp_path, as_zip({"00417.txt": LINES, "00862.txt": LINES + f"{'padding ' * 10}\n" * 1300}))
    assert (attempts(found), [row.id for row in found.unmatched]) == (ANAS, ["00862"])
    assert "limit of 100,000 characters" in found.unmatched[0].cause
