import pytest

from gradekit.errors import GradekitError
from gradekit.exams.key.model import Student
from gradekit.lms.students.rosters import read_roster
from tests.lms import downloads
from tests.lms.classroom import ANA, CLASS, saved
from tests.support import said


def roster(folder, content):
    return read_roster(saved(folder, content, "roster.csv"))


@pytest.mark.parametrize(
    "text",
    [
        "id,name,email\n00417,Ana Lee,a@x.edu",
        "E-mail Address;Student Name;Student #\na@x.edu;Ana  Lee;'00417",
        "Last Name\tFirst Name\tSTUDENT_ID\tEmail\nLee\tAna\t00417\ta@x.edu",
        "Matrikelnummer;Name;Vorname;E-Mail-Adresse\n00417;Lee;Ana;a@x.edu",
        "No.,Name,Surname,Student number,Mail\n1,Ana,Lee,00417,a@x.edu",
        "Statics 101\n\nid,name,email\n00417,Ana Lee,a@x.edu\nTotal: 1 student",
    ],
)
def test_a_plain_list_is_read_under_the_usual_headings(text, tmp_path):
    assert roster(tmp_path, text).students == (Student("00417", "Ana Lee", "a@x.edu"),)


@pytest.mark.parametrize(
    ("writer", "system"),
    [
        (downloads.canvas_gradebook, "Canvas"),
        (downloads.moodle_gradebook, "Moodle"),
        (downloads.blackboard_gradebook, "Blackboard"),
        (downloads.brightspace_gradebook, "Brightspace"),
    ],
)
def test_a_gradebook_gives_its_students_without_extra_rows_or_test_accounts(writer, system, tmp_path):
    found = roster(tmp_path, writer(CLASS))
    assert [student.id for student in found.students] == ["00417", "00862", "01935"]
    assert f"3 students from a {system}" in said(found.notes)[0]
    assert not said(found.warnings)


def test_every_identifier_is_kept(tmp_path):
    found = roster(tmp_path, downloads.canvas_gradebook([ANA]))
    canvas = {"Canvas ID": downloads.canvas_id(ANA)}
    assert found.students == (Student("00417", "Lee, Ana", "", "Statics", "alee", canvas),)
    assert '"Student, Test" in row 5' in said(found.notes)[1]


def test_real_students_with_odd_names_are_kept(tmp_path):
    found = roster(tmp_path, "id,name\n1,Test Student\n2,Null\n3,Total Smith\n4,Name\n5,=1+1\n")
    assert [student.name for student in found.students] == [
        "Test Student",
        "Null",
        "Total Smith",
        "Name",
        "=1+1",
    ]


def test_a_username_or_an_email_stands_in_for_a_missing_id(tmp_path):
    found = roster(tmp_path, "ID number,Username,Email\n417.0,alee,a@x.edu\n,bruiz,b@x.edu\n,,z@x.edu")
    assert [student.id for student in found.students] == ["417", "bruiz", "z@x.edu"]


