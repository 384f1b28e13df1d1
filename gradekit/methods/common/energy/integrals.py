"""The integral of a product of two moments, stretch by stretch, and the work done at supports that move."""

from collections.abc import Iterator, Sequence
from functools import reduce
from math import prod
from typing import NamedTuple

from gradekit.beams.maths.polynomials import Polynomial, added, integrated, multiplied, scaled, value_at
from gradekit.documents.blocks import Equation
from gradekit.documents.maths.amounts import ratio
from gradekit.documents.maths.formulas import (
    NOUGHT,
    Brackets,
    Formula,
    Integral,
    Negative,
    Number,
    Symbol,
    total,
)
from gradekit.language.messages import Message, _
from gradekit.methods.common.energy.cuts import expanded
from gradekit.methods.common.equations import combination, enclosed
from gradekit.methods.common.indeterminate.compatibility import by_rigidity
from gradekit.methods.common.numbers.terms import UNITY, distinct, put_in, show, term, times
from gradekit.methods.common.statics.balances import Balance
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import alike, positive_first, unlike
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.energy import Cut
from gradekit.working.linear import Linear, multiple_of, value_of


class Share(NamedTuple):
    """One line of working, and what it adds to EI times a slope or deflection."""

    line: Equation
    value: Linear


def product_integral(
    task: Task, cut: Cut, parts: Sequence[Polynomial], virtual: Polynomial, names: Sequence[Formula] = ()
) -> list[Share]:
    """Integrate a moment, in `parts` for the unknowns, times a virtual one, where that gives anything."""
    if not virtual or not any(parts) or not task.beam.flexibility_after(cut.start):
        return []
    first, second = expanded(parts, names, task.x), expanded([virtual], (), task.x)
    written = first**2 if first == second else Brackets(first) * Brackets(second)
    if UNITY in (first, second):
        written = times(first, second)
    return [integral(task, cut, written, [multiplied(part, virtual) for part in parts], names)]


def integral(
    task: Task,
    cut: Cut,
    written: Formula,
    parts: Sequence[Polynomial],
    names: Sequence[Formula],
    divisor: Exact = ONE,
) -> Share:
    """Multiply out an integrand and integrate it term by term, over the stretch's multiple of EI."""
    x = task.x
    divisors = divisor, task.beam.ratio_after(cut.start)
    divisor = prod(divisors, start=ONE)
    value = tuple(value_at(integrated(part), cut.length) / divisor for part in parts)
    terms = [
        _integrated_term(coefficient, name, cut.length, power + 1)
        for name, part in zip((UNITY, *names), parts, strict=False)
        for power, coefficient in enumerate(part)
        if coefficient
    ]
    # In numbers, the integrated terms already show each coefficient of the product.
    integrands = [written] if isinstance(cut.length, Q) else distinct(written, expanded(parts, names, x))
    integrals = [Integral(integrand, x, NOUGHT, show(cut.length)) for integrand in integrands]
    sides = [divided(side, *divisors) for side in (*integrals, positive_first(total(terms)))]
    result = combination(value, names)
    sides = [side for side in sides if not alike(side, result)]
    return Share(Equation((*sides, result), (task.stretch(cut.start, cut.end), ":")), value)


def spring_work(
    task: Task, real: Balance, virtual: Balance, index: int = 0, sizes: Sequence[Exact] | None = ()
) -> Iterator[Share]:
    """Yield the work done on each spring.

    `index` picks the virtual reactions out of each `Linear`. Without `sizes`, the real reactions keep their
    unknowns.
    """
    names = real.names if sizes is None else ()
    for support in real.beam.supports:
        if support.stiffness is not None:
            size = real.reactions.forces[support.at]
            size = size if sizes is None else (value_of(size, sizes),)
            force = multiple_of(virtual.reactions.forces[support.at], index)
            written = put_in(show(force), combination(size, names)) / show(support.stiffness)
            value = scaled(size, force / support.stiffness)
            yield from _at_support(task, _("Spring at {point}:"), support.at, written, value, names)


def movement_work(task: Task, virtual: Balance, index: int = 0) -> Iterator[Share]:
    """Yield the work of the virtual reactions, through each given settlement and rotation."""
    found = virtual.reactions
    for support in virtual.beam.supports:
        for kind, sizes, sign, movement in (
            (_("Settlement at {point}:"), found.forces, 1, support.settlement),
            (_("Rotation at {point}:"), found.couples, -1, support.rotation),
        ):
            if movement:
                size = sign * multiple_of(sizes[support.at], index)
                yield from _at_support(
                    task, kind, support.at, put_in(show(size), show(movement)), (size * movement,)
                )


def summed(shares: Sequence[Share], names: Sequence[Formula] = ()) -> tuple[Formula, Linear]:
    """Return the sum of the shares, as it is written and as a value."""
    written = total(enclosed(combination(share.value, names)) for share in shares)
    return written, reduce(added, (share.value for share in shares), (ZERO,))


def divided(formula: Formula, *divisors: Exact) -> Formula:
    if (divisor := prod(divisors, start=ONE)) == 1:
        return formula
    whole = isinstance(divisor, Q) and divisor.denominator == 1
    share = ratio(1 / divisor) if whole and isinstance(divisor, Q) else UNITY / put_in(*map(show, divisors))
    return share * (formula if isinstance(formula, Integral) else Brackets(formula, "[]"))


def _at_support(
    task: Task, kind: Message, at: Exact, written: Formula, movement: Linear, names: Sequence[Formula] = ()
) -> Iterator[Share]:
    if any(movement):
        value = scaled(movement, task.beam.ei)
        sides = unlike(by_rigidity(task, written), combination(value, names))
        yield Share(Equation(sides, kind(point=task.letter(at))), value)


def _integrated_term(coefficient: Exact, name: Formula, length: Exact, power: int) -> Formula:
    """Write a term such as 15(4)³/3. In symbols the divisor joins the coefficient."""
    shown = show(length)
    if isinstance(shown, Symbol):
        return term(coefficient * length**power / power, name)
    in_symbols = not isinstance(length, Q) or not isinstance(coefficient, Q)
    front = term(coefficient / power if in_symbols else coefficient, name)
    alone = front in (UNITY, Negative(UNITY)) and isinstance(shown, Number)
    product = put_in(front, (shown if alone else Brackets(shown)) ** power)
    return product / Number(str(power)) if power > 1 and not in_symbols else product
