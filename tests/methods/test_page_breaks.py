"""No heading is left at the foot of a page, away from its figure or its first line."""

import re
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

from gradekit.documents.blocks import BoxedAnswer, Document, Equation, Heading, PageBreak, Paragraph
from gradekit.documents.questions import METHODS
from gradekit.methods.solutions import working
from tests.methods.cases import published_cases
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
        [Heading(case.name, 2), *working(case.beam, case.questions, method).blocks]
        for method in METHODS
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
    """Once for each height, under that many lines of text."""
    return [block for lines in heights for block in (*[Paragraph("Text.")] * lines, *blocks, PageBreak())][
        :-1
    ]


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
    assert stranded(pushed_down(step, [36]), engine)
