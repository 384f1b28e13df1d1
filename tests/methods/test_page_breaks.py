"""No page ends between things that belong together, and no last page is nearly empty."""

import re
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

from gradekit.documents.blocks import BoxedAnswer, Document, Equation, Heading, PageBreak, Paragraph
from gradekit.documents.drawing import Canvas, Drawing, Spot
from gradekit.documents.maths.formulas import Name, Number
from gradekit.methods.solutions import working
from tests.methods.cases import GENERAL_METHODS, published_cases
from tests.pdfs import ENGINES, pages_of, single_pdf

# It ends whatever must stay with the next block, so that a page's last words show what they belong to.
MARK = "STAYS"
BEAMS = ("stepped Gerber beam with an overhang", "largest deflection in SI units")

pytestmark = pytest.mark.parametrize("engine", ENGINES)


@cache
def solutions():
    cases = [case for case in published_cases("textbook_beams") if case.name in BEAMS]
    assert len(cases) == len(BEAMS)
    return [
        [Heading(case.name, 2), *working(case.beam, case.questions, method).page]
        for method in GENERAL_METHODS
        for case in cases
    ]


def marked(block):
    stays = isinstance(block, Heading) or (isinstance(block, Paragraph) and block.leads)
    return replace(block, text=(block.text, " ", MARK)) if stays else block


def stranded(blocks, engine):
    """The last words of each page that ends in a mark."""
    pages = pages_of(single_pdf(Document(blocks), engine).pdf)
    assert MARK in "".join(pages)
    return [page[-60:] for page in pages if re.search(rf"{MARK}(page\d+)?$", page)]


def pushed_down(blocks, heights):
    """Once for each height, under that many lines of text. Enough follows to fill a last page."""
    after = [*[Paragraph("More.")] * 12, PageBreak()]
    return [block for lines in heights for block in (*[Paragraph("Text.")] * lines, *blocks, *after)][:-1]


def test_no_solution_strands_a_heading_or_the_sentence_under_it(engine):
    """The solutions run on from each other, so that the breaks fall in all sorts of places."""
    assert stranded([marked(block) for blocks in solutions() for block in blocks], engine) == []


@pytest.mark.parametrize("kind", ["Drawing", "Equation", "Table", "Items"])
def test_a_heading_stays_with_each_kind_of_block_wherever_the_page_ends(engine, kind):
    block = next(block for blocks in solutions() for block in blocks if type(block).__name__ == kind)
    step = [marked(Heading("A step")), marked(Paragraph("Its reason:", leads=True)), block]
    assert stranded(pushed_down(step, range(36, 52)), engine) == []


def test_an_answers_box_stays_with_the_line_that_finds_it(engine):
    line, answer = next(
        pair for pair in pairwise(solutions()[0]) if tuple(map(type, pair)) == (Equation, BoxedAnswer)
    )
    step = [Paragraph("Before."), replace(line, label="FINDS"), replace(answer, label="BOXED")]
    pages = pages_of(single_pdf(Document(pushed_down(step, range(36, 52))), engine).pdf)
    assert ["FINDS" in page for page in pages] == ["BOXED" in page for page in pages]
    assert any("BOXED" in page and "Before." not in page for page in pages)


def test_a_plain_line_in_a_headings_place_is_caught(engine):
    step = [Paragraph(MARK), solutions()[0][1]]
    assert stranded(pushed_down(step, [41]), engine)


def test_a_figure_stays_with_its_equations(engine):
    figure, line = next(
        pair for pair in pairwise(solutions()[0]) if tuple(map(type, pair)) == (Drawing, Equation)
    )
    canvas = Canvas()
    canvas.place(figure, (0, 0))
    canvas.label("DRAWN", [Spot(0, 0)])
    step = [
        Paragraph("Before."),
        canvas.drawing(),
        replace(line, label="FIRST"),
        replace(line, label="SECOND"),
    ]
    pages = pages_of(single_pdf(Document(pushed_down(step, range(32, 46))), engine).pdf)
    assert ["DRAWN" in page for page in pages] == ["FIRST" in page for page in pages]
    assert ["DRAWN" in page for page in pages] == ["SECOND" in page for page in pages]
    assert any("DRAWN" in page and "Before." not in page for page in pages)


def test_no_page_holds_only_a_last_line_or_two(engine):
    line = Equation((Name("y"), Number("1")), "LINE")
    blocks = [block for count in range(40, 60) for block in (*[line] * count, PageBreak())][:-1]
    counts = [page.count("LINE") for page in pages_of(single_pdf(Document(blocks), engine).pdf)]
    assert len(counts) > 20
    assert min(counts) >= 6
