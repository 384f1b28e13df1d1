"""Writing sums of terms in Macaulay's brackets."""

from collections.abc import Callable, Sequence
from math import factorial

from gradekit.documents.maths.amounts import ratio
from gradekit.documents.maths.formulas import Brackets, Formula, Name, Number, Power, Symbol, total
from gradekit.methods.common.equations import combination, enclosed
from gradekit.methods.common.numbers.terms import polynomial, put_in, show, term, times
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.brackets import BracketSum, BracketTerm
from gradekit.working.linear import value_of


def in_x(terms: BracketSum, x: Formula, names: Sequence[Name], fences: bool = True) -> Formula:
    """Write the sum as a function of x. Without `fences` the brackets are ordinary ones."""

    def one(t: BracketTerm) -> Formula:
        if not t.at or not (fences or t.power):
            return _term(t, x, names)
        return _term(t, Brackets(x - enclosed(show(t.at)), "⟨⟩" if fences else "()"), names)

    return _joined(terms, one)


def at_point(terms: BracketSum, x: Exact, names: Sequence[Name]) -> Formula:
    """Write the sum with a value put in for x."""

    def one(t: BracketTerm) -> Formula:
        distance = show(x - t.at)
        bare = isinstance(distance, Symbol) and distance.name not in symbols_in(t.size[0])
        return _term(t, distance if bare else Brackets(distance), names, is_value=True)

    return _joined(terms, one)


def simplified(terms: BracketSum, x: Formula, start: Exact) -> Formula:
    """Write a sum that has no unknowns: all that has begun by `start` multiplied out, then later brackets."""
    later = [(t, share) for t, share in terms.with_shares() if t.at > start]
    sizes: dict[tuple[Exact, int], Exact] = {}
    for t, share in sorted(later, key=lambda pair: (pair[0].at, -pair[0].power)):
        size = value_of(t.size, ()) * share / factorial(t.power)
        sizes[t.at, t.power] = sizes.get((t.at, t.power), ZERO) + size
    bases = {at: Brackets(x - enclosed(show(at)), "⟨⟩") for at, __ in sizes}
    brackets = (term(size, bases[at] ** n if n else Power(bases[at], 0)) for (at, n), size in sizes.items())
    return total([polynomial(terms.kept(lambda t: t.at <= start).expanded(), x), *brackets])


def _term(t: BracketTerm, base: Formula, names: Sequence[Name], is_value: bool = False) -> Formula:
    """Write one term. `base` stands for x − at, and if it `is_value` it is a number that was put in."""
    raised = Power(base, 0) if isinstance(base, Brackets) and not is_value else show(ONE)
    raised = base**t.power if t.power else raised
    divisor = factorial(t.power)
    if not any(t.size[1:]) and not isinstance(t.size[0], Q):
        return term(t.size[0] / divisor, raised)
    size = enclosed(combination(t.size, names))
    product = put_in(size, raised) if is_value else times(size, raised)
    return product / Number(str(divisor)) if divisor > 1 else product


def _joined(terms: BracketSum, write: Callable[[BracketTerm], Formula]) -> Formula:
    bending, constants = [*map(write, terms.bending)], [*map(write, terms.constants)]
    if terms.multiple == 1 or not bending:
        return total(bending + constants)
    share = 1 / terms.multiple
    factor = ratio(share) if isinstance(share, Q) else enclosed(show(share))
    if isinstance(share, Q) and share.numerator > 9:
        factor = show(ONE) / show(terms.multiple)
    return total([factor * Brackets(total(bending), "[]"), *constants])
