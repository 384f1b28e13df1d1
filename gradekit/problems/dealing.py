"""Giving each sheet of a class its own draw of one problem."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from gradekit.parallel import Workers, batches
from gradekit.problems.collisions import AnswerIndex, Likeness
from gradekit.problems.key import Problem, Sheet
from gradekit.problems.pools import SMALL_POOL, Pool
from gradekit.problems.rules import Rules
from gradekit.problems.seeds import Dice

_BATCH = 100
_FIRST_THROWS = 300
# Draws tried for answers well apart from everyone's; after these, any that are not the same will do.
_CHOOSY_DRAWS = 12
_PATIENT_DRAWS, _HASTY_DRAWS = 400, 2
# After so many searches in vain the pool is taken to be used up, and the rest are hasty.
_MOST_FAILURES = 8


class Seat(NamedTuple):
    """Whom a new sheet is for (a student's ID or an unnamed sheet's number), and what it replaces."""

    owner: str | int
    replaces: Sheet | None = None

    @property
    def rerolls(self) -> int:
        return self.replaces.rerolls + 1 if self.replaces else 0


def deal(
    pool: Pool,
    seed: str,
    seats: Sequence[Seat],
    issued: Sequence[Problem],
    rules: Mapping[str, Rules],
    workers: Workers | None = None,
) -> Iterator[Problem]:
    """A problem for each seat in turn, unlike those before it and those already issued if the pool allows."""
    number = pool.assignment.number
    index = AnswerIndex(rules, pool.samples)
    for problem in issued:
        index.add(problem)
    labels = [(seed, "draw", number, seat.owner, seat.rerolls) for seat in seats]
    # A small pool is quicker in one process, which works out each draw once.
    spread = workers.map if workers and pool.size > SMALL_POOL and len(seats) > 2 * _BATCH else map
    firsts = chain.from_iterable(spread(partial(_first_draws, pool), batches(labels, _BATCH)))
    failures = 0
    for seat, label, first in zip(seats, labels, firsts, strict=True):
        dice, patient = Dice(*label, "again"), failures < _MOST_FAILURES
        start = dice.below(len(pool.samples))
        draws = chain(
            first,
            islice(
                pool.fair_draws(dice, SMALL_POOL if patient else 20),
                _PATIENT_DRAWS if patient else _HASTY_DRAWS,
            ),
            (pool.samples[start:] + pool.samples[:start])[: None if patient else _HASTY_DRAWS],
        )
        old = seat.replaces.problems[number - 1] if seat.replaces else None
        problem, likeness = _most_unlike(draws, index, old)
        failures += likeness is Likeness.SAME
        index.add(problem)
        yield problem


def _first_draws(pool: Pool, labels: Sequence[tuple[str | int, ...]]) -> list[list[Problem]]:
    """For each label its first fair draw, or none where those are very rare."""
    return [list(islice(pool.fair_draws(Dice(*label), _FIRST_THROWS), 1)) for label in labels]


def _most_unlike(
    draws: Iterator[Problem], index: AnswerIndex, old: Problem | None
) -> tuple[Problem, Likeness]:
    tried = []
    for problem in draws:
        likeness = index.likeness(problem)
        tried.append((problem, likeness))
        if likeness is Likeness.APART:
            break
        if len(tried) >= _CHOOSY_DRAWS and any(found is Likeness.NEAR for _, found in tried):
            break
    return min(tried, key=lambda pair: (pair[1], old is not None and pair[0].parts == old.parts))
