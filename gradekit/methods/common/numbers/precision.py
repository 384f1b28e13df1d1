"""Giving each working number the figures that the lines after it need.

A line that ends in a number of four figures must give it to one part in 1,000 when it is worked from the
digits on the page, and ten times as closely for each further figure. Rounding alone seldom costs that much,
so it takes cancellation or a power to call for more.

The page is read from the bottom up. Where a line fails, the number whose rounding hurts
it most gets another figure, there and in all the lines above, which include the one that it comes from.
Then the page is read again with those figures throughout, so that one value is printed in one way.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

from gradekit.documents.blocks import Block, BoxedAnswer, Equation, Table
from gradekit.documents.drawing import Drawing
from gradekit.documents.maths.amounts import exactly
from gradekit.documents.maths.formulas import (
    Formula,
    Fraction,
    Name,
    Negative,
    Number,
    Product,
    Shown,
    Sum,
    Symbol,
    WithUnit,
)
from gradekit.documents.text import BuiltUp, Text
from gradekit.methods.common.numbers.calculator import Calculator, NoOneValue, leaves
from gradekit.methods.common.numbers.late_figures import LateFigure
from gradekit.methods.common.numbers.terms import FIGURES, Rounded, rebuilt, show
from gradekit.methods.common.task import Task
from gradekit.values.rational import ZERO, Q, round_to_figures

_LONG, _MOST_FIGURES = 7, 12
# As a share of what is allowed. It is a little under one, so that the error of floats never decides.
_SLACK = 0.98
_HARMLESS = 0.01


def with_enough_figures(task: Task, blocks: Sequence[Block]) -> list[Block]:
    page = _Page(task)
    first = again = page.read(blocks, settling=True)
    allowed = max(page.longest, _LONG)
    while page.has_changed:
        again = page.read(blocks, settling=False)
        if page.longest > allowed:
            # Values that are worked out from each other keep asking for more. Each line then keeps its own.
            return first
    return again


class _Page:
    def __init__(self, task: Task) -> None:
        self._longer: dict[Q, Any] = {size: exactly(size) for size in _givens(task)}
        self._instead: tuple[Q, float] | None = None
        self._calculator = Calculator(task, self._read)
        self.has_changed = False
        self.longest = 0

    def read(self, blocks: Sequence[Block], settling: bool) -> list[Block]:
        """Mend the page from the bottom up. `has_changed` then says whether any number got more figures."""
        self.has_changed = False
        lines = []
        for block in reversed(blocks):
            lines.append(line := self._mended(block))
            if settling and isinstance(line, Equation):
                self._settle([*line.sides, *line.then])
        return lines[::-1]

    def _mended(self, block: Block) -> Block:
        """Give a block's numbers enough figures. A drawing that is laid out already keeps its own."""
        match block:
            case Equation():
                then = self._chain(block.then)
                self._solution(block.sides, then)
                self._relation(block.sides, then)
                then = (*self._reprinted(then[:-1]), *then[-1:])
                sides = self._chain(block.sides)
                return Equation(sides, self._reprinted(block.label), then, self._reprinted(block.note))
            case BoxedAnswer():
                return replace(block, sides=self._chain(block.sides))
            case LateFigure():
                return replace(block, labels=[self._cell(label) for label in block.labels])
            case Table():
                rows = [[self._cell(cell) for cell in reversed(row)][::-1] for row in reversed(block.rows)]
                return replace(block, rows=rows[::-1])
        return block if isinstance(block, Drawing) else self._reprinted(block)

    def _settle(self, sides: Sequence[Formula]) -> None:
        """Stop lengthening a long number above the line that works it out.

        A short one keeps its figures, since an equal number above may be the one that was really used.
        """
        if self._longer and any(_has(side, Number) for side in sides[:-1]):
            inputs = {number.size for number in _rounded_in(sides[:-1])}
            for number in _rounded_in(sides[-1:]):
                if len(_figures(number)) >= _LONG and number.size not in inputs:
                    self._longer.pop(number.size, None)

    def _cell(self, cell: "Text | None") -> Any:
        if isinstance(cell, BuiltUp):
            return BuiltUp(self._cell(cell.formula))
        if not isinstance(cell, Shown) or "=" not in cell.parts:
            return self._reprinted(cell)
        sides = iter(self._chain([part for part in cell.parts if isinstance(part, Formula)]))
        return replace(cell, parts=tuple(next(sides) if isinstance(p, Formula) else p for p in cell.parts))

    def _chain(self, sides: Sequence[Formula]) -> tuple[Formula, ...]:
        if not sides:
            return ()
        last = self._reprinted(sides[-1])
        with suppress(NoOneValue, ArithmeticError):
            steps = _steps_to(last, sides[:-1])
            target, unit = self._aim(last) if steps else (0.0, 0.0)
            while sum(self._mend(partial(self._miss, side, target, unit), side) for side in steps):
                pass
        return (*self._reprinted(sides[:-1]), last)

    def _solution(self, sides: Sequence[Formula], then: Sequence[Formula]) -> None:
        """Give enough figures to an equation that is solved for a name."""
        if len(then) > 1 and isinstance(then[0], Name) and _is_aim(then[-1]) and _rounded_in(sides[-2:]):
            with suppress(NoOneValue, ArithmeticError):
                miss = partial(self._miss_of_root, sides[-2] - sides[-1], then[0], *self._aim(then[-1]))
                self._mend(miss, *sides[-2:])

    def _relation(self, sides: Sequence[Formula], then: Sequence[Formula]) -> None:
        """Give enough figures to an equation that is tidied into unknowns = a number."""
        if len(then) == 2 and not isinstance(then[0], Name) and _ending(then[1]):
            with suppress(NoOneValue, ArithmeticError):
                target, unit = self._aim(then[1])
                self._mend(partial(self._miss, then[0], target, unit), then[0])
                self._mend(partial(self._miss, sides[-2] - sides[-1], 0.0, unit), *sides[-2:])

    def _aim(self, last: Formula) -> tuple[float, float]:
        """Return the value of a last side, and how far from it a line may come out."""
        work = partial(self._calculator.value, last)
        value = work()
        if number := _ending(last):
            return value, abs(value) * _doubt(number)
        raised = ((n.size, self._read(n) * (1 + _doubt(n))) for n in _rounded_in([last]))
        unit = sum(abs(self._trying(size, more, work) - value) for size, more in raised)
        largest = max(
            abs(self._calculator.value(t)) for t in (last.terms if isinstance(last, Sum) else [last])
        )
        return value, unit or largest * 10.0 ** (1 - FIGURES)

    def _miss(self, side: Formula, target: float, unit: float) -> float:
        return (self._calculator.value(side) - target) / unit

    def _miss_of_root(self, residual: Formula, name: Formula, target: float, unit: float) -> float:
        """Return a printed root's error as a multiple of `unit`, by one step of Newton's method."""
        here, next_to = (self._calculator.with_name(residual, name, x) for x in (target, target + unit))
        return here / (next_to - here)

    def _mend(self, miss: Callable[[], float], *sides: Formula) -> bool:
        """Lengthen the sides' numbers until the `miss` is small enough. Return whether any changed."""
        changed = False
        while abs(error := miss()) > _SLACK:
            numbers = map(self._now, _rounded_in(sides))
            short = [n for n in numbers if isinstance(n, Rounded) and len(_figures(n)) < _MOST_FIGURES]
            harms = [abs(error - self._trying(number.size, float(number.size), miss)) for number in short]
            if max(harms, default=0) < _HARMLESS:
                break
            worst = short[harms.index(max(harms))]
            self._longer[worst.size] = show(worst.size, len(_figures(worst)) + 1)
            self.longest = max(self.longest, len(_figures(worst)) + 1)
            changed = self.has_changed = True
        return changed

    def _trying(self, size: Q, value: float, work: Callable[[], float]) -> float:
        """Run `work` with another value for one rounded number."""
        self._instead = size, value
        try:
            return work()
        finally:
            self._instead = None

    def _now(self, number: Rounded) -> Number:
        longer = self._longer.get(number.size, number)
        return longer if len(longer.digits) > len(number.digits) else number

    def _read(self, number: Rounded) -> float:
        if self._instead and number.size == self._instead[0]:
            return self._instead[1]
        now = self._now(number)
        return float(f"{now.digits}e{now.power}")

    def _reprinted(self, item: Any) -> Any:
        if not self._longer:
            return item
        if isinstance(item, (str, Name, Number, Symbol)):
            return self._now(item) if isinstance(item, Rounded) else item
        return rebuilt(item, self._reprinted)


