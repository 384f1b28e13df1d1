"""Pieces that several reports share."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gradekit.typeset.engines import PdfEngine


def engine_lines(engine: "PdfEngine | None") -> list[str]:
    if engine is None or engine.name == "none":
        return ["No PDF was made (--engine none)."] if engine else []
    name = "the embedded Typst" if engine.name == "typst" else engine.name
    return [f"Typeset with {name}{f' ({engine.why})' if engine.why else ''}."]


def aligned(rows: Sequence[Sequence[str]], gap: str = "  ", indent: str = "") -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [indent + gap.join(map(str.ljust, row, widths)).rstrip() for row in rows]
