"""The bending moment and its two integrals as sums of terms in Macaulay's brackets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import factorial

from gradekit.beams.model import Beam
from gradekit.beams.polynomials import Polynomial, added, scaled, shifted
from gradekit.documents.amounts import ratio
from gradekit.documents.formulas import Brackets, Formula, Name, Number, Power, Symbol, total
from gradekit.methods.common.equations import combination, enclosed
from gradekit.methods.common.numbers.terms import polynomial, put_in, show, term, times
from gradekit.steps.linear import Linear, knowing, value_of
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.rational import ONE, ZERO, Q


@dataclass(frozen=True, slots=True)
class BracketTerm:
    """size ⟨x − at⟩ⁿ / n!, where n is the power. Integrating it only raises n."""

    at: Exact
    power: int
    size: Linear

    def integrated(self) -> "BracketTerm":
        return replace(self, power=self.power + 1)

    def written(self, base: Formula, names: Sequence[Name], is_value: bool = False) -> Formula:
        """`base` stands for x − at. If it `is_value`, it is a number that has been put in."""
        raised = Power(base, 0) if isinstance(base, Brackets) and not is_value else show(ONE)
        raised = base**self.power if self.power else raised
        divisor = factorial(self.power)
        if not any(self.size[1:]) and not isinstance(self.size[0], Q):
            return term(self.size[0] / divisor, raised)
        size = enclosed(combination(self.size, names))
        product = put_in(size, raised) if is_value else times(size, raised)
        return product / Number(str(divisor)) if divisor > 1 else product


@dataclass(frozen=True, slots=True)
class BracketSum:
    """The terms that come from M, divided by the stretch's multiple of EI, and those with the constants."""

    bending: tuple[BracketTerm, ...]
    constants: tuple[BracketTerm, ...] = ()
    multiple: Exact = ONE

    def integrated(self, *constants: BracketTerm) -> "BracketSum":
        bending, earlier = (tuple(t.integrated() for t in terms) for terms in (self.bending, self.constants))
        return BracketSum(bending, earlier + constants, self.multiple)

    def knowing(self, values: Sequence[Exact | None]) -> "BracketSum":
        def put(terms: tuple[BracketTerm, ...]) -> tuple[BracketTerm, ...]:
            changed = (replace(t, size=knowing(t.size, values)) for t in terms)
            return tuple(t for t in changed if any(t.size))

        return BracketSum(put(self.bending), put(self.constants), self.multiple)

    def acting(self, x: Exact, just_after: bool = False) -> "BracketSum":
        """Without the brackets that are still nought at x."""

        return self._kept(lambda t: t.at < x or (t.at == x and not t.power and (just_after or not x)))

    def _kept(self, keeps: Callable[[BracketTerm], bool]) -> "BracketSum":
        return BracketSum(
            tuple(filter(keeps, self.bending)), tuple(filter(keeps, self.constants)), self.multiple
        )

    def written(self, x: Formula, names: Sequence[Name], fences: bool = True) -> Formula:
        """As a function of x. Without `fences` the brackets are ordinary ones."""

        def one(t: BracketTerm) -> Formula:
            if not t.at or not (fences or t.power):
                return t.written(x, names)
            return t.written(Brackets(x - enclosed(show(t.at)), "⟨⟩" if fences else "()"), names)

        return self._joined([*map(one, self.bending)], [*map(one, self.constants)])

    def simplified(self, x: Formula, start: Exact) -> Formula:
        """With no unknowns left: all that has begun by `start` multiplied out, and then later brackets."""
        later = [(t, share) for t, share in self._all() if t.at > start]
        sizes: dict[tuple[Exact, int], Exact] = {}
        for t, share in sorted(later, key=lambda pair: (pair[0].at, -pair[0].power)):
            sizes[t.at, t.power] = sizes.get((t.at, t.power), ZERO) + value_of(
                t.size, ()
            ) * share / factorial(t.power)
        bases = {at: Brackets(x - enclosed(show(at)), "⟨⟩") for at, __ in sizes}
        brackets = (
            term(size, bases[at] ** n if n else Power(bases[at], 0)) for (at, n), size in sizes.items()
        )
        return total([polynomial(self._kept(lambda t: t.at <= start).expanded(), x), *brackets])

    def written_at(self, x: Exact, names: Sequence[Name]) -> Formula:
        def one(t: BracketTerm) -> Formula:
            distance = show(x - t.at)
            bare = isinstance(distance, Symbol) and distance.name not in symbols_in(t.size[0])
            return t.written(distance if bare else Brackets(distance), names, is_value=True)

        return self._joined([*map(one, self.bending)], [*map(one, self.constants)])

    def shares_at(self, x: Exact) -> list[Linear]:
        """What each term comes to."""
        return [
            scaled(t.size, share * (x - t.at) ** t.power / factorial(t.power)) for t, share in self._all()
        ]

    def at(self, x: Exact) -> Linear:
        return reduce(added, self.shares_at(x), ())

    def expanded(self) -> Polynomial:
        """Multiplied out in powers of x, once every unknown is known."""
        pieces = (
            shifted((*(ZERO,) * t.power, value_of(t.size, ()) * share / factorial(t.power)), -t.at)
            for t, share in self._all()
        )
        return reduce(added, pieces, ())

    def _all(self) -> list[tuple[BracketTerm, Exact]]:
        return [(t, 1 / self.multiple) for t in self.bending] + [(t, ONE) for t in self.constants]

    def _joined(self, bending: list[Formula], constants: list[Formula]) -> Formula:
        if self.multiple == 1 or not bending:
            return total(bending + constants)
        share = 1 / self.multiple
        factor = ratio(share) if isinstance(share, Q) else enclosed(show(share))
        if isinstance(share, Q) and share.numerator > 9:
            factor = show(ONE) / show(self.multiple)
        return total([factor * Brackets(total(bending), "[]"), *constants])


def moment_terms(beam: Beam, forces: dict[Exact, Linear], couples: dict[Exact, Linear]) -> list[BracketTerm]:
    """The clockwise moments about a cut of all that is left of it, in order from the left."""
    terms = [BracketTerm(at, 1, force) for at, force in forces.items()]
    terms += [BracketTerm(at, 0, scaled(couple, -ONE)) for at, couple in couples.items()]
    terms += [BracketTerm(at, n, (size,)) for load in beam.loads for at, n, size in load.brackets()]
    return sorted((t for t in terms if any(t.size) and t.at != beam.length), key=lambda t: t.at)
