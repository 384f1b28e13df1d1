"""A slope or deflection as a sum: what the cases bend, and what is carried along as a rigid body."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from gradekit.beams.model import Support
from gradekit.beams.polynomials import Polynomial, added, multiplied, scaled
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.formulas import EI, NOUGHT, Brackets, Formula, Name, total
from gradekit.documents.questions import asked_for
from gradekit.documents.text import Text
from gradekit.methods.answers import times_ei
from gradekit.methods.balances import Balance, holder
from gradekit.methods.compatibility import yielding
from gradekit.methods.pieces import Piece
from gradekit.methods.superposition.frames import Clamp, Part, clamp_for, part_at
from gradekit.methods.superposition.lookup import Place, look_up
from gradekit.methods.superposition.parts import Parts
from gradekit.methods.superposition.sums import Term, add_up
from gradekit.methods.task import Task
from gradekit.methods.terms import UNITY, over_ei, polynomial, put_in, show, times
from gradekit.methods.unknowns import Linear, combination, enclosed, value_of, with_values
from gradekit.methods.wording import alike, lead, positive_first, unlike, worded
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO

_PLANS = {
    "stepped": "No table has a stepped span, so first hold it fast at {}",
    "symmetric": "By symmetry the beam stays level at {}, so first hold it fast there",
    "guided": "The guide at {} fixes the slope, so first hold the beam fast there",
}
_THEN = ", with the force at {} as a load. Primes mark those movements. Then bring {} back to its place."


class Wanted(NamedTuple):
    """A slope or deflection of a piece. With `clamp`, it is what it would be were the piece held there."""

    quantity: str
    at: Exact
    piece: Piece
    clamp: Exact | None = None


class Movements:
    """Of a determinate beam, times EI, in terms of the redundants until their `sizes` are set."""

    def __init__(self, task: Task, balance: Balance, names: Sequence[Name], blocks: list[Block]) -> None:
        self.task, self.balance, self.names, self.blocks = task, balance, names, blocks
        self.sizes: Sequence[Exact] = ()
        self._parts = Parts(task, balance, names, blocks)
        self._found: dict[Wanted, Linear] = {}
        self._planned: set[Clamp] = set()

    def value(self, wanted: Wanted, headed: bool = False) -> Linear:
        """`headed` says that a heading has just named it."""
        wanted = self._owned(wanted)
        if wanted not in self._found:
            self._work_out(wanted, headed)
        linear = self._found[wanted]
        if self.sizes and any(linear[1:]):
            self._found[wanted] = (value_of(linear, self.sizes),)
            working = with_values(linear, [show(size) for size in self.sizes])
            self.blocks.append(Equation(self._times_ei(wanted, working), "With the redundants put in,"))
        return self._found[wanted]

    def terms(self, wanted: Wanted, place: Place, part: Part) -> list[Term]:
        """The rigid movement that the part's ends give it, and then its cases."""
        if part.is_span:
            terms = [self._chord(wanted, place, part)]
        else:
            terms = [] if part.root == wanted.clamp else self._carried(wanted, place, part.root)
        for case in self._parts.cases(part, self.sizes):
            terms.append(look_up(self.task, part, case, wanted.quantity, place, self.names))
        return terms

    def _owned(self, wanted: Wanted) -> Wanted:
        """A hinge goes down with the piece that carries it."""
        if wanted.quantity == "deflection" and wanted.clamp is None and wanted.at in wanted.piece.open_ends:
            return wanted._replace(piece=next(p for p in self.balance.pieces if wanted.at in p.carries))
        return wanted

    def _work_out(self, wanted: Wanted, headed: bool) -> None:
        support = holder(self.balance.beam, wanted.quantity, wanted.at)
        if support and wanted.clamp is None:
            self._of_support(wanted, support)
            return
        found_before = sum(map(any, self._found.values()))
        terms = self._terms_of(wanted)
        lines, written, self._found[wanted] = add_up(self.task, terms, lambda v: combination(v, self.names))
        name = self._name(wanted)
        if not lines:
            self.blocks += [
                Equation((name, NOUGHT), "By symmetry," if not terms else "Every term is zero there, so")
            ]
            return
        if not headed or sum(map(any, self._found.values())) > found_before + 1:
            held = (
                "" if wanted.clamp is None else worded(", with {} held fast", self.task.letter(wanted.clamp))
            )
            self.blocks.append(lead("For {}{}:", asked_for(self._ask(wanted), self.task.letters), held))
        if lines[1:]:
            self.blocks += [*lines, Equation(self._times_ei(wanted, written), "Together:")]
        else:
            self.blocks.append(replace(lines[0], sides=(name, *lines[0].sides)))

    def _terms_of(self, wanted: Wanted) -> list[Term]:
        quantity, at, piece, _ = wanted
        clamp = clamp_for(self.task, self.balance, piece, at)
        if clamp is None or wanted.clamp is not None:
            return self.terms(wanted, Place(at), part_at(self.task, self.balance, piece, at))
        if clamp not in self._planned:
            self._planned.add(clamp)
            held, prop = self.task.letter(clamp.at), self.task.letter(clamp.prop)
            self.blocks.append(lead(_PLANS[clamp.reason] + _THEN, held, prop, prop))
        if at == clamp.at:
            return (
                []
                if (quantity, clamp.reason) == ("slope", "symmetric")
                else [self._brought_back(wanted, clamp)]
            )
        bending = wanted._replace(clamp=clamp.at)
        return [*self._carried(wanted, Place(at), clamp.at), self._whole("Bending:", bending)]

    def _of_support(self, wanted: Wanted, support: Support) -> None:
        force = self.balance.reactions.forces.get(support.at, ())
        written, self._found[wanted] = yielding(
            self.task, support, wanted.quantity == "slope", force, self.names
        )
        if self._found[wanted]:
            pattern = "The spring at {} shortens:" if support.stiffness else "The support at {} moves:"
            self.blocks.append(
                Equation(self._times_ei(wanted, written), worded(pattern, self.task.letter(support.at)))
            )

    def _carried(self, wanted: Wanted, place: Place, base: Exact) -> list[Term]:
        """What the point gets from following another as a rigid body."""
        letter, slope = self.task.letter(base), wanted._replace(quantity="slope", at=base)
        if wanted.quantity == "slope":
            return [self._whole(worded("Turning with {}:", letter), slope)]
        return [
            self._whole(worded("Moving with {}:", letter), wanted._replace(at=base)),
            self._mixed(worded("Turning about {}:", letter), [(slope, place.right_of(base))], ONE),
        ]

    def _chord(self, wanted: Wanted, place: Place, part: Part) -> Term:
        left, right = (wanted._replace(quantity="deflection", at=end) for end in part.ends)
        shares: list[tuple[Wanted, Polynomial]] = [(right, (ONE,)), (left, (-ONE,))]
        if wanted.quantity == "deflection":
            shares = [(left, place.distance(right.at)), (right, place.distance(left.at))]
        return self._mixed(
            worded("Rigid movement of {}:", self.task.stretch(*part.ends)), shares, part.length
        )

    def _brought_back(self, wanted: Wanted, clamp: Clamp) -> Term:
        """The turn or the slide of the clamp that puts the piece back on its other support."""
        real, length = Wanted("deflection", clamp.prop, wanted.piece), clamp.prop - clamp.at
        shares: list[tuple[Wanted, Polynomial]] = [(real, (ONE,)), (real._replace(clamp=clamp.at), (-ONE,))]
        label = worded("To bring {} back:", self.task.letter(clamp.prop))
        if wanted.quantity == "slope":
            return self._mixed(label, [*shares, (real._replace(at=clamp.at), (-ONE,))], length)
        return self._mixed(label, [*shares, (wanted._replace(quantity="slope"), (-length,))], ONE)

    def _whole(self, label: Text, wanted: Wanted) -> Term:
        value = self.value(wanted)
        return Term(label, [self._name(wanted)], value)

    def _mixed(self, label: Text, shares: Sequence[tuple[Wanted, Polynomial]], divisor: Exact) -> Term:
        """Multiples of other slopes and deflections, over a length."""
        letters, numbers, values = [], [], []
        for wanted, factor in shares:
            if any(value := self.value(wanted)):
                shown = positive_first(polynomial(factor, self.task.x))
                if wanted.quantity == "slope" and factor in ((ONE,), (-ONE,)):
                    # A length of 1 is written, or a deflection would look like a slope.
                    shown = times(shown, Brackets(UNITY))
                letters.append(put_in(self._name(wanted), shown))
                numbers.append(put_in(enclosed(combination(value, self.names)), shown))
                values.append(multiplied(value, factor))
        sides = [total(letters) / show(divisor) if divisor != 1 else total(letters)]
        if not self.task.beam.symbols:
            sides.append(total(numbers) / put_in(show(divisor), EI))
        return Term(label, sides, scaled(reduce(added, values, ()), 1 / divisor))

    def _ask(self, wanted: Wanted) -> Ask:
        if wanted.quantity == "slope" and wanted.at in self.task.beam.hinges:
            return Ask("slope", wanted.at, "left" if wanted.at == wanted.piece.end else "right")
        return Ask(wanted.quantity, wanted.at)

    def _name(self, wanted: Wanted) -> Name:
        value = value_of(self._found[self._owned(wanted)], [name.value or ZERO for name in self.names])
        return over_ei(replace(self.task.name(self._ask(wanted), value), primed=wanted.clamp is not None))

    def _times_ei(self, wanted: Wanted, working: Formula) -> tuple[Formula, ...]:
        value = self._found[wanted]
        bare = combination(value, self.names)
        amount = bare if any(value[1:]) else times_ei(self.task, self._ask(wanted), value_of(value, ()))
        return unlike(EI * self._name(wanted), *([working] if not alike(working, bare) else []), amount)
