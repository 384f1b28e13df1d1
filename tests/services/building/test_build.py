import csv
import shutil
import subprocess

import pypdf
import pytest

from tests.pdfs import ENGINES, EVERY_ENGINE, pages_of, squeezed
from tests.support import CASES, needs

NAMES = [
    "anna_lee",
    "Top 5% group",
    "João Conceição",
    "Nguyễn Thị Hồng",
    "Иван Петров",
    "דוד כהן",
    "\U00010a00王",
]


def paper_size(course):
    box = pypdf.PdfReader(course.out / "sheets.pdf").pages[0].mediabox
    return round(box.width), round(box.height)


@pytest.mark.parametrize("engine", ENGINES)
def test_each_student_has_whole_leaves_of_their_own(course, engine):
    ran = course.build(engine=engine)
    assert (ran.status, ran.err) == (0, "")
    assert set(course.files()) == {"key.json", "answers.csv", "sheets.tex", "sheets.pdf", "answer_key.pdf"}
    pages = pages_of(course.out / "sheets.pdf")
    assert (len(pages), paper_size(course)) == (6, (595, 842))
    for sheet, front, back in zip(course.sheets(), pages[::2], pages[1::2], strict=True):
        for words in ("CE 301", "Midterm 2", "page 1 of 2", "within 1%", "counterclockwise", "10 points"):
            assert squeezed(words) in front
        assert "page2of2" in back
        for own in (sheet["code"], sheet["student"]["id"], sheet["student"]["name"]):
            assert [squeezed(own) in page for page in pages] == [page in (front, back) for page in pages]


@pytest.mark.parametrize("engine", ENGINES)
def test_pages_are_counted_when_a_problem_runs_over(course, engine):
    course.add_to_exam(top='instructions = "' + "Show all your working.\\n\\n" * 90 + '"')
    course.build(engine=engine)
    pages = pages_of(course.out / "sheets.pdf")
    assert [page[page.rindex("page") :][:8] for page in pages] == [f"page{n}of4" for n in (1, 2, 3, 4)] * 3


@pytest.mark.parametrize("engine", ENGINES)
def test_answers_are_in_the_key_and_not_on_the_sheets(course, engine):
    course.exam.write_text(course.exam.read_text().replace("overhang/tip_load", "simple_span.toml"))
    shutil.copy(CASES / "grading" / "simple_span.toml", course.exam.parent)
    course.build(engine=engine)
    stored = [part["exact"] for part in course.sheets()[0]["problems"][0]["parts"]]
    assert stored == ["40", "400", "-1/105", "-1000/21", "0", "-56/3"]
    for_students = "".join(pages_of(course.out / "sheets.pdf")) + (course.out / "sheets.tex").read_text(
        "utf-8"
    )
    (for_markers,) = pages_of(course.out / "answer_key.pdf")
    assert "40400−0.009524−47.620−18.67" in for_markers
    assert not any(answer in for_students for answer in ("0.0095", "1/105", "1000/21", "47.619", "18.667"))


@pytest.mark.parametrize("engine", EVERY_ENGINE)
def test_no_name_stops_a_build(course, engine):
    course.enrol(*(f"{number},{name}" for number, name in enumerate(NAMES)))
    ran = course.build(engine=engine)
    assert ran.status == 0
    fronts = pages_of(course.out / "sheets.pdf")[::2]
    for sheet, page in zip(course.sheets(), fronts, strict=True):
        assert sheet["code"] in page
    for name, page in zip(NAMES[:3], fronts[3:], strict=False):
        assert squeezed(name) in page
    warned = [name for name in NAMES if name in ran.err]
    assert warned == {"typst": NAMES[6:], "pdflatex": NAMES[4:]}.get(engine, NAMES[5:])


@pytest.mark.parametrize("engine", ENGINES)
def test_a_letter_missing_from_a_question_is_warned_of(course, engine):
    course.add_to_exam(bottom='[problems.parts.a]\ntext = "Find \U00010a00 here."')
    ran = course.build(engine=engine)
    assert ran.status == 0
    assert "\U00010a00" in ran.err


