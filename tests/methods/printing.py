"""Typesetting worked solutions, to count their pages and to find what runs off them."""

import re

from gradekit.documents.blocks import Document, Heading, Paragraph
from gradekit.documents.wording.description import given_values
from gradekit.documents.wording.questions import asked_for
from gradekit.typeset.engines import PdfEngine
from gradekit.typeset.sources import as_booklet

MOST_PAGES = 3


def printed(solutions, engine):
    """`solutions` are pairs of a case and its blocks. Each starts on a new page."""
    documents = (Document([Heading(case.name, 2), _statement(case), *blocks]) for case, blocks in solutions)
    return PdfEngine(engine).compile([as_booklet(document) for document in documents])


def _statement(case):
    """It takes the room of the one that a real solution has."""
    letters = case.beam.letters(*(x for question in case.questions for x in question.ask.points))
    asked = [(f" {q.label} Find ", asked_for(q.ask, letters), ".") for q in case.questions]
    return Paragraph((given_values(case.beam, letters), asked), leads=True)


def overfull(solutions, compiled):
    logs = re.split(r"^gradekit pages: \d+$", compiled.log, flags=re.MULTILINE)
    return [
        f"{case.name}: {line}"
        for (case, _), log in zip(solutions, logs, strict=False)
        for line in re.findall(r"^Overfull.*", log, re.MULTILINE)
    ]


def too_long(solutions, compiled):
    """The typical determinate problems that take more than three pages."""
    return [
        f"{case.name}: {pages} pages"
        for (case, _), pages in zip(solutions, compiled.pages, strict=True)
        if pages > MOST_PAGES and is_typical(case)
    ]


def is_typical(case):
    beam = case.beam
    return not beam.redundants and len(beam.hinges) <= 1 and len(beam.loads) <= 2 and len(case.questions) <= 3
