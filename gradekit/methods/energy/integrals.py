"""The integral of a product of two moments, stretch by stretch, and the work done at supports that move."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from gradekit.beams.polynomials import Polynomial, added, integrated, multiplied, scaled, value_at
from gradekit.documents.amounts import ratio
from gradekit.documents.blocks import Equation
from gradekit.documents.formulas import EI, NOUGHT, Brackets, Formula, Integral, Number, Symbol, total
from gradekit.methods.balances import Balance
from gradekit.methods.energy.cuts import Cut, expanded
from gradekit.methods.task import Task
from gradekit.methods.terms import UNITY, distinct, polynomial, put_in, show, times
from gradekit.methods.unknowns import Linear, combination, enclosed, value_of
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q


class Share(NamedTuple):
    """One line of working, and what it adds to EI times a slope or deflection."""

    line: Equation
    value: Linear


def product_integral(
    task: Task, cut: Cut, parts: Sequence[Polynomial], virtual: Polynomial, names: Sequence[Formula] = ()
) -> list[Share]:
    """Of a moment, in `parts` for the unknowns, times a virtual one. Nothing if either is zero."""
    if not virtual or not any(parts):
        return []
    factors = [expanded(parts, names, task.x), polynomial(virtual, task.x)]
    written = reduce(Formula.__mul__, [Brackets(factor) for factor in factors])
    return [integral(task, cut, written, [multiplied(part, virtual) for part in parts], names)]


def integral(
    task: Task,
    cut: Cut,
    written: Formula,
    parts: Sequence[Polynomial],
    names: Sequence[Formula],
    divisor: Exact = ONE,
) -> Share:
    """The integrand is multiplied out and integrated term by term. A stiffer stretch counts for less."""
    x, length = task.x, show(cut.length)
    divisor = divisor * task.beam.ratio_after(cut.start)
    value = tuple(value_at(integrated(part), cut.length) / divisor for part in parts)
    terms = [
        _integrated_term(times(show(c), name), length, power + 1)
        for name, part in zip((UNITY, *names), parts, strict=False)
        for power, c in reversed(list(enumerate(part)))
        if c
    ]
    integrals = [Integral(f, x, NOUGHT, length) for f in (written, expanded(parts, names, x))]
    if all(len(part) < 2 for part in parts):
        del integrals[1]
    sides = [divided(side, divisor) for side in (*integrals, total(terms))]
    label = (task.stretch(cut.start, cut.end), ":")
    return Share(Equation(distinct(*sides, combination(value, names)), label), value)


def support_work(
    task: Task,
    real: Balance,
    virtual: Balance,
    index: int = 0,
    sizes: Sequence[Exact] | None = (),
    moved: bool = True,
) -> list[Share]:
    """`index` picks the virtual reactions out of each `Linear`. Real ones keep their unknowns without `sizes`.

    Without `moved` only the springs count, which is all that a redundant does by itself.
    """
    shares = []
    names = real.names if sizes is None else ()
    for support in real.beam.supports:
        force, couple = (
            added(found.get(support.at, ()), (ZERO,) * (index + 1))[index]
            for found in (virtual.reactions.forces, virtual.reactions.couples)
        )
        lines: list[tuple[str, Formula, Linear]] = []
        if moved and support.settlement:
            lines.append(
                ("Settlement", put_in(show(force), show(support.settlement)), (force * support.settlement,))
            )
        if moved and support.rotation:
            lines.append(
                ("Rotation", put_in(show(-couple), show(support.rotation)), (-couple * support.rotation,))
            )
        if support.stiffness is not None:
            size = real.reactions.forces[support.at]
            size = size if sizes is None else (value_of(size, sizes),)
            written = put_in(show(force), enclosed(combination(size, names))) / show(support.stiffness)
            lines.append(("Spring", written, scaled(size, force / support.stiffness)))
        for kind, written, linear in lines:
            if any(linear):
                value = scaled(linear, task.beam.ei)
                sides = distinct(written * EI, combination(value, names))
                shares.append(Share(Equation(sides, (f"{kind} at ", task.letter(support.at), ":")), value))
    return shares


def summed(shares: Sequence[Share], names: Sequence[Formula] = ()) -> tuple[Formula, Linear]:
    written = total(
        enclosed(combination(s.value, names)) if len(shares) > 1 and names else combination(s.value, names)
        for s in shares
    )
    return written, reduce(added, (share.value for share in shares), (ZERO,))


def divided(formula: Formula, divisor: Exact) -> Formula:
    if divisor == 1:
        return formula
    whole = isinstance(divisor, Q) and divisor.denominator == 1
    share = ratio(1 / divisor) if whole and isinstance(divisor, Q) else UNITY / show(divisor)
    return share * (formula if isinstance(formula, Integral) else Brackets(formula, "[]"))


def _integrated_term(coefficient: Formula, length: Formula, power: int) -> Formula:
    """Such as 15(4)³/3."""
    raised = (length if isinstance(length, Symbol) else Brackets(length)) ** power
    product = times(coefficient, raised)
    return product / Number(str(power)) if power > 1 else product
