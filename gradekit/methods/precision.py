"""Giving each working number the figures that the lines after it need.

A line that ends in a number must give that number, to one unit in its last figure, when it is worked from the
digits on the page. Where it does not, the number in it whose rounding hurts most gets one more figure,
wherever that number is printed.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import is_dataclass
from functools import lru_cache
from typing import Any

from gradekit.documents.blocks import Block, Equation, Result, Table
from gradekit.documents.drawing import Drawing
from gradekit.documents.formulas import (
    Formula,
    Fraction,
    Name,
    Negative,
    Number,
    Product,
    Shown,
    Symbol,
    WithUnit,
)
from gradekit.documents.text import BuiltUp
from gradekit.methods.calculator import Calculator, NoOneValue, leaves
from gradekit.methods.task import Task
from gradekit.methods.terms import FIGURES, Rounded, show
from gradekit.values.rational import Q

_MOST_FIGURES = 12
# A little under one unit, so that the error of floats never decides.
_SLACK = 0.98


def with_enough_figures(task: Task, blocks: Sequence[Block]) -> list[Block]:
    page = _Page(task)
    lines = [line for block in reversed(blocks) for line in page.lines_of(block)]
    while sum(page.mend(*line) for line in lines):
        pass
    return [_reprinted(block, page.figures) for block in blocks] if page.figures else list(blocks)


class _Page:
    def __init__(self, task: Task) -> None:
        self.figures: dict[Q, int] = {}
        self._unrounded: Q | None = None
        self._calculator = Calculator(task, self._read)

    def lines_of(self, block: Block) -> Iterator[tuple[Callable[[], float], list[Q]]]:
        """For each step: how far off it is, in units of the last figure, and the rounded numbers in it."""
        for sides in _chains(block):
            if _ending(sides[-1]):
                for side in sides[:-1]:
                    if inputs := _rounded_in(side):
                        yield (lambda side=side, last=sides[-1]: self._off(side, last)), inputs  # type: ignore[misc]
        solves = isinstance(block, Equation) and len(block.then) > 1 and isinstance(block.then[0], Name)
        if solves and _ending(block.then[-1]) and (inputs := _rounded_in(*block.sides[-2:])):  # type: ignore[union-attr]
            yield (lambda: self._off_when_solved(block)), inputs  # type: ignore[arg-type]

    def mend(self, off: Callable[[], float], inputs: list[Q]) -> bool:
        """Whether any number was given more figures."""
        changed = False
        with suppress(NoOneValue, ArithmeticError):
            while abs(error := off()) > _SLACK:
                short = [size for size in inputs if self.figures.get(size, FIGURES) < _MOST_FIGURES]
                harm, worst = max(
                    ((abs(error - self._without(size, off)), size) for size in short), default=(0, None)
                )
                if worst is None or harm < 0.02:
                    break
                self.figures[worst] = max(self.figures.get(worst, 0), _count(show(worst))) + 1
                changed = True
        return changed

    def _without(self, size: Q, off: Callable[[], float]) -> float:
        self._unrounded = size
        try:
            return off()
        finally:
            self._unrounded = None

    def _read(self, size: Q) -> float:
        return float(size) if size == self._unrounded else _as_printed(size, self.figures.get(size, FIGURES))

    def _off(self, side: Formula, last: Formula) -> float:
        return (self._calculator.value(side) - self._calculator.value(last)) / self._unit(last)

    def _off_when_solved(self, equation: Equation) -> float:
        """One step of Newton's method, from the printed answer, gives the error of that answer."""
        name, answer, value = equation.then[0], equation.then[-1], self._calculator.value
        start, unit, residuals = value(answer) - value(name), self._unit(answer), []
        try:
            for shift in (start, start + unit):
                self._calculator.shifts = {name: shift}
                residuals.append(value(equation.sides[-2]) - value(equation.sides[-1]))
        finally:
            self._calculator.shifts = {}
        return residuals[0] / (residuals[1] - residuals[0])

    def _unit(self, last: Formula) -> float:
        """What one unit in the last figure is worth."""
        number: Any = _ending(last)
        if isinstance(number, Rounded):
            number = show(number.size, self.figures.get(number.size, FIGURES))
        figures = number.digits.replace(".", "").lstrip("0").ljust(FIGURES, "0")
        return abs(self._calculator.value(last)) / int(figures)


def _chains(block: Block) -> list[Sequence[Formula]]:
    if isinstance(block, Equation):
        return [sides for sides in (block.then, block.sides) if sides]
    if isinstance(block, Table):
        cells = (cell.formula if isinstance(cell, BuiltUp) else cell for row in block.rows for cell in row)
        equal = (cell for cell in cells if isinstance(cell, Shown) and "=" in cell.parts)
        return [[part for part in cell.parts if isinstance(part, Formula)] for cell in equal]
    return [block.sides] if isinstance(block, Result) else []


def _ending(side: Formula) -> Number | None:
    """The number, if the side is just one with its sign, its unit and perhaps 1/EI."""
    match side:
        case Negative(inner) | WithUnit(inner) | Fraction(inner, Symbol()) | Product([inner, Symbol()]):
            return _ending(inner)
    return side if isinstance(side, Number) and side.digits != "0" else None


def _rounded_in(*sides: Formula) -> list[Q]:
    return list({leaf.size: None for side in sides for leaf in leaves(side) if isinstance(leaf, Rounded)})


def _count(number: Any) -> int:
    return len(number.digits.replace(".", "").lstrip("0"))


@lru_cache(maxsize=4096)
def _as_printed(size: Q, figures: int) -> float:
    number: Any = show(size, figures)
    return float(f"{number.digits}e{number.power}")


def _reprinted(item: Any, figures: dict[Q, int]) -> Any:
    """A copy with the new figures. Drawings keep the short numbers."""
    if isinstance(item, Rounded):
        return show(item.size, figures[item.size]) if item.size in figures else item
    if isinstance(item, list | tuple):
        return tuple([_reprinted(inner, figures) for inner in item])
    if isinstance(item, str | Drawing | Name | Number | Symbol) or not is_dataclass(item):
        return item
    return type(item)(*[_reprinted(getattr(item, name), figures) for name in item.__match_args__])  # type: ignore[operator, attr-defined]
