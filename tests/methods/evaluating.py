"""The value of a formula as it is printed, in exact arithmetic, with the most that rounding can have cost."""

from dataclasses import dataclass, is_dataclass, replace
from functools import cache, reduce
from itertools import pairwise
from math import prod
from operator import add, mul

from gradekit.beams.maths.polynomials import integrated, multiplied, value_at
from gradekit.documents.maths import formulas as f
from gradekit.methods.common.numbers.terms import PerEI, Varying
from gradekit.values.exact import substitute, symbols_in
from gradekit.values.rational import Q, from_decimal, square_root
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import find_unit

FEWEST_FIGURES = 4
_NODES = [Q(2 * n + 1, 22) for n in range(11)]


class CannotEvaluate(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Reading:
    """`doubt` comes from the numbers that have enough figures to be rounded ones."""

    value: Q
    doubt: Q = Q(0)  # noqa: RUF009

    def __add__(self, other):
        return Reading(self.value + other.value, self.doubt + other.doubt)

    def __mul__(self, other):
        doubt = abs(self.value) * other.doubt + (abs(other.value) + other.doubt) * self.doubt
        return Reading(self.value * other.value, doubt)

    def inverse(self):
        if abs(self.value) <= self.doubt:
            raise CannotEvaluate("it divides by nought")
        size = abs(self.value)
        return Reading(1 / self.value, 1 / (size - self.doubt) - 1 / size)


@dataclass(frozen=True)
class Reader:
    """`point` has a number for each symbol and variable, and `names` overrides the values of some names."""

    units: object
    point: dict
    names: tuple = ()

    @classmethod
    def of(cls, beam, points=()):
        """No two symbols get the same value, and none gets 1, so that a missing factor shows."""
        names = sorted(beam.symbols.union({"EI"}, *map(symbols_in, points)))
        point = {name: Q(13 + 6 * index, 7) for index, name in enumerate(names)}
        if beam.rigidity is not None and "EI" not in beam.symbols:
            point["EI"] = substitute(beam.rigidity, point)
        return cls(beam.units, point)

    def at(self, **variables):
        return replace(self, point=self.point | variables)

    def number(self, value):
        """Any exact value, or a SymPy expression to 45 figures."""
        if isinstance(value, Q | Symbolic | int):
            found = substitute(value, self.point)
            if isinstance(found, Symbolic):
                raise CannotEvaluate(f"{found} has a symbol that is not the beam's")
            return Q(found)
        numbers = {symbol: str(self.point[symbol.name]) for symbol in value.free_symbols}
        return from_decimal(str(value.subs(numbers).evalf(45, chop=True)))

    def read(self, formula):
        match formula:
            case f.Number(digits, power):
                rounded = len(figures_of(formula)) >= FEWEST_FIGURES
                half = Q(10) ** (power - len(digits.partition(".")[2])) / 2
                return Reading(from_decimal(digits) * Q(10) ** power, half if rounded else Q(0))
            case Varying():
                return Reading(self._on_curve(formula.curve, self.point[formula.variable.name]))
            case f.Name() | f.Shown():
                return self._named(formula)
            case f.Symbol(name) if name in self.point:
                return Reading(self.point[name])
            case f.Negative(size):
                return self.read(size) * Reading(Q(-1))
            case f.Sum(terms):
                return reduce(add, map(self.read, terms))
            case f.Product(factors):
                return reduce(mul, map(self.read, factors))
            case f.Fraction(top, bottom):
                return self.read(top) * self.read(bottom).inverse()
            case f.Power(f.Brackets(inside, "⟨⟩")) | f.Brackets(inside, "⟨⟩") if self.read(inside).value < 0:
                return Reading(Q(0))
            case f.Power(base, exponent):
                power = reduce(mul, [self.read(base)] * abs(exponent), Reading(Q(1)))
                return power if exponent >= 0 else power.inverse()
            case f.Brackets(inside, fences):
                found = self.read(inside)
                return Reading(abs(found.value), found.doubt) if fences == "||" else found
            case f.SquareRoot(inside) if (found := self.read(inside)).value >= 0:
                root = square_root(found.value)
                return Reading(root, root - square_root(max(found.value - found.doubt, Q(0))))
            case f.WithUnit(amount, unit) if find_unit(unit):
                return self.read(amount) * Reading(self.units.size_of(find_unit(unit)))
            case f.Integral(_, _, f.Formula(), f.Formula()):
                return self._integral(formula)
        raise CannotEvaluate(f"it holds {formula}")

    def _named(self, formula):
        for name, value in self.names:
            if name == formula:
                return Reading(value)
        if formula.value is None:
            raise CannotEvaluate(f"{formula} has no value")
        return Reading(self.number(formula.value) / (self.point["EI"] if isinstance(formula, PerEI) else 1))

    def _on_curve(self, curve, x):
        for start, end, piece in curve.stretches():
            if self.number(start) <= x <= self.number(end):
                return value_at([self.number(c) for c in piece], x - self.number(start))
        # Rounded limits may reach a little past the end.
        start, _, piece = list(curve.stretches())[0 if x < self.number(curve.points[0]) else -1]
        return value_at([self.number(c) for c in piece], x - self.number(start))

    def _integral(self, integral):
        """Exact up to the eleventh degree, on each stretch of any curve in it."""
        low, high = self.read(integral.low), self.read(integral.high)

        def height(x):
            return self.at(**{integral.variable.name: x}).read(integral.integrand)

        breaks = {self.number(x) for part in inside(integral, Varying) for x in part.curve.points}
        places = [low.value, *sorted(x for x in breaks if low.value < x < high.value), high.value]
        area = Reading(Q(0), sum(abs(height(end.value).value) * end.doubt * 2 for end in (low, high)))
        for start, end in pairwise(places):
            heights = [height(start + node * (end - start)) for node in _NODES]
            mean = sum(weight * h.value for weight, h in zip(_weights(), heights, strict=True))
            area += Reading(mean * (end - start), max(h.doubt for h in heights) * abs(end - start))
        return area


def figures_of(number):
    return number.digits.replace(".", "").lstrip("0")


def inside(item, kind):
    """Everything of a kind in a formula, a text or a block, however deep."""
    if isinstance(item, kind):
        yield item
    if isinstance(item, list | tuple):
        for inner in item:
            yield from inside(inner, kind)
    elif is_dataclass(item) and not isinstance(item, Varying | f.Name | f.Number | f.Symbol):
        for name in item.__match_args__:
            yield from inside(getattr(item, name), kind)


@cache
def _weights():
    """The integrals from 0 to 1 of Lagrange's polynomials."""
    weights = []
    for node in _NODES:
        others = [other for other in _NODES if other != node]
        polynomial = reduce(multiplied, [(-other, Q(1)) for other in others])
        weights.append(value_at(integrated(polynomial), Q(1)) / prod(node - other for other in others))
    return weights
