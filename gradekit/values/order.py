"""What is known of some symbols besides their being positive: linear inequalities such as a < L/2."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from operator import mul

from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, ZERO, Q

# The multiple of each symbol, and under "" a plain number.
LinearForm = Mapping[str, Q]
_Row = tuple[Q, ...]


@dataclass(frozen=True)
class Order:
    """Sums that are known to be positive. Each row has a multiple for each of the `names`."""

    names: tuple[str, ...]
    rows: tuple[_Row, ...]

    @classmethod
    def of(cls, positive: list[LinearForm]) -> "Order":
        names = tuple(sorted({name for form in positive for name in form}))
        return cls(names, tuple(tuple(form.get(name, ZERO) for name in names) for form in positive))

    @cached_property
    def _edges(self) -> list[_Row]:
        """The sizes that meet the inequalities are the positive mixtures of these (double description)."""
        edges = [tuple(ONE if name == other else ZERO for other in self.names) for name in self.names]
        walls = list(edges)
        for row in self.rows:
            on = {edge: {wall for wall in walls if not _dot(wall, edge)} for edge in edges}
            crossings = [
                tuple(_dot(row, inner) * b - _dot(row, outer) * a for a, b in zip(inner, outer, strict=True))
                for inner, outer in product(edges, edges)
                if _dot(row, inner) > 0 > _dot(row, outer)
                and sum(on[inner] & on[outer] <= others for others in on.values()) == 2
            ]
            edges = [edge for edge in edges if _dot(row, edge) >= 0] + crossings
            walls.append(row)
        return [
            tuple(size / ((self.names[0] == "" and edge[0]) or max(edge)) for size in edge) for edge in edges
        ]

    @property
    def can_hold(self) -> bool:
        middle = tuple(sum(sizes, ZERO) for sizes in zip(*self._edges, strict=True))
        return bool(middle) and all(middle) and all(_dot(row, middle) > 0 for row in self.rows)

    def sign_of(self, form: LinearForm) -> int | None:
        """The sign that a sum always has, or None."""
        row = tuple(form.get(name, ZERO) for name in self.names)
        values = [_dot(row, edge) for edge in self._edges]
        signs = {value > 0 for value in (*values, *(form[n] for n in form if n not in self.names)) if value}
        return None if len(signs) != 1 else 1 if signs.pop() else -1

    def kept_by(self, sizes: Mapping[str, Q]) -> dict[str, Q]:
        """Turn any positive sizes into ones that meet the inequalities. Like sizes give a middling case."""
        given = [sizes.get(name, ONE) for name in self.names]
        weights = tuple(
            given[index % len(given)] * (1 + Q(index // len(given), 3)) for index in range(len(self._edges))
        )
        mixed = {n: _dot(weights, column) for n, column in zip(self.names, zip(*self._edges), strict=True)}  # noqa: B905
        unit = mixed.pop("", ONE)
        return {**sizes, **{name: size / unit for name, size in mixed.items()}}


def _dot(first: _Row, second: _Row) -> Q:
    return sum(map(mul, first, second), ZERO)