def _ending(side: Formula) -> Number | None:
    """Return the number that a side is, apart from its sign, its unit and 1/EI, or else None."""
    match side:
        case Negative(inner) | WithUnit(inner) | Fraction(inner, Symbol()):
            return _ending(inner)
    return side if isinstance(side, Number) and side.digits != "0" else None


def _is_aim(last: Formula) -> bool:
    """Whether a side is a result: one number, or a sum or a multiple of unknowns."""
    return bool(_ending(last)) or (isinstance(last, Sum | Product) and _has(last, Name))


def _steps_to(last: Formula, sides: Sequence[Formula]) -> list[Formula]:
    """Return the sides from whose rounded numbers a student can get to the result, `last`."""
    if not sides or not _is_aim(last):
        return []
    has_names = _has(last, Name)
    return [side for side in sides if _has(side, Rounded) and _has(side, Name) == has_names]


def _has(side: Formula, kind: type) -> bool:
    return any(isinstance(leaf, kind) for leaf in leaves(side))


def _rounded_in(sides: Sequence[Formula]) -> list[Rounded]:
    return list(
        {leaf.size: leaf for side in sides for leaf in leaves(side) if isinstance(leaf, Rounded)}.values()
    )


def _figures(number: Number) -> str:
    return number.digits.replace(".", "").lstrip("0")


def _doubt(number: Number) -> float:
    """Return the share by which a number may be missed. A whole number counts as four figures."""
    return 10.0 ** (1 - max(len(_figures(number)) * ("." in number.digits), FIGURES))


def _givens(task: Task) -> Iterator[Q]:
    """Yield the given lengths, loads and stiffnesses that four figures do not hold. They stay exact."""
    beam = task.beam
    values = [b - a for a, b in combinations(task.letters, 2)]
    values += (size for load in beam.loads for size in load.sizes)
    values += (
        value or ZERO for s in beam.supports for value in (s.stiffness, s.settlement, s.rotational_stiffness)
    )
    values += (size for each in beam.temperatures for size in each.sizes)
    for size in (abs(value) for value in values if isinstance(value, Q)):
        if round_to_figures(size, FIGURES) != size == round_to_figures(size, _LONG):
            yield size
