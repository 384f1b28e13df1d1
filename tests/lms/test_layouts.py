import hashlib
from dataclasses import replace
from datetime import date

import pytest

from gradekit.errors import GradekitError
from tests.lms import downloads
from tests.lms.classroom import (
    ANA,
    BEN,
    CLASS,
    CODES,
    KEY,
    UNNAMED,
    ZOE,
    attempts,
    code_of,
    key_of,
    parts,
    read,
)
from tests.lms.downloads import Sitting, as_blackboard_xls, as_csv, as_xlsx, as_zip
from tests.support import said

TYPED = {"Ana": [parts("10 kN", "-20,5", "")], "Zoë": [parts("1,234.5", "=3/4; up", "+7")]}
LABELS = ("1a. The left reaction", "<p>Problem 1(b): the right one</p>", "Q2a (kN)")
SAVED = {
    "Moodle Responses": lambda sittings: as_csv(downloads.moodle_responses(sittings), "utf-8-sig"),
    "Canvas Student Analysis": lambda sittings: as_csv(downloads.canvas_classic(sittings)),
    "Canvas New Quizzes": lambda sittings: as_csv(downloads.canvas_new(sittings)),
    "Blackboard": lambda sittings: as_blackboard_xls(downloads.blackboard_wide(sittings)),
    "Blackboard results": lambda sittings: as_csv(downloads.blackboard_long(sittings)),
    "Brightspace": lambda sittings: as_csv(downloads.brightspace_attempts(sittings)),
    "Google Forms": lambda sittings: as_zip({"Quiz.csv": as_csv(downloads.google_forms(sittings))}),
    "Microsoft Forms": lambda sittings: as_xlsx(downloads.microsoft_forms(sittings)),
}
DRAWING = list(SAVED)[:6]


def sittings(questions, typed=TYPED):
    return [
        Sitting(student, list(zip(questions, typed[student.name[:3]][0].values(), strict=True)))
        for student in (ANA, ZOE)
    ]


def drawn(student, *codes):
    pairs = zip(codes, ("1a", "1b", "2a"), strict=True)
    return Sitting(student, [(f"<p>At 2a from A. <b>[gradekit {c}-{p}]</b></p>", "5") for c, p in pairs])


def variants(submission):
    return [answer.variant.code for _, answer in sorted(submission.attempts[0].answers.items())]


@pytest.mark.parametrize("system", SAVED)
def test_each_system_is_recognised_and_mapped_by_label(system, tmp_path):
    # A workbook would hold the text "=3/4; up" as a formula.
    typed = {**TYPED, "Zoë": [parts("1,234.5", "3/4", "+7")]} if system == "Microsoft Forms" else TYPED
    found = read(tmp_path, SAVED[system](sittings(LABELS, typed)))
    assert attempts(found) == typed
    assert [each.sheet.code for each in found.submissions] == [CODES[0], CODES[2]]
    assert system in said(found.notes)[0] and "is 1b" in said(found.notes)[1]
    assert not found.unmatched and not said(found.warnings)


@pytest.mark.parametrize("system", [name for name in SAVED if name != "Canvas New Quizzes"])
def test_unlabelled_questions_go_by_position(system, tmp_path):
    typed = {"Ana": [parts("1", "2", "3")], "Zoë": [parts("4", "", "6")]}
    found = read(tmp_path, SAVED[system](sittings(("Left?", "Right?", "At the wall?"), typed)))
    assert attempts(found) == typed
    assert said(found.notes)[1] == 'By position: "Left?" is 1a, "Right?" is 1b, "At the wall?" is 2a.'


@pytest.mark.parametrize("system", DRAWING)
def test_the_tag_says_which_variant_was_drawn(system, tmp_path):
    shuffled = drawn(BEN, CODES[4], CODES[0], CODES[0])
    shuffled.answers.reverse()
    ana, ben = read(tmp_path, SAVED[system]([drawn(ANA, *CODES[1:4]), shuffled])).submissions
    assert (variants(ana), variants(ben)) == (CODES[1:4], [CODES[4], CODES[0], CODES[0]])


