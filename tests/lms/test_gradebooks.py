import csv
import io
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from gradekit.errors import GradekitError
from gradekit.exams.key.model import Student
from gradekit.lms.gradebooks.filling import fill_gradebook
from gradekit.values.rational import Q
from tests.lms import downloads
from tests.lms.classroom import ANA, BEN, CLASS, ZOE, saved
from tests.lms.downloads import as_blackboard_xls, as_csv, as_xlsx, rows_of
from tests.support import said

SCORES = [(ANA, Q(20), Q(30)), (ZOE, Q(0), Q(30))]
# Each writer, the exam's column, Ana's row, and what 20 out of 30 becomes there.
BOOKS = [
    (downloads.canvas_gradebook, 6, 3, "66.67"),
    (downloads.moodle_worksheet, 4, 1, "66.67"),
    (downloads.blackboard_gradebook, 8, 1, "66.67"),
]


def fill(folder, content, scores=SCORES, title="Midterm", column="", name="book.csv"):
    return fill_gradebook(saved(folder, content, name), scores, title, column)


@pytest.mark.parametrize(("writer", "column", "row", "scaled"), BOOKS)
@pytest.mark.parametrize("saving", [as_csv, as_xlsx, lambda rows: as_csv(rows, "cp1252", delimiter=";")])
def test_only_the_graded_students_cells_change(writer, column, row, scaled, saving, tmp_path):
    rows = writer(CLASS)
    rows[row + 1][column] = "55"
    filled = fill(tmp_path, saving(rows))
    rows[row][column], rows[row + 2][column] = scaled, "0"
    assert rows_of(filled.content) == rows


@pytest.mark.parametrize(
    ("writer", "at", "cells"),
    [
        (downloads.canvas_gradebook, 7, ["Quiz 2", "", "30", "20", "", "0", ""]),
        (downloads.blackboard_gradebook, 9, ["Quiz 2", "20", "", "0", ""]),
    ],
)
def test_a_new_column_is_made_in_the_systems_form_and_found_again(writer, at, cells, tmp_path):
    filled = fill(tmp_path, writer(CLASS), title="Quiz 2")
    rows = rows_of(filled.content)
    assert [row.pop(at) for row in rows] == cells
    assert rows == writer(CLASS)
    assert '"Homework"' in said(filled.notes)[-1]
    assert fill(tmp_path, filled.content, title="Quiz 2").content == filled.content


@pytest.mark.parametrize("saving", [as_csv, as_xlsx, lambda rows: as_csv(rows, "cp1252", delimiter=";")])
def test_brightspace_gets_no_names_emails_or_weighted_grades(saving, tmp_path):
    book = downloads.brightspace_gradebook(CLASS)
    for row, cell in zip(
        book, ["Homework Weighted Grade <Numeric Weight:20>", "15", "15", "15"], strict=True
    ):
        row.insert(6, cell)
    homework, midterm = book[0][5], book[0][7]
    assert list(csv.reader(fill(tmp_path, saving(book)).content.decode("utf-8-sig").splitlines())) == [
        ["OrgDefinedId", "Username", homework, midterm, "End-of-Line Indicator"],
        ["#00417", "#alee", "7.5", "66.67", "#"],
        ["#00862", "#bruiz", "7.5", "", "#"],
        ["#01935", "#z_muller", "7.5", "0", "#"],
    ]


def test_a_new_column_for_brightspace_comes_before_the_end_of_the_line(tmp_path):
    filled = fill(tmp_path, downloads.brightspace_gradebook([ANA]), title="Quiz 2")
    assert [row[-2:] for row in rows_of(filled.content)] == [
        ["Quiz 2 Points Grade <Numeric MaxPoints:30>", "End-of-Line Indicator"],
        ["20", "#"],
    ]
    assert fill(tmp_path, filled.content, title="Quiz 2").content == filled.content


def test_a_brightspace_export_with_nothing_to_import_by_is_warned_of(tmp_path):
    book = [row[2:] for row in downloads.brightspace_gradebook([ANA])]
    assert "OrgDefinedId or Username" in said(fill(tmp_path, book, SCORES[:1]).warnings)[0]


@pytest.mark.parametrize("writer", [downloads.moodle_gradebook, downloads.moodle_worksheet])
@pytest.mark.parametrize(("separator", "name"), [(";", "book.csv"), ("\t", "book.tsv")])
def test_moodle_gets_commas_whatever_it_was_given(writer, separator, name, tmp_path):
    filled = fill(tmp_path, as_csv(writer(CLASS), delimiter=separator), name=name)
    assert (filled.content, filled.suffix) == (fill(tmp_path, writer(CLASS)).content, ".csv")


