"""Sheets for scanning: their cells are where pages.json says, and their codes say whose they are."""

import json
import subprocess

import numpy as np
import pypdf
import pytest
import zxingcpp
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from gradekit.exams.key.file import read_key
from gradekit.files.output import writing_to
from gradekit.scanning.page_codes import PageCode, read_code
from gradekit.services.scanning.printed import keep_beside_key, keep_printings
from gradekit.typeset.batches import Printed
from tests.scanning.papers import ANA, PROBLEMS, build_exam
from tests.support import needs

EVERY_KIND = PROBLEMS.replace("points = 10", "working = 2", 1) + "".join(
    f'[[problems]]\ntemplate = "cantilever/{name}"\n'
    for name in ("curve_equation", "sketch_diagrams", "formula")
)


def drawn_by_poppler(pdf, page):
    command = ["pdftoppm", "-gray", "-r", "216", "-f", str(page), "-singlefile", pdf, pdf.with_name("page")]
    subprocess.run(command, check=True)
    return Image.open(pdf.with_name("page.pgm"))


@needs("pdftoppm", "pdflatex", "xelatex", "lualatex")
@pytest.mark.parametrize(
    ("engine", "options"),
    [
        ("typst", 'paper = "letter"\ncompact = true\nlanguage = "de"'),
        ("typst", "font_size = 20\ncover = true"),
        ("pdflatex", 'font_size = 16\npaper = "letter"'),
        pytest.param("xelatex", "compact = true", marks=pytest.mark.slow),
        pytest.param("lualatex", 'language = "fr"\nfont_size = 12', marks=pytest.mark.slow),
    ],
)
def test_cells_and_codes_are_where_they_are_said_to_be(tmp_path, engine, options):
    exam = build_exam(tmp_path, options, EVERY_KIND, engine)
    pages = json.loads((exam.folder / "pages.json").read_text())["pages"]
    assert [page["pdf_page"] for page in pages] == list(
        range(1, len(pypdf.PdfReader(exam.folder / "sheets.pdf").pages) + 1)
    )
    own = [page for page in pages if page["sheet"] == exam.sheets[1]["code"]]
    assert [box["part"] for page in own for box in page["boxes"]] == ["1a", "1b", "1c", "3d", "4c"]
    assert [box["options"] for page in own for box in page["choices"]] == [list("ABCD")]
    assert [area["part"] for page in own for area in page["areas"]] == [
        "name",
        "3a",
        "3b",
        "3c",
        "4a",
        "4b",
        "5a",
        "5b",
        "5c",
    ]
    for number, page in enumerate(own, 1):
        picture = drawn_by_poppler(exam.folder / "sheets.pdf", page["pdf_page"])
        codes = [read_code(code.text) for code in zxingcpp.read_barcodes(picture)]
        assert sorted((code.sheet, code.page, corner) for code, corner in codes) == [
            (page["sheet"], number, n) for n in range(4)
        ]
        grey = np.asarray(picture)
        assert all(len(box["cells"]) >= 10 for box in page["boxes"])
        for box in (*page["boxes"], *page["choices"]):
            for cell in (*box["cells"], *box.get("correction", ())):
                x, y, width, height = (round(3 * length) for length in cell)
                assert grey[y + 4 : y + height - 4, x + 4 : x + width - 4].min() == 255
                sides = [grey[y + 9, at - 1 : at + 2] for at in (x, x + width)]
                sides += [grey[at - 1 : at + 2, x + 9] for at in (y, y + height)]
                assert max(side.min() for side in sides) < 128


@given(st.text("ABC019", min_size=3, max_size=3), st.integers(1, 1295), st.integers(0, 3))
def test_a_code_reads_back(exam, page, corner):
    code = PageCode(exam, "K7Q4MX", "00ZZ", page)
    assert read_code(code.text(corner)) == (code, corner)


@pytest.mark.parametrize(
    "text", ["", "https://example.edu", "ABCK7Q4MX00ZZ01", "ABCK7Q4MX00ZZ01-\n", "ABC../../00ZZ01-"]
)
def test_other_codes_are_not_ours(text):
    assert read_code(text) is None


def test_a_page_from_before_a_change_of_wording_and_size_still_scans(exam, gradekit):
    old, code = exam.saved("old.png", exam.page(ANA, 1)), exam.sheets[ANA]["code"]
    new = build_exam(
        exam.folder.parent, 'instructions = "Show all of your working."\nfont_size = 14\ndate = "May"'
    )
    assert new.sheets[ANA]["code"] == code
    assert (
        gradekit("scan", exam.folder, old, new.saved("new.pdf", new.page(1, 1), new.page(1, 2))).status == 0
    )
    assert (exam.read(ANA), new.read(1)) == (exam.accepted(ANA, "1"), new.accepted(1, "1"))


def test_large_print_from_another_folder_scans_in_the_exams(exam, gradekit, tmp_path):
    large = ("--student", "0041", "--font-size", 18, "--engine", "typst", "--out", tmp_path / "large")
    assert gradekit("print", exam.folder, *large).status == 0
    ran = gradekit("scan", exam.folder, *(tmp_path / "large").glob("*.pdf"))
    assert "Ana" not in ran.err and exam.read(ANA) == dict.fromkeys(exam.right(ANA), ("", "confirm"))


def test_a_lost_record_is_made_again_by_printing(exam, gradekit):
    page = exam.saved("page.png", exam.page(ANA, 1))
    (exam.folder / "printings.json").unlink()
    ran = gradekit("scan", exam.folder, page)
    assert ran.status == 2 and "printings.json" in ran.err and "gradekit print" in ran.err
    gradekit("print", exam.folder, "--engine", "typst")
    gradekit("scan", exam.folder, page)
    assert exam.read(ANA) == exam.accepted(ANA, "1")


def test_an_answer_that_needs_its_unit_gets_a_box_instead_of_cells(tmp_path):
    exam = build_exam(tmp_path, '[grading]\nunits = "required"')
    first = json.loads((exam.folder / "pages.json").read_text())["pages"][0]
    assert not first["boxes"] and [area["part"] for area in first["areas"]] == ["name", "1a", "1b", "1c"]


def test_a_printing_that_cannot_be_recorded_beside_the_key_says_where_to_scan(exam, tmp_path):
    (tmp_path / "file").touch()
    (notice,) = keep_beside_key(exam.folder, tmp_path / "file")
    assert f"copy its key.json to {exam.folder}" in notice.text


def test_a_layout_that_marks_no_place_for_a_part_is_warned_of(exam):
    key = read_key(exam.folder / "key.json")
    with writing_to(exam.folder) as output:
        (notice,) = keep_printings(key.heading, key.sheets[:1], [Printed(sizes=[(595, 842)])], output, False)
    assert "no place for 1a, 1b, 1c and 2a" in notice.text


def test_sheets_without_codes_say_so(exam, gradekit, tmp_path):
    source = exam.folder.with_name("exam.toml")
    assert (
        "lack them"
        in gradekit("build", source, "--copies", 1, "--out", tmp_path / "tex", "--engine", "none").err
    )
    source.write_text(source.read_text().replace("scan = true", ""))
    gradekit("build", source, "--copies", 1, "--out", tmp_path / "plain", "--engine", "typst")
    ran = gradekit("scan", tmp_path / "plain", tmp_path / "plain" / "sheets.pdf")
    assert ran.status == 2 and "scan = true" in ran.err and not (tmp_path / "plain" / "scanned").exists()
