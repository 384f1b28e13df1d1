"""Finding the formula of the table for a case's slope or deflection, and working it out."""

from collections.abc import Mapping
from functools import cache, reduce
from typing import NamedTuple, TypeAlias, cast

from gradekit.beams.maths.polynomials import Polynomial, added, multiplied
from gradekit.beams.model import Diagram
from gradekit.values.exact import Exact
from gradekit.values.expressions import Expression, Operation, parse
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.tables import formulas as table
from gradekit.working.tables.cases import Case
from gradekit.working.tables.members import Member, Place, apart

# The number in front of each product of lengths. A product gives the power of each letter.
Expansion: TypeAlias = dict[frozenset[tuple[str, int]], Q]


class Lookup(NamedTuple):
    """The `formulas` that add up to a case's slope or deflection, once multiplied by `sign`.

    `lengths` has the values of their letters, and x runs from `start`. `renamed` turns the table's letters
    into those of the case's figure. If the place `is_past` the load, b is the distance from the load to it.
    """

    formulas: list[str]
    sign: int
    lengths: Mapping[str, Polynomial]
    start: Exact
    renamed: Mapping[str, str]
    is_past: bool = False

    @property
    def value(self) -> Polynomial:
        """EI times the slope or the deflection, for a case of unit size."""
        total: Polynomial = ()
        for formula in self.formulas:
            for powers, number in expanded(formula).items():
                size: Exact = number * self.sign
                moving: list[Polynomial] = []
                for letter, power in powers:
                    if len(length := self.lengths[letter]) > 1:
                        moving += [length] * power
                    else:
                        size = size * length[0] ** power if power > 0 else size / length[0] ** -power
                total = added(total, reduce(multiplied, moving, (size,)))
        return total


def look_up(member: Member, case: Case, diagram: Diagram, place: Place) -> Lookup:
    entry, start, renamed = _row(member, case, place.at)
    span, reach = member.length, case.reach
    own = {"L": span, "a": reach, "b": span - reach}
    lengths: dict[str, Polynomial] = {letter: (own[renamed.get(letter, letter)],) for letter in own}
    # Seen from behind, couples and slopes change sign.
    sign = -1 if start == member.ends[1] and (case.shape == "couple") != (diagram == "slope") else 1
    if not member.is_span and reach < apart(place.at, start):
        # A cantilever is straight past its load, so it adds its slope there times the further length.
        formulas = [_formula(entry, diagram, "a")]
        if diagram == "deflection":
            top, slash, bottom = _formula(entry, "slope", "a").partition("/")
            formulas.append(f"{top}*b{slash}{bottom}")
        return Lookup(formulas, sign, lengths | {"b": place.distance(case.at)}, start, renamed, True)
    x = lengths["x"] = place.distance(start)
    marks = {"0": (ZERO,), "a": lengths["a"], "L/2": (span / 2,), "L": (span,)}
    formula = _formula(entry, diagram, *(mark for mark, at in marks.items() if x == at))
    return Lookup([formula], sign, lengths, start, renamed)


@cache
def expanded(formula: str) -> Expansion:
    """Multiply a formula out, with its load taken as 1."""
    return _expanded(parse(formula))


def _row(member: Member, case: Case, at: Exact) -> tuple[table.CaseFormulas, Exact, Mapping[str, str]]:
    shape, is_point = case.shape, case.shape in ("force", "couple")
    if not member.is_span:
        return table.CANTILEVER[shape], member.root, {"a": "L"} if case.reach == member.length else {}
    if case.at in member.ends:
        return table.WHOLE_SPAN[shape], member.other(case.at), {"a": "L"}
    inside = apart(at, case.anchor) <= case.reach
    start = case.anchor if inside else member.other(case.anchor)
    if case.reach == member.length / 2 and shape in table.HALF_SPAN and (inside or is_point):
        return table.HALF_SPAN[shape], start, {}
    if is_point:
        return table.SPAN[shape], start, {} if inside else {"a": "b", "b": "a"}
    return (table.SPAN if inside else table.SPAN_BEYOND)[shape], start, {}


def _formula(entry: table.CaseFormulas, diagram: Diagram, *marks: str) -> str:
    general, short = (
        (entry.slope, entry.slopes_at) if diagram == "slope" else (entry.deflection, entry.deflections_at)
    )
    return next((short[mark] for mark in marks if mark in short), general)


def _expanded(expression: Expression) -> Expansion:
    if isinstance(expression, str):
        return {frozenset(() if expression in table.LETTERS.values() else [(expression, 1)]): ONE}
    if not isinstance(expression, Operation):
        return {frozenset(): expression}
    *before, last = map(_expanded, expression.operands)
    first = before[0] if before else {}
    match expression.operator:
        case "*":
            return _product(first, last)
        case "/":
            ((powers, number),) = last.items()
            return _product(first, {frozenset((letter, -n) for letter, n in powers): 1 / number})
        case "^":
            return reduce(_product, [first] * int(cast(Q, expression.operands[1])))
    sign = 1 if expression.operator == "+" else -1
    return first | {powers: first.get(powers, ZERO) + sign * number for powers, number in last.items()}


def _product(first: Expansion, second: Expansion) -> Expansion:
    found: Expansion = {}
    for one, number in first.items():
        for other, factor in second.items():
            powers = dict(one)
            powers |= {letter: powers.get(letter, 0) + n for letter, n in other}
            key = frozenset((letter, n) for letter, n in powers.items() if n)
            found[key] = found.get(key, ZERO) + number * factor
    return found
