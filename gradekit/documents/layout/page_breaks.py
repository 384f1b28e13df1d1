"""Where a page may not end, decided once for every writer."""

from collections.abc import Sequence
from itertools import zip_longest
from math import inf

from gradekit.documents.blocks import (
    TEXT_SIZE,
    Block,
    BoxedAnswer,
    Equation,
    Heading,
    PageBreak,
    Paragraph,
    Table,
)
from gradekit.documents.drawing import Drawing

# In points: the least that a last page holds, about a sixth of it.
_LEAST_ON_A_PAGE = 120.0
# More lines than this after a figure may go on without it.
_LINES_WITH_A_FIGURE = 3
_LINE = 2 * TEXT_SIZE


def staying(blocks: Sequence[Block], whole_pages: bool) -> list[bool]:
    """Say for each block whether it stays on the page of the next one.

    If they make `whole_pages`, the last few before each new page stay together too.
    """
    stays, since_figure = [], inf
    for block, after in zip_longest(blocks, blocks[1:]):
        since_figure = (
            0 if isinstance(block, Drawing) else since_figure + 1 if isinstance(block, Equation) else inf
        )
        leads = isinstance(block, Heading) or (isinstance(block, Paragraph) and block.leads)
        explains = since_figure < _LINES_WITH_A_FIGURE and (
            isinstance(after, Equation) or (not since_figure and _is_whole(after))
        )
        stays.append(leads or explains or isinstance(after, BoxedAnswer))
    below = 0.0
    for index, block in reversed(list(enumerate(blocks)) if whole_pages else []):
        if isinstance(block, PageBreak):
            below = 0.0
            continue
        stays[index] |= 0 < below < _LEAST_ON_A_PAGE and (not isinstance(block, Table) or block.is_short)
        below += _height(block)
    return stays


def _is_whole(block: Block | None) -> bool:
    return isinstance(block, Table) and block.is_short


def _height(block: Block) -> float:
    """Estimate a block's height, without measuring any text. A figure alone does not fill a page."""
    if isinstance(block, Drawing):
        return min(block.height, _LEAST_ON_A_PAGE / 2)
    return _LINE * (len(block.rows) if isinstance(block, Table) else 1)