@pytest.mark.parametrize("system", DRAWING)
def test_with_unnamed_sheets_the_download_says_who_is_who(system, tmp_path):
    found = read(tmp_path, SAVED[system]([drawn(ANA, *CODES[:3]), drawn(BEN, *CODES[:3])]), key=UNNAMED)
    assert {(each.student.name, each.sheet) for each in found.submissions} == {
        ("Ana Lee", None),
        ("Ben Ruiz", None),
    }


@pytest.mark.parametrize("system", DRAWING)
def test_another_exams_tags_are_refused(system, tmp_path):
    with pytest.raises(GradekitError, match=f"from another exam.*{code_of('other')}"):
        read(tmp_path, SAVED[system]([drawn(ANA, *[code_of("other")] * 3)]))


@pytest.mark.parametrize(
    "words",
    [
        ("Question", "Response", "part {}:"),
        ("Frage", "Antwort", "Teil {}:"),
        ("Question", "Réponse", "partie {} :"),
        ("问题", "解答", "部件{}:"),
        ("Kérdés", "Válasz", "{}. rész:"),
    ],
)
@pytest.mark.parametrize("question_text", [True, False])
def test_a_cloze_cell_is_split_in_any_language(words, question_text, tmp_path):
    answers = [("Problem 1. A beam: (a) _ (b) _", ["-1; or so", ""]), ("Problem 2. A beam", ["7"])]
    rows = downloads.moodle_responses([Sitting(ANA, answers)], question_text, words)
    found = read(tmp_path, rows, columns=() if question_text else ("9=1", "10=2"))
    assert attempts(found) == {"Ana": [parts("-1; or so", "", "7")]}
    assert any("no question text" in warning for warning in said(found.warnings)) != question_text


@pytest.mark.parametrize(
    "writer", [downloads.moodle_responses, downloads.canvas_classic, downloads.brightspace_attempts]
)
def test_the_blanks_of_a_tagged_problem_are_its_parts(writer, tmp_path):
    (ana,) = (
        found := read(tmp_path, writer([Sitting(ANA, [(f"[gradekit {CODES[3]}-1]", ["1,5", "-2"])])]))
    ).submissions
    assert attempts(found) == {"Ana": [{"1a": "1,5", "1b": "-2"}]}
    assert variants(ana) == [CODES[3]] * 2


def test_a_cell_with_the_wrong_number_of_blanks_goes_to_a_person(tmp_path):
    (ana,) = read(
        tmp_path, downloads.moodle_responses([Sitting(ANA, [("Problem 1", ["1", "2", "3", "4"])])])
    ).submissions
    assert str(ana.attempts[0].answers["1b"].doubt) == "The cell has 4 answers for 2 parts."


@pytest.mark.parametrize("question", ["Your sheet code", "Copy the six characters at the top"])
def test_a_question_may_ask_for_the_sheet_code(question, tmp_path):
    answers = [(question, CODES[3].lower()), ("x", "1"), ("y", "2"), ("z", "3")]
    (ana,) = read(tmp_path, downloads.moodle_responses([Sitting(ANA, answers)]), key=UNNAMED).submissions
    assert (ana.student.email, ana.sheet.code, ana.attempts[0].answers["2a"].text) == (
        ANA.email,
        CODES[3],
        "3",
    )


def test_a_canvas_question_is_kept_whatever_became_of_its_points_heading(tmp_path):
    rows = downloads.canvas_classic(sittings(LABELS))
    rows[0][9] = "1.0E+00"
    assert attempts(read(tmp_path, rows)) == TYPED


def test_the_row_numbers_of_microsoft_forms_are_not_ids(tmp_path):
    key = key_of([replace(ANA, id="2"), replace(ZOE, id="1")])
    typed = {"Ana": [parts("1", "2", "3")], "Zoë": [parts("4", "5", "6")]}
    assert attempts(read(tmp_path, SAVED["Microsoft Forms"](sittings(LABELS, typed)), key=key)) == typed


