"""The bending moment in each stretch, from the free body on one side of a cut, and the statics it needs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise, zip_longest
from typing import NamedTuple

from gradekit.beams.loads import Action, DistributedLoad, actions_of
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial, added, scaled, shifted, trimmed
from gradekit.documents.blocks import Block
from gradekit.documents.maths.formulas import Brackets, Formula, Number, total
from gradekit.methods.common.numbers.terms import UNITY, put_in, show, term, times
from gradekit.methods.common.statics.balances import Balance
from gradekit.methods.common.statics.sums import arm_working, factors, written
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import positive_first
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.model import Contact, Step
from gradekit.working.statics.free_bodies import FreeBody


@dataclass(frozen=True, slots=True)
class Cut:
    """A cut in a stretch. The free body is on its left and x starts at `start`, unless it is `backward`."""

    start: Exact
    end: Exact
    backward: bool

    @property
    def length(self) -> Exact:
        return self.end - self.start

    @property
    def origin(self) -> Exact:
        return self.end if self.backward else self.start

    @property
    def sense(self) -> int:
        return -1 if self.backward else 1

    def passes_through(self, load: DistributedLoad) -> bool:
        return load.start <= self.start and self.end <= load.end

    def curve(self, piece: Polynomial) -> Curve:
        """Return a polynomial in the cut's own x as a curve over its stretch."""
        return Curve((ZERO, self.length), (piece,))

    def from_left(self, piece: Polynomial) -> Polynomial:
        if not self.backward:
            return piece
        return shifted(tuple(c * (-1) ** power for power, c in enumerate(piece)), -self.length)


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
    """Choose a cut in each stretch. It keeps a side with no reaction, or else the one with less on it."""

    def effort(cut: Cut) -> tuple[bool, int, float]:
        piece = balance.piece_under(cut.start, cut.end)
        held = any(_is_kept(cut, contact.at) for contact in piece.unknowns(balance.beam))
        behind = piece.end - cut.end if cut.backward else cut.start - piece.start
        return held, sum(map(len, kept_by(balance.bodies[piece], cut)[2:])), task.axis.number(behind)

    return [min(Cut(*ends, False), Cut(*ends, True), key=effort) for ends in pairwise(sorted(set(points)))]


def contacts_in(balance: Balance, cut: Cut) -> list[Contact]:
    """List the reactions and hinge forces that enter the moment at a cut."""
    piece = balance.piece_under(cut.start, cut.end)
    contacts = [*piece.unknowns(balance.beam), *(Contact(x, "hinge") for x in piece.carries)]
    return [contact for contact in contacts if _is_kept(cut, contact.at)]


def moment_at(balance: Balance, cut: Cut, x: Formula) -> Moment:
    kept = kept_by(balance.bodies[balance.piece_under(cut.start, cut.end)], cut)
    passing = [load for load in kept.spread if cut.passes_through(load)]
    actions = [*kept.points, *actions_of(load for load in kept.spread if load not in passing)]
    actions.sort(key=lambda action: action.is_couple)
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


def _is_kept(cut: Cut, at: Exact) -> bool:
    return cut.end <= at if cut.backward else at <= cut.start


def kept_by(body: FreeBody, cut: Cut) -> FreeBody:
    """Return the side of a free body that a cut keeps. A load that runs past the cut is still whole."""
    points = [action for action in body.points if _is_kept(cut, action.at)]
    spread = [load for load in body.spread if _is_kept(cut, load.end if cut.backward else load.start)]
    return FreeBody(body.start, body.end, sorted(points, key=lambda action: cut.sense * action.at), spread)


def _of_action(action: Action, names: Sequence[Formula], cut: Cut, x: Formula) -> Moment:
    if action.is_couple:
        step = Step([action], cut.origin, -cut.sense)
        return Moment(written(step, names), [(share,) for share in step.value])
    behind, size = cut.sense * (cut.origin - action.at), factors(action, names)
    shown = put_in(*size, x + arm_working(action, cut.origin)[0])
    if not behind and size == (show(action.size[0]),):
        shown = term(action.size[0], x)
    return Moment(shown, [(share * behind, share) for share in action.size])


def _of_load(load: DistributedLoad, cut: Cut, x: Formula) -> Moment:
    """Find the moment of a load that runs past the cut, as a rectangle with a triangle on it."""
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
    return Moment(written, [shifted((ZERO, ZERO, -first * Q(1, 2), (first - last) / (6 * length)), behind)])


def needed_statics(
    balance: Balance, cuts: Iterable[Cut], printed: Sequence[Block] = (), whole_pieces: bool = False
) -> list[Block]:
    """Write the statics that these moments and any moving supports need, less what is `printed`."""
    contacts = [contact for cut in cuts for contact in contacts_in(balance, cut)]
    for support in (support for support in balance.beam.supports if support.moves):
        contacts += [
            Contact(support.at, "force"),
            *([Contact(support.at, "couple")] if support.rotation else []),
        ]
    if whole_pieces:
        pieces = (piece.unknowns(balance.beam) for piece in balance.pieces)
        contacts = [contact for own in pieces if any(c in contacts for c in own) for contact in own]
    return balance.reactions.needed_for(contacts, printed)
