"""Answers with a "<", which Moodle's and Canvas's downloads take for HTML. typed.json has what was typed."""

import json
import re
import shutil
from functools import cache

import pytest

from gradekit.errors import GradekitError
from gradekit.exams.key.file import read_key
from gradekit.lms.responses.columns.labels import cloze_blanks
from gradekit.lms.students.rosters import read_roster
from tests.lms import downloads
from tests.lms.classroom import read, saved
from tests.lms.downloads import Sitting, as_csv, rows_of
from tests.support import CASES, csv_rows

BRACKETS, CUT = (CASES / "moodle-4.5" / name for name in ("angle_brackets", "cut_cell"))
CAUSE = 'download drops what follows a "<"'


@pytest.fixture
def marks(gradekit, tmp_path):
    """Grade some downloads, and give each mark by first name and part."""

    def grade(folder, *files):
        shutil.copy(folder / "key.json", tmp_path)
        ran = gradekit("grade", tmp_path, *(folder / file for file in files))
        assert ran.status == 0, ran.err
        rows = csv_rows(tmp_path / "graded" / "marks.csv")
        return {(row["name"].split()[0].lower().replace("é", "e"), row["part"]): row for row in rows}

    return grade


def with_the_cause(found):
    return {place for place, row in found.items() if CAUSE in row["reason"] and row["verdict"] == "review"}


@pytest.mark.parametrize(
    ("name", "mend"),
    [("responses.csv", "HTML table"), ("boxes.csv", "HTML table"), ("canvas_simulated.csv", "in Canvas")],
)
def test_stripped_equations_go_to_review_and_nothing_else_does(marks, name, mend):
    found = marks(BRACKETS, name)
    stripped = {("ben", part) for part in ("1b", "1c", "2b", "2c")}
    assert with_the_cause(found) == {p for p, row in found.items() if row["verdict"] == "review"} == stripped
    assert mend in found["ben", "1b"]["reason"]


@pytest.mark.parametrize("name", ["responses.html", "boxes.html"])
def test_the_html_download_earns_ben_full_marks(marks, name):
    assert [row["verdict"] for (who, _), row in marks(BRACKETS, name).items() if who == "ben"] == [
        "correct"
    ] * 8


@pytest.mark.parametrize("folder", [BRACKETS, CUT], ids=["brackets", "cut"])
def test_the_html_download_has_all_that_was_typed(marks, folder):
    found = marks(folder, "responses.html")
    typed = json.loads((folder / "typed.json").read_text(encoding="utf-8"))
    texts = {(each["who"], each["part"]): each["typed"] for each in typed if each["type"] != "multichoice"}
    assert {place: found[place]["typed"].removeprefix("'") for place in texts} == texts
    assert not with_the_cause(found)


@pytest.mark.parametrize("name", ["responses.csv", "responses.json"])
def test_a_cut_cell_keeps_its_intact_parts(marks, name):
    found, whole = marks(CUT, name), marks(CUT, "responses.html")
    assert {("ben", "2b"), ("ben", "2c"), ("eva", "6c"), ("eva", "6d")} <= with_the_cause(found)
    changed = {place for place, row in found.items() if row["verdict"] != whole[place]["verdict"]}
    assert changed == {("ben", "2b"), ("ben", "2c")}
    assert [found["eva", part]["verdict"] for part in ("6a", "6b")] == ["correct"] * 2


@pytest.mark.parametrize("names", [("responses.csv", "responses.html"), ("responses.html", "responses.csv")])
def test_beside_the_html_download_a_stripped_one_is_set_aside(marks, tmp_path, names):
    assert marks(BRACKETS, *names)["ben", "1b"]["verdict"] == "correct"
    assert csv_rows(tmp_path / "graded" / "review.csv") == []


@cache
def mixed_key():
    """Problem 1 has three values; 2 a value, two equations and a value; 3 a value, a design and a shape."""
    return read_key(CUT / "key.json")


def as_php_strips(cell):
    return re.sub(r"<(?!\s)[^>]*(>|$)", "", cell)


def held(folder, question, typed, writer=downloads.moodle_responses, strip=as_php_strips):
    """Each part's text, with "?" after it if it has a caution and "!" if it has a doubt."""
    sheet = mixed_key().sheets[0]
    header, row = writer([Sitting(sheet.student, [(question.format(sheet.code), typed)])])
    (found,) = read(folder, [header, [strip(str(cell)) for cell in row]], key=mixed_key()).submissions
    answers = found.attempts[0].answers.values()
    return [a.text + "?" * bool(a.caution) + "!" * bool(a.doubt) for a in answers]


