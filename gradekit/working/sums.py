"""A whole hand solution as named sums, in which each term is a multiple of an earlier sum.

The numbers are floats that are only added, multiplied and divided, so they are the same on every machine.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from operator import mul
from typing import NamedTuple

from gradekit.values.lazy import cached_property

# Each length with its power.
Lengths = tuple[tuple[float, int], ...]


class Lever(NamedTuple):
    """A moment `about` a point of what acts `at` another. If it is spread, it lies from `start` to `end`."""

    about: float
    at: float
    start: float
    end: float
    is_couple: bool = False


class Term(NamedTuple):
    """The sum at the place `source`, times `factor`. That is `number` times `share` times the `lengths`.

    `share` is the part of the source that acts, which is no choice of the student's. If the number is
    `tabled`, they look it up. The arm of a `lever` is the first of the lengths.
    """

    source: int
    factor: float
    number: float
    lengths: Lengths = ()
    share: float = 1.0
    tabled: bool = False
    lever: Lever | None = None

    @property
    def spread(self) -> Lever | None:
        """The lever, if it is that of an area or a distributed load, and so has a centroid."""
        return self.lever if self.lever and self.lever.start < self.lever.end else None


def term(
    source: int,
    number: float = 1.0,
    *lengths: tuple[float, int],
    share: float = 1.0,
    tabled: bool = False,
    lever: Lever | None = None,
) -> Term:
    """Make a term. A length may have a sign, which goes to the number."""
    factor, sizes = number * share, []
    for length, power in lengths:
        if power:
            factor *= length if power == 1 else raised(length, power)
            number = -number if length < 0 and power % 2 else number
            sizes.append((abs(length), power))
    return Term(source, factor, number, tuple(sizes), share, tabled, lever)


def negated(each: Term) -> Term:
    return Term(each.source, -each.factor, -each.number, *each[3:])


def raised(size: float, power: int) -> float:
    """Return a whole power by multiplying, since `**` may differ in its last digit between machines."""
    if power < 1:
        return 1 / raised(size, -power) if power else 1.0
    result = size
    while power := power - 1:
        result *= size
    return result


class Sum(NamedTuple):
    """One line of working: its terms, plus what is `given`. The terms in `others` come to the same."""

    name: Hashable
    terms: Sequence[Term]
    given: float = 0.0
    others: Sequence[Sequence[Term]] = ()


class Working:
    """The sums of one `method`, in order. A sum is known by its place in that order.

    The `unknowns` take the values that bring the `conditions` to nought. `answers` has the place of each
    question's sum, or None.
    """

    def __init__(self, method: str, earlier: "Working | None" = None) -> None:
        self.method = method
        self.sums: list[Sum] = list(earlier.sums) if earlier else []
        self.places: dict[Hashable, int] = dict(earlier.places) if earlier else {}
        self.unknowns: list[int] = list(earlier.unknowns) if earlier else []
        self.conditions: list[int] = list(earlier.conditions) if earlier else []
        self.answers: list[int | None] = []

    def add(
        self,
        name: Hashable,
        terms: Iterable[Term] = (),
        given: float = 0.0,
        others: Sequence[Sequence[Term]] = (),
    ) -> int:
        """Add a sum after those that its terms need, and return its place."""
        line = Sum(name, [each for each in terms if each.factor], given, others)
        self.places[name] = len(self.sums)
        self.sums.append(line)
        return len(self.sums) - 1

    @cached_property
    def values(self) -> list[float]:
        givens = [line.given for line in self.sums]
        sizes = [-sum(map(mul, row, givens)) for row in self._solved]
        for unknown, size in zip(self.unknowns, sizes, strict=True):
            givens[unknown] = size
        return self._summed(givens)

    @cached_property
    def effects(self) -> list[list[float]]:
        """How far each answer moves when each sum moves by one, and the unknowns are found again."""
        found = []
        for answer in self.answers:
            shares = self._shares_in(answer)
            for unknown, row in zip(self.unknowns, self._solved, strict=True):
                shares = _without(shares, unknown, row)
            found.append(shares)
        return found

    def echo(self, place: int, source: int) -> float:
        """Return how far an earlier sum moves, by way of the unknowns, when this one moves by one."""
        if not self.unknowns:
            return 0.0
        return -sum(row[place] * own[source] for row, own in zip(self._solved, self._multiples, strict=True))

    def slipped(self, moves: Mapping[int, float]) -> "Working":
        """Return the same working, carried on after some sums have been moved."""
        other = Working(self.method, self)
        other.answers, other.effects, other._solved = self.answers, self.effects, self._solved
        for place, move in moves.items():
            other.sums[place] = self.sums[place]._replace(given=self.sums[place].given + move)
        return other

    @cached_property
    def _solved(self) -> list[list[float]]:
        """For each unknown, a mixture of the conditions that no other unknown enters, by its shares."""
        waiting, rows = list(map(self._shares_in, self.conditions)), list[list[float]]()
        for unknown in self.unknowns:
            pivot = waiting.pop(max(range(len(waiting)), key=lambda n: abs(waiting[n][unknown])))
            pivot = [share / pivot[unknown] for share in pivot]
            waiting, rows = ([_without(row, unknown, pivot) for row in group] for group in (waiting, rows))
            rows.append(pivot)
        return rows

    @cached_property
    def _multiples(self) -> list[list[float]]:
        """Each sum's multiple of each unknown."""
        places = range(len(self.sums))
        return [self._summed([float(place == unknown) for place in places]) for unknown in self.unknowns]

    def _summed(self, values: list[float]) -> list[float]:
        for place, line in enumerate(self.sums):
            for each in line.terms:
                values[place] += each.factor * values[each.source]
        return values

    def _shares_in(self, last: int | None) -> list[float]:
        """Return how far one sum moves when each sum moves by one, with the unknowns held."""
        shares = [0.0] * len(self.sums)
        if last is not None:
            shares[last] = 1.0
            for place in range(last, -1, -1):
                if share := shares[place]:
                    for each in self.sums[place].terms:
                        shares[each.source] += share * each.factor
        return shares


def _without(row: list[float], place: int, pivot: list[float]) -> list[float]:
    return [a - share * b for a, b in zip(row, pivot, strict=True)] if (share := row[place]) else row
