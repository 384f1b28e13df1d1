import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit.beams.reading.beam import read_beam
from gradekit.documents import blocks as b
from gradekit.documents.authored import authored
from gradekit.documents.drawing import Label
from gradekit.documents.figures.beams import beam_figure
from gradekit.documents.maths.formulas import Name, Number
from gradekit.documents.text import Styled, bold
from gradekit.typeset import html
from gradekit.typeset.engines import PdfEngine
from gradekit.typeset.latex.maths import maths
from gradekit.typeset.sources import as_booklet
from tests.pdfs import ENGINES, EVERY_ENGINE, pages_of, single_pdf, squeezed
from tests.support import needs, published_beams

AWKWARD = [
    "<script>alert(1)</script>",
    "=1+1",
    r"\frac{1}{2",
    "#x $y$ @z *a* _b_",
    "Top 5% & anna_lee ~^",
    '"; #panic("x") // ]',
    "[*] a--b <<c>> ,,d",
    r"\input{pages} ^^5c",
    "<< 1 + 1 >> <% if %>",
    "- 1. / =",
]


def everywhere(text):
    return [
        b.Heading(text),
        b.Paragraph(text),
        b.Items([text]),
        b.Table([text], [[text], [Styled("code", text)]], "l", [1]),
        b.Table([], [["x"], [text]], "l"),
        b.BoxedAnswer([Name("y"), Number("1")], text, text),
    ]


@pytest.mark.parametrize("engine", EVERY_ENGINE)
def test_text_stays_text_in_a_pdf(engine):
    compiled = PdfEngine(engine).compile([as_booklet(b.Document(everywhere(t), t, bold(t))) for t in AWKWARD])
    assert [page.count(squeezed(t)) for page, t in zip(pages_of(compiled.pdf), AWKWARD, strict=True)] == [
        11
    ] * 10


@pytest.mark.parametrize("text", AWKWARD)
def test_text_stays_text_in_html(text):
    root = ElementTree.fromstring(f"<div>{html.blocks(everywhere(text))}</div>")
    assert squeezed("".join(root.itertext())).count(squeezed(text)) == 9
    assert root.find(".//script") is None


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=4)
@given(st.lists(st.text(st.characters(max_codepoint=0x3100), max_size=12), min_size=60, max_size=60))
def test_no_text_stops_an_engine(engine, texts):
    blocks = [b.Paragraph((text, authored(f"${text}$"), authored(rf"$\text{{{text}}}$"))) for text in texts]
    assert (
        pages_of(single_pdf(b.Document([*blocks, b.Paragraph("The end")]), engine).pdf)[-1].count("Theend")
        == 1
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_an_authors_maths_is_set(engine):
    source = r"$\int_0^L \frac{M\,m}{EI}\,dx \le \left(\bar{x}' + \sqrt[3]{2}\right)^2, 30^\circ \sum_i a_i$"
    (page,) = pages_of(single_pdf(b.Document([b.Paragraph(authored(source))]), engine).pdf)
    assert "30" in page
    assert not re.search(r"frac|sqrt|\$", page)


@needs("pdflatex")
def test_a_long_answer_wraps_inside_its_cell():
    table = b.Table(["Typed", "Marks"], [[Styled("code", "9" * 200), "0"]], "lr", [1, 4])
    assert "Overfull" not in single_pdf(b.Document([table]), "pdflatex").log


@needs("pdflatex")
def test_tex_sets_no_label_wider_than_the_room_kept_for_it(tmp_path):
    from gradekit.typeset.run_tex import run_tex

    cases = (*published_beams("textbook_beams"), *published_beams("peer_beams"))
    shapes = (shape for case in cases for shape in beam_figure(read_beam(case["beam"])).shapes)
    labels = list({shape.text: shape for shape in shapes if isinstance(shape, Label)}.values())
    measured = "".join(rf"\sbox0{{\small${maths(label.text)}$}}\typeout{{wide \the\wd0}}" for label in labels)
    source = PdfEngine("pdflatex").source("tex")
    log = run_tex("pdflatex", f"{source.start()}x{measured}{source.end()}", tmp_path, 60).log
    for label, width in zip(labels, re.findall(r"wide ([\d.]+)pt", log), strict=True):
        assert float(width) < label.box.right - label.box.left + 1, label.text
