"""Values that depend on unknowns, and solving for the unknowns in the order that a person would."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from gradekit.beams.maths.polynomials import scaled
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO

# A constant, then the multiple of each unknown. Zeros at the end may be left off, so `added` and `scaled`
# of `beams.maths.polynomials` work on it.
Linear: TypeAlias = tuple[Exact, ...]


def alone(index: int) -> Linear:
    """One of the unknowns by itself."""
    return (*(ZERO,) * (index + 1), ONE)


def value_of(linear: Linear, values: Sequence[Exact]) -> Exact:
    total = linear[0] if linear else ZERO
    for share, value in zip(linear[1:], values, strict=False):
        total = total + share * value
    return total


def knowing(size: Linear, values: Sequence[Exact | None]) -> Linear:
    """Put in the unknowns that have values."""
    pairs = list(zip(size[1:], values, strict=False))
    constant = sum((share * value for share, value in pairs if value is not None), value_of(size, ()))
    return (constant, *(share if value is None else ZERO for share, value in pairs))


def with_sizes(values: Mapping[Exact, Linear], sizes: Sequence[Exact]) -> dict[Exact, Linear]:
    """Put sizes in for the unknowns, in values that go by their places."""
    return {at: (value_of(linear, sizes),) for at, linear in values.items()}


def multiple_of(linear: Linear, index: int) -> Exact:
    """One entry: 0 is the constant, and 1 the multiple of the first unknown."""
    return linear[index] if index < len(linear) else ZERO


class Relation(NamedTuple):
    """A value that must be zero, and the parts whose answers went into it."""

    row: Linear
    used: frozenset[str] = frozenset()


def solve_in_order(
    relations: Iterable[Relation], unknowns: int, known: Mapping[int, Relation] = {}
) -> dict[int, Relation]:
    """Solve by elimination, passing over any relation that adds nothing to those before it.

    So one that holds a student's own value overrules the equations after it. The result goes by the entry of
    each unknown that was freed, and can be `known` in a further call.
    """
    found = dict(known)
    for row, used in relations:
        if len(found) == unknowns:
            break
        relation = Relation((*row, *(ZERO,) * (unknowns + 1 - len(row))), used)
        for entry, pivot in found.items():
            relation = _without(relation, entry, pivot)
        if lead := next((entry for entry, share in enumerate(relation.row) if entry and share), 0):
            pivot = Relation(scaled(relation.row, 1 / relation.row[lead]), relation.used)
            found = {entry: _without(other, lead, pivot) for entry, other in found.items()} | {lead: pivot}
    return found


def _without(relation: Relation, entry: int, pivot: Relation) -> Relation:
    if not (factor := relation.row[entry]):
        return relation
    row = tuple([a - factor * b if b else a for a, b in zip(relation.row, pivot.row, strict=True)])
    return Relation(row, relation.used | pivot.used)