@pytest.mark.parametrize(
    "text",
    [
        "id,part,answer\n417,2a,3\n417,1a,1\n417,1(b),2",
        "Student ID;Question;Response\n417;Q1a;1\n417;Q1b;2\n417;Q2a;3",
        "id,problem,part,answer\n417,1,a,1\n417,1,b,2\n417,2,(a),3",
        "id,question,part,answer\n417,1,a,1\n417,1,b,2\n417,2,a,3",
        "id,part,question,answer\n417,1a,Left?,1\n417,1b,Right?,2\n417,2a,At the wall?,3",
        "Student,2a,1B,1 (a),Comments\n00417,3,2,1,late",
        "id,Q1,Q2,Q3\n417,1,2,3",
        "id,Answer 1,Answer 2,Answer 3\n417,1,2,3",
        "id,1a,1a marks,1b,Problem 2\n417,1,9,2,3",
    ],
)
def test_plain_tables_wide_and_long(text, tmp_path):
    assert attempts(read(tmp_path, text)) == {"Ana": [parts("1", "2", "3")]}


@pytest.mark.parametrize(
    "cell",
    [
        date(2025, 3, 4),
        "4-Mar",
        "Mar-04",
        "03. Apr",
        "3/4/2025",
        "04.03.2025",
        "#NAME?",
        "#¿NOMBRE?",
        "Fehler:509",
        "04-févr",
        "4-paź",
    ],
)
def test_what_a_spreadsheet_spoiled_is_in_doubt(cell, tmp_path):
    content = as_xlsx([["id", "1a", "1b", "2a"], [417, cell, "3/4", "4 kip"]])
    answers = read(
        tmp_path, content if cell in (date(2025, 3, 4), "#NAME?") else f"id,1a,1b,2a\n417,{cell},3/4,4 kip"
    )
    assert [bool(a.doubt) for a in answers.submissions[0].attempts[0].answers.values()] == [
        True,
        False,
        False,
    ]


def test_a_number_cell_is_given_the_exams_decimal_mark(tmp_path):
    key = replace(KEY, grading={"decimal_mark": ","})
    found = read(tmp_path, as_xlsx([["id", "1a", "1b"], [417, 1.234, "1.234"]]), key=key)
    assert attempts(found) == {"Ana": [{"1a": "1,234", "1b": "1.234"}]}


def test_each_file_is_named_with_its_digest(tmp_path):
    content = as_zip({"a.csv": "id,1a\n417,1"})
    assert read(tmp_path, content).files == {tmp_path / "file1.csv": hashlib.sha256(content).hexdigest()}


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (
            "Surname,First name,Grade/2.00,Q. 1 /1.00,Q. 2 /1.00\nLee,Ana,1,1,0",
            "Grades report.*Results > Responses",
        ),
        (downloads.canvas_gradebook(CLASS), "Canvas gradebook.*Student Analysis.*--gradebook"),
        (downloads.moodle_gradebook(CLASS), "Moodle gradebook.*Responses"),
        (downloads.blackboard_gradebook(CLASS), "Download Results"),
        (downloads.brightspace_gradebook(CLASS), "Export to CSV"),
        ("id,name,sheet,points,max_points,percent,1,2\n417,Ana,,3,3,100,2,1", "table of grades"),
        ("Question Id,Question Title,Answered Student Count\n7,Beam,30", "Item Analysis.*Student Analysis"),
        ("id,name\n417,Ana Lee", "no column of answers"),
        (
            "Surname,State,Grade/2.00,Question 1\nLee,Finished,1,Problem 2",
            'tick "question text" and "response"',
        ),
        (downloads.moodle_responses([Sitting(ANA, [("x", "1")] * 4)], False), 'tick "question text"'),
    ],
    ids=range(10),
)
def test_the_wrong_download_is_refused_with_the_right_ones_name(content, advice, tmp_path):
    with pytest.raises(GradekitError, match=advice):
        read(tmp_path, content)


