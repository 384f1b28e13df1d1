import csv
import io
import zipfile
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradekit.errors import GradekitError
from gradekit.files.spreadsheets import csv_bytes
from gradekit.files.text import decode
from gradekit.tables.editing import EditedTable
from gradekit.tables.input_files import InputFile
from gradekit.tables.reading import read_table, table_in
from tests.lms.classroom import saved
from tests.lms.downloads import as_csv, as_ods, as_xlsx, as_zip
from tests.support import said

HEADER = ["id", "name", "1a"]
BODY = [["00417", "Müller, Zoë", "40 kN\nup"], ["862", "José; Ruiz", '-1.1"']]
ROWS = [HEADER, *BODY]
WAYS = {
    "plain": as_csv(ROWS),
    "mark": as_csv(ROWS, "utf-8-sig"),
    "utf-16": as_csv(ROWS, "utf-16", delimiter="\t"),
    "utf-16 without a mark": as_csv(ROWS, "utf-16-be"),
    "windows": as_csv(ROWS, "cp1252", delimiter=";"),
    "old mac": as_csv(ROWS, "mac-roman", lineterminator="\r", quoting=csv.QUOTE_ALL),
    "mixed": as_csv(ROWS).replace("é".encode(), b"\xe9"),
    "ruled": as_csv([["```"], HEADER, ["---"] * 3, *BODY, ["```"]]),
    "bars": as_csv(ROWS, delimiter="|"),
    "declared": b"sep=;\r\n" + as_csv(ROWS, delimiter=";"),
    "titles": as_csv([["Statics, spring; part 2"], ["Section", "B"], [], *ROWS], delimiter=";"),
    "gaps": as_csv([[], HEADER, ["", "", ""], BODY[0], [" "], ["ID", "Name", "1A"], BODY[1], []]),
    "padded": as_csv([[f" {cell}\xa0" for cell in row] for row in ROWS]),
    "decomposed": as_csv(ROWS).replace("ü".encode(), "u\u0308".encode()),
    "kept as text": as_csv([HEADER, ['="00417"', *BODY[0][1:]], BODY[1]]),
    "xlsx": as_xlsx([["Class list"], *ROWS]),
    "ods": as_ods(ROWS),
    "zipped": as_zip({"list.csv": as_csv(ROWS), "__MACOSX/._list.csv": b"\0\5"}),
    "zipped xlsx": as_zip({"folder/list.xlsx": as_xlsx(ROWS)}),
}


def cells(data):
    table = table_in(InputFile("table", "table", data))
    return [list(table.header), *map(list, table.rows)]


@pytest.mark.parametrize("way", WAYS)
def test_every_way_of_saving_gives_the_same_table_whatever_the_extension(way, tmp_path):
    table = read_table(saved(tmp_path, WAYS[way], "list.xls"))
    assert [list(table.header), *map(list, table.rows)] == ROWS


def test_rows_are_numbered_as_a_spreadsheet_shows_them(tmp_path):
    assert [row.number for row in read_table(saved(tmp_path, WAYS["gaps"])).rows] == [4, 7]


def test_numbers_in_a_workbook_gain_no_noise_and_no_point():
    values = [417, 20251234567.0, 0.1 + 0.2, -4.21875, 1.1 * 3, 0.00001, 2.5e-30, True, date(2025, 3, 4)]
    texts = ["417", "20251234567", "0.3", "-4.21875", "3.3", "0.00001", "2.5e-30", "TRUE", "2025-03-04"]
    assert cells(as_xlsx([["id"], *([value] for value in values)]))[1:] == [[text] for text in texts]


def test_sheets_with_one_header_are_read_together_and_any_other_is_named(tmp_path):
    table = read_table(saved(tmp_path, as_xlsx([["Read me"]], A=ROWS[:2], B=[HEADER, BODY[1]])))
    assert [row.place for row in table.rows] == ['sheet "A", row 2', 'sheet "B", row 2']
    assert 'and not "Sheet"' in said(table.warnings)[0]


def test_a_single_column_keeps_its_commas():
    assert cells(b"name\nLee, Ana\nRuiz, Ben\n") == [["name"], ["Lee, Ana"], ["Ruiz, Ben"]]


@pytest.mark.parametrize(
    ("line", "spilled"), [("1,47,6,3", True), ("1,47,6,", True), ("1,47.6,3,", False), ('1,"47,6",3', False)]
)
def test_a_decimal_comma_outside_quotes_marks_the_row(line, spilled, tmp_path):
    assert read_table(saved(tmp_path, f"id,1a,1b\n2,1,1\n{line}\n")).rows[1].spilled == spilled


