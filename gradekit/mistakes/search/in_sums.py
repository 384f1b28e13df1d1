"""Theories of a slip in the lines of one working, from the catalogue or of mere arithmetic."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

from gradekit.mistakes.line_slips import TERM_SLIPS, WORKING_SLIPS, Change, LineSlip, Move
from gradekit.mistakes.scenes import Scene
from gradekit.mistakes.telling import told_change, told_move
from gradekit.mistakes.theories import WILD, Seen, Theory
from gradekit.working.areas.spans import Movement
from gradekit.working.linking.statics import is_static
from gradekit.working.sums import Term
from gradekit.working.tables.members import PieceMovement

# The share of slips that are mere arithmetic, and have no name.
_UNNAMED = 0.3
# A term that is found in another way than ours is this likely to be the student's, beside ours.
_OTHER_LINE = 0.4
# However short a working is, a student's own has about so many terms.
_FEWEST = 2
# No named slip multiplies a term by more than this, or by less than its inverse.
_WIDEST = 100


@lru_cache(maxsize=8)
def _moves_in(scene: Scene) -> list[tuple[LineSlip[Any], Move]]:
    """Return the moves of whole sums. Each wrong answer of a problem tries the same ones."""
    return [(slip, move) for slip in WORKING_SLIPS[scene.working.method] for move in slip.ways(scene)]


class SlipsInSums:
    """The theories for the answer at `first`. `share` is how likely it is that its slip is in this working.

    The answers are linear in each sum, so the first one says how far that sum must be out.
    """

    def __init__(self, scene: Scene, share: float, seen: Sequence[Seen], first: int) -> None:
        self._scene, self._share, self._seen, self._first = scene, share, seen, first
        working, self._answer = scene.working, seen[first]
        self._working, self._effects = working, working.effects[first]
        self._bases = [None if place is None else working.values[place] for place in working.answers]
        self._scale = abs(self._answer.right) or abs(self._answer.value)
        self._error = self._answer.value - (self._bases[first] or 0.0)
        self._reach = self._answer.doubt + abs(self._answer.value) / 100 + 1e-9 * self._scale

    def __iter__(self) -> Iterator[Theory]:
        if self._bases[self._first] is not None:
            sums = self._sums_behind()
            yield from self._in_terms(sums)
            yield from self._in_whole_sums()
            yield from self._in_arithmetic(list(sums))

    def _in_terms(self, sums: Mapping[int, Sequence[Term]]) -> Iterator[Theory]:
        # A sum of one term, such as an area, is mostly a part of the line that uses it.
        count = sum(len(terms) - (len(terms) == 1) / 2 for terms in sums.values())
        share = self._share / max(count, _FEWEST)
        for place, terms in sums.items():
            for way in (terms, *self._working.sums[place].others):
                for each in way:
                    for slip, change, move in self._changes(place, each):
                        telling = partial(told_change, self._scene, slip, {place: move}, way, each, change)
                        prior = share * change.weight * (1.0 if way is terms else _OTHER_LINE)
                        yield from self._theory(slip, prior, {place: move}, telling, change[2:])

    def _changes(self, place: int, each: Term) -> list[tuple[LineSlip[Any], Change, float]]:
        """Return the changes to one term that give the answer, each with how far it moves the term's sum."""
        working, effect = self._working, self._effects[place]
        least, most = (self._error - self._reach) / effect, (self._error + self._reach) / effect
        # An unknown that the term holds is found again, and so changes with the slip.
        size, echo = each.factor * working.values[each.source], each.factor * working.echo(place, each.source)
        ends = size + echo * least, size + echo * most
        if ends[0] * ends[1] <= 0 or abs(size) <= 1e-9 * abs(least):
            return []
        low, high = sorted((1 + least / ends[0], 1 + most / ends[1]))
        is_open, line = high > 1 / _WIDEST and low < _WIDEST, working.sums[place]
        return [
            (slip, change, (change.multiple - 1) * size / (1 - (change.multiple - 1) * echo))
            for slip in TERM_SLIPS
            if (is_open if slip.multiple is None else low <= slip.multiple <= high)
            for change in slip.ways(self._scene, line, each)
            if low <= change.multiple <= high
            and (change.multiple > 0 or slip.multiple is not None)
            and (change.multiple - 1) * echo != 1
        ]

    def _in_whole_sums(self) -> Iterator[Theory]:
        effects = self._effects
        for slip, move in _moves_in(self._scene):
            found = 0.0
            for place in move.places:
                if effects[place]:
                    found += effects[place] * move.by(place)
            if abs(found - self._error) <= self._reach:
                moves = {place: move.by(place) for place in move.places}
                first = max(moves, key=lambda place: abs(effects[place] * moves[place]))
                telling = partial(told_move, self._scene, slip, moves, first, move)
                yield from self._theory(slip, self._share * move.weight, moves, telling, (move.old, move.new))

    def _theory(
        self,
        slip: LineSlip[Any],
        prior: float,
        moves: dict[int, float],
        telling: Any,
        facts: tuple[float, ...],
    ) -> Iterator[Theory]:
        if abs(sum(self._effects[place] * move for place, move in moves.items())) > self._reach:
            is_shared = all(is_static(self._working.sums[place].name) for place in moves)
            # A formula for a reaction or a moment is no line of statics.
            is_shared &= self._working.method != "formula" or not any(
                self._working.sums[p].terms for p in moves
            )
            idea: Hashable = (
                slip.name,
                tuple(round(fact, 9) for fact in facts) if any(facts) else self._answer.ask.diagram,
            )
            yield Theory(
                slip.name,
                prior,
                self._values(moves),
                telling,
                method="" if is_shared else self._working.method,
                slipped=partial(self._slipped, moves),
                idea=idea if slip.is_habit else None,
                implies=slip.implies,
            )

    def _in_arithmetic(self, places: Sequence[int]) -> Iterator[Theory]:
        answer, effects, alone = self._answer, self._working.effects, 0.0
        later = [
            (other, effects[n], base)
            for n, (other, base) in enumerate(zip(self._seen, self._bases, strict=True))
            if n > self._first and not other.is_right and base is not None
        ]
        size = abs(answer.value)
        is_tame = size < WILD * self._scale and (not size or self._scale < WILD * size)
        for place in places:
            prior, effect = self._share * _UNNAMED / len(places), self._effects[place]
            if is_tame and any(
                other.gap(base + own[place] * self._error / effect)
                <= other.doubt + abs(other.value) / 100 + abs(own[place] / effect) * answer.doubt
                for other, own, base in later
            ):
                moves, doubts = (
                    {place: self._error / effect},
                    [abs(e[place] / effect) * answer.doubt for e in effects],
                )
                yield Theory(
                    "", prior, self._values(moves), None, doubts, slipped=partial(self._slipped, moves)
                )
            else:
                alone += prior
        # Those that explain no other answer need not be told apart.
        yield Theory("", alone / 2, [()] * len(self._seen))

    def _values(self, moves: Mapping[int, float]) -> list[tuple[float, ...]]:
        return [
            () if base is None else (base + sum([effects[place] * move for place, move in moves.items()]),)
            for base, effects in zip(self._bases, self._working.effects, strict=True)
        ]

    def _slipped(self, moves: Mapping[int, float]) -> Scene:
        return self._scene.with_working(self._working.slipped(moves))

    def _sums_behind(self) -> dict[int, list[Term]]:
        """Return the sums that may hold the slip, each with the terms that bring something to the answer."""
        working, found, noise = self._working, {}, 1e-9 * self._scale
        # A slip that would have spoilt an earlier answer, which is right, was not made.
        checks = [
            (effects, abs(other.right) / 50 + other.doubt)
            for other, effects in zip(self._seen[: self._first], working.effects, strict=False)
            if other.is_right
        ]
        for place, effect in enumerate(self._effects):
            if abs(effect) > 1e-12 and not any(
                abs(e[place] * self._error / effect) > most for e, most in checks
            ):
                line, values = working.sums[place], working.values
                terms = [t for t in line.terms if abs(t.factor * values[t.source] * effect) > noise]
                # A movement that only copies another line is no place for a slip of its own.
                is_copy = (
                    isinstance(line.name, Movement | PieceMovement)
                    and [abs(t.factor) for t in terms] == [1]
                    and place != working.answers[self._first]
                )
                if (terms or abs(effect * values[place]) > noise) and not is_copy:
                    found[place] = terms
        return found
