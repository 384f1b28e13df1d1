"""The cells of a sheet that will be scanned: one for each character of a number, or for each option."""

from functools import cache

from gradekit.documents.drawing import MEDIUM, Box, Drawing, Label, Lines
from gradekit.documents.text import as_notation

NUMBER_CELLS = 11
_WIDTH, _HEIGHT, _GAP, _EDGE, _LETTERS = 21.0, 26.0, 4.0, 1.0, 12.0
# Left, top, width and height, from a page's top left corner.
Rectangle = tuple[float, float, float, float]


@cache
def number_cells() -> Drawing:
    """Draw a row of cells for the answer, above a row for a correction."""
    rows = [_row(NUMBER_CELLS, bottom) for bottom in (0, _HEIGHT + _GAP)]
    return Drawing(rows, _box(NUMBER_CELLS, 2 * _HEIGHT + _GAP))


@cache
def choice_cells(letters: str) -> Drawing:
    labels = (Label((n + 0.5) * _WIDTH, _HEIGHT + 4, as_notation(c), 10) for n, c in enumerate(letters))
    return Drawing([_row(len(letters), 0), *labels], _box(len(letters), _HEIGHT + _LETTERS))


@cache
def example_cells(number: str) -> Drawing:
    labels = (Label((n + 0.5) * 10, 3, as_notation(c), 9) for n, c in enumerate(number))
    count = len(number) + 2
    return Drawing([_row(count, 0, 10, 12), *labels], Box(-_EDGE, -_EDGE, 10 * count + _EDGE, 12 + _EDGE))


def rows_in(printed: Rectangle, kind: str, count: int) -> tuple[Rectangle, ...]:
    """Locate the rows of cells, given where their whole drawing was printed."""
    left, top, width, height = printed
    scale = width / (count * _WIDTH + 2 * _EDGE)
    bottoms = (_HEIGHT + _GAP, 0) if kind == "number" else (0,)
    tops = (top + height - scale * (_EDGE + bottom + _HEIGHT) for bottom in bottoms)
    return tuple((left + scale * _EDGE, y, scale * count * _WIDTH, scale * _HEIGHT) for y in tops)


def _row(count: int, bottom: float, width: float = _WIDTH, height: float = _HEIGHT) -> Lines:
    right, top = count * width, bottom + height
    dividers = [((n * width, bottom), (n * width, top)) for n in range(1, count)]
    return Lines([((0, bottom), (right, bottom), (right, top), (0, top), (0, bottom)), *dividers], MEDIUM)


def _box(count: int, height: float) -> Box:
    return Box(-_EDGE, -_EDGE, count * _WIDTH + _EDGE, height + _EDGE)
