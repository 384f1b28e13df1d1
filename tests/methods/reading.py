"""A worked solution as lines of plain text, to compare with a book's."""

from gradekit.documents.drawing import Drawing, Label
from gradekit.documents.text import plain_text
from gradekit.methods.common.turns import TurnEnd
from gradekit.methods.solutions import working
from tests.methods.cases import case_of
from tests.methods.faults import as_text


def lines_of(blocks):
    return [" ".join(as_text(block).split()) for block in blocks if not isinstance(block, Drawing | TurnEnd)]


def solution_lines(method, table, *asks):
    case = case_of(table, *asks)
    return lines_of(working(case.beam, case.questions, method).blocks)


def labels_of(block):
    return [plain_text(shape.text) for shape in getattr(block, "shapes", ()) if isinstance(shape, Label)]


def figure_before(blocks, start):
    """The figure that stands right above the line which starts so."""
    index = next(n for n, block in enumerate(blocks) if as_text(block).startswith(start))
    assert isinstance(blocks[index - 1], Drawing)
    return blocks[index - 1]
