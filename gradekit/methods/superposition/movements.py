"""A slope or deflection as a sum: what the cases bend, and what is carried along as a rigid body."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from gradekit.beams.model import Support
from gradekit.beams.polynomials import Polynomial, added, multiplied, scaled, trimmed
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.formulas import EI, NOUGHT, Formula, Fraction, Name, Negative, Sum, total
from gradekit.documents.givens import stiffness_steps
from gradekit.documents.questions import asked_for
from gradekit.documents.text import Text, plain_text
from gradekit.methods.balances import Balance
from gradekit.methods.pieces import Piece
from gradekit.methods.superposition.cases import Part
from gradekit.methods.superposition.lookup import Place, look_up
from gradekit.methods.superposition.parts import Parts
from gradekit.methods.task import Task
from gradekit.methods.terms import distinct, over_ei, polynomial, put_in, show
from gradekit.methods.unknowns import Linear, combination, enclosed, value_of, with_values
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.rational import ONE, ZERO
from gradekit.values.units import Dimension


class Wanted(NamedTuple):
    """A slope or deflection of a piece. With `clamp`, it is what it would be were the piece built in there."""

    quantity: str
    at: Exact
    piece: Piece
    clamp: Exact | None = None


class Term(NamedTuple):
    label: Text
    sides: Sequence[Formula]
    value: Linear
    note: Text = ""


class Movements:
    """Of a determinate beam, times EI, in terms of the redundants until their `sizes` are set."""

    def __init__(self, task: Task, balance: Balance, names: Sequence[Name], blocks: list[Block]) -> None:
        self.task, self.balance, self.names, self.blocks = task, balance, names, blocks
        self.sizes: Sequence[Exact] = ()
        self.parts = Parts(task, balance, names, blocks)
        self._found: dict[Wanted, Linear] = {}

    def value(self, wanted: Wanted, announce: bool = True) -> Linear:
        wanted = self._owned(wanted)
        if wanted not in self._found:
            self._found[wanted] = self._worked_out(wanted, announce)
        linear = self._found[wanted]
        if self.sizes and any(linear[1:]):
            found = self._found[wanted] = (value_of(linear, self.sizes),)
            working = with_values(linear, [show(size) for size in self.sizes])
            sides = (EI * self._name(wanted), working, self._amount(wanted, found))
            self.blocks.append(Equation(distinct(*sides), "From above,"))
        return self._found[wanted]

    def terms(self, wanted: Wanted, place: Place, part: Part) -> list[Term]:
        """The rigid movement that the part's ends give it, and then its cases."""
        if part.is_span:
            terms = self._chord(wanted, place, part)
        else:
            terms = [] if part.root == wanted.clamp else self._carried(wanted, place, part.root)
        for case in self.parts.cases(part, self.sizes):
            letters, numbers, value, note = look_up(self.task, part, case, wanted.quantity, place, self.names)
            terms.append(Term(f"Case {case.number}:", (letters, numbers), value, note))
        return terms

    def part_at(self, piece: Piece, at: Exact) -> tuple[Part, Exact | None]:
        """The part that holds the point, and the clamp from which it is reached if the piece lacks a wall."""
        holds = piece.unknowns(self.balance.beam)
        first, last = holds[0].at, holds[-1].at
        steps = [start for start, _, _ in stiffness_steps(self.task.beam)]
        if holds[-1].kind == "couple":
            root, clamp = last, None if first == last else last
        elif not first <= at <= last:
            root, clamp = first if at < first else last, None
        elif any(first < step < last for step in steps):
            root, clamp = first, first
        else:
            return Part(piece, first, last, is_span=True), None
        tip = piece.start if at < root else piece.end
        ends = sorted(
            {root, tip, *(x for x in steps if min(root, tip) < x < max(root, tip))}, reverse=at < root
        )
        far = next((x for x in ends[1:] if abs(at - root) <= abs(x - root)), root)
        return Part(piece, ends[max(0, ends.index(far) - 1)], far), clamp

    def add_up(self, terms: Sequence[Term], place: Place) -> tuple[list[Equation], Formula, Linear]:
        """The line of each term that is not zero, their sum as it is written, and its value."""
        terms = [term for term in terms if any(term.value)]
        shown = [self._shown(term.value, place) for term in terms]
        lines = [
            Equation(_unlike(*term.sides, self._per_ei(term.value, place)), term.label, note=term.note)
            for term in terms
        ]
        written = total(map(enclosed, shown) if len(terms) > 1 else shown)
        return lines, written, trimmed(reduce(added, (term.value for term in terms), ()))

    def _owned(self, wanted: Wanted) -> Wanted:
        """A hinge goes down with the piece that carries it."""
        if wanted.quantity == "deflection" and wanted.clamp is None and wanted.at in wanted.piece.open_ends:
            return wanted._replace(piece=next(p for p in self.balance.pieces if wanted.at in p.carries))
        return wanted

    def _worked_out(self, wanted: Wanted, announce: bool) -> Linear:
        quantity, at, piece, clamp = wanted
        support = self.balance.beam.support_at(at)
        if (
            clamp is None
            and support
            and (support.gives_moment if quantity == "slope" else support.gives_force)
        ):
            return self._of_support(wanted, support)
        place = Place(at)
        part, needed = self.part_at(piece, at)
        if needed is None or clamp is not None:
            terms = self.terms(wanted, place, part)
        elif at == needed:
            terms = self._brought_back(wanted)
        else:
            bending = wanted._replace(clamp=needed)
            terms = self._carried(wanted, place, needed)
            terms.append(Term("Bending:", [self._used(bending)], self.value(bending)))
        lines, written, value = self.add_up(terms, place)
        self._found[wanted] = value
        name = self._name(wanted)
        if announce:
            self.blocks.append(Paragraph(("For ", self._described(wanted), ":"), leads=True))
        if len(lines) == 1:
            self.blocks.append(replace(lines[0], sides=(name, *lines[0].sides)))
        else:
            sides = distinct(EI * name, written, self._amount(wanted, value)) if lines else (name, NOUGHT)
            self.blocks += [*lines, Equation(sides, "Together:" if lines else "")]
        return value

    def _of_support(self, wanted: Wanted, support: Support) -> Linear:
        moved = support.rotation if wanted.quantity == "slope" else -support.settlement
        written, value = show(moved), (moved,)
        if support.stiffness is not None:
            force = scaled(self.balance.reactions.forces[support.at], -ONE)
            written = (
                written + combination(force, self.names) / show(support.stiffness) if any(force) else written
            )
            value = added(value, scaled(force, 1 / support.stiffness))
        if not any(value):
            return ()
        value = self._found[wanted] = scaled(value, self.task.beam.ei)
        sides = distinct(EI * self._name(wanted), put_in(written, EI), self._amount(wanted, value))
        kind = "The spring at " if support.stiffness else "The support at "
        self.blocks.append(Equation(sides, (kind, self.task.letter(support.at), " moves:")))
        return value

    def _carried(self, wanted: Wanted, place: Place, base: Exact) -> list[Term]:
        """What the point gets from following another as a rigid body."""
        letter = self.task.letter(base)
        slope = wanted._replace(quantity="slope", at=base)
        if wanted.quantity == "slope":
            return [Term(("Turning with ", letter, ":"), [self._used(slope)], self.value(slope))]
        sinking = wanted._replace(at=base)
        return [
            Term(("Moving with ", letter, ":"), [self._used(sinking)], self.value(sinking)),
            self._mixed(("Turning about ", letter, ":"), [(slope, place.right_of(base))], ONE),
        ]

    def _chord(self, wanted: Wanted, place: Place, part: Part) -> list[Term]:
        left, right = (wanted._replace(quantity="deflection", at=end) for end in part.ends)
        shares = [(right, (ONE,)), (left, (-ONE,))]
        if wanted.quantity == "deflection":
            shares = [(left, place.distance(right.at)), (right, place.distance(left.at))]
        return [self._mixed(("Rigid movement of ", self.task.stretch(*part.ends), ":"), shares, part.length)]

    def _brought_back(self, wanted: Wanted) -> list[Term]:
        """The turn or the slide of the clamp that puts the piece back on its other support."""
        holds = wanted.piece.unknowns(self.balance.beam)
        other = next(hold.at for hold in holds if hold.at != wanted.at)
        real = Wanted("deflection", other, wanted.piece)
        bent, length = real._replace(clamp=wanted.at), other - wanted.at
        shares: list[tuple[Wanted, Polynomial]] = [(real, (ONE,)), (bent, (-ONE,))]
        label = ("To bring ", self.task.letter(other), " back to its place:")
        if wanted.quantity == "slope":
            return [self._mixed(label, [*shares, (real._replace(at=wanted.at), (-ONE,))], length)]
        return [self._mixed(label, [*shares, (wanted._replace(quantity="slope"), (-length,))], ONE)]

    def _mixed(self, label: Text, shares: Sequence[tuple[Wanted, Polynomial]], divisor: Exact) -> Term:
        """Multiples of other slopes and deflections, over a length."""
        known = [(wanted, self.value(wanted), factor) for wanted, factor in shares]
        known = [(wanted, value, factor) for wanted, value, factor in known if any(value)]
        x = self.task.x
        letters = total(put_in(self._name(w), enclosed(polynomial(f, x))) for w, _, f in known)
        numbers = total(
            put_in(enclosed(combination(v, self.names)), enclosed(polynomial(f, x))) for _, v, f in known
        )
        value = scaled(reduce(added, (multiplied(v, f) for _, v, f in known), ()), 1 / divisor)
        sides = [letters / show(divisor) if divisor != 1 else letters, numbers / put_in(show(divisor), EI)]
        return Term(label, sides[: 1 if self.task.beam.symbols and len(known) == 1 else 2], value)

    def _used(self, wanted: Wanted) -> Name:
        self.value(wanted)
        return self._name(wanted)

    def _ask(self, wanted: Wanted) -> Ask:
        jumps = wanted.quantity == "slope" and wanted.at in self.task.beam.hinges
        side = ("left" if wanted.at == wanted.piece.end else "right") if jumps else None
        return Ask(wanted.quantity, wanted.at, side)

    def _name(self, wanted: Wanted) -> Name:
        value = value_of(self._found[self._owned(wanted)], [name.value or ZERO for name in self.names])
        return over_ei(replace(self.task.name(self._ask(wanted), value), primed=wanted.clamp is not None))

    def _described(self, wanted: Wanted) -> Text:
        words = asked_for(self._ask(wanted), self.task.letters)
        return (
            words
            if wanted.clamp is None
            else (words, ", with ", self.task.letter(wanted.clamp), " held fast")
        )

    def _amount(self, wanted: Wanted, value: Linear) -> Formula:
        if any(value[1:]):
            return combination(value, self.names)
        return self.task.amount(value_of(value, ()), Dimension(1, 2 if wanted.quantity == "slope" else 3))

    def _shown(self, value: Linear, place: Place) -> Formula:
        return combination(value, self.names) if place.origin is None else polynomial(value, self.task.x)

    def _per_ei(self, value: Linear, place: Place) -> Formula:
        if self.task.beam.symbols and any(
            symbols_in(share) & symbols_in(self.task.beam.ei) for share in value
        ):
            return self._shown(scaled(value, 1 / self.task.beam.ei), place)
        return _over_ei(self._shown(value, place))


def _over_ei(formula: Formula) -> Formula:
    if isinstance(formula, Negative):
        return -_over_ei(formula.size)
    if isinstance(formula, Fraction):
        return formula.top / (formula.bottom * EI)
    if isinstance(formula, Sum) and any(isinstance(getattr(t, "size", t), Fraction) for t in formula.terms):
        return total(map(_over_ei, formula.terms))
    return formula / EI


def _unlike(*sides: Formula) -> tuple[Formula, ...]:
    """A table's letter and the beam's own symbol may look the same."""
    return tuple({plain_text(side): side for side in sides}.values())