def test_names_alone_serve_with_a_warning(tmp_path):
    found = roster(tmp_path, "Name\nLee, Ana\n")
    assert found.students == (Student("Lee, Ana", "Lee, Ana"),)
    assert "names serve as IDs" in said(found.warnings)[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,name\nab 1,Ana\n2,Ben\n\nAB1,Zoe", 'row 2 and row 5 have the same ID, "AB1"'),
        ("id,email\n1,a@x.edu\n2,A@x.edu", "row 2 and row 3 have the same email"),
        ("name\nAna\nAna", "row 2 and row 3 have the same name"),
        ("id,name\n1,Ana\n,Ben", 'row 3: "Ben" has no ID'),
        ('name,id\nBen,1\n"Lee,Ana",', 'row 3: "Lee,Ana" has no ID'),
        ("id,name\n1,Lee, Ana", "row 2: it has more cells than the header"),
        ("id,name\n2.02512E+11,Ana", "row 2: a spreadsheet has shortened the ID"),
        ("Ana Lee\nBen Ruiz", 'among the headings "Ana Lee"'),
        ("id,name,email\n1,Ana,a@x.edu\n1,Ana,b@x.edu", "row 2 and row 3 have the same ID"),
        ("id,name\n", "no students"),
    ],
)
def test_a_faulty_roster_is_refused_with_the_place(text, cause, tmp_path):
    with pytest.raises(GradekitError, match=rf"roster\.csv.*{cause}"):
        roster(tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        "STUDENT_NUMBER,Student's given name,LAST_NAME_OF_THE_STUDENT\n00417,Ana,Lee",
        "Nom,Cognoms,NIU\nLee,Ana,00417",
        '"id;name"\n"00417;""Ana Lee"""',
        '"id,name";;\n"00417,""Ana Lee""";;',
        "<table><tr><td colspan=2>Statics<tr><th>ID<th>Name<tr><td>00417<td><b>Ana</b>&nbsp;Lee</table>",
        "<h1>Statics</h1><table><tr><th>ID<th>Name<tr><td>00417<td>Ana Lee</table>",
        '<?xml version="1.0"?><Workbook><Table><Row><Cell>id</Cell><Cell>seat</Cell><Cell>name</Cell></Row>'
        '<Row><Cell><Data>00417</Data></Cell><Cell ss:Index="3"><Data>Ana Lee</Data></Cell></Row></Table>',
        "'id','name'\n'00417','Ana Lee'",
        'id,name\n"""00417""","""Ana Lee"""',
        "id,name\n‘00417’,'Ana Lee'",
        'id,name\n"00417,""Ana Lee"""',
        "Name:,Statics,Section:,A,Date:,3 March\nid,name\n00417,Ana Lee",
        "Course,Statics,Section,A,Date,3 March\nid,name,email\n00417,Ana Lee,",
        "Kod;Ad Soyadı\n00417;Ana Lee",
        "SPRIDEN_ID,SPRIDEN_LAST_NAME,SPRIDEN_FIRST_NAME\n00417,Lee,Ana",
        "StudentNumber,PersonFamilyName,PersonGivenName\n00417,Lee,Ana",
    ],
)
def test_odd_forms_give_the_same_student(text, tmp_path):
    assert roster(tmp_path, text).students == (Student("00417", "Ana Lee"),)


def test_two_sections_make_one_student_and_marks_are_no_ids(tmp_path):
    found = roster(
        tmp_path, "id,name,section,Quiz,Year\n1,Ana,L1,100,2026\n1,Ana,Lab,100,2026\n2,Bo,L1,85,2026"
    )
    assert found.students == (Student("1", "Ana", section="L1, Lab"), Student("2", "Bo", section="L1"))


def test_a_row_about_the_columns_is_named_as_it_is_left_out(tmp_path):
    found = roster(tmp_path, "Name,Email,Midterm\nPoints,,20\nAna Lee,a@x.edu,")
    assert (len(found.students), '"Points" in row 2' in said(found.warnings)[0]) == (1, True)


def test_those_of_an_unusual_status_are_named_in_any_language(tmp_path):
    found = roster(tmp_path, "id,name,Statut\n1,Ana,Inscrit\n2,Bo,Désinscrit\n3,Cy,Inscrit")
    assert (len(found.students), ": Bo (Désinscrit)." in said(found.warnings)[0]) == (3, True)


def test_a_western_code_page_is_mentioned(tmp_path):
    found = read_roster(saved(tmp_path, "id,name\n1,Zoë Müller".encode("cp1252")))
    assert found.students[0].name == "Zoë Müller" and "read as Western text" in said(found.notes)[1]


@pytest.mark.parametrize(
    "text",
    [
        "417,Ana Mark\n862,Ben Ruiz",
        "417;Ana;Mark\n862;Ben;Ruiz",
        "1,0417,Ana Mark\n2,0862,Ben Ruiz",
        "Ana Mark,0417,Student\nBen Ruiz,0862,Student",
        "202610,0417,Ana Mark\n202610,0862,Ben Ruiz",
        "0417,Ana Mark\n0862,Ben Ruiz,Student",
        "# Statics\n417 ,Ana ,Mark ,C, ,am@x.edu\n862 ,Ben ,Ruiz ,C,late ,br@x.edu",
        "'417','Ana Mark'\n'862','Ben Ruiz'",
    ],
)
def test_a_list_with_no_headings_keeps_its_first_student(text, tmp_path):
    found = roster(tmp_path, text)
    assert [(int(s.id), s.name) for s in found.students] == [(417, "Ana Mark"), (862, "Ben Ruiz")]
    assert "It has no headings. Took column" in said(found.notes)[1] and not found.warnings


