"""Writing the bending moment at the cut in each stretch, and the statics that it needs."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import zip_longest
from typing import NamedTuple

from gradekit.beams.loads import Action, DistributedLoad
from gradekit.beams.maths.polynomials import Polynomial, added, scaled, trimmed
from gradekit.documents.blocks import Block
from gradekit.documents.maths.formulas import Brackets, Formula, Number, total
from gradekit.methods.common.numbers.terms import UNITY, put_in, show, term, times
from gradekit.methods.common.statics.balances import Balance
from gradekit.methods.common.statics.sums import arm_working, factors, written
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import positive_first
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE
from gradekit.working.energy import Cut, choose_cuts
from gradekit.working.model import Contact, Step


class Moment(NamedTuple):
    """The moment at a cut: as `written`, and in `parts`, the known one and then one for each unknown."""

    written: Formula
    parts: Sequence[Polynomial]

    def part(self, index: int) -> Polynomial:
        return self.parts[index] if index < len(self.parts) else ()

    def given(self, sizes: Sequence[Exact]) -> Polynomial:
        """Return the moment as one polynomial, with these sizes put in for the unknowns."""
        return trimmed(reduce(added, map(scaled, self.parts, (ONE, *sizes)), ()))


def cuts_of(task: Task, balance: Balance, points: Iterable[Exact]) -> list[Cut]:
    return choose_cuts(balance.reactions, balance.bodies, points, task.axis.number)


def contacts_in(balance: Balance, cut: Cut) -> list[Contact]:
    """List the reactions and hinge forces that enter the moment at a cut."""
    piece = balance.piece_under(cut.start, cut.end)
    contacts = [*piece.unknowns(balance.beam), *(Contact(x, "hinge") for x in piece.carries)]
    return [contact for contact in contacts if cut.keeps(contact.at)]


def moment_at(balance: Balance, cut: Cut, x: Formula) -> Moment:
    actions, passing = cut.acting(balance.bodies[balance.piece_under(cut.start, cut.end)])
    terms = [_of_action(action, balance.names, cut, x) for action in actions] + [
        _of_load(load, cut, x) for load in passing
    ]
    parts = (reduce(added, shares) for shares in zip_longest(*(t.parts for t in terms), fillvalue=()))
    return Moment(total(t.written for t in terms), [trimmed(part) for part in parts])


def expanded(parts: Sequence[Polynomial], names: Sequence[Formula], x: Formula) -> Formula:
    """Write a moment in rising powers of x, such as 20x − 3x² + 0.5Qx."""
    terms = (
        term(coefficient, times(name, x**power if power else UNITY))
        for name, part in zip((UNITY, *names), parts, strict=False)
        for power, coefficient in enumerate(part)
        if coefficient
    )
    return positive_first(total(terms))


def _of_action(action: Action, names: Sequence[Formula], cut: Cut, x: Formula) -> Moment:
    arm = cut.arm(action)
    parts = [scaled(arm, share) for share in action.size]
    if action.is_couple:
        return Moment(written(Step([action], cut.origin, -cut.sense), names), parts)
    behind, size = arm[0], factors(action, names)
    shown = put_in(*size, x + arm_working(action, cut.origin)[0])
    if not behind and size == (show(action.size[0]),):
        shown = term(action.size[0], x)
    return Moment(shown, parts)


def _of_load(load: DistributedLoad, cut: Cut, x: Formula) -> Moment:
    """Write the moment of a load that runs past the cut, as a rectangle with a triangle on it."""
    ends = ((load.start, load.start_value), (load.end, load.end_value))
    (begins, first), (_, last) = ends[:: cut.sense]
    behind, length = cut.sense * (cut.origin - begins), load.end - load.start
    covered = Brackets(x + show(behind)) if behind else x
    level = put_in(show(-first), covered**2) / Number("2")
    rise = -(show(last) + show(-first)) if first and last else show(first - last)
    if first and last and known_sign(first - last) == 1:
        rise = show(first) + show(-last)
    growth = put_in(rise, covered**3) / put_in(Number("6"), show(length))
    written = total([*([level] if first else []), *([growth] if last != first else [])])
    return Moment(written, [cut.moment_of(load)])


def needed_statics(
    balance: Balance, cuts: Iterable[Cut], printed: Sequence[Block] = (), whole_pieces: bool = False
) -> list[Block]:
    """Write the statics that these moments and any moving supports need, less what is `printed`."""
    contacts = [contact for cut in cuts for contact in contacts_in(balance, cut)]
    for support in (support for support in balance.beam.supports if support.moves):
        contacts += [
            Contact(support.at, "force"),
            *([Contact(support.at, "couple")] if support.turns else []),
        ]
    if whole_pieces:
        pieces = (piece.unknowns(balance.beam) for piece in balance.pieces)
        contacts = [contact for own in pieces if any(c in contacts for c in own) for contact in own]
    return balance.reactions.needed_for(contacts, printed)