@pytest.mark.parametrize("deleted", ["ID", "Section"])
def test_canvas_gets_back_a_column_that_its_importer_needs(deleted, tmp_path):
    book = downloads.canvas_gradebook([ANA])
    at = book[0].index(deleted)
    rows = rows_of(fill(tmp_path, [row[:at] + row[at + 1 :] for row in book]).content)
    assert (rows[0], rows[3][at], rows[3][6]) == (book[0], "", "66.67")


@pytest.mark.parametrize(("title", "heading"), [("Midterm", "Quiz: Midterm (Real)"), ("Term", "Term")])
def test_moodle_gets_the_graded_students_and_one_column(title, heading, tmp_path):
    assert rows_of(fill(tmp_path, downloads.moodle_gradebook(CLASS), title=title).content) == [
        ["First name", "Last name", "ID number", "Email address", heading],
        ["Ana", "Lee", "00417", ANA.email, "20"],
        ["Zoë", "Müller", "01935", ZOE.email, "0"],
    ]


@pytest.mark.parametrize("other", ["Quiz: Practice Midterm (Real)", "Practice Midterm (Real)"])
def test_a_title_at_the_end_of_another_is_not_taken_for_it(other, tmp_path):
    rows = downloads.moodle_gradebook(CLASS)
    rows[0][7] = other
    assert "new column" in said(fill(tmp_path, rows).notes)[0]


@pytest.mark.parametrize(
    ("heading", "title", "cell"),
    [
        ("Midterm (out of 60)", "Midterm", "40"),
        ("Midterm /60", "Midterm", "40"),
        ("MIDTERM (60 pts)", "Midterm", "40"),
        ("Midterm [6,0]", "Midterm", "4"),
        ("Quiz [2]", "Quiz [2]", "20"),
    ],
)
def test_a_maximum_in_a_plain_heading_scales_the_scores(heading, title, cell, tmp_path):
    filled = fill(tmp_path, [["Kennung?", "Wer", heading], ["417", "Lee, Ana", ""]], SCORES[:1], title)
    assert rows_of(filled.content)[1] == ["417", "Lee, Ana", cell]


@pytest.mark.parametrize("column", ["homework", "Homework (101)", "6"])
def test_a_column_can_be_chosen_and_replacing_grades_is_announced(column, tmp_path):
    filled = fill(tmp_path, downloads.canvas_gradebook(CLASS), column=column)
    assert [row[5] for row in rows_of(filled.content)[3:6]] == ["6.67", "7.50", "0"]
    assert "replaces 2 earlier grades" in said(filled.warnings)[0]


def test_a_title_that_differs_in_its_numbers_is_another_column(tmp_path):
    assert (
        "new column"
        in said(fill(tmp_path, downloads.canvas_gradebook(CLASS, "Quiz 11"), title="Quiz 1.1").notes)[0]
    )


@pytest.mark.parametrize(
    ("there", "heading"), [("Final Score A", "Final: Score A (102)"), ("Other", "Final: Score A")]
)
def test_canvas_is_not_given_a_heading_that_it_would_skip(there, heading, tmp_path):
    rows = rows_of(fill(tmp_path, downloads.canvas_gradebook(CLASS, there), title="Final Score A").content)
    assert rows[3][rows[0].index(heading)] in ("66.67", "20")


def test_canvas_keeps_its_decimal_commas(tmp_path):
    content = as_csv(downloads.canvas_gradebook(CLASS, most=50), delimiter=";").replace(b".", b",")
    assert b";7,50;33,33;" in fill(tmp_path, content).content


def test_the_file_stays_in_a_form_that_the_importer_takes(tmp_path):
    blackboard = fill(tmp_path, as_blackboard_xls(downloads.blackboard_gradebook(CLASS)), name="gc.xls")
    assert (
        blackboard.content.startswith('\ufeff"Last Name"\t'.encode("utf-16-le"))
        and blackboard.suffix == ".xls"
    )
    assert fill(tmp_path, as_xlsx(downloads.moodle_gradebook(CLASS)), name="book.xlsx").suffix == ".csv"


def test_an_excused_or_locked_grade_is_left_with_a_warning(tmp_path):
    canvas, worksheet = downloads.canvas_gradebook([ANA]), downloads.moodle_worksheet([ANA])
    canvas[3][6], worksheet[1][6] = "EX", "No"
    for rows in (canvas, worksheet):
        filled = fill(tmp_path, rows, SCORES[:1])
        assert rows_of(filled.content) == rows
        assert "Ana Lee (00417)" in said(filled.warnings)[0]


def test_a_namesake_without_a_score_does_not_get_one(tmp_path):
    rows = rows_of(fill(tmp_path, downloads.moodle_gradebook([replace(BEN, name="Ana Lee"), ANA])).content)
    assert rows[1:] == [["Ana", "Lee", "00417", ANA.email, "20"]]


