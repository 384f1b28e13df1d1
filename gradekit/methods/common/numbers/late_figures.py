"""A figure that is laid out last, so that its numbers are printed just as the equations print them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from gradekit.documents.blocks import Block
from gradekit.documents.drawing import Box, Drawing, Shape
from gradekit.documents.formulas import Formula


@dataclass(frozen=True, slots=True)
class LateFigure(Drawing):
    """It is empty until `draw` is given the final form of its `labels`."""

    shapes: Sequence[Shape] = ()
    box: Box = Box(0, 0, 0, 0)  # noqa: RUF009
    labels: Sequence[Formula | None] = ()
    draw: Callable[[Any], Drawing] = field(kw_only=True)


def laid_out(blocks: Sequence[Block]) -> list[Block]:
    return [block.draw(block.labels) if isinstance(block, LateFigure) else block for block in blocks]