def test_the_first_id_of_a_list_with_no_headings_may_have_another_form(tmp_path):
    found = roster(tmp_path, "s4101,Ana Lee,Lecture\n4102,Ben Ruiz,Lecture\n4102,Ben Ruiz,Lab")
    assert found.students == (Student("s4101", "Ana Lee"), Student("4102", "Ben Ruiz"))


def test_a_list_of_emails_alone_keeps_the_first(tmp_path):
    assert [s.id for s in roster(tmp_path, "a@x.edu\nb@x.edu").students] == ["a@x.edu", "b@x.edu"]


@pytest.mark.parametrize("heading", ["Kod,Kim,2025,2026", "Kod,Kim,1,2", "Kod,Kim,HW1,HW2"])
def test_unknown_headings_with_numbers_are_no_student(heading, tmp_path):
    found = roster(tmp_path, f"{heading}\n00417,Ana Lee,85,7\n00862,Ben Ruiz,90,8")
    assert found.students == (Student("00417", "Ana Lee"), Student("00862", "Ben Ruiz"))
    assert said(found.notes)[1] == 'Took row 1 for headings, "Kod" for the ID and "Kim" for the name.'


def test_what_the_class_shares_is_neither_an_id_nor_a_name(tmp_path):
    found = roster(tmp_path, "Term,Teacher,Kod,Kim\n202610,Al Bee,0417,Ana Lee\n202610,Al Bee,0862,Ben Ruiz")
    assert found.students == (Student("0417", "Ana Lee"), Student("0862", "Ben Ruiz"))


@pytest.mark.parametrize(
    "row",
    ["Max,,20", ",Max. Punkte,20", "Mittelwert,,3.5", "Section B", "Printed on 3/2/2026", "Nummer,Name"],
)
def test_a_row_that_is_unlike_the_students_is_left_out_and_named(row, tmp_path):
    found = roster(tmp_path, f"id,name,Midterm\n417,Ana Lee,\n{row}\n862,Max,12\n")
    assert [student.id for student in found.students] == ["417", "862"]
    assert "in row 3" in said(found.warnings)[0]


def test_an_id_without_digits_is_a_students(tmp_path):
    found = roster(tmp_path, "id,name\nguest,Al Bee\n417,Ana Lee\n862,\n")
    assert [student.id for student in found.students] == ["guest", "417", "862"]


def test_two_sections_rows_may_differ_in_spelling_and_in_what_they_leave_out(tmp_path):
    found = roster(
        tmp_path, "id,name,email,section,crn\n0417,Ana Lee,,L1,12345\n417,LEE ANA,a@x.edu,Lab,12346"
    )
    assert found.students == (Student("0417", "Ana Lee", "a@x.edu", "L1, Lab"),)


def test_a_cell_of_a_web_page_that_spans_rows_is_in_each(tmp_path):
    page = "<table><tr><th>section<th>id<th>name<tr><td rowspan=2>A<td>1<td>Ana<tr><td>2<td>Bo"
    page += "<tr><td>B<td>3<td>Cy"
    assert [(s.id, s.section) for s in roster(tmp_path, page).students] == [
        ("1", "A"),
        ("2", "A"),
        ("3", "B"),
    ]


def test_staff_are_named_under_any_heading(tmp_path):
    found = roster(tmp_path, "id,name,Kind\n1,Ana,Student\n2,Bo,TA\n3,Cy,Student")
    assert ": Bo (TA)." in said(found.warnings)[0]


def test_canvas_row_of_maxima_is_no_student_in_any_language(tmp_path):
    found = roster(tmp_path, "Student,ID,Section,Quiz (7)\n    Mögliche Punkte,,,5\nAna Lee,99,A,")
    assert [student.name for student in found.students] == ["Ana Lee"]
