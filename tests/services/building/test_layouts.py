import pypdf
import pytest
from PIL import Image

from tests.pdfs import ENGINES, pages_of
from tests.support import needs


@pytest.fixture
def layout(course, gradekit):
    folder = course.exam.parent / "ours"
    assert gradekit("layout", folder).status == 0
    course.add_to_exam(top='layout = "ours"')
    return folder


def put_in_front(layout, engine, source):
    path = layout / ("sheet.typ.j2" if engine == "typst" else "sheet.tex.j2")
    lines = path.read_text(encoding="utf-8").split("\n")
    lines[next(n for n, line in enumerate(lines) if "A cover page goes here" in line)] = source
    path.write_text("\n".join(lines), encoding="utf-8")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_cover_page_and_a_logo(course, layout, engine):
    Image.new("RGB", (60, 20)).save(course.exam.parent / "our logo.png")
    course.add_to_exam(top='logo = "our logo.png"')
    turn = "#pagebreak()" if engine == "typst" else r"\clearpage"
    put_in_front(layout, engine, f"Cover of << student.name >> {turn} Formulas {turn}")
    assert course.build(engine=engine).status == 0
    pages = pages_of(course.out / "sheets.pdf")
    assert len(pages) == 12
    assert "CoverofBenIto" in pages[4]
    assert "page3of4" in pages[6]
    assert len(pypdf.PdfReader(course.out / "sheets.pdf").pages[2].images) == 1
    assert "our-logo.png" in course.files()


def test_copying_never_replaces_an_edited_layout(layout, gradekit):
    (layout / "sheet.typ.j2").write_text("mine")
    assert gradekit("layout", layout).status == 2
    assert (layout / "sheet.typ.j2").read_text() == "mine"


@pytest.mark.parametrize(
    ("source", "said"),
    [
        ("<< title.__class__.__mro__ >>", "unsafe"),
        ("<< problems[0].parts[0].value >>", "value"),
        ('<% include "../exam.toml" %>', "exam.toml"),
        ("<< 9 ** 99999999 >>", "too large"),
        ("<% if %>", "sheet.typ.j2, line 11"),
        ('#import "@preview/cetz:0.3.0"', "downloaded"),
        ("#nonsense", "nonsense"),
    ],
)
def test_a_layout_is_sandboxed_and_its_faults_are_named(course, layout, source, said):
    put_in_front(layout, "typst", source)
    ran = course.build()
    assert ran.status == 2
    assert said in ran.err
    assert not course.out.exists()


@pytest.mark.parametrize("engine", ENGINES)
def test_a_layout_cannot_read_the_instructors_files(course, layout, engine, tmp_path):
    secret = tmp_path / "secret.tex"
    secret.write_text("private words")
    place = secret.as_posix()
    put_in_front(layout, engine, f'#read("{place}")' if engine == "typst" else rf"\input{{{place}}}")
    assert course.build(engine=engine).status == 2


@needs("pdflatex")
def test_tex_has_no_shell(course, layout):
    put_in_front(layout, "pdflatex", r"Shell \the\pdfshellescape.")
    course.build(engine="pdflatex")
    assert "Shell0." in pages_of(course.out / "sheets.pdf")[0]


def test_a_layout_in_one_language_decides_the_engine(course, layout):
    (layout / "sheet.typ.j2").unlink()
    assert ".typ.j2" in course.build().err
    (layout / "sheet.tex.j2").unlink()
    (layout / "sheet.typ.j2").write_text("Only << code >>")
    assert "Typst (the layout is for Typst)" in course.build(engine="auto").out
