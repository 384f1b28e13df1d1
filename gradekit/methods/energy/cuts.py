"""The bending moment in each stretch, from the free body on one side of a cut in it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise, zip_longest
from typing import NamedTuple

from gradekit.beams.curves import Curve
from gradekit.beams.model import DistributedLoad
from gradekit.beams.polynomials import Polynomial, added, scaled, shifted, trimmed
from gradekit.documents.formulas import Brackets, Formula, Number, total
from gradekit.methods.balances import Balance, Body, is_cantilever
from gradekit.methods.free_bodies import Action, actions_of, moment_sum
from gradekit.methods.terms import polynomial, put_in, show, term, times
from gradekit.methods.unknowns import enclosed
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q


@dataclass(frozen=True, slots=True)
class Cut:
    """Somewhere in a stretch. The free body is to its left, and x starts at `start`, unless it is `backward`."""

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

    def curve(self, piece: Polynomial) -> Curve:
        """As a function of its own x."""
        return Curve((ZERO, self.length), (piece,))

    def from_left(self, piece: Polynomial) -> Polynomial:
        if not self.backward:
            return piece
        return shifted(tuple(c * (-1) ** power for power, c in enumerate(piece)), -self.length)


class Moment(NamedTuple):
    """As it is `written` from the free body, and as polynomials: the known part, then one for each unknown."""

    written: Formula
    parts: Sequence[Polynomial]

    def part(self, index: int) -> Polynomial:
        return self.parts[index] if index < len(self.parts) else ()

    def given(self, sizes: Sequence[Exact]) -> Polynomial:
        """With these sizes for the unknowns."""
        return trimmed(reduce(added, map(scaled, self.parts, (ONE, *sizes)), ()))


def cuts_of(balance: Balance, points: Iterable[Exact]) -> list[Cut]:
    """One in each stretch between the points, keeping the side with less on it: a cantilever's free side."""
    cuts = []
    for start, end in pairwise(sorted(set(points))):
        body = balance.body(balance.piece_under(start, end))
        if is_cantilever(balance.beam):
            backward = balance.beam.supports[0].at <= start
        else:
            left, right = (_kept(body, Cut(start, end, side)) for side in (False, True))
            backward = sum(map(len, right)) < sum(map(len, left))
        cuts.append(Cut(start, end, backward))
    return cuts


def moment_at(balance: Balance, cut: Cut, x: Formula) -> Moment:
    kept = _kept(balance.body(balance.piece_under(cut.start, cut.end)), cut)
    passing = [load for load in kept.spread if load.start <= cut.start and cut.end <= load.end]
    actions = [*kept.points, *actions_of(load for load in kept.spread if load not in passing)]
    actions.sort(key=lambda action: action.is_couple)
    terms = [_of_action(action, cut, x) for action in actions] + [_of_load(load, cut, x) for load in passing]
    parts = (reduce(added, shares) for shares in zip_longest(*(t.parts for t in terms), fillvalue=()))
    return Moment(total(t.written for t in terms), [trimmed(part) for part in parts])


def expanded(parts: Sequence[Polynomial], names: Sequence[Formula], x: Formula) -> Formula:
    """Such as 20x + 0.5Qx."""
    shares = (
        term(c, times(name, x**power) if power else name)
        for name, part in zip(names, parts[1:], strict=False)
        for power, c in reversed(list(enumerate(part)))
        if c
    )
    return total([*(polynomial(part, x) for part in parts[:1]), *shares])


def _kept(body: Body, cut: Cut) -> Body:
    if cut.backward:
        points = [action for action in body.points if cut.end <= action.at]
        return Body(sorted(points, key=lambda a: -a.at), [d for d in body.spread if cut.end <= d.end])
    points = [action for action in body.points if action.at <= cut.start]
    return Body(sorted(points, key=lambda a: a.at), [d for d in body.spread if d.start <= cut.start])


def _of_action(action: Action, cut: Cut, x: Formula) -> Moment:
    if action.is_couple:
        written = moment_sum([action], cut.origin, -cut.sense)
        return Moment(written.formula, [(share,) for share in written.value])
    behind = cut.sense * (cut.origin - action.at)
    written_arm = enclosed(x + show(behind))
    return Moment(put_in(*action.factors, written_arm), [(share * behind, share) for share in action.size])


def _of_load(load: DistributedLoad, cut: Cut, x: Formula) -> Moment:
    """A load that runs past the cut: its first intensity all along, and a triangle on that."""
    ends = ((load.start, load.start_value), (load.end, load.end_value))
    (begins, first), (_, last) = ends[:: cut.sense]
    behind, length = cut.sense * (cut.origin - begins), load.end - load.start
    covered = Brackets(x + show(behind)) if behind else x
    level = put_in(show(-first), covered**2) / Number("2")
    growth = put_in(show(first - last), covered**3) / put_in(Number("6"), show(length))
    written = total([*([level] if first else []), *([growth] if last != first else [])])
    return Moment(written, [shifted((ZERO, ZERO, -first * Q(1, 2), (first - last) / (6 * length)), behind)])