def test_namesakes_that_cannot_be_told_apart_get_nothing(tmp_path):
    book = downloads.moodle_worksheet([replace(BEN, name="Ana Lee"), ANA])
    filled = fill(tmp_path, book, [(Student("417", "Ana Lee"), Q(1), Q(2))])
    assert rows_of(filled.content) == book
    assert "row 2 and row 3 all fit Ana Lee" in said(filled.warnings)[0]


def test_a_student_without_a_row_is_named(tmp_path):
    assert (
        "no row for Zoë Müller (01935)" in said(fill(tmp_path, downloads.canvas_gradebook([ANA])).warnings)[0]
    )


def test_a_title_cannot_become_a_formula(tmp_path):
    assert rows_of(fill(tmp_path, "id,name\n417,Ana Lee", title="=1+1").content)[0][2] == "'=1+1"


@pytest.mark.parametrize(
    ("students", "column", "cause"),
    [
        ([BEN], "", "none of the graded students"),
        (CLASS, "Current Score", "does not take points"),
        (CLASS, "2", "does not take points"),
        (CLASS, "40", "no column 40"),
    ],
)
def test_a_gradebook_that_cannot_be_filled_is_refused(students, column, cause, tmp_path):
    with pytest.raises(GradekitError, match=rf"book\.csv: .*{cause}"):
        fill(tmp_path, downloads.canvas_gradebook(students), column=column)


@pytest.mark.parametrize(("suffix", "saving"), [(".xlsx", as_xlsx), (".ods", downloads.as_ods)])
def test_a_workbook_also_comes_back_as_one(tmp_path, suffix, saving):
    filled = fill(tmp_path, saving(downloads.moodle_gradebook(CLASS)), name=f"book{suffix}")
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(filled.as_downloaded[suffix]))
    cells = workbook.get_sheet_by_index(0).to_python()
    assert cells == rows_of(filled.content)
    assert (cells[1][2], cells[1][4]) == ("00417", "20")


def test_canvas_gets_its_two_name_columns_back_as_one(tmp_path):
    book = "LastName,FirstName,ID,SIS User ID,Section,Midterm (7)\n    Points Possible,,,,,30\n"
    book += "Lee,Ana,5,00417,A,"
    assert rows_of(fill(tmp_path, book).content) == [
        ["Student", "ID", "SIS User ID", "Section", "Midterm (7)"],
        ["    Points Possible", "", "", "", "30"],
        ["Lee, Ana", "5", "00417", "A", "20"],
    ]


@pytest.mark.parametrize(("most", "scaled"), [("1,000", "666.67"), ("10,000", "6.67"), ("100,000", "66.67")])
def test_a_comma_before_three_noughts(most, scaled, tmp_path):
    assert rows_of(fill(tmp_path, [["id", f"Midterm [{most}]"], ["417", ""]]).content)[1] == ["417", scaled]


def test_a_worksheet_has_one_column_whatever_is_asked_for(tmp_path):
    rows = rows_of(fill(tmp_path, downloads.moodle_worksheet([ANA]), column="Midterm").content)
    assert (rows[0], rows[1][4]) == (downloads.moodle_worksheet([ANA])[0], "66.67")


def test_a_new_column_for_canvas_gets_its_points_even_with_no_row_for_them(tmp_path):
    book = "Student,ID,SIS User ID,SIS Login ID,Section\nAna Lee,5,00417,alee,A"
    rows = rows_of(fill(tmp_path, book).content)
    assert [(row[0].strip(), row[-1]) for row in rows[1:]] == [("Points Possible", "30"), ("Ana Lee", "20")]


def test_canvas_own_number_is_no_id_in_a_gradebook_with_no_others(tmp_path):
    book = "Student,ID,Section,Midterm (7)\nPoints Possible,,,30\nBen Ruiz,417,A,\nAna Lee,5,A,"
    assert [row[-1] for row in rows_of(fill(tmp_path, book).content)[2:]] == ["", "20"]


def test_a_row_that_is_at_odds_with_itself_is_left(tmp_path):
    filled = fill(tmp_path, "id,name\n417,Zoë Müller\n1935,")
    assert [row[-1] for row in rows_of(filled.content)[1:]] == ["", "0"]
    assert "row 2 was left as it is" in said(filled.warnings)[0]