@pytest.mark.parametrize("key", [KEY, UNNAMED])
def test_drawn_variants_without_their_question_text_are_refused(key, tmp_path):
    others = [
        Sitting(student, [("", [str(10 * n), str(20 * n)]), ("", [str(7 * n)])])
        for student, n in zip(CLASS, (4, 5, 1), strict=True)
    ]
    with pytest.raises(GradekitError, match='tick "question text"'):
        read(tmp_path, downloads.moodle_responses(others, question_text=False), key=key)


def test_blanks_without_question_text_pass_where_they_fit_everyones_own_sheet(tmp_path):
    own = [Sitting(s, [("", [str(10 * n), str(20 * n)]), ("", [str(7 * n)])]) for n, s in enumerate(CLASS, 1)]
    found = read(tmp_path, downloads.moodle_responses(own, question_text=False))
    assert attempts(found)["Ben"] == [parts("20", "40", "14")]


@pytest.mark.parametrize(
    "text",
    [
        "Qui;x;y;z\nLEE Ana;1;2;3",
        "Izena,Abizena,x,y,z\nAna,Lee,1,2,3",
        "Nom,Cognoms,x,y,z\nAna,Lee,1,2,3",
        "Kood\tx\ty\tz\n00417\t1\t2\t3",
        "Aeg,Post,x,y,z\n2.3.2026 10:00,alee@example.edu,1,2,3",
    ],
)
def test_columns_are_known_by_their_cells(text, tmp_path):
    found = read(tmp_path, text)
    assert (attempts(found), said(found.warnings)) == ({"Ana": [parts("1", "2", "3")]}, ())


def test_answers_that_happen_to_be_ids_stay_answers(tmp_path):
    key = key_of([replace(ANA, id="1"), replace(BEN, id="2")])
    found = read(tmp_path, "name,x,y,z\nAna Lee,2,5,6\nBen Ruiz,1,7,8", key=key)
    assert attempts(found) == {"Ana": [parts("2", "5", "6")], "Ben": [parts("1", "7", "8")]}


@pytest.mark.parametrize("blank", ["<Unanswered>", "&lt;Unanswered&gt;", "<Sin responder>"])
def test_unanswered_is_a_blank_in_any_table(blank, tmp_path):
    assert attempts(read(tmp_path, [["id", "1a", "1b", "2a"], ["417", "1", blank, "3"]])) == {
        "Ana": [parts("1", "", "3")]
    }


@pytest.mark.parametrize("short", ["2.0261E+11", "2,0261E+11", "202610000000"])
def test_a_shortened_id_needs_a_name_or_a_code(short, tmp_path):
    key = key_of([replace(ANA, id="202610144101"), replace(BEN, id="202610144102"), ZOE])
    rows = [[short, "Ana Lee", ""], [short, "", CODES[1]], [short, "", ""], [short, ZOE.name, ""]]
    found = read(tmp_path, [["id", "name", "sheet", "1a"], *([*row, "1"] for row in rows)], key=key)
    assert attempts(found) == {"Ana": [{"1a": "1"}], "Ben": [{"1a": "1"}]}
    assert ["shortened the ID" in row.cause for row in found.unmatched] == [True, True]


@pytest.mark.parametrize(("question", "columns"), [("Student ID", ()), ("Who are you?", ["Who are you?=id"])])
def test_a_question_may_ask_for_the_id(question, columns, tmp_path):
    stranger = replace(ANA, name="A L", email="private@example.org")
    rows = downloads.moodle_responses([Sitting(stranger, [(question, "417"), ("Problem 1(a)", "5")])])
    (found,) = read(
        tmp_path, rows, key=key_of([replace(ANA, name="", email="")]), columns=columns
    ).submissions
    assert (found.student.id, found.attempts[0].answers["1a"].text) == (ANA.id, "5")


def test_brightspace_gives_the_option_that_was_ticked(tmp_path):
    header, row = downloads.brightspace_attempts([Sitting(ANA, [("Problem 1(a)", "")])])
    ticks = (("A", "UnChecked"), ("B", "Checked"), ("C", "UnChecked"))
    rows = [[*row[:9], "MC", *row[10:14], *tick, *row[16:]] for tick in ticks]
    assert attempts(read(tmp_path, [header, *rows])) == {"Ana": [{"1a": "B"}]}