@pytest.mark.parametrize("engine", ENGINES)
def test_letter_paper(course, engine):
    course.add_to_exam(top='paper = "letter"')
    course.build(engine=engine)
    assert paper_size(course) == (612, 792)


@needs("pdflatex")
def test_the_latex_compiles_alone(course, tmp_path):
    course.enrol("5,Иван Nguyễn")
    course.build("--solutions", engine="none")
    assert set(course.files()) == {"key.json", "answers.csv", "sheets.tex", "solutions.tex"}
    for name in ("sheets", "solutions"):
        shutil.copy(course.out / f"{name}.tex", tmp_path)
        subprocess.run(
            ["pdflatex", "-interaction=batchmode", name], cwd=tmp_path, check=True, capture_output=True
        )
        assert "Overfull" not in (tmp_path / f"{name}.log").read_text(errors="replace")
    assert len(pages_of(tmp_path / "sheets.pdf")) == 8


def test_the_sheet_states_the_rules_in_force(course):
    course.add_to_exam(
        bottom='[grading]\ntolerance = "2%"\n[grading.for.1b]\ntolerance = "3 figures"\nsign = "ignored"'
    )
    course.build()
    page = pages_of(course.out / "sheets.pdf")[0]
    assert squeezed("within 2% in 1a") in page
    assert squeezed("to 3 significant figures (signs are not marked) in 1b") in page


@pytest.mark.parametrize("engine", ENGINES)
def test_split_gives_each_student_a_safely_named_file(course, engine):
    course.enrol("../../up,../CON", "9,a/b\\c:*?")
    course.build("--split", "--solutions", engine=engine)
    assert sorted(path.name for path in course.out.parent.iterdir()) == ["exam.toml", "out", "roster.csv"]
    codes = [sheet["code"] for sheet in course.sheets()]
    stems = ["00417_Ada-Okafor", "00418_Ben-Ito", "00419_Cleo-Marsh", "up_CON-", "9_a-b-c"]
    for folder in ("sheets", "solutions"):
        for stem, code in zip(stems, codes, strict=True):
            text = "".join(pages_of(course.out / folder / f"{stem}_{code}.pdf"))
            assert [other for other in codes if other in text] == [code]


def test_a_large_class_is_printed_in_order(course, gradekit):
    assert (
        gradekit("build", course.exam, "--copies", 40, "--out", course.out, "--engine", "typst").status == 0
    )
    sheets = course.sheets()
    assert [sheet["student"] for sheet in sheets] == [None] * 40
    fronts = pages_of(course.out / "sheets.pdf")[::2]
    assert all(sheet["code"] in page for sheet, page in zip(sheets, fronts, strict=True))


def test_the_blank_table_has_a_row_for_each_sheet(course):
    course.build("--spares", 1, engine="none")
    header, *rows = csv.reader((course.out / "answers.csv").read_text().splitlines())
    assert header[:5] == ["id", "name", "sheet", "1a", "1b"]
    assert [row[:3] for row in rows[::3]] == [
        ["00417", "Ada Okafor", course.sheets()[0]["code"]],
        ["", "", course.sheets()[3]["code"]],
    ]


def test_the_default_folder_is_named_after_the_exam(course, gradekit, monkeypatch):
    monkeypatch.chdir(course.exam.parent)
    gradekit("build", "exam.toml", "--copies", 1, "--engine", "none")
    assert (course.exam.parent / "output" / "exam" / "key.json").exists()


@pytest.mark.parametrize(
    ("more", "said"),
    [
        (["--copies", 3], "either --roster"),
        (["--engine", "pdftex"], 'Did you mean "pdflatex"'),
        (["--reroll", "00417"], "there is none yet"),
    ],
)
def test_bad_input_leaves_nothing_behind(course, more, said):
    ran = course.build(*more)
    assert ran.status == 2
    assert said in ran.err
    assert not course.out.exists()
