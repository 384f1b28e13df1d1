"""Exact linear equations, including those with no solution or many."""

from typing import NamedTuple

from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO


class Solutions(NamedTuple):
    """Every solution is `particular` plus any multiples of the `free` vectors. None: there is none."""

    particular: list[Exact] | None
    free: list[list[Exact]]


def solve_linear(equations: list[list[Exact]], unknowns: int) -> Solutions:
    """Solve equations, each given as its coefficients followed by its right-hand side."""
    rows = [list(equation) for equation in equations]
    pivots: dict[int, list[Exact]] = {}
    for column in range(unknowns):
        pivot, unused = None, []
        for row in rows:
            if not row[column]:
                unused.append(row)
            elif pivot is None:
                pivot = pivots[column] = row
            else:
                factor = row[column] / pivot[column]
                for k in range(column + 1, unknowns + 1):
                    if pivot[k]:
                        row[k] = row[k] - factor * pivot[k]
                unused.append(row)
        rows = unused

    def completed(vector: list[Exact], loaded: bool) -> list[Exact]:
        for column, row in reversed(pivots.items()):
            total = row[unknowns] if loaded else ZERO
            for k in range(column + 1, unknowns):
                if vector[k] and row[k]:
                    total = total - row[k] * vector[k]
            vector[column] = total / row[column]
        return vector

    free = [
        completed([ONE if k == column else ZERO for k in range(unknowns)], loaded=False)
        for column in range(unknowns)
        if column not in pivots
    ]
    if any(row[unknowns] for row in rows):
        return Solutions(None, free)
    return Solutions(completed([ZERO] * unknowns, loaded=True), free)
