"""Working out a printed formula as a student's calculator would: in floats, from the digits on the page."""

from collections.abc import Callable
from functools import lru_cache
from math import prod, sqrt

from gradekit.documents.maths import formulas as f
from gradekit.documents.maths.formulas import Formula
from gradekit.methods.common.numbers.terms import PerEI, Rounded
from gradekit.methods.common.task import Task
from gradekit.values.rational import Q
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import UnitSystem, find_unit

# Gauss's rule on five points of the range from 0 to 1, which is exact up to the ninth degree.
_GAUSS = [
    ((1 + side * sqrt(5 + far * 2 * sqrt(10 / 7)) / 3) / 2, (322 - far * 13 * sqrt(70)) / 1800)
    for side in (1, -1)
    for far in (1, -1)
] + [(0.5, 64 / 225)]


class NoOneValue(Exception):
    """The formula holds a variable, or a name that stands for a function."""


class Calculator:
    """Works out formulas in floats. `read` gives each rounded number as it is to be printed."""

    def __init__(self, task: Task, read: Callable[[Rounded], float]) -> None:
        self._task = task
        self._read = read
        self._symbols = {name: float(value) for name, value in task.axis.sample.items()}
        rigidity = task.beam.rigidity
        self._symbols["EI"] = self._symbols.get("EI", 1.0) if rigidity is None else task.axis.number(rigidity)
        self._tried: tuple[Formula, float] | None = None

    def with_name(self, formula: Formula, name: Formula, value: float) -> float:
        """Work out a formula with another value for one of its names."""
        self._tried = name, value
        try:
            return self.value(formula)
        finally:
            self._tried = None

    def value(self, formula: Formula) -> float:
        match formula:
            case Rounded():
                return self._read(formula)
            case f.Number():
                return float(f"{formula.digits}e{formula.power}")
            case f.Negative():
                return -self.value(formula.size)
            case f.Sum():
                return sum(map(self.value, formula.terms))
            case f.Product():
                return prod(map(self.value, formula.factors))
            case f.Fraction(top, bottom):
                return self.value(top) / self.value(bottom)
            case f.Power(base, exponent):
                return self.value(base) ** exponent
            case f.Brackets(inside, "()" | "[]"):
                return self.value(inside)
            case f.Brackets(inside, "||"):
                return abs(self.value(inside))
            case f.SquareRoot(inside):
                return sqrt(abs(self.value(inside)))
            case f.WithUnit(amount, unit):
                return self.value(amount) * _size(unit, self._task.beam.units)
            case f.Symbol(name) if name in self._symbols:
                return self._symbols[name]
            case f.Name() if self._tried and formula == self._tried[0]:
                return self._tried[1]
            case f.Name() | f.Shown() if isinstance(formula.value, Q | Symbolic):
                value = self._task.axis.number(formula.value)
                return value / self._symbols["EI"] if isinstance(formula, PerEI) else value
            case f.Integral(integrand, variable, Formula() as low, Formula() as high):
                return self._integral(integrand, variable.name, self.value(low), self.value(high))
        raise NoOneValue

    def _integral(self, integrand: Formula, variable: str, low: float, high: float) -> float:
        outside, area = self._symbols, 0.0
        try:
            for share, weight in _GAUSS:
                self._symbols = {**outside, variable: low + share * (high - low)}
                area += weight * (high - low) * self.value(integrand)
        finally:
            self._symbols = outside
        return area


def leaves(formula: Formula) -> list[Formula]:
    """List the numbers, names and symbols in a formula."""
    found: list[Formula] = []
    waiting = [formula]
    while waiting:
        match part := waiting.pop():
            case f.Number() | f.Name():
                found.append(part)
            case f.Product():
                waiting += part.factors
            case f.Brackets() | f.SquareRoot():
                waiting.append(part.inside)
            case f.Negative():
                waiting.append(part.size)
            case f.WithUnit():
                waiting.append(part.amount)
            case f.Sum():
                waiting += part.terms
            case f.Fraction():
                waiting += part.top, part.bottom
            case f.Power():
                waiting.append(part.base)
            case f.Integral():
                waiting += filter(None, (part.integrand, part.low, part.high))
            case _:
                found.append(part)
    return found[::-1]


@lru_cache(maxsize=256)
def _size(unit: str, system: UnitSystem) -> float:
    found = find_unit(unit)
    if found is None:
        raise NoOneValue
    return float(system.size_of(found))
