"""The integral of a product of two moments, stretch by stretch, and the work done at supports that move."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import product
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
from gradekit.methods.common.energy.cuts import Moment, expanded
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
    stiffened: bool = True,
) -> Share:
    """Integrate term by term. If it is `stiffened`, that is over the stretch's multiple of EI."""
    x = task.x
    divisors = divisor, task.beam.ratio_after(cut.start) if stiffened else ONE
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
    for support, turning in product(real.beam.supports, (False, True)):
        if (stiffness := support.spring(turning)) is not None:
            size = _reaction(real, support.at, turning)
            size = size if sizes is None else (value_of(size, sizes),)
            force = multiple_of(_reaction(virtual, support.at, turning), index)
            written = put_in(show(force), combination(size, names)) / show(stiffness)
            words = _("Rotational spring at {point}:") if turning else _("Spring at {point}:")
            yield from _at_support(task, words, support.at, written, scaled(size, force / stiffness), names)


def _reaction(balance: Balance, at: Exact, is_couple: bool) -> Linear:
    return (balance.reactions.couples if is_couple else balance.reactions.forces)[at]


def movement_work(
    task: Task, virtual: Balance, moments: Mapping[Cut, Moment], index: int = 0
) -> Iterator[Share]:
    """Yield the virtual work through what is given: each temperature, settlement and rotation."""
    for cut, moment in moments.items():
        if (heat := task.beam.heat_after(cut.start)) and (part := moment.part(index)):
            written = put_in(show(heat), Brackets(expanded([part], (), task.x)))
            line, value = integral(task, cut, written, [scaled(part, heat)], (), stiffened=False)
            label = _("Temperature in {stretch}:", stretch=task.stretch(cut.start, cut.end))
            yield Share(replace(line, label=label), value)
    for support in virtual.beam.supports:
        for kind, turning, sign, movement in (
            (_("Settlement at {point}:"), False, 1, support.settlement),
            (_("Rotation at {point}:"), True, -1, support.rotation),
        ):
            if movement:
                size = sign * multiple_of(_reaction(virtual, support.at, turning), index)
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