@given(st.lists(st.text('=+-@ab1 ,;"\n.é', max_size=8).map(str.strip), min_size=1, max_size=4))
def test_our_own_csv_reads_back_as_it_was_written(texts):
    rows = [[str(number), text] for number, text in enumerate(texts)]
    assert cells(csv_bytes(["id", "name"], rows))[1:] == rows


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *(
            ("cp1252", text)
            for text in ("José", "Søren Kjær", "O’Neil", "5PL³/6EI", "0.5°", "–47 µm", "Weiß")
        ),
        ("cp1252", "Þórður Guðmundsson,João Conceição,12 kN·m"),
        ("cp1250", "Antonín Dvořák"),
        ("cp1250", "Michał Wójcik,Łukasz Dąbrowski"),
        ("cp1251", "Иван Петров"),
        ("cp932", "山田太郎,佐藤 花子"),
        ("gbk", "张伟,王芳,李明"),
        ("cp949", "김민준,이서연,박지훈,최수아,정도윤,강하은,조예준"),
        ("mac-roman", "José García"),
        ("mac-roman", "Jürgen Köhler"),
    ],
)
def test_a_legacy_code_page_is_told_from_a_few_names(encoding, text):
    assert decode(f"id,name\n1,{text}\n".encode(encoding))[0] == f"id,name\n1,{text}\n"


def test_an_unusual_code_page_is_shown(tmp_path):
    (warning,) = said(read_table(saved(tmp_path, "id,name\n1,Иван\n".encode("cp1251"))).warnings)
    assert 'read as cp1251, giving "Иван"' in warning


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b" ,\n,\n", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"<html><table>", "web page"),
        (b'id,name\n1,"Ana\n2,Ben\n3,Zoe\n', "row 2 opens a quotation mark"),
        (b'id,name\n1,"Ana\n2,"Ben"\n', "row 2 opens a quotation mark"),
        (WAYS["xlsx"][:-40], "cut short"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (as_zip({"a.csv": "id", "b.csv": "id"}), "several files"),
        (as_zip({}), "no files"),
        (as_xlsx([]), "the workbook is empty"),
    ],
    ids=range(11),
)
def test_what_is_not_one_table_is_refused_with_the_cause(content, cause, tmp_path):
    with pytest.raises(GradekitError, match=rf"list\.csv: .*{cause}"):
        read_table(saved(tmp_path, content, "list.csv"))


def test_a_cell_that_the_files_code_page_lacks_makes_it_utf_8(tmp_path):
    edited = EditedTable(saved(tmp_path, "id;comment\r\n1;Très bien\r\n".encode("cp1252")), HEADER)
    edited.add({0: "2", 1: "δ is wrong"})
    assert edited.content() == "id;comment\r\n1;Très bien\r\n2;δ is wrong\r\n".encode("utf-8-sig")


def test_a_workbook_is_not_edited_as_text(tmp_path):
    with pytest.raises(GradekitError, match="Save it as CSV"):
        EditedTable(saved(tmp_path, WAYS["xlsx"]), HEADER)


def with_part_changed(workbook, name, old, new):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        parts = {each: archive.read(each) for each in archive.namelist()}
    assert old in parts[name]
    return as_zip(parts | {name: parts[name].replace(old, new)})


def test_a_hidden_sheet_is_not_read():
    both = as_xlsx(ROWS[:2], Old=[HEADER, BODY[1]])
    hidden = with_part_changed(both, "xl/workbook.xml", b'"2" state="visible"', b'"2" state="hidden"')
    assert (cells(both), cells(hidden)) == (ROWS, ROWS[:2])


def test_a_workbook_with_a_password_is_named_as_that():
    """Each has only the mark by which its format shows that it is locked."""
    entry = b"><manifest:file-entry><manifest:encryption-data/></manifest:file-entry></manifest:manifest>"
    ods = with_part_changed(WAYS["ods"], "META-INF/manifest.xml", b"/>", entry)
    xlsx = b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")
    for locked in (ods, xlsx):
        with pytest.raises(GradekitError, match="the workbook has a password"):
            cells(locked)


@pytest.mark.parametrize("save", [as_csv, as_xlsx])
def test_students_that_a_sort_put_above_the_headings_are_not_lost_in_silence(save):
    rows = [["101", "Ana Roe", "5"], HEADER, ["zz9", "Cy Park", ""]]
    (warning,) = said(table_in(InputFile("sorted", "sorted", save(rows))).warnings)
    assert "row 1" in warning and "Ana Roe" in warning and "back at the top" in warning


@pytest.mark.parametrize("title", [["Midterm 2"], ["Exported:", "2026-05-01"], ["Course", "CE 301", "Fall"]])
def test_a_title_above_the_headings_is_no_student(title):
    rows = [title, ["name", "id", "section"], ["Ana Roe", "101", "2"]]
    assert not table_in(InputFile("titled", "titled", as_csv(rows))).warnings
