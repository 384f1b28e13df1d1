"""A worked solution as lines of plain text, to compare with a book's."""

from gradekit.documents.drawing import Drawing
from gradekit.methods.solutions import working
from tests.methods.cases import case_of
from tests.methods.faults import as_text


def lines_of(blocks):
    return [" ".join(as_text(block).split()) for block in blocks if not isinstance(block, Drawing)]


def solution_lines(method, table, *asks):
    case = case_of(table, *asks)
    return lines_of(working(case.beam, case.questions, method).page)