@pytest.mark.parametrize(
    ("book", "cause"),
    [
        ("id,Midterm,Midterm\n417,,", 'the columns 2 and 3 are each "Midterm"'),
        ("id,name,Midterm\n417,Lee, Ana,5", "row 2 has more cells"),
        ("Seat,Midterm\n4,", "no column of IDs or names"),
        (
            [
                ["Good" if cell == "100.00" else cell for cell in row]
                for row in downloads.moodle_worksheet([ANA])
            ],
            "no maximum grade",
        ),
    ],
)
def test_a_gradebook_that_is_not_clear_is_refused(book, cause, tmp_path):
    with pytest.raises(GradekitError, match=cause):
        fill(tmp_path, book)


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (
            "Last Name,First Name,Email,Midterm\nDate,,,12-Mar-2026\nPoints,,,60\nLee,Ana,alee@example.edu,",
            "40",
        ),
        ("id,name,Midterm\n,Max. Punkte,60\n417,Ana Lee,", "40"),
        ("id,name,Midterm\nOut of,,60\nClass average,,14\n417,Ana Lee,", "40"),
        ("id,name,Midterm\n999,Max,60\n417,Ana Lee,", "20"),
        ("id,Midterm,Max Points\n417,,60", "40"),
        ("id,Midterm,Midterm - Lateness,Midterm - Max Points\n417,,,60", "40"),
        ("id,Midterm,Midterm 2,Midterm 2 - Max Points\n417,,,60", "20"),
        ("id,Midterm/60\n417,", "40"),
        ("id,Midterm out of 60\n417,", "40"),
        ("id,Midterm (%)\n417,", "66.67"),
    ],
)
def test_a_maximum_is_found_wherever_a_plain_gradebook_states_it(text, cell, tmp_path):
    filled = fill(tmp_path, text, [(ANA, Q(20), Q(30))])
    header, *_, row = rows_of(filled.content)
    column = next(index for index, heading in enumerate(header) if heading.startswith("Midterm"))
    assert (row[column], said(filled.warnings)) == (cell, ())


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("id,name,Midterm\nGewicht,,25\n417,Ana Lee,", 'row 2 has 25 under "Midterm"'),
        ("id,name,Midterm (25%)\n417,Ana Lee,", "may be a weight"),
        ("id,name,Midterm\n417,Ana Lee,entschuldigt", 'in place of "entschuldigt" in row 2'),
    ],
)
def test_what_may_mean_something_else_is_warned_of(text, warning, tmp_path):
    (found,) = said(fill(tmp_path, text, [(ANA, Q(20), Q(30))]).warnings)
    assert warning in found


def test_a_student_in_two_sections_gets_the_score_in_both_rows(tmp_path):
    filled = fill(tmp_path, "id,section,Midterm\n417,L1,\n417,Lab,", [(ANA, Q(20), Q(30))])
    assert [row[2] for row in rows_of(filled.content)] == ["Midterm", "20", "20"]


def test_a_gradebook_with_no_headings_is_refused(tmp_path):
    with pytest.raises(GradekitError, match=r"row 1 names Ana Lee .* no headings"):
        fill(tmp_path, "417,Ana Lee,\n862,Ben Ruiz,")


def test_canvas_gets_its_first_columns_as_it_spells_them(tmp_path):
    filled = fill(
        tmp_path, "id,sis login id,Midterm (77)\nPoints Possible,,60\n99,alee,", [(ANA, Q(20), Q(30))]
    )
    assert rows_of(filled.content) == [
        ["Student", "ID", "SIS Login ID", "Section", "Midterm (77)"],
        ["Points Possible", "", "", "", "60"],
        ["", "99", "alee", "", "40"],
    ]


def test_brightspace_gets_back_its_end_of_line(tmp_path):
    filled = fill(tmp_path, "OrgDefinedId,Midterm Points Grade\n#00417,", [(ANA, Q(20), Q(30))])
    assert [row[1:] for row in rows_of(filled.content)] == [
        ["Midterm Points Grade", "End-of-Line Indicator"],
        ["20", "#"],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Student,ID,SIS Login ID,Section,Midterm (77)\n    Mögliche Punkte,,,,60\nAna Lee,99,alee,A,",
        "Student,ID,SIS Login ID,Section,Midterm (77)\n,,,,60\nAna Lee,99,alee,A,",
        "Student,ID,SIS Login ID,Section,Midterm （77）\nPoints Possible,,,,60\nAna Lee,99,alee,A,",
        "Midterm (77),Section,SIS Login ID,ID,Student\n60,,,,Points Possible\n,A,alee,99,Ana Lee",
    ],
)
def test_an_edited_canvas_gradebook_is_scaled_and_put_back_in_its_order(text, tmp_path):
    header, _, ana = rows_of(fill(tmp_path, text, [(ANA, Q(20), Q(30))]).content)
    assert header == ["Student", "ID", "SIS Login ID", "Section", "Midterm (77)"]
    assert ana == ["Ana Lee", "99", "alee", "A", "40"]
