"""A figure that is laid out last, so that its numbers are printed just as the equations print them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from gradekit.documents.blocks import Block
from gradekit.documents.drawing import Box, Drawing, Shape
from gradekit.documents.maths.formulas import Formula

_AIR = 3.0


@dataclass(frozen=True, slots=True)
class LateFigure(Drawing):
    """A figure that is empty until `draw` is given the final form of its `labels`."""

    shapes: Sequence[Shape] = ()
    box: Box = Box(0, 0, 0, 0)  # noqa: RUF009
    labels: Sequence[Formula | None] = ()
    draw: Callable[[Any], Drawing] = field(kw_only=True)


def laid_out(blocks: Sequence[Block]) -> list[Block]:
    """Draw the late figures, and give every figure a little air above it."""
    drawn = (block.draw(block.labels) if isinstance(block, LateFigure) else block for block in blocks)
    return [
        replace(b, box=b.box._replace(top=b.box.top + _AIR)) if isinstance(b, Drawing) else b for b in drawn
    ]