@pytest.mark.parametrize(
    ("part", "typed"),
    [
        ("2b", "20x - 36<x-4>"),
        ("2b", "20*x - 36*<x-4>"),
        ("2b", "<x-4>^2 + 20x"),
        ("2b", "20x - 9<x-4>²"),
        ("2b", "20x - (36x-144)<x-4>^0"),
        ("2b", "20x - <x-4>"),
        ("2b", "20x - 9[x-2]^2 - 36<x-4>"),
        ("2b", "M = 20x for 0<x<4; M = 144 - 16x for 4<x<9"),
        ("2b", "20x, 0<=x<=4"),
        ("2b", "20x,0<x<4"),
        ("2b", "20x (0<x<4)"),
        ("2b", "20x if x<4"),
        ("2b", "20x for x<4 and 144-16x for x>4"),
        ("2b", "0<x<4: 20x"),
        ("2b", "x<4: 20x"),
        ("3b", "S<812"),
        ("3b", "<=812"),
        ("3b", "0<S<812"),
        ("3b", "S =<812"),
        ("1a", "M<0 so -40"),
        ("1a", "40 kN (<50)"),
        ("6c", "since M<0"),
    ],
)
def test_whatever_lost_something_has_a_caution(tmp_path, part, typed):
    sheet = mixed_key().sheets[0]
    answers = [(f"Problem {part}", typed), ("Problem 8b", "1")]
    rows = downloads.moodle_responses([Sitting(sheet.student, answers)])
    (found,) = read(tmp_path, [list(map(as_php_strips, row)) for row in rows], key=mixed_key()).submissions
    assert CAUSE in str(found.attempts[0].answers[part].caution)


@pytest.mark.parametrize(
    ("part", "typed"),
    [
        ("1a", "-12.5"),
        ("1a", "R_B = 1.2e3 N (up)"),
        ("2b", "20x - 9[x-2]^2 - 36[x-4] + 2(x-5/2)^2"),
        ("2b", "20x - 9⟨x-2⟩^2"),
        ("2b", "M = -4.5x^2 + 2e-3x"),
        ("2b", "20x - 36<x-4>"),
        ("3b", "812"),
        ("3c", "W24x55"),
        ("4a", "B"),
        ("7a", "PL"),
    ],
)
def test_what_cannot_have_lost_anything_has_none(tmp_path, part, typed):
    assert held(tmp_path, f"Problem {part}", typed, strip=str) == [typed]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (["1", "0<x<2", "x", "4"], ["1", "0?", "!", "!"]),
        (["1<2", "x", "x", "4"], ["1?", "!", "!", "!"]),
        (["1", "x for x<2", "x for x>2", "4"], ["1", "x for x2?", "!", "4"]),
        (["1", "", "", ""], ["1", "", "", ""]),
    ],
)
def test_moodles_labels_show_which_blanks_are_lost(tmp_path, typed, expected):
    assert held(tmp_path, "[gradekit {}-2]", typed) == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (["1", "0<x<2", "x", "4"], ["1", "0?", "!", "!"]),
        (["1", "x for x<a", "x for x>2", "4"], ["1", "x for x2?", "4?", "!"]),
    ],
)
def test_in_canvas_the_blanks_after_a_gap_may_have_moved(tmp_path, typed, expected):
    assert held(tmp_path, "[gradekit {}-2]", typed, downloads.canvas_classic) == expected


def test_a_try_that_was_cut_hides_the_tries_before_it(marks, tmp_path):
    folder = CASES / "moodle-4.5"
    rows = rows_of((folder / "adaptive_alltries.csv").read_bytes())
    rows[2][11] = "part 1: 17.5; part 2: M"
    found = marks(folder, saved(tmp_path, as_csv(rows), "tries.csv"))
    assert with_the_cause(found) == {("ada", part) for part in ("2b", "2c", "2d")}


def test_a_typed_label_ends_no_blank():
    assert cloze_blanks("part 1: a; part 3: b; part 2: c; part 3: d") == ("a; part 3: b", "c", "d")


@pytest.mark.parametrize(
    "text",
    [
        '[{"id": "417", "1a": "10"}, {"id": "862", "1a": "20"}]',
        '{\n"id": "417",\n"1a": "10"\n}',
        '{"id": "417", "1a": "10"}\n{"id": "862", "1a": "20"}',
        '[[["Lee", "Ana",\n"4x"]]]',
        "[[417, 10], [862, 20]]",
        "[[]]",
        '[[{"id": "417", "1a": "10"}, {"id": "862", "1a": "2',
        '[[{"id": "417", "1a": {"typed": "10"}}]]',
        "[" * 1500 + '{"id": 1}',
    ],
    ids=range(9),
)
def test_other_json_is_refused_with_the_mend(tmp_path, text):
    for reader in (lambda: read(tmp_path, text), lambda: read_roster(saved(tmp_path, text))):
        with pytest.raises(GradekitError, match=r"this is JSON.*HTML table"):
            reader()


def test_json_that_lost_its_headings_is_refused(tmp_path):
    """In Russian, the question, the response and the right answer are all "1", and the last one stays."""
    with pytest.raises(GradekitError, match="loses columns in this language"):
        read(tmp_path, '[[{"": "alee@example.edu", "1000": "5", "1": "part 1: 10; part 2: 20"}]]')


def test_json_in_french_and_with_a_short_maximum(marks, tmp_path):
    text = (CUT / "responses.json").read_text(encoding="utf-8")
    for english, french in (
        ("response", "rponse"),
        ("grade8000", "note900"),
        ("emailaddress", "adressedecourriel"),
    ):
        text = text.replace(f'"{english}', f'"{french}')
    assert marks(CUT, saved(tmp_path, text, "fr.json")) == marks(CUT, "responses.csv")
